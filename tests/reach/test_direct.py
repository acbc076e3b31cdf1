"""Planning from tables of distances and from points, against the promise spelled out naively."""

import itertools
import json
import math
import random
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

import centerplace
from centerplace import InputError
from centerplace.cli import execute

KINDS = ("centers", "nodes", "links", "groups")


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(name, *rows):
    Path(name).write_text("".join(",".join(map(str, row)) + "\n" for row in rows), encoding="utf-8")
    return name


def great_circle(one, other):
    (lat, lon), (other_lat, other_lon) = np.radians([one, other])
    rise = (
        math.sin((other_lat - lat) / 2) ** 2
        + math.cos(lat) * math.cos(other_lat) * math.sin((other_lon - lon) / 2) ** 2
    )
    return 2 * 6371.0088 * math.asin(math.sqrt(min(rise, 1)))


def random_matrix(rng):
    """Not square, not symmetric, with gaps and a diagonal that is partly given."""
    clients, sites = "abcde", "bcdefg"
    cells = {(c, s): rng.randint(1, 9) + 0.5 for c in clients for s in sites if rng.random() < (0.3 if c == s else 0.9)}
    path = saved("rtt.csv", ["", *sites], *([c, *(cells.get((c, s), "") for s in sites)] for c in clients))
    return path, {
        c: ({c: 0} if c in sites else {}) | {s: cells[c, s] for s in sites if (c, s) in cells} for c in clients
    }


def random_points(rng):
    """On both sides of the date line, up to the pole."""
    places = {name: (rng.choice([90, 89.97, 89.95, 89.99]), rng.uniform(-180, 180)) for name in "abcdef"}
    path = saved("sites.csv", ["name", "lat", "lon"], *([name, *place] for name, place in places.items()))
    return path, {c: {s: round(great_circle(places[c], places[s]), 9) for s in places} for c in places}


def outcomes(distances, kinds, group, failures):
    """Yield the distance to each working site, for every client and every set of failures that it lives through."""
    for client, row in distances.items():
        losses = [{site} for site in row if "centers" in kinds or (site != client and {"nodes", "links"} & set(kinds))]
        losses += [group] * ("groups" in kinds and client not in group)
        for lost in itertools.chain.from_iterable(itertools.combinations(losses, n) for n in range(failures + 1)):
            yield {site: distance for site, distance in row.items() if site not in set().union(*lost)}


@pytest.mark.parametrize("objective", ["cost", "radius", "distance"])
@pytest.mark.parametrize(("source", "unit"), [(random_matrix, "ms"), (random_points, "km")])
@pytest.mark.parametrize("seed", range(12))
def test_every_objective_under_every_kind_of_failure(seed, source, unit, objective):
    rng = random.Random(seed)
    path, distances = source(rng)
    kinds, failures, radius = rng.sample(KINDS, rng.randint(1, 3)), rng.choice([0, 1, 1, 2]), rng.choice([5, 6, 8])
    group, sites = set(rng.sample("bcde", 2)), sorted(set().union(*distances.values()))
    left = list(outcomes(distances, kinds, group, failures))
    rows = [{site for site in row if row[site] <= radius} for row in left]
    choices = [set(each) for count in range(len(sites) + 1) for each in itertools.combinations(sites, count)]
    valid = [centers for centers in choices if all(row & centers for row in rows if row)]
    budget = min(map(len, valid)) + 1

    def nearest(row, centers):
        return min((row[site] for site in centers if site in row), default=math.inf)

    value = {
        "cost": len,
        "radius": lambda centers: max(nearest(row, centers) for row in left if row),
        "distance": lambda centers: sum(nearest(row, centers) for row in distances.values()) / len(distances),
    }[objective]
    keywords = {"radius": f"{radius} {unit}", "failures": failures, "survive": kinds, "groups": {"g": {"nodes": group}}}
    placement = centerplace.place(path, objective=objective, budget=budget, **keywords)
    best = min(value(centers) for centers in valid if len(centers) <= budget)
    assert set(placement.centers) in valid
    assert (placement.objectives[0].value, value(set(placement.centers))) == pytest.approx((best, best), abs=1e-6)
    assert placement.status == "optimal"
    for centers in rng.sample(choices, 5):
        assert centerplace.verify(path, centers, **keywords).ok == (centers in valid)


def test_no_path_is_relayed_unless_that_is_asked_for():
    path = saved("rtt.csv", ["", "a", "b", "c"], ["a", "", 20, 54], ["b", 20, "", 28], ["c", 54, 28, ""])
    keywords = {"radius": "50 ms", "failures": 0, "clients": "a"}
    assert centerplace.verify(path, ["c"], paths="shortest", **keywords).ok
    assert centerplace.place(path, candidates="c", **keywords).shortfall[0].node == "a"


@pytest.mark.parametrize(("radius", "count"), [(None, 1), ("30 ms", 2), ({"attribute": "weight", "max": 15}, 3)])
def test_a_hop_is_any_listed_pair_and_weight_is_the_cells(radius, count):
    path = saved("rtt.csv", ["", "a", "b", "c"], ["a", 0.5, 20, 54], ["b", 21, 0.5, 48], ["c", 54, 48, 0.5])
    assert centerplace.place(path, radius=radius, failures=0).cost == count


