"""Every objective, alone and in rank, against trying every placement under every set of failures."""

import itertools
import math
import random

import networkx as nx
import pytest

import centerplace
from centerplace.objectives.distance import objective as distance
from tests.brute_force import Case, random_case

RANKINGS = [
    ["radius"],
    ["distance"],
    ["changes"],
    ["radius", "distance"],
    ["distance", "radius"],
    ["radius", "cost"],
    ["distance", "cost", "changes"],
    ["cost", "radius", "changes"],
    ["cost", "distance"],
    ["cost", "changes", "distance"],
    ["changes", "cost", "radius"],
]


class Question:
    """A random case with a ranking, and the value of each objective for any placement."""

    def __init__(self, seed, ranking):
        rng, first = random.Random(seed), random_case(seed)
        graph, keywords = first.graph, dict(first.keywords)
        nx.set_node_attributes(graph, {node: rng.choice([0, 1, 1, 2.5, 9]) for node in graph}, "users")
        if ranking[0] in ("radius", "distance") and rng.random() < 0.7:
            del keywords["radius"]
        self.ranking, self.case = ranking, Case(graph, keywords)
        case, self.least_cost = self.case, self.case.optimum()
        self.previous = {node for node in graph if rng.random() < 0.4}
        self.budget = math.inf if ranking[0] == "cost" else self.least_cost + rng.choice([0, 1, 1, 2, 4])
        self.keywords = keywords | {"objective": ranking, "metric": {"attribute": "metric"}, "weight": "users"}
        self.keywords |= {"previous": self.previous} | ({} if ranking[0] == "cost" else {"budget": self.budget})
        self.intact = dict(case.distances_after(()))
        self.damaged = {
            frozenset((site, distance) for site, distance in distances.items() if site in case.candidates)
            for failed in case.failure_sets()
            for client, distances in case.distances_after(failed)
            if len(failed) <= case.failures[client]
        } - {frozenset()}

    def value(self, name, centers):
        if name == "cost":
            return self.case.cost_of(centers)
        if name == "changes":
            return len(centers - self.previous)
        if name == "radius":
            return max((nearest(sites, centers) for sites in self.damaged), default=0)
        weights = {client: self.case.graph.nodes[client]["users"] for client in self.intact}
        served = [
            client for client, sites in self.intact.items() if weights[client] and self.case.candidates & set(sites)
        ]
        total = sum(weights[client] * nearest(self.intact[client].items(), centers) for client in served)
        return round(total / (sum(weights[client] for client in served) or 1), 9)

    def values(self, centers):
        return [self.value(name, centers) for name in self.ranking]

    def placements(self):
        case, free = self.case, sorted(self.case.candidates - self.case.existing)
        rows = {sites for _, _, sites in case.outcomes if sites & case.candidates}
        for new in itertools.chain.from_iterable(itertools.combinations(free, n) for n in range(len(free) + 1)):
            centers = case.existing | set(new)
            if case.cost_of(centers) <= self.budget and all(row & centers for row in rows):
                yield centers


def nearest(sites, centers):
    return min((distance for site, distance in sites if site in centers), default=math.inf)


def check(question, **more):
    best = min(map(question.values, question.placements()))
    try:
        placement = centerplace.place(question.case.graph, **question.keywords, **more)
    except centerplace.InfeasibleError:
        assert (question.ranking[0], best[0]) == ("radius", math.inf)
        return
    centers = set(placement.centers)
    assert centers in list(question.placements())
    if math.inf in best:  # some short client reaches no center; the figures leave it out, and claim nothing
        return
    assert question.values(centers) == best
    scores = placement.to_dict()["objectives"]
    assert [(score["name"], score["optimal"]) for score in scores] == [(name, True) for name in question.ranking]
    assert [score["value"] for score in scores] == [score["bound"] for score in scores] == pytest.approx(best)
    assert (placement.status, placement.gap) == ("optimal", 0)


@pytest.mark.parametrize("ranking", RANKINGS, ids=",".join)
@pytest.mark.parametrize("number", range(24))
def test_the_placement_is_the_best_in_rank(ranking, number):
    check(Question(24 * RANKINGS.index(ranking) + number, ranking))


@pytest.mark.parametrize("ranking", [each for each in RANKINGS if "distance" in each], ids=",".join)
@pytest.mark.parametrize("number", range(10))
def test_the_swap_search_and_its_bound_find_the_same_from_short_lists(ranking, number, monkeypatch):
    monkeypatch.setattr(distance, "_SMALL_PAIRS", 0)
    monkeypatch.setattr(distance, "_first_length", lambda *_: 1)
    monkeypatch.setattr(distance, "_SMALL_UNDECIDED", -1 if number % 2 else 1000)
    monkeypatch.setattr("centerplace.objectives.distance.by_search._LEAST_WORK", 20_000)
    check(Question(1000 + 10 * RANKINGS.index(ranking) + number, ranking))
