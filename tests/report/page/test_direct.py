"""Pages and exports for tables of distances and for points."""

import json
import math
import random

import numpy as np
import pytest
from scipy.spatial.distance import pdist

import centerplace
from centerplace.report.page import render_audit_page, render_page
from tests.report.page.samples import embedded, fate, find, rows

# From c, the way to a through b is 20, and the direct one 90. From a to c it is 35.
TABLE = "from,a,b,c,d\na,0,10,35,\nb,10,0,10,45\nc,90,10,0,30\nd,,45,30,2\n"


@pytest.fixture
def table(tmp_path):
    (tmp_path / "rtt.csv").write_text(TABLE)
    return {"path": str(tmp_path / "rtt.csv"), "format": "distances"}


@pytest.fixture
def points(tmp_path):
    rng = random.Random(1)
    lines = (f"p{n},{rng.uniform(48, 52):.4f},{rng.uniform(8, 12):.4f}\n" for n in range(200))
    (tmp_path / "sites.csv").write_text("name,lat,lon\n" + "".join(lines))
    return tmp_path / "sites.csv"


def test_the_what_if_goes_by_direct_distances_each_way(show, table):
    page = show(render_audit_page(centerplace.verify(table, ["a", "d"], radius="50 ms")))
    find(page, "c")
    assert rows(page, "#its-centers") == [["d", "primary, 30 ms"]]
    find(page, "d")
    assert rows(page, "#its-clients") == [["d", "primary, 2 ms"], ["c", "primary, 30 ms"], ["b", "standby, 45 ms"]]
    page.get_by_text("Stop center").click()
    assert fate(page, "stranded") == ["c", "d"]


@pytest.mark.parametrize("kind", ["table", "points"])
def test_a_weak_spot_under_link_failures_is_shown_on_a_click(show, kind, request):
    centers, radius = (["a", "d"], "50 ms") if kind == "table" else (["p0", "p1"], "300 km")
    found = centerplace.verify(request.getfixturevalue(kind), centers, radius=radius, survive="links")
    client = next(each.node for each in found.unprotected if each.failures)
    page = show(render_audit_page(found))
    find(page, client)
    page.get_by_text("Show what cuts it off").click()
    assert fate(page, "stranded") == [client]


def test_a_table_without_coordinates_is_drawn_by_its_distances(tmp_path):
    spots = np.random.default_rng(0).uniform(0, 100, (25, 2))
    lines = [",".join([f"s{n}", *(f"{math.dist(one, other):.1f}" for other in spots)]) for n, one in enumerate(spots)]
    (tmp_path / "km.csv").write_text("\n".join([",".join(["from", *(f"s{n}" for n in range(25))]), *lines]))
    network = embedded(render_audit_page(centerplace.verify(tmp_path / "km.csv", ["s0"], radius="40 km")), "network")
    assert np.corrcoef(pdist(spots), pdist(np.column_stack([network["x"], network["y"]])))[0, 1] > 0.97


def test_of_too_many_points_the_map_has_every_center_and_a_sample_and_says_so(show, points, monkeypatch):
    monkeypatch.setenv("CENTERPLACE_MAX_DRAWN_NODES", "100")
    placement = centerplace.place(points, radius="150 km", method="greedy")
    html = render_page(placement)
    network, page = embedded(html, "network"), show(html)
    assert [network["names"][node] for node in network["views"][0]["roles"]["centers"]] == placement.centers
    assert f"a sample of {50 + len(placement.centers)} of the 200 clients" in page.text_content("#notes")
    page.locator("#busiest .switch").first.click()
    assert page.text_content("#verdict").startswith("No client loses service.")
    assert "of the sample only" in page.text_content("#verdict")


def test_the_geojson_of_a_table_has_its_sites_and_no_slab_of_lines(table, tmp_path):
    (tmp_path / "where.csv").write_text("name,lat,lon\na,50,8\nb,51,8\nc,52,8\nd,53,8\n")
    centerplace.place(
        table | {"nodes": str(tmp_path / "where.csv")}, radius="50 ms", out=tmp_path / "t", export="geojson"
    )
    features = json.loads((tmp_path / "t/report.geojson").read_text())["features"]
    assert [each["geometry"]["type"] for each in features] == ["Point"] * 4


def test_exports_of_points_and_of_a_table_hold_the_centers(table, points, tmp_path):
    placed = centerplace.place(
        points, radius="150 km", method="greedy", out=tmp_path / "p", export="xlsx,geojson,graphml"
    )
    features = json.loads((tmp_path / "p/report.geojson").read_text())["features"]
    assert [each["properties"]["name"] for each in features if each["properties"]["is_center"]] == placed.centers
    measured = centerplace.place(table, radius="50 ms", out=tmp_path / "t", export="xlsx,graphml")
    for placement, folder in ((placed, tmp_path / "p"), (measured, tmp_path / "t")):
        again = centerplace.verify(folder / "report.graphml", placement.centers, radius=placement.scenario.radius)
        assert (again.ok, again.distances) == (True, placement.distances)
        assert centerplace.compare(placement, folder / "report.xlsx").kept == placement.centers
