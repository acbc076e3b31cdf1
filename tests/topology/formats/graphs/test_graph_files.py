"""GML, GraphML, GEXF and DOT."""

import networkx as nx
import pytest

from centerplace.errors import InputError, LimitError
from centerplace.topology import load_topology
from tests.topology.helpers import nodes, noted, pairs, read


@pytest.mark.parametrize(
    ("suffix", "write"), [("gml", nx.write_gml), ("graphml", nx.write_graphml), ("gexf", nx.write_gexf)]
)
def test_what_networkx_writes(tmp_path, suffix, write):
    graph = nx.MultiGraph([("Köln", 'a "b" & c', {"delay_ms": 1.5}), ("Köln", 'a "b" & c')])
    graph.add_node("007", rent=4, zip="10", Latitude=1.5)
    write(graph, tmp_path / f"net.{suffix}")
    topology = load_topology(tmp_path / f"net.{suffix}")
    assert pairs(topology) == ['Köln-a "b" & c'] * 2
    assert nodes(topology)["007"].items() >= {"rent": 4, "zip": "10", "lat": 1.5}.items()
    assert topology.link_attributes["latency_ms"] == [1.5, None]


def test_gml_oddities(tmp_path):
    text = r"""Creator "a tool" # remark
    graph
    [ directed 1 Note "two
      lines ] # [" node [ id 1 label 007 ] node [ id "x" label "R&D &#246; \"q\" " path "C:\"
      ] node [ id 3 label "" speed INF ]
      edge [ source 1 target "x" id "e1" ] edge [ source x target 1 ] ]"""
    topology = read(tmp_path, "net.gml", text)
    assert (topology.names, len(topology.links)) == (["007", 'R&D ö "q"', "3"], 1)


def test_yeds_gml_groups_are_not_nodes(tmp_path):
    text = """graph [ node [ id 0 gid 2 graphics [ x 1.5 y 2 ] LabelGraphics [ text "sw" ] ] node [ id 1 label "core" ]
    node [ id 2 label "Hall" isGroup 1 ] edge [ source 0 target 1 ] edge [ source 1 target 2 ] ]"""
    topology = read(tmp_path, "net.gml", text)
    assert nodes(topology)["sw"] == {"x": 1.5, "y": 2.0, "group": "Hall", "original_id": "0"}
    assert (topology.names, pairs(topology)) == (["sw", "core"], ["core-sw"])
    assert noted(topology, "1 link drawn to a group", "Hall (line 2)")


def test_yeds_graphml(tmp_path):
    text = """<graphml xmlns:y="y"><key id="g" for="node" yfiles.type="nodegraphics"/>
    <key id="r" for="node" attr.name="role"><default>edge</default></key><graph edgedefault="directed">
    <node id="n0" yfiles.foldertype="folder"><data key="g"><y:GroupNode><y:NodeLabel>Hall</y:NodeLabel></y:GroupNode>
    </data><graph><node id="n0::n0"><data key="g"><y:ShapeNode><y:Geometry x="3" y="4"/><y:NodeLabel hasText="false"/>
    <y:NodeLabel>sw
    1<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node></graph></node>
    <node id="n1"><data key="r">core</data><data key="g"><y:Label><y:Label.Text>&lt;html>&lt;b>core&lt;/b>
    </y:Label.Text></y:Label></data></node><edge source="n1" target="n0::n0"/></graph></graphml>"""
    topology = read(tmp_path, "net.graphml", text)
    assert nodes(topology) == {
        "sw 1": {"group": "Hall", "role": "edge", "x": 3.0, "y": 4.0, "original_id": "n0::n0"},
        "core": {"role": "core", "original_id": "n1"},
    }
    assert noted(topology, "directed links as two-way")


def test_gephis_gexf(tmp_path):
    text = """<gexf xmlns="http://gexf.net/1.3" xmlns:viz="v"><graph defaultedgetype="directed">
    <attributes class="node"><attribute id="0" title="spare" type="boolean"><default>false</default></attribute>
    </attributes><nodes><node id="1" label="a"><viz:position x="1" y="2"/></node>
    <node id="2" label="b"><attvalues><attvalue for="0" value="true"/></attvalues></node></nodes>
    <edges><edge source="1" target="2" weight="2.0"/><edge source="2" target="1"/></edges></graph></gexf>"""
    topology = read(tmp_path, "net.gexf", text)
    assert (topology.node_attributes["spare"], topology.node_attributes["y"]) == ([False, True], [2.0, None])
    assert list(topology.link_records()) == [("a", "b", {"weight": 2.0})]


def test_xml_in_its_declared_encoding_or_saved_again_as_utf_8(tmp_path):
    text = '<?xml version="1.0" encoding="ISO-8859-2"?><graphml><graph><node id="Łódź"/></graph></graphml>'
    for encoding in ("iso-8859-2", "utf-8", "utf-16"):
        assert read(tmp_path, "net.graphml", text.encode(encoding)).names == ["Łódź"]


