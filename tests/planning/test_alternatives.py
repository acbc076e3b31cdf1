"""Alternatives against a list of every placement."""

import itertools
import math
import random

import networkx as nx
import pytest

import centerplace
from centerplace.clock import Clock
from centerplace.objectives.base import Effort
from centerplace.planning.alternatives.finding import with_alternatives
from tests.brute_force import random_case
from tests.brute_force_load import random_load_case
from tests.objectives.test_ranking import Question
from tests.report.page.samples import placed

WANTED = 3


def check(placement, options, values):
    """Each alternative is the best of the `options` that hold no earlier placement, and none is missing."""
    earlier = [set(placement.centers)]
    for other in placement.alternatives:
        left, centers = [each for each in options if not any(one <= each for one in earlier)], set(other.centers)
        assert centers in left
        assert values(centers) == min(map(values, left))
        assert [abs(value) for value in values(centers)] == pytest.approx([score.value for score in other.objectives])
        assert (other.as_good, other.is_proved) == (values(centers) == values(earlier[0]), True)
        earlier.append(centers)
    if len(placement.alternatives) < WANTED:
        assert all(any(one <= each for one in earlier) for each in options)
        assert "short of adding centers" in placement.notes[-1]
    assert set(placement.shared_centers) == set.intersection(*earlier)


@pytest.mark.parametrize("seed", range(18))
def test_the_cheapest_come_first_and_the_first_is_as_different_as_can_be(seed):
    question = Question(seed, ["cost"])
    placement = centerplace.place(question.case.graph, **question.keywords, alternatives=WANTED)
    options, first = list(question.placements()), set(placement.centers)
    check(placement, options, question.values)
    if placement.alternatives and placement.alternatives[0].as_good:
        ties = [each for each in options if question.values(each) == question.values(first)]
        assert len(set(placement.alternatives[0].centers) & first) == min(len(each & first) for each in ties)


@pytest.mark.parametrize(
    "ranking", [["radius"], ["distance"], ["cost", "distance"], ["changes", "cost", "radius"]], ids=",".join
)
@pytest.mark.parametrize("seed", range(3))
def test_any_ranking_has_its_next_best(ranking, seed):
    question = Question(100 + seed, ranking)
    options = list(question.placements())
    if not any(math.inf in question.values(each) for each in options):
        check(
            centerplace.place(question.case.graph, **question.keywords, alternatives=WANTED), options, question.values
        )


@pytest.mark.parametrize("seed", range(8))
def test_under_a_budget_they_may_protect_other_clients(seed):
    case, budget = random_case(seed), random.Random(seed).choice([1, 2, 3])
    free = sorted(case.candidates - case.existing)
    every = (case.existing | set(new) for size in range(len(free) + 1) for new in itertools.combinations(free, size))
    placement = centerplace.place(case.graph, **case.keywords, budget=budget, alternatives=WANTED)
    clients = int(placement.model.clients.sum())
    options = [each for each in every if case.cost_of(each) <= budget]
    check(placement, options, lambda centers: [len(case.unprotected(centers)) - clients])


@pytest.mark.parametrize("seed", range(8))
def test_each_alternative_carries_the_load(seed):
    case = random_load_case(seed)
    if options := case.valid_placements():
        placement = centerplace.place(case.graph, **case.keywords, alternatives=WANTED)
        check(placement, options, lambda centers: [case.cost_of(centers)])


def test_a_ring_has_three_cheapest_placements_that_share_nothing():
    report = centerplace.place(nx.cycle_graph(9), failures=0, alternatives=3).to_dict()
    lists = [report["centers"], *(other["centers"] for other in report["alternatives"])]
    assert sorted(lists[:3]) == [["0", "3", "6"], ["1", "4", "7"], ["2", "5", "8"]]
    assert [(other["cost"], other["as_good"]) for other in report["alternatives"]] == [(3, True), (3, True), (4, False)]
    assert report["shared_centers"] == []


def test_a_better_placement_that_turns_up_becomes_the_answer():
    poor = placed(nx.star_graph(3), [1, 2, 3], failures=0, alternatives=1)
    placement = with_alternatives(poor, Effort(Clock(10), poor.scenario.solver.settings))
    assert (placement.centers, placement.cost, placement.scores[0].value) == ([0], 1, 1)
    assert [(other.centers, other.as_good, other.is_proved) for other in placement.alternatives] == [
        ([1, 2, 3], False, False)
    ]


def test_an_interrupt_during_the_search_keeps_the_answer():
    first, clock = placed(nx.cycle_graph(9), [0, 3, 6], failures=0, alternatives=2), Clock(10)
    placement = with_alternatives(first, Effort(clock, first.scenario.solver.settings, lambda _: clock.interrupt()))
    assert (placement.centers, placement.interrupted) == ([0, 3, 6], True)


def test_with_no_time_left_the_answer_stands_and_says_why_it_has_no_alternatives():
    first = placed(nx.cycle_graph(9), [0, 3, 6], failures=0, alternatives=2)
    placement = with_alternatives(first, Effort(Clock(0), first.scenario.solver.settings))
    assert (placement.centers, placement.alternatives) == ([0, 3, 6], ())
    assert "a longer time limit" in placement.notes[-1]
