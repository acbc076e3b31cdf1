"""Random mixes of every key, on small multigraphs, against the promise spelled out naively."""

import functools
import itertools
import random

import pytest

from centerplace.audit.auditor import audit
from centerplace.planning.planner import plan
from centerplace.scenario.loading import scenario_from
from centerplace.topology import load_topology
from tests.brute_force import random_case

SEEDS = range(150)


@functools.cache
def planned(seed):
    case = random_case(seed)
    return case, plan(scenario_from(case.keywords), load_topology(case.graph))


def readings(case, failures):
    """Every set of parts that the named failures can stand for: parallel links share their name."""
    options = []
    for failure in failures:
        if failure.kind == "link":
            ends = set(map(int, failure.names))
            options.append([("link", link) for link in case.network.edges(keys=True) if set(link[:2]) == ends])
        else:
            options.append([(failure.kind, failure.names[0] if failure.kind == "group" else int(failure.names[0]))])
    return itertools.product(*options)


def sites_left(case, client, failures):
    outcomes = (dict(case.sites_after(failed)) for failed in readings(case, failures))
    return [outcome[client] for outcome in outcomes if client in outcome]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_placement_is_the_cheapest_that_keeps_the_promise(seed):
    case, placement = planned(seed)
    centers = set(placement.centers)
    assert case.existing <= centers <= case.candidates
    assert case.unprotected(centers) == {}
    assert placement.cost == placement.lower_bound == case.cost_of(centers) == case.optimum()
    assert placement.status == "optimal"
    assert {short.node: short.possible for short in placement.shortfall} == case.short()
    for short in placement.shortfall:
        assert (short.needed, short.possible) == (case.failures[short.node] + 1, len(short.failures))
        assert any(not sites & case.candidates for sites in sites_left(case, short.node, short.failures))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_audit_gives_a_smallest_failure_set_for_each_unprotected_client(seed):
    case, placement = planned(seed)
    rng = random.Random(seed)
    for share in (0.2, 0.4, 0.7):
        centers = {node for node in case.network if rng.random() < share} | case.existing
        found = audit(placement.scenario, placement.model.names.topology, centers)
        assert {client.node: len(client.failures) for client in found.unprotected} == case.unprotected(centers)
        assert set(found.forbidden) == centers - case.candidates
        assert found.ok == (centers <= case.candidates and not case.unprotected(centers))
        for client in found.unprotected:
            outcomes = sites_left(case, client.node, client.failures)
            assert any(sites & case.candidates and not sites & centers for sites in outcomes)


@pytest.mark.parametrize("seed", SEEDS)
def test_use_and_coverage_say_what_removing_or_failing_would_do(seed):
    case, placement = planned(seed)
    centers, nodes = set(placement.centers), placement.model.nodes
    needing = dict(zip(nodes(placement.use.centers), placement.use.clients_needing.tolist(), strict=True))
    assert needing == {center: len(case.unprotected(centers - {center})) for center in centers}
    kept = centers - set(placement.unneeded)
    assert set(placement.unneeded) <= case.existing
    assert not case.unprotected(kept)
    assert all(case.unprotected(kept - {center}) for center in kept & case.existing)
    cut_off = case.cut_off(centers)
    for client, survives in zip(nodes(placement.coverage.clients), placement.coverage.survives, strict=True):
        assert survives == cut_off[client] - 1 if client in cut_off else survives >= case.failures[client]
