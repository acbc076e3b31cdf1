"""Edge lists, adjacency lists, DIMACS, PACE and Matrix Market."""

import networkx as nx
import pytest
from scipy import io, sparse

from centerplace.errors import InputError, LimitError
from centerplace.topology import load_topology
from centerplace.topology.parsing import lines
from tests.topology.helpers import noted, pairs, read


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("007 7\n7\t1.10\n", ["007-7", "1.10-7"]),
        ("% konect\n a  b # spare\n\nb c 2\n", ["a-b", "b-c"]),
        ('"New York" Boston 1,5\n', ["Boston-New York"]),
        ("a b 1,5\nb c 2,5\n", ["a-b", "b-c"]),
        ("New York\tBoston\nBoston\tSalem\n", ["Boston-New York", "Boston-Salem"]),
        ("source target km\na b 1\n", ["a-b"]),
        ("first second\n1 2\n2 3\n", ["1-2", "2-3"]),
        ("Our backbone in March\nfrom to\na b\n", ["a-b"]),
        ("a b fibre\nb c radio\n", ["a-b", "b-c"]),
        ("a b\nb a\na b\n", ["a-b", "a-b"]),
        ("Oslo,+Norway1 Oslo,+Norway2 2.5\n", ["Oslo,+Norway1-Oslo,+Norway2"]),
        ("1 -- 2\n2 -> 3\n", ["1-2", "2-3"]),
        ("Backbone links\n\na b\nb c\n", ["a-b", "b-c"]),
        ("a b\n\nb c\nc d\n", ["a-b", "b-c", "c-d"]),
        ("1,2\n2,3\n", ["1-2", "2-3"]),
    ],
)
def test_edge_lists(tmp_path, text, expected):
    assert pairs(read(tmp_path, "net.edges", text)) == expected


def test_further_columns_are_attributes(tmp_path):
    assert read(tmp_path, "net.txt", "a b 2\nb c\n").link_attributes == {"weight": [2, None]}
    assert read(tmp_path, "net.txt", "# from to km\na b 2\n").link_attributes == {"length_km": [2.0]}
    assert read(tmp_path, "latencies.intra", "a b 2\n").link_attributes == {"latency_ms": [2.0]}


@pytest.mark.parametrize(("suffix", "write"), [("txt", nx.write_edgelist), ("adjlist", nx.write_adjlist)])
def test_what_networkx_writes(tmp_path, suffix, write):
    graph = nx.petersen_graph()
    graph.edges[0, 1].update(owner="a, b", cost=2)
    write(graph, tmp_path / f"net.{suffix}")
    assert pairs(load_topology(tmp_path / f"net.{suffix}")) == pairs(load_topology(graph))


@pytest.mark.parametrize(("name", "header", "tag"), [("n.txt", "", ""), ("n.gr", "p sp 61 60\n", "a ")])
def test_blocks_read_at_once_and_line_by_line_agree(tmp_path, monkeypatch, name, header, tag):
    rows = [f"{tag}{n} {n + 1} {n}\n" + "% remark\n" * (n % 17 == 0) for n in range(1, 61)]
    monkeypatch.setattr(lines, "_BLOCK", 40)
    topology = read(tmp_path, name, header + "".join(rows))
    assert list(topology.link_records()) == [(str(n), str(n + 1), {"weight": n}) for n in range(1, 61)]
    with pytest.raises(InputError, match=f"{name}:{64 + bool(header)}: "):
        read(tmp_path, name, header + "".join(rows) + "x y z z\n1 2 3\n")


@pytest.mark.parametrize(
    ("promised", "body"), [(2, "1 2\n2 3\n"), (4, "1 2\n2 1\n2 3\n3 2\n"), (2, "1 2\n2 1\n2 3\n3 2\n")]
)
def test_snap_counts_lines_or_links(tmp_path, promised, body):
    assert read(tmp_path, "net.txt", f"# Nodes: 3 Edges: {promised}\n{body}").link_count == 2


