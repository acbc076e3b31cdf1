import csv
import json
import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest

import centerplace
from centerplace.audit.capacity import nearest_loads
from centerplace.audit.capacity.bottlenecks import bottlenecks
from centerplace.cli import execute
from tests.brute_force_load import random_load_case


def some_centers(case, seed):
    rng = random.Random(seed)
    return case.existing | {site for site in sorted(case.candidates) if rng.random() < 0.7}


@pytest.mark.parametrize("seed", range(40))
def test_loads_without_capacities_are_those_of_the_nearest_centers(seed):
    case = random_load_case(seed, capacity=None)
    centers = some_centers(case, seed)
    states = [case.nearest_loads(centers, failed) for failed in case.failure_sets()]
    loads = centerplace.verify(case.graph, centers, **case.keywords).loads
    assert {load.site for load in loads} == centers
    for load in loads:
        assert load.normal == pytest.approx(float(states[0][load.site]))
        assert load.worst == pytest.approx(float(max(state[load.site] for state in states)))


@pytest.mark.parametrize("seed", range(50))
def test_an_overload_is_found_exactly_if_there_is_one(seed):
    case = random_load_case(seed)
    centers = some_centers(case, seed)
    audit = centerplace.verify(case.graph, centers, **case.keywords)
    assert (audit.overload is None) == case.fits(centers)
    if found := audit.overload:
        assert not audit.ok
        assert found.load == pytest.approx(float(sum(case.amount("users", client) for client in found.clients)))
        assert found.load > found.capacity == pytest.approx(float(sum(case.amount("room", s) for s in found.centers)))
    else:
        assert (audit.distances.mean or 0) == pytest.approx(case.assigned_mean(centers), abs=1e-7)
        assert all(load.normal <= load.worst + 1e-7 <= load.capacity + 2e-7 for load in audit.loads)


def test_verify_names_the_overload(tmp_path, capsys):
    (tmp_path / "ring.txt").write_text("a b\nb c\nc d\nd a\n")
    (tmp_path / "centers.txt").write_text("a\nc\n")
    command = ["verify", str(tmp_path / "ring.txt"), "--centers", str(tmp_path / "centers.txt"), "--radius", "2"]
    assert execute([*command, "--capacity", "4"]) == 0
    assert execute([*command, "--capacity", "3"]) == 1
    said = " ".join(capsys.readouterr().out.split())
    assert "A load of 4 has a capacity of only 3 in reach (at c) if center a fails" in said
    assert execute([*command, "--capacity", "3", "--json"]) == 1
    report = json.loads(capsys.readouterr().out)
    failures = [{"kind": "center", "names": ["a"]}]
    assert report["overload"] == {
        "failures": failures,
        "clients": list("abcd"),
        "load": 4,
        "centers": ["c"],
        "capacity": 3,
    }
    assert report["loads"][0] == {"site": "a", "normal": 2, "worst": 4, "capacity": 3}


def test_the_tables_follow_an_assignment_that_fits_after_each_failure(tmp_path):
    graph = nx.grid_2d_graph(4, 4)
    graph = nx.relabel_nodes(graph, {node: f"n{node[0]}{node[1]}" for node in graph})
    sites = ["n00", "n01", "n10", "n11", "n33"]
    centerplace.place(graph, radius=6, existing=sites, candidates=sites, capacity=4, out=tmp_path)
    tables = {name: list(csv.DictReader((tmp_path / f"{name}.csv").open())) for name in ("coverage", "failover")}
    normal = {row["client"]: row["primary"] for row in tables["coverage"]}
    assert max(Counter(normal.values()).values()) == 4
    for site in sites:
        moved = {row["client"]: row["center"] for row in tables["failover"] if row["failed_center"] == site}
        assert Counter((normal | moved).values()) == dict.fromkeys(set(sites) - {site}, 4)


def test_ties_are_shared_evenly_after_a_failure_too():
    assignment = centerplace.verify(nx.star_graph(3), [1, 2, 3], clients=[0]).assignment
    assert assignment.normal.shares.tolist() == [1 / 3] * 3
    assert assignment.failed.tolist() == [1, 1, 2, 2, 3, 3]
    assert assignment.failover.centers.tolist() == [2, 3, 1, 3, 1, 2]
    assert assignment.failover.shares.tolist() == [0.5] * 6


@pytest.mark.parametrize("survive", ["centers", "links"])
def test_a_worst_load_that_is_too_much_work_is_left_unknown(survive, monkeypatch):
    monkeypatch.setattr(nearest_loads, "_MOST_COUNTING_STEPS", 5)
    monkeypatch.setattr(nearest_loads, "_MOST_SEARCH_STEPS", 5)
    loads = centerplace.verify(nx.cycle_graph(6), [0, 2, 4], survive=[survive]).loads
    assert [(load.normal, load.worst) for load in loads] == [(2, None)] * 3


def test_the_lists_of_loads_can_stop_after_the_first_centers():
    audit = centerplace.verify(nx.path_graph(6), [0, 1, 4], failures=0)
    assert audit.load_lists(2) == [[1, 2], [1, 2], [None, None]]


@pytest.mark.parametrize("excess", [0, 1])
def test_flows_beyond_32_bits_are_exact(excess):
    loads, capacities = np.array([2**38 + 3, 2**37 + 4 + excess]), np.array([2**38 - 1, 2**37 + 8])
    assert len(bottlenecks(np.array([0, 0, 1]), np.array([0, 1, 1]), loads, capacities)) == excess


def test_with_capacities_a_short_client_still_counts_in_the_worst_distance():
    """Node 0 has only the center at 1 in reach. When that fails, the nearest is three hops away."""
    audit = centerplace.verify(nx.path_graph(5), [1, 3, 4], candidates=[1, 3, 4], capacity=5)
    assert audit.ok and audit.distances.worst_after_failures == 3


def test_the_worst_loads_around_a_large_hub_are_found():
    """The hub takes over from two failed leaves. If the hub and a leaf fail, the other leaves share the hub."""
    loads = centerplace.verify(nx.star_graph(900), range(901), failures=2).loads
    assert loads[0].worst == 3 and loads[1].worst == pytest.approx(1 + 1 / 899)
