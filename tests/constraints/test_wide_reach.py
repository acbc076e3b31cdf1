"""Networks whose reach is too wide to build whole, and small ones that are made to take the same paths."""

import networkx as nx
import numpy as np
import pytest

import centerplace
from centerplace.analysis import centers_in_reach
from centerplace.clock import Clock
from centerplace.constraints import center_failures, width
from centerplace.constraints.base import RowPolicy
from centerplace.constraints.path_failures import initial_rows
from centerplace.constraints.registry import constraints_of
from centerplace.multicover.budget import lp
from centerplace.multicover.budget.upper_bound import bound_curve
from centerplace.objectives.protected.ceiling import frank_wolfe_duals
from centerplace.objectives.protected.instance import budgeted
from centerplace.planning.planner import plan
from centerplace.reach.twins import first_twins
from centerplace.scenario.loading import scenario_from
from centerplace.scenario.resolving import resolve
from centerplace.topology import load_topology
from tests.brute_force import random_case
from tests.helpers import EVERYTHING


def leaf_spine(spines, leaves, hosts):
    graph = nx.Graph((f"spine{s}", f"leaf{leaf}") for s in range(spines) for leaf in range(leaves))
    graph.add_edges_from((f"leaf{leaf}", f"host{leaf}-{h}") for leaf in range(leaves) for h in range(hosts))
    return graph


def model_of(graph, **keywords):
    return resolve(scenario_from(keywords), load_topology(graph))


@pytest.fixture(params=[0, 3, 1000])
def always_wide(request, monkeypatch):
    for module in (center_failures, initial_rows):
        monkeypatch.setattr(module, "is_wide", lambda *_: True)
    monkeypatch.setattr(RowPolicy, "first_entries", lambda *_: request.param)


@pytest.mark.parametrize("seed", range(500, 530))
def test_rows_built_as_they_break_give_the_optimum_and_the_same_protection(seed, always_wide, monkeypatch):
    case = random_case(seed)
    topology, rationed = load_topology(case.graph), scenario_from(case.keywords | {"budget": case.optimum() / 2})
    placement, lazily = plan(scenario_from(case.keywords), topology), plan(rationed, topology)
    assert placement.cost == placement.lower_bound == case.optimum()
    monkeypatch.undo()
    whole = plan(rationed, topology)
    assert (lazily.protected, lazily.cost, lazily.status) == (whole.protected, whole.cost, "optimal")


@pytest.mark.parametrize("failures", [1, 2])
def test_a_fabric_needs_one_spine_more_than_the_failures(failures):
    fabric = leaf_spine(4, 60, 30)
    placement = centerplace.place(fabric, radius=4, failures=failures, survive=EVERYTHING, isolated="excuse")
    assert (placement.cost, placement.status, placement.audited) == (failures + 1, "optimal", True)


@pytest.mark.parametrize("survive", [["centers"], EVERYTHING])
def test_the_first_rows_of_a_fabric_are_a_small_part_of_its_reach(survive):
    model = model_of(leaf_spine(4, 60, 30), radius=4, survive=survive, isolated="excuse")
    (constraint,) = constraints_of(model, Clock(), RowPolicy())
    assert 0 < constraint.initial_rows(Clock()).matrix.nnz < len(model.costs) ** 2 / 5


def test_the_first_rows_are_those_of_the_clients_with_the_least_reach():
    graph = nx.barabasi_albert_graph(300, 2, seed=1)
    (constraint,) = constraints_of(model_of(graph, radius=2), Clock(), RowPolicy(12, 1600))
    sizes = sorted(len(nx.ego_graph(graph, node, 2)) for node in graph)
    rows = constraint.initial_rows(Clock())
    assert len(rows) > 10
    assert sorted(rows.sizes) == sizes[: len(rows)]


@pytest.mark.parametrize(("keywords", "classes"), [({"radius": 2}, 7), ({"radius": 1}, 17)])
def test_hosts_of_one_switch_are_twins_if_they_reach_each_other(keywords, classes):
    assert len(set(first_twins(model_of(leaf_spine(2, 3, 4), **keywords)))) == classes


def test_a_critical_host_or_a_longer_link_is_no_twin():
    star = nx.star_graph(4)
    nx.set_edge_attributes(star, {(0, 1): 1, (0, 2): 1, (0, 3): 1, (0, 4): 2}, "ms")
    model = model_of(star, radius={"attribute": "ms", "max": 9}, critical=[{"nodes": [3], "failures": 2}])
    assert first_twins(model).tolist() == [0, 1, 1, 3, 4]


def test_twins_are_rationed_with_their_weights_added(always_wide):
    fabric = leaf_spine(1, 3, 4)
    fabric.add_edges_from(("leaf2", f"extra{number}") for number in range(3))
    placement = centerplace.place(fabric, radius=2, failures=0, budget=1, candidates=["leaf0", "leaf1", "leaf2"])
    assert (placement.centers, placement.protected, placement.status) == (["leaf2"], 11, "optimal")


def test_the_ceiling_without_an_lp_solver_is_near_the_lp_bound(monkeypatch):
    monkeypatch.setattr(lp, "_MOST_ADDED", 0)
    model = model_of(nx.barabasi_albert_graph(300, 2, seed=1), radius=2, budget=5)
    assert not width.is_wide(model, RowPolicy(), Clock())
    instance = budgeted(model, constraints_of(model, Clock(), RowPolicy())[0].initial_rows(Clock()))
    by_lp = lp.lp_bound_curve(instance, Clock()).at(5)
    assert 0.995 * by_lp <= bound_curve(instance, frank_wolfe_duals(instance, Clock())).at(5) <= 1.01 * by_lp < 290


@pytest.mark.parametrize("hosts", [1, 6])
@pytest.mark.parametrize("survive", [["centers"], EVERYTHING])
def test_long_lists_of_centers_are_cut_short_but_counted_in_full(hosts, survive, monkeypatch):
    fabric = leaf_spine(2, 9, hosts)
    keywords = {"radius": 3, "survive": survive, "existing": [node for node in fabric if node.startswith("leaf")]}
    whole = centerplace.place(fabric, **keywords)
    counts, use = np.diff(whole.coverage.starts), whole.use
    monkeypatch.setattr(centers_in_reach, "_MOST_ENTRIES", 40)
    monkeypatch.setattr(centers_in_reach, "_LISTED", 2)
    cut = centerplace.place(fabric, **keywords)
    assert np.diff(cut.coverage.starts).max() == 3 < counts.min()
    assert cut.coverage.counts.tolist() == counts.tolist()
    assert cut.coverage.survives.tolist() == whole.coverage.survives.tolist()
    assert cut.use.clients_in_reach.tolist() == use.clients_in_reach.tolist()
    assert cut.use.clients_needing.tolist() == use.clients_needing.tolist()
    assert centerplace.verify(fabric, set(cut.centers) - set(cut.unneeded), radius=3, survive=survive).ok


@pytest.mark.parametrize(
    ("graph", "is_wide"),
    [(nx.barabasi_albert_graph(2000, 2, seed=1), True), (nx.random_regular_graph(12, 2000, seed=1), False)],
)
def test_rows_of_unequal_lengths_are_left_out_sooner_than_longer_equal_ones(graph, is_wide):
    entries = sum(len(nx.single_source_shortest_path_length(graph, node, 2)) for node in graph)
    assert width.is_wide(model_of(graph, radius=2), RowPolicy(60, entries / 2), Clock()) == is_wide
