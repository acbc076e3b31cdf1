import numpy as np
import pytest

from centerplace.errors import InputError
from centerplace.topology import load_topology
from centerplace.topology.tables.points import join_points
from tests.topology.helpers import nodes, noted, read, workbook

PLACES = {"Oslo": {"lat": 59.5, "lon": 10.75}, "Lima": {"lat": -12.25, "lon": -77.0}}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("p.csv", "name,lat,lon\nOslo,59.5,10.75\nLima,-12.25,-77\n"),
        ("p.csv", "Our sites\n\nLänge;Breite;Standort\n10,75;59,5;Oslo\n-77;-12,25;Lima\n;;Total\nAs of: March\n"),
        ("p.csv", "City,Latitude (Y),Longitude (X)\nOslo,59°30'N,10°45'0\"E\nLima,S 12.25,77° W\n"),
        ("p.csv", "stop_name,stop_lat,stop_lon\nOslo,59.500,10.750\nLima,-12.250,-77.000\n"),
        ("p.txt", "site lat lng\nOslo 59.5 10.75\nLima -12.25 -77\n"),
    ],
)
def test_points_as_people_save_them(tmp_path, name, text):
    topology = read(tmp_path, name, text)
    assert (topology.kind, nodes(topology), len(topology.links)) == ("points", PLACES, 0)
    assert not noted(topology, "components")


def test_other_columns_are_attributes_and_an_id_tells_namesakes_apart(tmp_path):
    topology = read(tmp_path, "p.csv", "id;name;lat;lon;Miete\n7;Hub;1;2;1.200\n8;Hub;3;4;950\nTotal;;4;6;2.150\n")
    assert (topology.names, topology.node_attributes["Miete"]) == (["Hub (7)", "Hub (8)"], [1200, 950])
    assert read(tmp_path, "p.csv", "lat,lon,users\n1,2,30\n3,4,50\n").names == ["1", "2"]


@pytest.mark.parametrize(
    ("header", "options", "km"),
    [("x,y", {}, None), ("x,y", {"length_unit": "mi"}, 1.609344), ("Easting (m),Northing (m)", {}, 0.001)],
)
def test_the_unit_of_a_plane(tmp_path, header, options, km):
    topology = read(tmp_path, "p.csv", f"name,{header}\na,1000,2500\n", **options)
    assert (nodes(topology), topology.km_per_unit) == ({"a": {"x": 1000, "y": 2500}}, km)


def test_links_with_coordinates_stay_links(tmp_path):
    assert read(tmp_path, "net.csv", "from,to,lat,lon\na,b,1,2\n").kind == "network"
    assert read(tmp_path, "p.csv", "name,local,remote,lat,lon\na,no,yes,1,2\n").kind == "points"


def test_a_workbook_of_points(tmp_path):
    rows = [["name", "lat", "lon"], *([name, *place.values()] for name, place in PLACES.items())]
    assert nodes(load_topology(workbook(tmp_path / "p.xlsx", About=[["Read me"]], Sites=rows))) == PLACES
    both = workbook(tmp_path / "two.xlsx", Homes=rows[:2], Sites=[rows[0], rows[2]])
    with pytest.raises(InputError, match="set sheet to one of Homes, Sites"):
        load_topology(both)
    assert load_topology(both, sheet="Homes").names == ["Oslo"]


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        ("a,1,2\nb,91,3\n", {}, r"csv:3: the latitude 91 is outside -90 to 90 \(cell B3\)"),
        ("a,1,2\nb,3,nan\n", {}, r"is no longitude \(cell C3\)"),
        ("a,1,2\nb,,3\n", {}, r"has no latitude \(cell B3\)"),
        ("a,1,2\nb,3° E,3\n", {}, r"is no latitude \(cell B3\)"),
        ("a,1,2\na,3,4\n", {}, r'"a" also names the point on line 2 \(cell A3\)'),
        ("a,1,2\n,3,4\n", {}, r"has no name \(cell A3\)"),
        ("a,1,2\nb,3,4,5\n", {}, "csv:3: this row has 4 cells"),
        ("", {}, "no points"),
        ("a,1,2\n", {"paths": "shortest"}, "no links for paths"),
    ],
)
def test_mistakes_name_their_cell(tmp_path, rows, options, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, "p.csv", f"name,lat,lon\n{rows}", **options)


def test_joining_two_files(tmp_path):
    homes = read(tmp_path, "homes.csv", "name,lat,lon,users\na,1,180,5\nb,2,2,6\npole,90,0,7\n")
    sites = read(tmp_path, "sites.csv", "name,lat,lon,rent\nc,3,3,10\nb,9,9,20\na,1,-180,30\npole,90,50,40\n")
    joined, numbers = join_points(homes, sites)
    assert (joined.names, numbers.tolist()) == (["a", "b", "pole", "c", "b (2)"], [3, 4, 0, 2])
    assert joined.node_attributes["rent"] == [30, None, 40, 10, 20]
    assert noted(joined, "another place: b (2)")
    assert joined.without(np.arange(5) < 4).node_attributes["lat"] == [9]


def test_joining_converts_units_and_refuses_mixed_coordinates(tmp_path):
    in_km = read(tmp_path, "km.csv", "name,x (km),y (km)\na,0.3,2\n")
    in_metres = read(tmp_path, "m.csv", "name,x,y\na,300,2000\nb,500,0\n", length_unit="m")
    assert nodes(join_points(in_km, in_metres)[0]) == {"a": {"x": 0.3, "y": 2}, "b": {"x": 0.5, "y": 0}}
    with pytest.raises(InputError, match="same coordinates"):
        join_points(in_km, read(tmp_path, "p.csv", "name,lat,lon\na,1,2\n"))
