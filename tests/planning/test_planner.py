import json
import math
import pickle
from dataclasses import replace

import networkx as nx
import pytest

import centerplace
from centerplace import InfeasibleError, load_topology
from centerplace.clock import Clock
from centerplace.constraints.path_failures import constraint, initial_rows
from centerplace.objectives import cost
from centerplace.planning.planner import plan
from centerplace.scenario.loading import scenario_from
from centerplace.time_shares import planner as shares
from tests.brute_force import random_case
from tests.helpers import EVERYTHING, links_of, planned

GERMANY = "topohub:sndlib/germany50"
PATHS = {"topology": GERMANY, "radius": 2, "survive": EVERYTHING}


@pytest.mark.parametrize(("size", "failures", "radius"), [(9, 0, 1), (10, 1, 1), (10, 2, 1), (11, 1, 2), (3, 1, 10**9)])
def test_a_ring_needs_what_counting_says(size, failures, radius):
    placement = plan(scenario_from({"failures": failures, "radius": radius}), load_topology(nx.cycle_graph(size)))
    assert placement.cost == math.ceil(size * (failures + 1) / min(2 * radius + 1, size))
    assert (placement.status, placement.gap) == ("optimal", 0)


@pytest.mark.parametrize("survive", [["centers"], EVERYTHING])
def test_one_node_and_no_links(survive):
    report = planned({"nodes": ["a"]}, survive=survive, radius=2).to_dict()
    assert (report["centers"], report["topology"]) == (["a"], {"nodes": 1, "links": 0})
    assert report["shortfall"][0].items() >= {"node": "a", "needed": 2, "possible": 1}.items()
    assert planned({"nodes": ["a", "b"]}, survive=survive, isolated="excuse").centers == []


def test_short_clients_are_capped_or_refused():
    capped = planned(links_of("a-b b-c"), failures=2)
    assert capped.to_dict()["shortfall"] == [{"node": name, "needed": 3, "possible": 2} for name in "ac"]
    assert repr(capped) == "<Placement: 3 centers, cost 3, optimal, 2 short clients>"
    with pytest.raises(InfeasibleError, match="2 short clients: a, c"):
        planned(links_of("a-b b-c"), failures=2, shortfall="error")


def test_rnd_gets_the_plain_program_of_the_paper():
    record = planned(links_of("a-b b-c b-d c-d"), failures=2, method="rnd").solution.rnd
    assert (record.k, record.b, record.m) == (4, 2, 4)


def test_a_stub_hosts_its_own_center_unless_excused_or_linked_twice():
    keywords = {"survive": "links", "cost": {"nodes": {"stub": 5}}}
    assert "stub" in planned(links_of("stub-a a-b b-c c-a"), **keywords).centers
    assert "stub" not in planned(links_of("stub-a a-b b-c c-a"), isolated="excuse", **keywords).centers
    assert "stub" not in planned(links_of("stub-a stub-a a-b b-c c-a"), **keywords).centers


def test_free_sites_are_not_taken_without_need():
    assert len(planned(links_of("a-b b-c c-a"), cost=0).centers) == 2


def test_coverage_lists_centers_nearest_first():
    links = [["a", "far", {"length_km": 0.7}], ["a", "m", {"length_km": 0.1}], ["m", "near", {"length_km": 0.2}]]
    placement = planned({"links": links}, radius="1 km", clients="a", existing=["far", "near"], failures=0)
    coverage = placement.coverage
    assert placement.model.names_of(coverage.centers) == ["near", "far"]
    assert (coverage.distances.tolist(), coverage.survives.tolist()) == ([0.3, 0.7], [1])
    assert (placement.cost, placement.new, len(placement.unneeded)) == (0, [], 1)
    assert placement.use.clients_in_reach.tolist() == [1, 1]


def test_a_placement_that_fails_its_audit_is_never_returned(monkeypatch):
    solve = cost.cheapest_cover
    monkeypatch.setattr(cost, "cheapest_cover", lambda *given: replace(found := solve(*given), chosen=found.chosen[1:]))
    with pytest.raises(AssertionError, match="failed its audit"):
        planned(GERMANY, tie_break=False)


@pytest.mark.parametrize("seed", range(150, 210))
def test_rounds_reach_the_optimum_from_few_rows_and_in_small_batches(seed, monkeypatch):
    monkeypatch.setattr(initial_rows, "_MOST_ENTRIES", 60 * (seed % 2))
    monkeypatch.setattr(constraint, "_BLOCK_ENTRIES", 1)
    monkeypatch.setattr(constraint, "_FIRST_BLOCK", 1)
    case = random_case(seed)
    placement = plan(scenario_from(case.keywords), load_topology(case.graph))
    assert placement.cost == placement.lower_bound == case.optimum()


