"""Nodes and links in JSON, YAML and Python mappings."""

import json

import networkx as nx
import pytest

from centerplace.errors import InputError, LimitError
from centerplace.topology import load_topology
from tests.topology.helpers import nodes, noted, pairs, read

ABC = [{"id": "a"}, {"id": "b"}, {"id": "c"}]


@pytest.mark.parametrize(
    "document",
    [
        nx.node_link_data(nx.path_graph("abc"), edges="edges"),
        nx.node_link_data(nx.MultiGraph(nx.path_graph("abc")), edges="links"),
        nx.adjacency_data(nx.path_graph("abc")),
        nx.cytoscape_data(nx.path_graph("abc")),
        {"nodes": ABC, "links": [{"source": 0, "target": 1}, {"source": 1, "target": 2}]},
        {"nodes": [{"name": name} for name in "abc"], "links": [[0, 1], [1, 2]]},
        {"nodes": [{"id": n, "label": name} for n, name in enumerate("abc", 1)], "edges": [[1, 2], ["b", "c"]]},
        {"Nodes": ABC, "Links": [{"From": ABC[0], "To": ABC[1]}, {"a_end": "b", "z_end": "c"}]},
        {"graph": {"nodes": {"a": {}, "b": {}, "c": {}}, "edges": ["a -- b", {"endpoints": ["b:e1", "c:e1"]}]}},
        {"links": {"a": ["b"], "b": ["a", "c"]}},
        [{"src": "a", "dst": "b"}, ["b", "c", 4]],
    ],
)
def test_the_shapes_that_libraries_and_people_write(tmp_path, document):
    topology = read(tmp_path, "net.json", json.dumps(document))
    assert (topology.names, pairs(topology)) == (["a", "b", "c"], ["a-b", "b-c"])


def test_numbers_are_places_unless_they_all_match_ids(tmp_path):
    document = {"nodes": [{"id": "2"}, {"id": "0"}, {"id": "1"}], "links": [{"source": 0, "target": 1}]}
    topology = read(tmp_path, "text.json", json.dumps(document))
    assert (pairs(topology), noted(topology, "as ids, not as places")) == (["0-1"], True)
    document["nodes"] = [{"id": "2"}, {"id": "3"}, {"id": "1"}]
    assert pairs(read(tmp_path, "places.json", json.dumps(document))) == ["2-3"]
    document["nodes"] = [{"id": 2}, {"id": 0}, {"id": 1}]
    assert pairs(read(tmp_path, "ids.json", json.dumps(document))) == ["0-1"]


@pytest.mark.parametrize(
    ("ids", "ends"), [([7, 8], [7.0, 8.0]), (["7", "8"], [7.0, 8]), ([7.0, 8.0], [7, 8]), ("ab", [0.0, 1.0])]
)
def test_a_whole_number_with_a_point_is_the_same_node(tmp_path, ids, ends):
    topology = read(tmp_path, "net.json", json.dumps({"nodes": [{"id": key} for key in ids], "links": [ends]}))
    assert (topology.node_count, topology.link_count) == (2, 1)


def test_twins_that_links_know_by_place_stay_two(tmp_path):
    topology = read(tmp_path, "d3.json", '{"nodes": [{"name": "a"}, {"name": "a"}], "links": [[0, 1]]}')
    assert (topology.node_count, topology.link_count) == (2, 1)


def test_json_numbers_stay_as_typed_when_they_are_names(tmp_path):
    topology = read(
        tmp_path, "net.json", '{"nodes": [{"id": 1.10, "rent": 1.10}, {"id": 1.1}], "links": [[1.10, 1.1]]}'
    )
    assert (nodes(topology), pairs(topology)) == ({"1.10": {"rent": 1.1}, "1.1": {}}, ["1.1-1.10"])


def test_netjson_links_are_reported_from_both_ends(tmp_path):
    graph = {
        "type": "NetworkGraph",
        "nodes": [{"id": "10.0.0.1", "label": "roof", "properties": {"location": {"lat": 4.5, "lng": 9}}}, {"id": "b"}],
        "links": [{"source": "10.0.0.1", "target": "b", "cost": 1}, {"source": "b", "target": "10.0.0.1", "cost": 2}],
    }
    topology = read(tmp_path, "mesh.json", json.dumps({"type": "NetworkCollection", "collection": [graph]}))
    assert pairs(topology) == ["b-roof"]
    assert nodes(topology)["roof"] == {"original_id": "10.0.0.1", "lat": 4.5, "lon": 9.0}


def test_yaml_names_are_text(tmp_path):
    topology = read(tmp_path, "net.yaml", "edges: [[NO, off], [010, 8], [12:30, 1.10], ['null', None]]")
    assert topology.names == ["NO", "off", "010", "8", "12:30", "1.10", "null", "None"]


def test_a_node_that_only_a_link_names_is_noted():
    assert noted(load_topology({"nodes": ["core-1"], "links": [["core-l", "core-1"]]}), "spelling: core-l.")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("n.yaml", "nodes: [a, b]\nlinks:\n  - [a, b]\n  - [a]\n", "n.yaml:4: a link needs two ends"),
        ("n.yaml", "links:\n  - [a, b, c]\n", "n.yaml:2: a link needs two ends"),
        ("n.yaml", "links:\n  - [a, null]\n", "n.yaml:2: .*put quotes"),
        ("n.yaml", "nodes:\n  - a\n  - a\n", 'n.yaml:3: two nodes have the id "a"'),
        ("n.yaml", "nodes: [a, b]\nlnks: [[a, b]]\n", 'n.yaml:2: .*did you mean "links"'),
        ("n.yaml", "topology: net.gml\nfailures: 2\n", "scenario"),
        ("n.json", '{"links": [{"source": "a"}]}', "links item 1: a link needs two ends"),
        ("n.json", '{"centers": []}', "its keys are centers"),
        ("n.json", '{"links": [["a", "b"]], "links": []}', '"links" is given twice'),
        ("n.json", '{"links": [\n["a", "b"],]\n}', "n.json:2: not valid JSON"),
    ],
)
def test_mistakes_are_placed(tmp_path, name, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, name, text)


def test_deep_json_is_refused_but_brackets_in_text_are_not(tmp_path):
    with pytest.raises(LimitError, match="nesting"):
        read(tmp_path, "deep.json", "[" * 100_000)
    assert read(tmp_path, "net.json", json.dumps({"nodes": ['"' + "[" * 200]})).node_count == 1
