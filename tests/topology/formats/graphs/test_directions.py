"""Which repeated and opposite edges are one link."""

import pytest

from tests.topology.helpers import pairs, read


@pytest.mark.parametrize(
    ("text", "latencies"),
    [
        ("strict digraph { a -> b [latency_ms=1]; b -> a [latency_ms=9] }", [9]),
        ("strict digraph { a -> b [latency_ms=9]; a -> b [latency_ms=2] }", [2]),
        ("strict graph { a -- b [latency_ms=9]; b -- a [latency_ms=2] }", [2]),
        ("strict graph { a -- b [latency_ms=9]; edge [latency_ms=1]; a -- b }", [9]),
        ("graph { a -- b [latency_ms=9]; b -- a [latency_ms=2] }", [9, 2]),
    ],
)
def test_a_repeat_in_a_strict_graph_updates_its_edge(tmp_path, text, latencies):
    assert read(tmp_path, "net.dot", text).link_attributes["latency_ms"] == latencies


@pytest.mark.parametrize(
    ("default", "edges", "count"),
    [
        ("undirected", ["ab 1", "ba 1"], 1),
        ("directed", ["ab 0", "ba 0"], 2),
        ("undirected", ["ab", "ba", "bc true"], 2),
        ("undirected", ["ab", "ba true"], 2),
        ("directed", ["ba false", "ab", "ba", "ab false", "ab"], 4),
    ],
)
def test_only_directed_graphml_edges_are_joined(tmp_path, default, edges, count):
    tags = (f'<edge source="{e[0]}" target="{e[1]}"' + (f' directed="{e[3:]}"/>' if e[3:] else "/>") for e in edges)
    text = f'<graphml><graph edgedefault="{default}">{"".join(tags)}</graph></graphml>'
    assert pairs(read(tmp_path, "net.graphml", text)).count("a-b") == count


def test_only_directed_gexf_edges_are_joined(tmp_path):
    edges = '<edge source="a" target="b"/><edge source="b" target="a"/><edge source="b" target="c" type="directed"/>'
    assert pairs(read(tmp_path, "net.gexf", f"<gexf><graph>{edges}</graph></gexf>")) == ["a-b", "a-b", "b-c"]