def test_bare_numbers_are_in_the_unit_that_the_radius_is_written_in_and_a_report_keeps_it():
    path = saved("sites.csv", ["name", "x", "y"], ["a", 0, 0], ["b", 300, 400], ["c", 600, 800])
    placement = centerplace.place(path, radius="500 m", failures=0, out="plan")
    assert (placement.centers, placement.distances.worst, placement.distances.unit) == (["b"], 0.5, "km")
    assert centerplace.run("plan/report.json", out="again").centers == ["b"]
    assert centerplace.place(path, radius=499, failures=0).cost == 3
    assert centerplace.place({"path": path, "length_unit": "ft"}, radius="400 m", failures=0).cost == 1


@pytest.mark.parametrize("keywords", [{}, {"radius": 3}, {"radius": "5 km", "metric": "hops"}])
def test_points_have_no_hops(keywords):
    with pytest.raises(InputError, match="points have no links"):
        centerplace.place(saved("sites.csv", ["name", "lat", "lon"], ["a", 50, 8], ["b", 51, 9]), **keywords)


def test_clients_and_candidates_in_two_files_whose_ids_collide(capsys):
    homes = saved("homes.csv", ["id", "lat", "lon"], [1, 0, 179.99], [2, 0, -179.99], [3, 10, 10])
    depots = saved("depots.csv", ["id", "lat", "lon"], [1, 0, 180], [2, 10, 10.01], [3, 50, 50])
    assert execute(["place", homes, "--candidates", depots, "--radius", "5km", "-b0", "--json", "-o", "plan"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert (report["cost"], report["shortfall"], report["topology"]["nodes"]) == (2, [], 6)
    assert report["distances"]["worst"] == pytest.approx(great_circle((0, 180), (0, 179.99)))
    assert execute(["verify", "plan/report.json"]) == 0
    assert centerplace.place(depots, clients={"file": homes}, radius="5 km", failures=0).cost == 2


def test_a_wrong_point_in_the_second_file_is_named():
    homes = saved("homes.csv", ["name", "lat", "lon"], ["a", 0, 0], ["b", 1, 1])
    with pytest.raises(InputError, match=r"depots\.csv:3: .*95"):
        depots = saved("depots.csv", ["name", "lat", "lon"], ["c", 0, 0], ["d", 95, 1])
        centerplace.place(homes, candidates={"file": depots}, radius="5 km")


def test_any_selector_may_be_a_file_unless_nodes_have_an_attribute_file():
    ring = {"links": [[f"n{n}", f"n{(n + 1) % 6}"] for n in range(6)]}
    first = centerplace.place(ring, out="first")
    assert centerplace.place(ring, existing={"file": "first/centers.csv"}).existing == first.centers
    Path("sub").mkdir()
    saved("sub/no.txt", ["n0"], ["n3"])
    Path("sub/s.yaml").write_text(json.dumps({"topology": ring, "forbidden": {"file": "no.txt"}}))
    assert centerplace.run("sub/s.yaml").centers == ["n1", "n2", "n4", "n5"]
    with pytest.raises(InputError, match=r'no\.txt:1: no node "n0"'):
        centerplace.place({"links": [["a", "b"]]}, clients={"file": "sub/no.txt"})
    filed = {"nodes": {"a": {"file": "no.txt"}, "b": {}}, "links": [["a", "b"]]}
    assert centerplace.place(filed, existing={"file": "no.txt"}).to_dict()["existing"] == ["a"]


def test_points_never_take_the_memory_of_all_pairs():
    points = np.random.default_rng(0).random((12_000, 2)) * 1000
    topology = centerplace.load_topology(
        saved("many.csv", ["name", "x", "y"], *([n, *p] for n, p in enumerate(points)))
    )
    tracemalloc.start()
    placement = centerplace.place(topology, radius="10 km", method="greedy")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert placement.audit.ok
    assert peak < 12_000**2 / 4


def test_a_name_with_a_control_character_comes_back_from_centers_csv():
    star = {"links": [["hub\x1b", leaf] for leaf in "abc"]}
    centerplace.place(star, failures=0, out="plan")
    again = centerplace.place(star, failures=0, existing={"file": "plan/centers.csv"}, previous="plan/centers.csv")
    assert (again.existing, again.changes.added, again.changes.removed) == (["hub\x1b"], (), ())


def test_a_bare_radius_on_a_table_is_in_the_tables_unit_and_hops_are_refused():
    path = saved("rtt.csv", ["RTT (ms)", "a", "b", "c"], ["a", "", 20, 54], ["b", 21, "", 48], ["c", 54, 48, ""])
    placement = centerplace.place(path, radius=30, failures=0)
    assert (placement.cost, placement.distances.unit) == (2, "ms")
    assert "The radius names no unit, so it is taken in the table's own: 30 ms." in placement.notes
    assert any("every listed pair is in reach" in note for note in centerplace.place(path).notes)
    with pytest.raises(InputError, match="direct distances have only one hop"):
        centerplace.place(path, radius="2 hops")


def test_a_client_with_few_measurements_is_named():
    rows = [[f"r{n}", *(n + m + 1 if n or m < 2 else "" for m in range(9))] for n in range(5)]
    notes = centerplace.load_topology(saved("rtt.csv", ["", *(f"c{m}" for m in range(9))], *rows)).notes
    assert "Most clients have 9 distances, and an empty cell is out of reach. These have few: r0 (2)." in notes
