"""Matrices and origin-destination tables, read as direct distances."""

import itertools
import math
import random

import networkx as nx
import numpy as np
import pytest

from centerplace.errors import InputError
from centerplace.topology import load_topology
from tests.topology.helpers import distances, nodes, noted, pairs, read, roles, workbook

SQUARE = ",a,b,c\na,0,5,7\nb,6,0,3\nc,8,4,0\n"
APART = {"a>b": 5, "a>c": 7, "b>a": 6, "b>c": 3, "c>a": 8, "c>b": 4}
MIRRORED = {"a>b": 5, "a>c": 7, "b>a": 5, "b>c": 3, "c>a": 7, "c>b": 3}


def apart(topology):
    return {pair: value for pair, value in distances(topology).items() if len(set(pair.split(">"))) == 2}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("m.csv", SQUARE),
        ("m.csv", "Source,c,a,b\na,7,,5\nb,3,6,\nc,,8,4\n"),
        ("m.csv", "Times, March\n\nFrom \\ To;a;b;c;Average\na;-;5,0;7;6\nb;6;-;3;4,5\nc;8;4;-;6\nSource: probes\n"),
        ("m.csv", "To \\ From,a,b,c\na,X,6,8\nb,5,X,4\nc,7,3,X\n"),
        ("m.csv", "From → To ↓,a,b,c\na,,6,8\nb,5,,4\nc,7,3,\n"),
        ("m.csv", ",,To,,\n,,a,b,c\nFrom,a,0,5,7\n,b,6,0,3\n,c,8,4,0\n"),
        ("m.csv", '"a","b","c"\n"a",0,5,7\n"b",6,0,3\n"c",8,4,0\n'),
        ("m.csv", "a,b,c\n0,5,7\n6,0,3\n8,4,0\n"),
        ("m.csv", "a,b,c\n0.2ms,5ms,7ms\n6ms,0.1ms,3ms\n8ms,4ms,0.1ms\n"),
        ("m.csv", "RTT,a,b,c\n,0.2,5,7\n,6,0.1,3\n,8,4,0.1\n"),
        ("m.csv", "a,b,c,Source\n0,5,7,a\n6,0,3,b\n8,4,0,c\n"),
        ("m.csv", ",A,B,C\na,0,5,7\nb,6,0,3\nc,8,4,0\n"),
        ("m.txt", "3\na 0 5 7\nb 6 0 3\nc 8 4 0\n"),
        ("m.txt", "\ta\tb\tc\na\t\t5\t7\nb\t6\t\t3\nc\t8\t4\t\n"),
        ("m.md", "| | a | b | c |\n|---|:-:|---|---|\n| **a** | | 5 | 7 |\n| **b** | 6 | | 3 |\n| **c** | 8 | 4 | |\n"),
    ],
)
def test_one_matrix_as_people_save_it(tmp_path, name, text):
    topology = read(tmp_path, name, text)
    assert (topology.kind, apart(topology)) == ("distances", APART)
    assert (topology.clients, topology.candidates) == (None, None)


def test_a_link_is_an_unordered_pair_with_the_larger_value(tmp_path):
    topology = read(tmp_path, "m.csv", SQUARE)
    as_network = read(tmp_path, "m.csv", SQUARE, format="matrix")
    assert (as_network.kind, as_network.pairs) == ("network", None)
    assert list(topology.link_records()) == list(as_network.link_records())
    assert topology.link_attributes == {"weight": [6, 8, 4]}
    assert topology.pairs.links.tolist() == [-1, 0, 1, 0, -1, 2, 1, 2, -1]
    relayed = read(tmp_path, "m.csv", SQUARE, paths="shortest")
    assert (relayed.kind, relayed.pairs, relayed.link_attributes) == ("network", None, {"weight": [6, 8, 4]})


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,,5,7\nb,,,3\nc,,,\n",
        ",a,b,c\na,0\nb,5,0\nc,7,3,0\n",
        ",a,b,c\na,0,5,7\nb,0,0,3\nc,0,0,0\n",
        ",a,b\nb,5,\nc,7,3\n",
        ",b,c\na,5,7\nb,,3\n",
    ],
)
def test_half_of_a_matrix_counts_both_ways(tmp_path, text):
    topology = read(tmp_path, "m.csv", text)
    assert (apart(topology), roles(topology)) == (MIRRORED, ("abc", "abc"))
    assert noted(topology, "half of a matrix")


