import math
import re

import networkx as nx
import pytest

from centerplace import InfeasibleError, InputError, place, verify
from tests.brute_force_load import random_load_case

BY_METRIC = {"radius": None, "metric": {"attribute": "metric"}}


def budgeted(case, seed):
    """Give the case a budget that is a little over the least, and return the valid placements within it."""
    valid = case.valid_placements()
    if valid:
        case.keywords["budget"] = max(min(map(case.cost_of, valid)) + seed % 3, 1)
    return [each for each in valid if case.cost_of(each) <= case.keywords["budget"]]


def assert_best(case, objective, valid, *measures):
    placement = place(case.graph, objective=objective, **case.keywords)
    best = min(tuple(round(float(measure(each)), 7) for measure in measures) for each in valid)
    assert set(placement.centers) in valid
    assert [score.value for score in placement.objectives] == pytest.approx(best, abs=1e-6)
    assert [measure(set(placement.centers)) for measure in measures] == pytest.approx(best, abs=1e-6)
    assert all(score.optimal for score in placement.objectives)
    return placement


@pytest.mark.parametrize("seed", range(40))
def test_the_cheapest_placement_or_the_refusal(seed):
    case = random_load_case(seed)
    if valid := case.valid_placements():
        assert_best(case, "cost", valid, case.cost_of)
        return
    with pytest.raises(InfeasibleError, match="no placement carries the load") as refusal:
        place(case.graph, **case.keywords)
    enough = float(re.search(r"a capacity of (\S+) at every site", str(refusal.value))[1])
    assert 0 <= enough - case.needed_capacity(case.candidates) + 1e-9 < 1e-3 * enough


@pytest.mark.parametrize("seed", range(100, 115))
def test_the_least_load(seed):
    case = random_load_case(seed, capacity=None)
    for node in case.graph:
        case.graph.nodes[node]["room"] = 1000
    placement = assert_best(case, "load", budgeted(case, seed), case.needed_capacity)
    assert max((load.worst for load in placement.loads), default=0) == pytest.approx(placement.objectives[0].value)


@pytest.mark.parametrize("seed", range(200, 220))
def test_the_least_mean_distance_of_the_assignment(seed):
    case = random_load_case(seed)
    if valid := budgeted(case, seed):
        assert_best(case, "distance", valid, case.assigned_mean)
        if case.keywords.get("cost"):
            assert_best(case, ["distance", "cost"], valid, case.assigned_mean, case.cost_of)


@pytest.mark.parametrize("seed", range(300, 314))
def test_the_least_radius_at_which_the_load_fits(seed):
    case = random_load_case(seed, **BY_METRIC)
    if valid := budgeted(case, seed):
        placement = assert_best(case, "radius", valid, case.needed_radius)
        assert (placement.distances.worst_after_failures or 0) == placement.objectives[0].value


@pytest.mark.parametrize("seed", [*range(400, 420), 1007, 1107])
def test_the_most_weight_that_is_protected_and_carried(seed):
    case = random_load_case(seed, budget=1 + seed % 4, weight={"attribute": "rent"} if seed % 2 else None)
    affordable = [each for each in case.placements() if case.cost_of(each) <= case.keywords["budget"]]
    best = min((-case.carried_weight(each), case.cost_of(each)) for each in affordable)
    placement = place(case.graph, **case.keywords)
    assert (-placement.protected, placement.cost, placement.status) == (*best, "optimal")
    served = case.clients - {each.node for each in placement.left_out}
    assert case.weight_of(served) == placement.protected
    assert case.fits(set(placement.centers), served)


def test_the_tie_break_shortens_the_assignment():
    line = {"radius": 8, "failures": 0, "capacity": 3}
    placement = place(nx.path_graph(9), **line)
    assert (placement.centers, placement.distances.mean) == ([1, 4, 7], pytest.approx(2 / 3))


def test_objectives_after_load_keep_to_it():
    """Three centers on a ring of nine take up to five after a failure, and even spacing is nearest."""
    placement = place(nx.cycle_graph(9), radius=4, budget=3, objective=["load", "radius", "distance"])
    assert [score.value for score in placement.objectives] == pytest.approx([5, 3, 2 / 3])
    assert max(load.worst for load in placement.loads) == 5


def test_equal_loads_are_not_split_among_multiples_of_them():
    placement = place(nx.grid_2d_graph(4, 4), radius=3, load=0.1, capacity=0.3)
    assert set(placement.assignment.normal.shares) == set(placement.assignment.failover.shares) == {1}
    assert max(load.worst for load in placement.loads) == 0.3


@pytest.mark.parametrize(("capacity", "centers"), [(math.pi * 2, 3), (math.pi * 2 * (1 - 1e-9), 4)])
def test_loads_with_no_common_unit_fit_exactly_or_not_at_all(capacity, centers):
    loads = {"nodes": {0: math.e, 1: 2 * math.pi - math.e}, "default": math.pi}
    assert place(nx.complete_graph(4), load=loads, capacity=capacity).cost == centers


def test_an_existing_center_that_only_its_capacity_makes_needed_stays():
    keywords = {"existing": [0, 1, 2, 3], "radius": 1}
    assert len(place(nx.complete_graph(6), **keywords).unneeded) == 2
    assert len(place(nx.complete_graph(6), capacity=3, **keywords).unneeded) == 1


def test_the_refusal_names_the_clients_the_failure_and_the_cure():
    with pytest.raises(InfeasibleError) as refusal:
        place(nx.star_graph(3), candidates=[1, 2], radius=2, capacity=3)
    assert str(refusal.value).startswith(
        "no placement carries the load: if center 1 fails, 4 clients (0, 1, 2, 3) with a load of 4 can reach a "
        "capacity of only 3 (at 2); a capacity of 4 at every site would do"
    )


@pytest.mark.parametrize("key", ["load", "capacity"])
@pytest.mark.parametrize("value", [-1, None, "many", math.inf])
@pytest.mark.parametrize("is_attribute", [True, False])
def test_a_bad_amount_names_its_node(key, value, is_attribute):
    graph = nx.Graph([("Leeds", "York")])
    nx.set_node_attributes(graph, {"Leeds": 2, "York": value}, "users")
    with pytest.raises(InputError, match="York"):
        verify(graph, ["Leeds"], **{key: {"attribute": "users"} if is_attribute else {"nodes": {"York": value}}})


@pytest.mark.parametrize("survive", [["centers"], ["links"], ["nodes"]])
@pytest.mark.parametrize(
    "table",
    ["name,x,y\na,0,0\nb,1,0\nc,2,0\nd,3,0\n", ",a,b,c,d\na,0,1,2,3\nb,1,0,1,2\nc,2,1,0,1\nd,3,2,1,0\n"],
    ids=["points", "distances"],
)
def test_direct_distances(table, survive, tmp_path):
    """Four clients need two centers of 2, and one more if a center can be lost. A lost pair only moves one client."""
    (tmp_path / "sites.csv").write_text(table)
    placement = place(tmp_path / "sites.csv", radius="3 km", survive=survive, capacity=2)
    assert (placement.cost, placement.status) == (2 if survive == ["links"] else 3, "optimal")


def test_a_client_without_load_leaves_the_others_distances_exact():
    loads = {"nodes": {0: 0, 1: math.pi}, "default": 1}
    placement = place(nx.path_graph(5), objective="distance", budget=2, failures=0, load=loads, capacity=10)
    assert placement.objectives[0].value == pytest.approx(3 / 5)
