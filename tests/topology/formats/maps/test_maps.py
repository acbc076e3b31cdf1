import io
import json
import math
import zipfile

import pytest

import centerplace
from centerplace.errors import InputError, LimitError
from centerplace.report.exports import geojson
from tests.topology.helpers import nodes, noted, pairs, read
from tests.topology.samples import SAMPLES

DEGREE = 6371.0088 * math.pi / 180  # km along the equator or a meridian


def point(name, x, y, **values):
    return {
        "type": "Feature",
        "geometry": {"type": "Point", "coordinates": [x, y]},
        "properties": {"name": name} | values,
    }


def line(*path, **values):
    return {"type": "Feature", "geometry": {"type": "LineString", "coordinates": path}, "properties": values}


def load(folder, *features, **options):
    return read(folder, "map.json", json.dumps({"features": features, "type": "FeatureCollection"}), **options)


def degrees(topology):
    return {"-".join(sorted(ends)): round(values["length_km"] / DEGREE, 2) for *ends, values in topology.link_records()}


ABC = point("a", 0, 0), point("b", 1, 0), point("c", 1, 1)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ([line((0, 0), (0, 1), (1, 1))], {"a-c": 2}),  # along the line, not as the crow flies
        ([line((0, 0), (1, 0), (1, 1), length_km=500)], {"a-b": 1, "b-c": 1}),  # cut at the site on its way
        ([line((0, 0), (0, 1)), line((1, 1), (0, 1))], {"a-c": 2}),  # one route in two parts
        ([line((0.001, 0), (1, 0.004))], {"a-b": 1}),  # drawn by hand
        ([line((0, 0), (1.002, 0), (1, 1))], {"a-b": 1, "b-c": 1}),
        ([line((0.3, 0), (0.5, 0), FROM="\u00a0A", TO="c")], {"a-c": 0.2}),  # names outrank coordinates
        ([line((0.05, 0), (0.95, 0), name="a - b")], {"a-b": 0.9}),
        ([line((0, 0), (0.5, 0), name="a - b"), line((0.5, 0), (1, 0), name="a - b")], {"a-b": 1}),
        ([line((0, 0), (1, 0), start="2020-01-01", end="2030-01-01")], {"a-b": 1}),
    ],
)
def test_lines_are_joined_to_points(tmp_path, lines, expected):
    topology = load(tmp_path, *ABC, *lines)
    assert (topology.names, degrees(topology)) == ([*"abc"], expected)


def test_a_branch_makes_a_junction_and_a_crossing_does_not(tmp_path):
    branch = load(tmp_path, *ABC, line((0, 0), (1, 0)), line((0.5, 0), (0.5, 1), (1, 1)))
    junction = "0.00000 0.50000"
    assert degrees(branch) == {f"{junction}-a": 0.5, f"{junction}-b": 0.5, f"{junction}-c": 1.5}
    assert (nodes(branch)[junction]["junction"], noted(branch, "forbidden: {junction: true}")) == (True, True)
    assert pairs(load(tmp_path, *ABC, point("d", 0, 1), line((0, 0), (1, 1)), line((1, 0), (0, 1)))) == ["a-c", "b-d"]


def test_lines_alone_have_nodes_at_their_ends(tmp_path):
    assert load(tmp_path, line((0, 0), (1, 0)), line((1, 0), (2, 0))).degrees.tolist() == [1, 2, 1]
    named = load(tmp_path, line((0, 0), (1, 0), u="a", v="b"), line((1, 0), (2, 0), u="b", v="c"))
    assert (pairs(named), nodes(named)["b"]) == (["a-b", "b-c"], {"lon": 1, "lat": 0})
    years = load(tmp_path, line((0, 0), (1, 0), start=2001, end=2030), line((1, 0), (2, 0), start=2005, end=2040))
    assert years.node_count == 3


def test_lines_may_name_sites_that_have_no_point(tmp_path):
    lines = line((0, 0), (1, 0), source="a", target="b"), line((1, 0), (2, 0), source="b", target="c")
    topology = load(tmp_path, point("a", 0, 0), *lines)
    assert (pairs(topology), noted(topology, "only lines name", "b, c")) == (["a-b", "b-c"], True)


