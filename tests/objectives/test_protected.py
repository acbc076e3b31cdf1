import itertools
import math
import random

import networkx as nx
import pytest

import centerplace
from centerplace.clock import Clock
from centerplace.planning.planner import plan
from centerplace.report.summary import summarize
from centerplace.scenario.loading import scenario_from
from centerplace.topology import load_topology
from tests.brute_force import random_case


def weighed_case(seed):
    """A random mix of every key, with weights and the figures of every possible placement."""
    case, rng = random_case(seed), random.Random(seed)
    choices = rng.choice([[1], [0, 1, 2, 5], [0.1, 0.2, 40], [math.pi, math.e]])
    weights = {node: rng.choice(choices) for node in case.graph}
    nx.set_node_attributes(case.graph, weights, "customers")
    clients = {node for node in case.clients if case.network.degree(node) or case.keywords["isolated"] == "serve"}

    def figures(centers):
        protected = clients - set(case.unprotected(centers))
        return round(sum(weights[node] for node in protected), 9), case.cost_of(centers)

    free = sorted(case.candidates - case.existing)
    subsets = (new for size in range(len(free) + 1) for new in itertools.combinations(free, size))
    budget = round(case.optimum() * rng.choice([0, 0.3, 0.5, 0.7, 0.9, 0.99, 1, 1.5]), 2)
    return case, budget, figures, [figures(case.existing | set(new)) for new in subsets]


def planned(case, budget, clock=None, **solver):
    keywords = case.keywords | {"budget": budget, "weight": {"attribute": "customers"}, "solver": solver}
    return plan(scenario_from(keywords), load_topology(case.graph), clock=clock)


@pytest.mark.parametrize("seed", range(120))
def test_the_most_weight_at_the_least_cost(seed):
    case, budget, figures, everything = weighed_case(seed)
    best = min((each for each in everything if each[1] <= budget), key=lambda each: (-each[0], each[1]))
    placement = planned(case, budget)
    centers = set(placement.centers)
    assert case.existing <= centers <= case.candidates
    assert (placement.protected, placement.cost) == pytest.approx(best) == figures(centers)
    assert (placement.status, placement.gap) == ("optimal", 0)
    assert (placement.protected_bound, placement.lower_bound) == (placement.protected, placement.cost)
    excuses = case.keywords["isolated"] == "excuse"
    unlinked = {node: 0 for node in case.clients if excuses and not case.network.degree(node)}
    assert {out.node: out.survives + 1 for out in placement.left_out} == case.unprotected(centers) | unlinked
    assert all(figures(centers - {new})[0] < best[0] for new in placement.new)


@pytest.mark.parametrize("seed", range(120, 150))
@pytest.mark.parametrize("way", ["greedy", "interrupted"])
def test_an_unfinished_answer_is_still_truthful(seed, way):
    case, budget, figures, everything = weighed_case(seed)
    clock = Clock()
    if way == "interrupted":
        clock.interrupt()
    placement = planned(case, budget, clock, method="greedy" if way == "greedy" else "auto")
    weight, cost = figures(set(placement.centers))
    most = max(each[0] for each in everything if each[1] <= budget)
    assert (placement.protected, placement.cost) == pytest.approx((weight, cost))
    assert cost <= budget
    assert placement.protected_bound >= most - 1e-9
    assert placement.lower_bound <= min(each[1] for each in everything if each[0] >= weight)
    assert (placement.status == "optimal") == (placement.protected == placement.protected_bound)
    assert placement.interrupted == (way == "interrupted")


def test_a_generous_budget_buys_the_cheapest_full_placement():
    placement = centerplace.place(nx.petersen_graph(), failures=1, budget=1000)
    assert (placement.cost, placement.protected, placement.left_out, placement.status) == (6, 10, (), "optimal")


def test_a_center_that_protects_nobody_is_not_bought():
    placement = centerplace.place(nx.cycle_graph(9), failures=1, budget=1)
    assert (placement.centers, placement.protected, placement.protected_bound) == ([], 0, 0)


def test_decimal_costs_add_up_to_the_budget():
    cost = {"default": 5, "nodes": {0: 0.1, 1: 0.2}}
    assert centerplace.place(nx.empty_graph(3), failures=0, cost=cost, budget=0.3).centers == [0, 1]


def test_a_large_budget_is_not_passed_by_one():
    cost = {"nodes": {0: 5_000_000, 1: 5_000_001, 2: 9_999_999}}
    assert centerplace.place(nx.empty_graph(3), failures=0, cost=cost, budget=10_000_000).centers == [0]


def test_the_report_gives_the_gap_in_protection():
    report = centerplace.place(nx.grid_2d_graph(6, 6), failures=1, budget=9, method="greedy").to_dict()
    assert report["status"] == "feasible"
    assert report["gap"] == 1 - report["protected"] / report["protected_bound"] > 0
    assert len(report["left_out"]) == 36 - report["protected"]


def test_a_method_for_full_placements_gives_way_and_says_so():
    placement = centerplace.place(nx.cycle_graph(9), failures=0, budget=2, method="rnd")
    assert placement.protected == 6
    assert "The rnd method cannot work to a budget, so auto ran in its place." in placement.notes


def test_progress_tells_what_is_protected():
    moments = []
    centerplace.place({"links": [["a", "b"], ["b", "c"], ["d", "e"]]}, failures=0, budget=1, progress=moments.append)
    assert (moments[-1].protected, moments[-1].protected_bound) == (3, 3)


def test_a_client_that_is_excused_for_having_no_link_is_left_out():
    graph = nx.Graph([("a", "b")])
    graph.add_node("island")
    placement = plan(scenario_from({"budget": 2, "isolated": "excuse"}), load_topology(graph))
    assert (placement.protected, placement.to_dict()["left_out"]) == (2, [{"node": "island", "survives": -1}])
    assert "protecting 2 of 3 clients" in summarize(placement).headline
