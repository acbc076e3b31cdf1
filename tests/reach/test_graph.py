import random
import tracemalloc

import networkx as nx
import numpy as np
import pytest

from centerplace import LimitError, Topology, load_topology
from centerplace.clock import Clock
from centerplace.planning.planner import plan
from centerplace.reach.graph import GraphReach
from centerplace.scenario.loading import scenario_from
from centerplace.scenario.resolving import resolve
from tests.helpers import EVERYTHING, planned


def whole_reach(model):
    return GraphReach(model).within(np.flatnonzero(model.clients), model.candidates, model.limit)


def star(size):
    links = np.column_stack([np.zeros(size - 1, np.int32), np.arange(1, size, dtype=np.int32)])
    return Topology([str(node) for node in range(size)], links)


@pytest.mark.parametrize("small_work", [0, 10**6])
@pytest.mark.parametrize("seed", range(20))
def test_reach_and_distances_are_dijkstras_however_the_searches_are_batched(seed, small_work, monkeypatch):
    monkeypatch.setattr("centerplace.reach.graph._SMALL_WORK", small_work)
    monkeypatch.setattr("centerplace.reach.graph._BATCH_ENTRIES", 50)
    rng, graph = random.Random(seed), nx.MultiGraph(nx.gnm_random_graph(40, 70, seed))
    graph.add_edges_from(rng.sample(list(graph.edges()), 20))
    nx.set_edge_attributes(graph, {link: rng.randint(0, 9) for link in graph.edges}, "metric")
    limit, weight = (rng.randint(0, 20), "metric") if seed % 2 else (seed // 4, None)
    model = resolve(scenario_from({"radius": {"attribute": weight, "max": limit}}), load_topology(graph))
    clients, sites = np.random.default_rng(seed).random((2, 40)) < 0.6
    reach = GraphReach(model).within(np.flatnonzero(clients), sites, model.limit, measured=True)
    for row, client in enumerate(np.flatnonzero(clients)):
        span = slice(*reach.indptr[row : row + 2])
        distances = nx.single_source_dijkstra_path_length(graph, client, limit, weight or "hop")
        found = dict(zip(reach.indices[span], reach.data[span], strict=True))
        assert found == {site: distance for site, distance in distances.items() if sites[site]}
    for count, among in [(1, sites), (3, sites), (9, sites), (2, sites & (np.arange(40) < 9))]:
        near = GraphReach(model).nearest(np.flatnonzero(clients), among, count, model.limit, Clock())
        for row, client in enumerate(np.flatnonzero(clients)):
            distances = nx.single_source_dijkstra_path_length(graph, client, limit, weight or "hop")
            expected = sorted(distance for site, distance in distances.items() if among[site])[:count]
            listed = near.sites[row][near.sites[row] >= 0].tolist()
            assert [distances[site] for site in listed] == near.distances[row, : len(listed)].tolist() == expected
            assert len(set(listed)) == len(listed)


@pytest.mark.parametrize("survive", [["centers"], EVERYTHING])
@pytest.mark.parametrize(("radius", "centers"), [("0.3 km", ["c"]), ("0.299999 km", [])])
def test_a_center_at_exactly_the_radius_is_in_reach(radius, centers, survive):
    links = [["a", "b", {"length_km": 0.1}], ["b", "c", {"length_km": 0.2}]]
    assert planned({"links": links}, radius=radius, clients="a", candidates="c", survive=survive).centers == centers


def test_a_wide_radius_around_a_hub_is_refused_before_it_takes_memory():
    topology = star(30_000)
    tracemalloc.start()
    with pytest.raises(LimitError, match=r"radius: at 2 hops, an estimated 900,000,000 .*CENTERPLACE_MAX_ENTRIES"):
        plan(scenario_from({"radius": 2, "method": "rnd"}), topology)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100e6


def test_the_same_hub_is_fine_with_few_candidates():
    assert plan(scenario_from({"radius": 2, "candidates": ["7", "8"]}), star(30_000)).centers == ["7", "8"]


@pytest.mark.parametrize(("radius", "entries"), [(1, 58), (2, 400)])
def test_the_limit_on_entries_is_exact(monkeypatch, radius, entries):
    model = resolve(scenario_from({"radius": radius}), star(20))
    monkeypatch.setenv("CENTERPLACE_MAX_ENTRIES", str(entries))
    assert whole_reach(model).nnz == entries
    monkeypatch.setenv("CENTERPLACE_MAX_ENTRIES", str(entries - 1))
    with pytest.raises(LimitError):
        whole_reach(model)