@pytest.mark.parametrize("method", ["rnd", "greedy", "threshold"])
def test_published_methods_keep_the_promise_on_paths(method):
    placement = planned(**PATHS, method=method)
    assert placement.lower_bound <= 11 <= placement.cost
    assert placement.notes == ()


def test_a_seed_repeats_its_placement_and_another_gives_another():
    def centers(seed):
        return centerplace.place(nx.random_regular_graph(4, 60, seed=1), failures=0, method="rnd", seed=seed).centers

    assert centers(5) == centers(5) != centers(6)


def test_progress_shows_only_costs_and_bounds_that_hold():
    moments = []
    plan(scenario_from(PATHS), progress=moments.append)
    assert all(moment.lower_bound <= 11 <= (moment.cost or 11) for moment in moments)
    assert (moments[-1].cost, moments[-1].lower_bound) == (11, 11)


@pytest.mark.parametrize("keywords", [{"topology": GERMANY}, PATHS, PATHS | {"radius": 1}])
@pytest.mark.parametrize("stop_at", [1, 2, 4])
def test_an_interrupt_gives_a_valid_placement(keywords, stop_at):
    clock, moments = Clock(), []

    def interrupt_soon(moment):
        moments.append(moment)
        if len(moments) == stop_at:
            clock.interrupt()

    report = plan(scenario_from(keywords), clock=clock, progress=interrupt_soon).to_dict()
    assert report["interrupted"]
    assert report["lower_bound"] <= planned(**keywords).cost <= report["cost"] == len(report["centers"])
    json.dumps(report, allow_nan=False)


def test_out_of_time_the_answer_is_still_repaired_and_audited_in_full(monkeypatch):
    monkeypatch.setattr(shares, "REPAIR_OVERRUN", 0)
    monkeypatch.setattr(shares, "AUDIT_OVERRUN", 0)
    monkeypatch.setattr(shares, "NOTED_OVERRUN_SECONDS", 0)
    placement = planned(**PATHS, time_limit=1e-9)
    assert placement.lower_bound < 11 <= placement.cost < 20
    assert (placement.status, placement.interrupted, placement.audited) == ("feasible", False, True)
    assert ["over the time limit of 1e-09 s" in note for note in placement.notes] == [True]


def interrupted_at(stage):
    clock = Clock()
    return plan(scenario_from(PATHS), clock=clock, progress=lambda now: now.stage == stage and clock.interrupt())


def test_interrupted_before_any_repair_clients_get_every_site_and_that_is_said(monkeypatch):
    monkeypatch.setattr(shares, "REPAIR_OVERRUN", 0)
    placement = interrupted_at("read")
    assert placement.cost == 50
    assert "every site in reach" in placement.notes[0]


def test_what_there_is_no_time_to_check_is_left_blank_or_taken_as_needed(monkeypatch):
    keywords = {"clients": "a", "existing": ["x", "y", "z"], "candidates": "x", "radius": 2, "survive": EVERYTHING}
    in_time = planned(links_of("a-r r-x r-y r-z"), **keywords)
    assert (in_time.use.clients_needing.tolist(), len(in_time.unneeded)) == ([0, 0, 0], 1)
    monkeypatch.setattr(shares, "USAGE_OVERRUN", 0)
    too_late = planned(links_of("a-r r-x r-y r-z"), **keywords, time_limit=1e-9)
    copy = pickle.loads(pickle.dumps(too_late))
    assert (too_late.use.clients_needing.tolist(), too_late.unneeded) == ([None, None, None], [])
    assert copy.use.clients_needing.tolist() == [0, 0, 0]


@pytest.mark.parametrize(("survive", "bound"), [("nodes", 6), ("links", 4)])
def test_clients_that_can_be_left_alone_raise_the_bound_without_a_search(survive, bound):
    ring = links_of("a-b a-b b-c c-d d-e e-f f-a")
    assert planned(ring, radius=3, failures=2, survive=survive, time_limit=1e-9).lower_bound == bound


def test_an_audit_that_is_interrupted_says_so_and_claims_nothing(monkeypatch):
    monkeypatch.setattr(shares, "AUDIT_OVERRUN", 0)
    monkeypatch.setattr(shares, "REPAIR_OVERRUN", math.inf)
    placement = interrupted_at("read")
    assert not placement.audited
    assert "whether 50 more clients could be short" in placement.notes[0]
    assert "audit 50 clients" in placement.notes[1]
    assert set(placement.coverage.survives.tolist()) == {0}