def test_numbered_formats_keep_isolated_nodes(tmp_path):
    assert read(tmp_path, "net.gr", "p ds 3 0\n").names == ["1", "2", "3"]
    both_ways = read(tmp_path, "net.col", "p edge 3 1\nn 3 9\ne 1 2\ne 2 1\n")
    assert (pairs(both_ways), both_ways.node_attributes) == (["1-2"], {"weight": [None, None, 9]})


@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@pytest.mark.parametrize("dense", [False, True])
def test_what_scipy_writes(tmp_path, dense, symmetry):
    matrix = sparse.coo_array([[4, 2.5, 0], [2.5, 0, 1], [0, 1, 0]])
    io.mmwrite(tmp_path / "net.mtx", matrix.toarray() if dense else matrix, symmetry=symmetry)
    topology = load_topology(tmp_path / "net.mtx")
    assert (pairs(topology), topology.link_attributes) == (["1-2", "2-3"], {"weight": [2.5, 1]})
    assert noted(topology, "1 self-loop")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("n.txt", "a b\nb c\nc", "n.txt:3: the file looks cut off"),
        ("n.txt", "a b\nNew York b\n", "n.txt:2: .*put quotes"),
        ("n.txt", "New York b\na b\n", "n.txt:2: .*put quotes"),
        ("n.txt", "# Nodes: 4 Edges: 3\n1 2\n2 3\n", "n.txt:3: line 1 promises 3 links, but 2"),
        ("n.txt", "# only a remark\n", "no links"),
        ("n.gr", "p ds 3 3\n1 2\n2 3\n", "n.gr:3: .*cut off: line 1 promises 3 links, but there are 2"),
        ("n.gr", "p ds 3 1\n1 2\n2 3\n", "n.gr:1: .*promises 1 links, but there are 2"),
        ("n.gr", "p ds 3 2\n1 2\n0 3\n", 'n.gr:3: "0" is no node'),
        ("n.gr", "p ds 3 2\n1 2\n3 4\n", 'n.gr:3: "4" is no node'),
        ("n.gr", "1 2\n", "no header"),
        ("n.hgr", "p hs 3 1\n1 2 3\n", "use centerplace solve"),
        ("n.mtx", "%%MatrixMarket matrix coordinate real general\n2 3 1\n1 2 1\n", "n.mtx:2: .*square"),
    ],
)
def test_mistakes_are_placed(tmp_path, name, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, name, text)


def test_a_header_past_the_limit_is_refused_at_once(tmp_path):
    with pytest.raises(LimitError, match=r"n\.gr:1: 9,000,000,000 nodes"):
        read(tmp_path, "n.gr", "p ds 9000000000 0\n")


@pytest.mark.parametrize(
    ("text", "links"),
    [
        ("4 5\n1 2\n2 3\n3 4\n4 1\n1 3\n", ["1-2", "1-3", "1-4", "2-3", "3-4"]),
        ("5 4\n0 1 2.5\n1 2 1\n2 3 1\n3 4 1\n", ["0-1", "1-2", "2-3", "3-4"]),
        ("3 2\n2 1\n1 3\n", ["1-2", "1-3", "2-3"]),
    ],
)
def test_a_first_line_of_counts_is_no_link(tmp_path, text, links):
    assert pairs(read(tmp_path, "net.txt", text)) == links


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("net.sif", "a feeds b\nb feeds c\n", "SIF files cannot be read"),
        ("net.txt", "1 Oslo\n2 Bergen\n#\n1 2\n", "TGF files cannot be read"),
        ("net.txt", "nodedef>name,label\na,A\nedgedef>node1,node2\na,b\n", "GDF files cannot be read"),
        ("out.net", "% bip unweighted\n1 1\n1 2\n", "bipartite"),
        ("net.txt", "1 2 3\n2 1 4\n3 1\n4 2 5 6\n", "does not fit a list of links"),
    ],
)
def test_other_formats_do_not_pass_for_lists_of_links(tmp_path, name, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, name, text)