def test_rows_are_clients_and_gaps_are_out_of_reach(tmp_path):
    text = "Source,a,b,x\na,0.4,NaN,2\nb,n/a,-,inf\nc,1,,3\n"
    topology = read(tmp_path, "m.csv", text)
    assert distances(topology) == {"a>a": 0.4, "a>x": 2, "c>a": 1, "c>x": 3}
    assert roles(topology) == ("abc", "abx")
    assert noted(topology, "only as a row", ": c.")
    assert noted(topology, "only as a column", ": x.")
    turned = read(tmp_path, "m.csv", text, transpose=True)
    assert (distances(turned), roles(turned)) == ({"a>a": 0.4, "x>a": 2, "a>c": 1, "x>c": 3}, ("abx", "abc"))
    assert noted(turned, "columns as the clients")
    assert distances(load_topology(topology, transpose=True)) == distances(turned)


@pytest.mark.parametrize("corner", ["", "client", "Customer ID", "RTT", "From/To"])
def test_a_matrix_whose_rows_and_columns_differ(tmp_path, corner):
    topology = read(tmp_path, "m.csv", f"{corner},x,z\na,1,2\nb,0,4\n")
    assert (distances(topology), roles(topology)) == ({"a>x": 1, "a>z": 2, "b>x": 0, "b>z": 4}, ("ab", "xz"))


def test_a_column_about_the_clients_is_no_candidate(tmp_path):
    topology = read(tmp_path, "m.csv", "client,Country,Users,x,w,z\na,NO,70,1,2,3\nb,SE,90,4,5,6\n")
    assert roles(topology) == ("ab", "wxz")
    assert nodes(topology)["b"] == {"Country": "SE", "Users": 90}


@pytest.mark.parametrize("gap", ["", "-", "NaN"])
def test_an_empty_diagonal_is_no_corner(tmp_path, gap):
    assert distances(read(tmp_path, "m.csv", f"{gap},12,30\n12,{gap},9\n30,9,{gap}\n"))["1>3"] == 30
    assert distances(read(tmp_path, "m.csv", f"{gap},801,905\n801,{gap},9\n905,8,{gap}\n"))["905>801"] == 8


def test_a_matrix_without_names(tmp_path):
    topology = read(tmp_path, "m.txt", "0.4 14.1 22.5\n14.3 0 9.1\n22.4 9.3 0.2\n")
    assert (distances(topology)["1>1"], distances(topology)["3>2"]) == (0.4, 9.3)
    text = "1.5,2.5,3,4\n7.5,1.25,7,8\n"
    with pytest.raises(InputError, match=r"measurements.*set format to distances"):
        read(tmp_path, "m.csv", text)
    assert distances(read(tmp_path, "m.csv", text, format="distances"))["row 2>column 3"] == 7


@pytest.mark.parametrize(
    ("text", "options", "name", "values"),
    [
        (",a,b\na,,14ms\nb,1.5 s,\n", {}, "latency_ms", [14, 1500]),
        (",a,b\na,,<1 ms\nb,2,\n", {}, "latency_ms", [1, 2]),
        ("RTT (us),a,b\na,,9000\nb,300,\n", {}, "latency_ms", [9, 0.3]),
        (",a (km),b (km)\na,,5\nb,6,\n", {}, "length_km", [5, 6]),
        ("Distances in miles\n,a,b\na,,10\nb,20,\n", {}, "length_km", [16.09344, 32.18688]),
        ("Latency in US\n,a,b\na,,10\nb,20,\n", {}, "weight", [10, 20]),
        (",a,b\na,,500\nb,600,\n", {"length_unit": "m"}, "length_km", [0.5, 0.6]),
        (",a,b\na,,15 min\nb,20 min,\n", {}, "weight", [15, 20]),
        ("km;a;b\na;;1.200\nb;850;\n", {}, "length_km", [1200, 850]),
    ],
)
def test_units(tmp_path, text, options, name, values):
    found = read(tmp_path, "m.csv", text, **options).pairs.values
    assert {key: column.tolist() for key, column in found.items()} == {name: values}


