"""Networks too large to try every placement, against HiGHS on the textbook model with a variable for each pair."""

import networkx as nx
import numpy as np
import pytest
from scipy import optimize, sparse

import centerplace
from centerplace.objectives.distance import objective

SIZE = 45


def network(seed):
    rng, graph = np.random.default_rng(seed), nx.connected_watts_strogatz_graph(SIZE, 4, 0.2, seed=seed)
    for *_, link in graph.edges(data=True):
        link["length_km"] = rng.integers(1, 30) if seed % 2 else rng.uniform(1, 30)
    for _, node in graph.nodes(data=True):
        node.update(rent=rng.integers(1, 4) if seed % 3 == 0 else 1, users=rng.integers(1, 9))
    return graph


def least_mean(graph, budget, reach, demand):
    distances = nx.floyd_warshall_numpy(graph, weight="length_km")
    rents, users = (np.array([value for _, value in graph.nodes(data=key)], float) for key in ("rent", "users"))
    each, ones = sparse.eye_array(SIZE), np.ones((1, SIZE))
    blocks = [
        [None, sparse.kron(each, ones)],  # every client is served,
        [sparse.kron(ones.T, each), -sparse.eye_array(SIZE**2)],  # by a center,
        [sparse.csr_array(distances <= reach, dtype=float), None],  # has enough in reach,
        [sparse.csr_array(-rents[None]), None],  # and the budget holds
    ]
    lower = [*[1] * SIZE, *[0] * SIZE**2, *np.minimum(demand, (distances <= reach).sum(axis=1)), -budget]
    costs = np.append(np.zeros(SIZE), users[:, None] * distances)
    rows = optimize.LinearConstraint(sparse.block_array(blocks), lower)
    options = {"mip_rel_gap": 0}
    found = optimize.milp(costs, constraints=rows, integrality=costs == 0, bounds=(0, 1), options=options)
    return found.fun / users.sum()


@pytest.mark.parametrize("method", ["program", "search and SCIP", "search alone"])
@pytest.mark.parametrize("seed", range(6))
def test_the_least_weighted_mean_is_found_and_proved(seed, method, monkeypatch):
    if method != "program":
        monkeypatch.setattr(objective, "_SMALL_PAIRS", 0)
        monkeypatch.setattr(objective, "_FIRST_LENGTH", 1)
    if method == "search alone":
        monkeypatch.setattr(objective, "_SMALL_UNDECIDED", -1)
    graph, reach = network(seed), 45 if seed < 3 else 1000
    keywords = {"radius": f"{reach} km", "cost": "rent", "weight": "users", "time_limit": 60}
    budget = centerplace.place(graph, **keywords).cost + 3
    placement = centerplace.place(graph, objective="distance", budget=budget, **keywords)
    [score] = placement.objectives
    assert score.value == score.bound == placement.distances.mean == pytest.approx(least_mean(graph, budget, reach, 2))
    assert (placement.status, placement.cost <= budget) == ("optimal", True)


def test_a_limit_on_iterations_repeats_on_any_threads_with_an_honest_bound(monkeypatch):
    monkeypatch.setattr(objective, "_SMALL_PAIRS", 0)
    keywords = {"objective": "distance", "budget": 6, "weight": "users", "iterations": 1}
    one, other = (centerplace.place(network(4), **keywords, threads=threads) for threads in (1, 3))
    assert one.centers == other.centers
    assert 0 < one.objectives[0].bound <= least_mean(network(4), 6, 1000, 2) + 1e-6 <= one.objectives[0].value + 2e-6


def test_progress_shows_the_score_so_far(monkeypatch):
    monkeypatch.setattr(objective, "_SMALL_PAIRS", 0)
    moments = []
    best = centerplace.place(network(1), objective="distance", budget=4, progress=moments.append).distances.mean
    scores = [moment.score for moment in moments if moment.score]
    assert scores
    assert all(score.bound - 1e-9 <= best <= score.value + 1e-9 for score in scores)