def test_xml_entities_are_expanded_within_a_limit_and_never_fetched(tmp_path):
    def with_entities(declarations, name):
        text = f'<!DOCTYPE graphml [{declarations}]><graphml><graph><node id="&{name};"/></graph></graphml>'
        return read(tmp_path, "net.xml", text)

    nested = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    assert with_entities('<!ENTITY a "ha"><!ENTITY b "&a;&a;">', "b").names == ["haha"]
    with pytest.raises(LimitError, match="XML_ENTITIES"):
        with_entities(nested, "e9")
    with pytest.raises(InputError, match="another file"):
        with_entities('<!ENTITY a SYSTEM "other.txt">', "a")


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("a -- b -- c", "a-b b-c"),
        ("a -- {b c} -- subgraph s {d}", "a-b a-c b-d c-d"),
        ('a:p1:n -- "b":"p 2"; "pop:3" -- a', "a-b a-pop:3"),
        ("a, b -- c [x=1, y=2][z]", "a-c b-c"),
        ('/* x -- y */ rankdir=LR; NODE [label="same"] a--b // c -- d\n# e -- f\n', "a-b"),
        ('"a" + "1" -- "b\\\n1"', "a1-b1"),
        ("r1-a -- 10.0.0.1", "10.0.0.1-r1-a"),
        (r'a [label="core\n\N"]; b [label=<<b>x</b>>]; a -- b', "core a-x"),
        ('a [shape=record label="<p> e0|<q> e1"]; a:p -- b', "a-b"),
    ],
)
def test_dot_statements(tmp_path, body, expected):
    assert " ".join(pairs(read(tmp_path, "net.dot", f"graph {{ {body} }}"))) == expected


def test_dot_defaults_clusters_and_strictness(tmp_path):
    text = """strict digraph "n" { subgraph cluster_1 { label="Hall"; node [role=core]; a [pos="1,2!"] }
    edge [cost=3]; a:e0 -> b; a -> b }"""
    topology = read(tmp_path, "net.gv", text)
    assert nodes(topology) == {"a": {"x": 1.0, "y": 2.0, "role": "core", "group": "Hall"}, "b": {}}
    assert list(topology.link_records()) == [("a", "b", {"source_port": "e0", "cost": 3})]
    assert noted(topology, "strict", "1 repeated link")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("n.gml", "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", 'n.gml:3: a link ends at "2"'),
        ("n.gml", "graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", 'n.gml:3: two nodes have the id "1"'),
        ("n.gml", 'graph [\nnode [ id 1 label "a" "b" ]\n]', "n.gml:2: not valid GML"),
        ("n.gml", "graph [\nnode [ id 1 ]\nnode [ id", "n.gml:3: the file looks cut off"),
        ("n.graphml", '\n<graphml><graph>\n<node id="AT&T"/></graph></graphml>', "n.graphml:3: .*&amp;"),
        ("n.graphml", '<graphml><graph>\n<edge source="a"/></graph></graphml>', 'n.graphml:2: .*no "target"'),
        ("n.dot", "graph {\na -- b\nb -- ;\n}", "n.dot:3: not valid DOT: expected a name"),
        ("n.gml", "graph [ a [ " * 200, "nesting"),
        ("n.graphml", "<graphml>" + "<a>" * 200, "nesting"),
        ("n.dot", "graph " + "{" * 200, "nesting"),
    ],
)
def test_mistakes_are_placed(tmp_path, name, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, name, text)


def test_osmnx_has_metres_and_degrees(tmp_path):
    graph = nx.MultiDiGraph(created_with="OSMnx 2.0", crs="epsg:4326")
    graph.add_nodes_from([(1, {"x": "10.75", "y": "59.91"}), (2, {"x": "10.76", "y": "59.91"})])
    graph.add_edges_from([(1, 2), (2, 1)], length="560.5")
    nx.write_graphml(graph, tmp_path / "streets.graphml")
    for topology in map(load_topology, (graph, tmp_path / "streets.graphml")):
        assert nodes(topology)["1"] == {"lon": 10.75, "lat": 59.91}
        assert topology.link_attributes == {"length_km": [0.5605]}


@pytest.mark.parametrize("wrapping", ["%s", '{"elements": %s}'])
def test_cytoscape_with_nodes_and_links_in_one_list(tmp_path, wrapping):
    elements = '[{"data": {"id": "a"}}, {"data": {"source": "a", "target": "b"}}, {"data": {"id": "b", "name": "B"}}]'
    assert pairs(read(tmp_path, "net.json", wrapping % elements)) == ["B-a"]


@pytest.mark.parametrize(("keys", "links"), [("", ["a-b"]), ('"directed": false,', ["a-b", "a-b"])])
def test_json_that_lists_every_link_both_ways_means_one_unless_it_says_otherwise(tmp_path, keys, links):
    assert pairs(read(tmp_path, "net.json", f'{{{keys} "links": [["a", "b"], ["b", "a"]]}}')) == links


def test_gexf_values_without_their_wrapper(tmp_path):
    text = '<gexf><graph><nodes><node id="a"><attvalue for="role" value="core"/></node></nodes></graph></gexf>'
    assert nodes(read(tmp_path, "net.gexf", text)) == {"a": {"role": "core"}}
