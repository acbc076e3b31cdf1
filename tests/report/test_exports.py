import io
import json

import networkx as nx
import pytest
from python_calamine import CalamineWorkbook

from centerplace import place
from centerplace.report.exports import render_export, xlsx

PACIFIC = {
    "nodes": {
        "=Suva": {"lat": -10, "lon": 170, "cost": 7, "name_": "x"},
        "010": {"lat": 10, "lon": -170},
        "<r>&</r>": {},
    },
    "links": [["=Suva", "010"], ["=Suva", "<r>&</r>"]],
}


@pytest.fixture(scope="module")
def placement():
    return place(PACIFIC, failures=0)


def sheets_of(placement):
    book = CalamineWorkbook.from_filelike(io.BytesIO(render_export("xlsx", placement)))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def test_the_workbook_keeps_names_as_text_and_figures_as_numbers(placement):
    sheets = sheets_of(placement)
    assert list(sheets) == ["Summary", "Centers", "Coverage", "Settings"]
    assert sheets["Summary"][0][0].endswith(": 1 center, proved optimal")
    assert sheets["Centers"][1:] == [["=Suva", 3, 3, "new", 1, 3, 3, ""]]
    assert [row[0] for row in sheets["Coverage"]] == ["client", "=Suva", "010", "<r>&</r>"]
    assert ["failures", "0"] in sheets["Settings"]


def test_a_table_too_long_for_a_sheet_goes_on_in_the_next(placement, monkeypatch):
    monkeypatch.setattr(xlsx, "ROWS_PER_SHEET", 2)
    assert [row[0] for row in sheets_of(placement)["Coverage 2"]] == ["client", "<r>&</r>"]


def test_geojson_puts_longitude_first_and_cuts_links_at_the_date_line(placement):
    suva, other, nowhere, link, loose = json.loads(render_export("geojson", placement))["features"]
    assert suva["geometry"] == {"type": "Point", "coordinates": [170, -10]}
    assert (suva["properties"]["is_center"], other["properties"]["is_center"]) == (True, False)
    assert other["properties"]["primary_center"] == "=Suva"
    assert link["geometry"]["coordinates"] == [[[170, -10], [180, 0]], [[-180, 0], [-170, 10]]]
    assert nowhere["geometry"] is loose["geometry"] is None


def test_graphml_adds_the_result_to_the_users_own_attributes(placement):
    graph = nx.read_graphml(io.BytesIO(render_export("graphml", placement)))
    assert dict(graph.nodes(data="is_center")) == {"=Suva": True, "010": False, "<r>&</r>": False}
    assert (graph.nodes["=Suva"]["cost"], graph.nodes["=Suva"]["center_cost"]) == (7, 1)
    assert graph.number_of_edges() == 2
