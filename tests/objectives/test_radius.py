import itertools
import math

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import cdist

import centerplace
from centerplace.objectives.radius import interval, objective
from tests.helpers import links_of


def scattered(seed, size):
    """A complete graph on random points, and its distances."""
    points = np.random.default_rng(seed).random((size, 2)) * 100
    distances = cdist(points, points)
    return nx.from_numpy_array(distances, edge_attr="length_km"), distances


@pytest.mark.parametrize(("size", "budget", "failures"), [(30, 3, 0), (31, 4, 0), (40, 5, 1), (24, 7, 2)])
def test_on_a_ring_the_radius_is_what_counting_says(size, budget, failures):
    placement = centerplace.place(nx.cycle_graph(size), objective="radius", budget=budget, failures=failures)
    least = next(r for r in itertools.count() if budget * (2 * r + 1) >= size * (failures + 1))
    assert placement.to_dict()["objectives"] == [
        {"name": "radius", "value": least, "bound": least, "optimal": True, "unit": "hops"}
    ]
    assert placement.distances.worst_after_failures == least


@pytest.mark.parametrize("solver", [{"threads": 2}, {"threads": 1}, {"iterations": 3000}], ids=str)
@pytest.mark.parametrize("seed", range(6))
def test_closing_in_from_both_ends_with_rows_added_as_needed_finds_the_optimum(seed, solver, monkeypatch):
    monkeypatch.setattr(objective, "_bisect", lambda *_: False)
    monkeypatch.setattr(interval, "_LONGEST_ROW", 0)
    monkeypatch.setattr(interval, "_MOST_ENTRIES", 0)
    (graph, distances), failures = scattered(seed, 20), seed % 2
    costs = np.random.default_rng(seed).integers(1, 3 if seed < 3 else 2, 20)
    nx.set_node_attributes(graph, dict(enumerate(costs.tolist())), "rent")
    choices = (list(sites) for count in (2, 3, 4) for sites in itertools.combinations(range(20), count))
    best = min(np.sort(distances[:, sites])[:, failures].max() for sites in choices if costs[sites].sum() <= 4)
    keywords = {"objective": "radius", "budget": 4, "failures": failures, "cost": "rent", "tie_break": False}
    [score] = centerplace.place(graph, **keywords, **solver, time_limit=60).objectives
    assert score.bound <= score.value == pytest.approx(best)
    assert score.optimal or "iterations" in solver


def test_no_client_is_let_off_as_short_and_a_center_is_a_client_too():
    path = links_of("a-b b-c c-d d-e")
    placement = centerplace.place(path, objective="radius", budget=2, candidates=["a", "b"], radius=1)
    assert (placement.objectives[0].value, len(placement.shortfall)) == (4, 3)
    assert centerplace.place(path, objective="radius", budget=5).objectives[0].value == 1


def test_each_island_needs_centers_of_its_own():
    with pytest.raises(centerplace.InfeasibleError, match=r"budget of 3 cannot keep the promise; the least .* is 4"):
        centerplace.place(links_of("a-b b-c x-y"), objective="radius", budget=3)


def test_out_of_time_the_bound_still_holds():
    graph, _ = scattered(0, 20)
    [proved], [hurried] = (
        centerplace.place(graph, objective="radius", budget=4, time_limit=limit).objectives for limit in (60, 1e-9)
    )
    assert hurried.bound < proved.value < hurried.value < math.inf
    assert not hurried.optimal
