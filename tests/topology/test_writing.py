import io
import json

import networkx as nx
import pytest

from centerplace.errors import InputError
from centerplace.topology import load_topology
from centerplace.topology.writing import render_files, render_graphml, render_json
from tests.topology.helpers import distances, nodes, pairs, read, roles

NAMES = [
    "=1+1",
    "007",
    "NA",
    'a "b", c; d',
    "<&>",
    "Łódź",
    "two\nlines",
    "source",
    "target",
    "node",
    "'=x",
    "#1",
    "1.10",
]


def written(topology, path):
    for file, data in render_files(topology, path).items():
        file.write_bytes(data)
    return load_topology(path)


def awkward_graph():
    graph = nx.MultiGraph(nx.path_graph(NAMES))
    graph.add_node("alone", label="Hub", name="Hub", lat=-3.25, lon=7.0, rent=4, spare=True, zip="01067")
    graph.add_edge("007", "NA", length_km=1.234, note="-5 dB", **{"Device A": "x", "Device B": "y"})
    return graph


@pytest.mark.parametrize("suffix", [".graphml", ".json", ".CSV"])
def test_each_format_reads_back_the_same(tmp_path, suffix):
    topology = load_topology(awkward_graph())
    again = written(topology, tmp_path / f"net{suffix}")
    assert again.names == topology.names
    assert nodes(again) == nodes(topology)
    assert list(again.link_records()) == list(topology.link_records())


@pytest.mark.parametrize("suffix", [".graphml", ".json", ".csv"])
@pytest.mark.parametrize(
    "network",
    [
        {"nodes": ["a;b", "c;d"]},
        {"links": [["a", "b"], ["b", "a"]]},
        {"links": [["0", "1", {"w": 0}], ["1", "0", {"w": 1}], ["1", "2", {"w": 0}]]},
        {"links": [["from", "to"], ["to", "source"]]},
    ],
)
def test_small_networks_read_back(tmp_path, network, suffix):
    topology = load_topology(network)
    again = written(topology, tmp_path / f"net{suffix}")
    assert (sorted(again.names), pairs(again)) == (sorted(topology.names), pairs(topology))


def test_networkx_reads_what_is_written():
    topology = load_topology(awkward_graph())
    from_json = nx.node_link_graph(json.loads(render_json(topology)), edges="edges")
    for graph in (from_json, nx.read_graphml(io.BytesIO(render_graphml(topology)))):
        assert dict(graph.nodes(data=True)) == nodes(topology)
        assert graph.number_of_edges("007", "NA") == 2


def test_a_csv_gets_a_table_of_nodes_only_if_it_needs_one_or_an_old_one_is_there(tmp_path):
    path, plain = tmp_path / "net.csv", load_topology({"links": [["a", "b"]]})
    assert list(render_files(plain, path)) == [path]
    assert written(load_topology({"nodes": ["old"]}), path).names == ["old"]
    assert written(plain, path).names == ["a", "b"]


def test_what_cannot_be_written_is_refused(tmp_path):
    with pytest.raises(InputError, match="would not read back"):
        render_files(load_topology({"links": [["a", "a "]]}), tmp_path / "net.csv")
    with pytest.raises(InputError, match=r"\.graphml, \.json or \.csv"):
        render_files(load_topology({"nodes": ["a"]}), tmp_path / "net.gml")


def test_control_characters_do_not_break_graphml():
    assert list(nx.read_graphml(io.BytesIO(render_graphml(load_topology({"nodes": ["a\x1b"]}))))) == ["a\\x1b"]


@pytest.mark.parametrize("suffix", [".graphml", ".json", ".csv"])
def test_an_empty_name_and_an_attribute_called_id_read_back(tmp_path, suffix):
    graph = nx.Graph([("", "b")])
    graph.add_node("b", ID="other")
    assert nodes(written(load_topology(graph), tmp_path / f"net{suffix}")) == {"unnamed": {}, "b": {"ID": "other"}}


def test_links_that_read_like_a_header_or_a_total_come_back(tmp_path):
    topology = load_topology({"links": [["a", "b\nc"], ["site", "rent"], ["source", "target"], ["Total", "1"]]})
    assert written(topology, tmp_path / "net.csv").link_count == 4


@pytest.mark.parametrize("suffix", [".graphml", ".json", ".csv"])
@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("ms,a,b,x,y\na,0.4,1.234,,\nb,,,850,\nc,,,,\nd,0,7,1.2,\n", {}),
        (",a,b\na,,1\nb,,\nc,1,1\n", {"format": "distances"}),
        ("from,to,km,fee,owner\na,b,5,1,x\nb,a,6,,x\nb,c,4,2,z\n", {"paths": "direct"}),
        ("from,to\na,x\nb,x\n", {"paths": "direct"}),
    ],
)
def test_distances_read_back_with_their_directions_and_roles(tmp_path, text, options, suffix):
    topology = read(tmp_path, "given.csv", text, **options)
    again = written(topology, tmp_path / f"out{suffix}")
    assert (again.kind, roles(again), pairs(again)) == ("distances", roles(topology), pairs(topology))
    assert (len(again.pairs), set(again.pairs.values)) == (len(topology.pairs), set(topology.pairs.values))
    for name in topology.pairs.values:
        assert distances(again, name) == pytest.approx(distances(topology, name), nan_ok=True)
    assert nodes(again) == nodes(topology)


@pytest.mark.parametrize("suffix", [".graphml", ".json", ".csv"])
@pytest.mark.parametrize("axes", ["lat,lon", "x,y", "x (m),y (m)"])
def test_points_read_back(tmp_path, axes, suffix):
    text = f"node,{axes},ID,name\nTotal,1.234,-20.5,7,p\n007,3,4.125,8,q\n"
    topology = read(tmp_path, "given.csv", text)
    assert topology.names == ["Total", "007"]
    again = written(topology, tmp_path / f"out{suffix}")
    assert (again.kind, again.km_per_unit, nodes(again)) == ("points", topology.km_per_unit, nodes(topology))


def test_two_nodes_named_like_one_host_read_back_as_two(tmp_path):
    topology = load_topology(nx.path_graph(["ash", "x", "ash.corp.example"]))
    assert written(topology, tmp_path / "net.csv").names == topology.names