def test_zeros_for_missing_links_keep_a_matrix_a_network(tmp_path):
    text = ",a,b,c,d\na,0,5,0,0\nb,5,0,2,0\nc,0,2,0,4\nd,0,0,4,0\n"
    topology = read(tmp_path, "m.csv", text)
    assert (topology.kind, pairs(topology)) == ("network", ["a-b", "b-c", "c-d"])
    assert noted(topology, "zeros as no link", "format: distances")
    assert distances(read(tmp_path, "m.csv", text, format="distances"))["a>d"] == 0
    assert "a>d" not in distances(read(tmp_path, "m.csv", text, paths="direct"))


def test_a_rare_zero_is_a_distance(tmp_path):
    rows = [
        [name, *(0 if {name, other} <= set("ab") or name == other else 9 for other in "abcdef")] for name in "abcdef"
    ]
    topology = load_topology(workbook(tmp_path / "m.xlsx", Notes=[["Read me"]], RTT=[["", *"abcdef"], *rows]))
    assert (distances(topology)["a>b"], len(topology.pairs)) == (0, 36)
    assert noted(topology, "2 zeros off the diagonal")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",a,b\na,0,-5\nb,6,0\n", r'csv:2: "-5" under "b" .* is negative \(cell C2\)'),
        (",a,b,c\na,0,5,7\nb,6,0\nc,8,4,0\n", r'csv:3: the row "b" has 2 cells .*\(cell D3\)'),
        (",a,b\na,0,5\nb,6,0,1\n", r"value under no name \(cell D3\)"),
        ("0,5,7,1\n5,0,3\n7,3,0,2\n1,4,2,0\n", r"csv:2: .*3 cells .*\(cell D2\)"),
        (",a,b,b\na,0,5,7\nb,6,0,3\n", r'"b" names a second column \(cell D1\)'),
        (",x,z\na,1,5\na,6,2\n", r'"a" names a second row \(cell A3\)'),
        (",a,b\na,0,5 km\nb,6 ms,0\n", "cannot be compared"),
        (",a,b,c\na,0,5,7\nb,6,0,soon\nc,8,4,0\n", r"is no distance \(cell D3\)"),
        (',a,b\na,,"1,234"\nb,"5,678",\n', "set decimal"),
        (",x,z\na,1,0\nb,0,1\n", "zeros could mean two things"),
    ],
)
def test_mistakes_name_their_cell(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, "m.csv", text)


def test_each_listed_direction_keeps_its_value(tmp_path):
    text = "from,to,rtt_ms,loss\na,b,5,0\nb,a,6,1\nb,c,4,0\na,c,NaN,\nc,a,3,0\na,b,5.5,0\n"
    topology = read(tmp_path, "od.csv", text, paths="direct")
    assert distances(topology, "latency_ms") == {"a>b": 5.5, "b>a": 6, "b>c": 4, "c>b": 4, "c>a": 3}
    assert list(topology.pairs.values) == ["rtt_ms", "loss", "latency_ms"]
    assert noted(topology, "1 pair listed one way only", "b to c")
    assert noted(topology, "largest value", "a to b")
    with pytest.raises(InputError, match=r"is negative \(cell C4\)"):
        read(tmp_path, "od.csv", text.replace("4", "-4"), paths="direct")


