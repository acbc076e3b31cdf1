"""The cutting planes and the annealing, which small cases would otherwise never reach."""

import math

import networkx as nx
import numpy as np
import pytest

from centerplace import load_topology, place, verify
from centerplace.clock import Clock
from centerplace.constraints.base import RowPolicy
from centerplace.constraints.capacity.local_search import annealed
from centerplace.constraints.capacity.needs import least_capacity
from centerplace.constraints.capacity.overloads import Overloads
from centerplace.constraints.pool import RowPool
from centerplace.constraints.registry import constraints_of
from centerplace.objectives.capacitated import covering, distance
from centerplace.objectives.capacitated.cutting_planes import CuttingPlanes
from centerplace.scenario.loading import scenario_from
from centerplace.scenario.resolving import resolve
from tests.brute_force_load import random_load_case


def pool_of(graph, **keywords):
    model = resolve(scenario_from(keywords), load_topology(graph))
    pool = RowPool(model, constraints_of(model, Clock(), RowPolicy()))
    pool.add_initial_rows(Clock())
    return pool


@pytest.mark.parametrize("seed", range(500, 525))
def test_the_path_for_large_networks_finds_the_optimum_too(seed, monkeypatch):
    monkeypatch.setattr(covering, "_SMALL_PAIRS", -1)
    monkeypatch.setattr(covering, "_LEAST_FIRST_STEPS", 1)
    case = random_load_case(seed, threads=1 + seed % 2)
    if valid := case.valid_placements():
        placement = place(case.graph, **case.keywords)
        assert set(placement.centers) in valid
        assert (placement.cost, placement.status) == (min(map(case.cost_of, valid)), "optimal")


def test_cuts_raise_the_bound_to_what_a_crowded_part_needs():
    """Twelve clients that reach only each other need 12 / 3 + 1 centers, however much room is on the path beside."""
    graph = nx.union(nx.complete_graph(12), nx.path_graph(range(12, 21)))
    graph.add_edge(11, 12)
    pool = pool_of(graph, capacity=3, forbidden=[12], clients=[*range(12), *range(13, 21)])
    planes = CuttingPlanes(pool, pool.constraints[-1], pool.model.costs, 0)
    planes.run(Clock(), 10)
    path_alone = place(nx.path_graph(8)).cost
    assert math.ceil(planes.bound - 1e-6) == 5 + path_alone


@pytest.mark.parametrize("failures", [0, 1, 2])
def test_annealing_reaches_the_count_that_the_load_demands_and_stays_valid(failures):
    graph, keywords = nx.cycle_graph(30), {"radius": 9, "capacity": 5, "failures": failures}
    pool = pool_of(graph, **keywords)
    model, rows = pool.model, pool.rows[:30]  # only those of the clients' reach, so that the flow has to do the rest
    settings = np.zeros(30), 1e6, lambda cost: False, 0, Clock()
    centers = np.flatnonzero(annealed(pool.constraints[-1].check, rows, model.candidates, model.costs, *settings))
    assert len(centers) == 30 // 5 + failures
    assert verify(graph, centers.tolist(), **keywords).ok


@pytest.mark.parametrize("survive", [["centers"], ["nodes"], ["centers", "links"]])
def test_the_audit_skips_no_two_failures_that_matter(survive):
    """It skips those that cannot interact, which takes a larger network than brute force allows."""
    graph = nx.connected_watts_strogatz_graph(20, 4, 0.25, seed=1)
    loads = {"nodes": {node: 1 + node**2 % 7 for node in graph}}
    audit = verify(graph, range(2, 18), radius=2, failures=2, load=loads, objective="load", budget=20, survive=survive)
    needed = least_capacity(Overloads(audit.model, audit.chosen, Clock()), audit.chosen, Clock())
    assert max(load.worst for load in audit.loads) == pytest.approx(needed)


@pytest.mark.parametrize("seed", range(3))
def test_two_links_that_are_each_others_detour_fail_together(seed):
    """Without both links of center 6, the other center takes all six clients, whichever links their paths began on."""
    order = np.random.default_rng(seed).permutation(6).tolist()
    graph = nx.complete_graph(6)
    graph.add_edges_from([(6, order[0]), (6, order[1])])
    promise = {"radius": 3, "failures": 2, "survive": ["links"], "clients": order}
    audit = verify(graph, [order[2], 6], **promise)
    assert least_capacity(Overloads(audit.model, audit.chosen, Clock()), audit.chosen, Clock()) == 6


def test_a_large_network_spends_its_budget_on_distance(monkeypatch):
    """Without SCIP, six centers on a ring of 18 still end up evenly spaced."""
    monkeypatch.setattr(distance, "_FEW_PAIRS", 0)
    monkeypatch.setattr(distance, "_MOST_PAIRS", 0)
    score = place(nx.cycle_graph(18), objective="distance", budget=6, capacity=6).objectives[0]
    assert (score.value, score.optimal) == (pytest.approx(2 / 3), True)