def test_ends_by_id_and_across_the_date_line(tmp_path):
    ends = point("a", 179.5, 0, id=7), point("b", -179.5, 0, id=8)
    parts = {"type": "MultiLineString", "coordinates": [[(179.5, 0), (180, 0)], [(-180, 0), (-179.5, 0)]]}
    for values in ({}, {"from_id": 7.0, "to_id": 8.0}):
        assert degrees(load(tmp_path, *ends, line(**values) | {"geometry": parts})) == {"a-b": 1}


@pytest.mark.parametrize(
    ("values", "options", "km"),
    [
        ({"Length (m)": 150_000}, {}, 150),
        ({"length": "150 km"}, {}, 150),
        ({"length_km": "150.5"}, {}, 150.5),
        ({"length": 1.0}, {}, DEGREE),
        ({"length": 100}, {"length_unit": "mi"}, 160.9344),
    ],
)
def test_a_stated_length_counts_if_its_unit_is_known(tmp_path, values, options, km):
    topology = load(tmp_path, *ABC, line((0, 0), (1, 0), **values), **options)
    assert topology.link_attributes["length_km"] == [pytest.approx(km, rel=1e-5)]


def test_numbers_kept_as_text_are_numbers(tmp_path):
    assert load(tmp_path, point("a", 0, 0, rent="4"), point("b", 1, 0, rent=2.5)).node_attributes["rent"] == [4, 2.5]


def test_points_alone_are_a_set_of_points(tmp_path):
    topology = load(tmp_path, *ABC, point("a", 2, 2))
    assert (topology.kind, topology.node_count, nodes(topology)["c"]) == ("points", 4, {"lon": 1, "lat": 1})


@pytest.mark.parametrize(
    ("feature", "phrase"),
    [
        (point("a", 597_000, 6_643_000), "WGS 84"),
        ({"geometry": {"type": "Dot", "coordinates": [1, 2]}}, 'has the type "Dot"'),
        (point("a", "east", 1), "feature 1 has the position"),
        ({"type": "Feature", "geometry": {"type": "Polygon", "coordinates": []}}, "no points or lines"),
    ],
)
def test_a_map_that_cannot_be_used_is_refused(tmp_path, feature, phrase):
    with pytest.raises(InputError, match=phrase):
        load(tmp_path, feature)


def test_our_own_export_reads_back(tmp_path):
    places = {"a": {"lat": 1, "lon": 179}, "A": {"lat": 2, "lon": -179}, "007": {}}
    links = [["a", "A", {"length_km": 900}], ["A", "a", {"length_km": 7}], ["A", "007", {"length_km": 3}]]
    original = centerplace.load_topology({"nodes": places, "links": links})
    again = read(tmp_path, "map.geojson", geojson.render(centerplace.place(original, failures=0, method="greedy")))
    assert (again.names, list(again.link_records())) == (original.names, list(original.link_records()))
    assert again.node_attributes["lon"] == [179, -179, None]


def test_spans_of_several_networks_keep_their_own_nodes(tmp_path):
    def span(network, names, length):
        start, end = ({"id": key, "name": name} for key, name in zip("12", names, strict=True))
        return line((0, 0), (1, 0), start=start, end=end, network={"id": network}, fibreLength=length, status="planned")

    topology = load(tmp_path, span("n", "ab", 2 * DEGREE), span("m", "cd", 120_000))
    assert degrees(topology) == {"a-b": 2, "c-d": 1}
    assert noted(topology, "fibreLength cannot be in km")
    assert noted(topology, "2 lines whose status")


def test_kml_has_folders_and_data_and_may_be_zipped(tmp_path, monkeypatch):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("doc.kml", SAMPLES["net.kml"][1] + " " * 5000)
    topology = read(tmp_path, "download", data.getvalue())
    assert (topology.format, degrees(topology)) == ("kml", {"1-2": 1, "2-3": 1})
    assert nodes(topology)["1"] == {"folder": "Sites", "rent": 4, "lon": 0, "lat": 0}
    with pytest.raises(InputError, match="damaged"):
        read(tmp_path, "cut.kmz", data.getvalue()[:-30])
    monkeypatch.setenv("CENTERPLACE_MAX_BYTES", "2000")
    with pytest.raises(LimitError):
        read(tmp_path, "large.kmz", data.getvalue())


def test_a_kml_that_only_links_elsewhere_is_refused(tmp_path):
    with pytest.raises(InputError, match="not fetched"):
        read(tmp_path, "map.kml", "<kml><NetworkLink><Link><href>other.kml</href></Link></NetworkLink></kml>")
