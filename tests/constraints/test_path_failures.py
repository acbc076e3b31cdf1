"""The planner's search and the audit's, interpreted and compiled, against trying every set of failures."""

import itertools
import math
import random

import numpy as np
import pytest

import centerplace
from centerplace.audit import path_failures
from centerplace.audit.auditor import audit_model
from centerplace.clock import Clock
from centerplace.constraints.base import RowPolicy
from centerplace.constraints.path_failures.constraint import PathFailures
from centerplace.jit import tiers
from centerplace.jit.compiler import compiled
from centerplace.scenario.loading import scenario_from
from centerplace.scenario.resolving import resolve
from centerplace.topology import load_topology
from tests.brute_force import random_case


@pytest.fixture(params=["interpreted", "compiled"])
def form(request, monkeypatch):
    """Either way the searches stop after every step, and so must resume from any state."""

    def machine_code(kernel, clock, is_large):
        return compiled(kernel, clock) if request.param == "compiled" else None

    monkeypatch.setattr(tiers, "code_if_it_pays", machine_code)
    monkeypatch.setattr(tiers, "_COMPILED_STEPS", 1)
    monkeypatch.setattr(tiers, "_INTERPRETED_STEPS", 1)


def placed_at_random(seed):
    case, rng = random_case(seed), random.Random(seed)
    model = resolve(scenario_from(case.keywords | {"metric": {"attribute": "metric"}}), load_topology(case.graph))
    centers = {node for node in case.candidates if rng.random() < 0.5} | case.existing
    return case, model, centers, np.isin(model.nodes(np.arange(len(model.costs))), list(centers))


@pytest.mark.parametrize("seed", range(300, 360))
def test_both_searches_find_the_unprotected_clients_and_rows_that_say_why(seed, form):
    case, model, centers, chosen = placed_at_random(seed)
    found = PathFailures(model, Clock(), RowPolicy()).separate(chosen, np.flatnonzero(model.clients), Clock())
    unprotected = case.unprotected(centers)
    assert set(model.nodes(found.failing)) == set(model.nodes(found.rows.clients)) == set(unprotected)
    assert (found.rows.matrix @ chosen.astype(int) < found.rows.demands).all()
    assert {each.node: len(each.failures) for each in audit_model(model, centers).unprotected} == unprotected


@pytest.mark.parametrize("seed", range(400, 460))
def test_the_worst_distance_after_failures(seed, form):
    case, model, centers, chosen = placed_at_random(seed)
    nearest = [
        min((distance for site, distance in distances.items() if site in centers), default=math.inf)
        for failed in case.failure_sets()
        for client, distances in case.distances_after(failed)
        if len(failed) <= case.failures[client] and case.candidates & set(distances)
    ]
    assert PathFailures.least_radius(model.at_radius(), chosen, Clock()) == max(nearest, default=0)
    worst = max((distance for distance in nearest if distance < math.inf), default=0)
    assert path_failures.worst_distance(model.at_radius(), chosen, Clock()) == worst


def test_neither_distance_is_given_after_the_clock_has_ended():
    _, model, _, chosen = placed_at_random(1)
    assert PathFailures.least_radius(model.at_radius(), chosen, Clock(0)) is None
    assert path_failures.worst_distance(model.at_radius(), chosen, Clock(0)) is None


@pytest.mark.parametrize("survive", ["links", "nodes", "links,nodes"])
@pytest.mark.parametrize("seed", range(4))
def test_among_points_a_failure_takes_one_site_from_a_client(tmp_path, seed, survive):
    rng = random.Random(seed)
    points = {f"p{number}": (rng.randint(0, 9), rng.randint(0, 9)) for number in range(8)}
    (tmp_path / "points.csv").write_text("name,x,y\n" + "".join(f"{p},{x},{y}\n" for p, (x, y) in points.items()))
    reach = {p: {q for q in points if math.dist(points[p], points[q]) <= 5.5} for p in points}

    def is_valid(centers):
        return all(p in centers or len(reach[p] & centers) > 1 for p in points)

    subsets = (set(each) for size in range(9) for each in itertools.combinations(points, size))
    placement = centerplace.place(tmp_path / "points.csv", radius="5.5 km", survive=survive)
    assert is_valid(set(placement.centers))
    assert placement.cost == len(next(filter(is_valid, subsets)))


def test_a_link_among_points_is_named_by_its_client_and_its_site(tmp_path):
    (tmp_path / "points.csv").write_text("name,x,y\na,0,0\nb,1,0\n")
    found = centerplace.verify(tmp_path / "points.csv", ["b"], radius="2 km", survive="links")
    assert [(each.node, str(*each.failures)) for each in found.unprotected] == [("a", "link a - b")]


@pytest.mark.parametrize("survive", ["links", "centers,nodes,links"])
@pytest.mark.parametrize("seed", range(6))
def test_in_a_table_no_path_is_relayed_and_a_client_without_pairs_is_excused(tmp_path, seed, survive):
    rng, sites = random.Random(seed), "uvwxyz"
    table = {f"c{n}": {site: rng.randint(1, 9) for site in rng.sample(sites, rng.randint(1, 5))} for n in range(7)}
    lines = [",".join([client, *(str(row.get(site, "")) for site in sites)]) for client, row in table.items()]
    (tmp_path / "ms.csv").write_text("\n".join([",".join(["client", *sites]), *lines]))

    def is_valid(centers):
        for row in table.values():
            near = {site for site, distance in row.items() if distance <= 6}
            if len(near & centers) < min(2, len(near)):
                return False
        return True

    subsets = (set(each) for size in range(7) for each in itertools.combinations(sites, size))
    source = centerplace.load_topology(tmp_path / "ms.csv", format="distances")
    placement = centerplace.place(source, radius="6 ms", survive=survive, isolated="excuse")
    assert placement.model.cuts_paths
    assert is_valid(set(placement.centers))
    assert placement.cost == len(next(filter(is_valid, subsets)))
    # A failure that takes a client's only pair excuses it, unless that is the failure of the center.
    few = {c for c, row in table.items() if sum(distance <= 6 for distance in row.values()) < 2}
    excused = {c for c, row in table.items() if len(row) == 1 and min(row.values()) <= 6 and survive == "links"}
    assert {short.node for short in placement.shortfall} == few - excused