@pytest.mark.parametrize("header", ["origin,destination,time", "patient,clinic,time", "Kund,Lager,time"])
def test_origins_that_are_never_destinations_are_the_clients(tmp_path, header):
    text = header + "\n" + "".join(f"{n},{site},{10 * n + ord(site) % 2}\n" for n in (1, 2, 3) for site in "xy")
    topology = read(tmp_path, "od.csv", text, paths="direct")
    assert (roles(topology), distances(topology)["2>y"], len(topology.pairs)) == (("123", "xy"), 21, 6)
    assert roles(read(tmp_path, "od.csv", text, format="distances", transpose=True)) == ("xy", "123")
    assert noted(read(tmp_path, "od.csv", text), "6 of the 6 possible pairs", "relayed", "paths: direct")


def test_origins_and_destinations_that_share_their_numbers_are_noted(tmp_path):
    text = "OriginID,DestinationID,Total_Kilometers\n1,1,5\n1,2,6\n2,1,7\n2,2,8\n3,1,9\n3,2,4\n"
    topology = read(tmp_path, "od.csv", text, paths="direct")
    assert (roles(topology), distances(topology, "length_km")["3>2"]) == (("123", "12"), 4)
    assert noted(topology, "1 to 1", "numbered separately")


def test_a_matrix_in_long_form_keeps_its_sides(tmp_path):
    text = "from,to,km\n" + "".join(f"{a},{b},{int(a != b)}\n" for a in "abc" for b in "ab")
    assert roles(read(tmp_path, "od.csv", text, paths="direct")) == ("abc", "ab")


@pytest.mark.parametrize(("graph", "warned"), [(nx.complete_graph(5), True), (nx.wheel_graph(8), False)])
def test_only_a_nearly_complete_list_is_warned_of(tmp_path, graph, warned):
    text = "from,to\n" + "".join(f"{a},{b}\n" for a, b in graph.edges)
    assert noted(read(tmp_path, "net.csv", text), "relayed") == warned
    assert not noted(read(tmp_path, "net.csv", text, paths="shortest"), "relayed")


def test_graphs_as_distances():
    arcs = [("a", "b", {"ms": 5}), ("b", "a", {"ms": 6}), ("b", "c", {"ms": 4})]
    assert distances(load_topology(nx.DiGraph(arcs), paths="direct")) == {"a>b": 5, "b>a": 6, "b>c": 4, "c>b": 4}
    assert distances(load_topology({"links": arcs}, paths="direct"))["b>a"] == 6
    shortest = {"a>b": 5, "b>a": 5, "b>c": 4, "c>b": 4}
    assert distances(load_topology(nx.MultiGraph(arcs), paths="direct")) == shortest
    assert distances(load_topology(load_topology(nx.MultiGraph(arcs)), paths="direct")) == shortest
    hub = load_topology(nx.wheel_graph(9), paths="direct")
    assert (hub.clients, hub.objects[0], noted(hub, "management")) == (None, 0, False)


@pytest.mark.parametrize("seed", range(5))
def test_without_equals_reading_the_smaller_matrix(tmp_path, seed):
    chance = random.Random(seed)
    cells = {pair: chance.choice([math.nan, *range(2, 9)]) for pair in itertools.product("abcde", "bcdefg")}
    text = ",b,c,d,e,f,g\n" + "".join(f"{a},{','.join(str(cells[a, b]) for b in 'bcdefg')}\n" for a in "abcde")
    whole = read(tmp_path, "m.csv", text)
    rest = whole.without(np.isin(whole.names, ["c", "g"]))
    expected = {f"{a}>{b}": value for (a, b), value in cells.items() if not {a, b} & set("cg") and value > 0}
    assert (distances(rest), roles(rest)) == (expected, ("abde", "bdef"))
    for client, site, link in zip(rest.pairs.clients, rest.pairs.sites, rest.pairs.links, strict=True):
        assert {client, site} == ({client} if link < 0 else set(rest.links[link]))
