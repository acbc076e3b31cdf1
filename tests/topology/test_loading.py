import bz2
import gzip
import io
import lzma
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

from centerplace.errors import InputError, LimitError
from centerplace.topology import load_topology
from tests.topology.helpers import nodes, noted, pairs, read
from tests.topology.samples import SAMPLES

PATH = ["1-2", "2-3"]
SAVED_AS = {
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode(), preset=0),
    "marked": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "unmarked utf-16": lambda text: text.encode("utf-16-be"),
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "padded": lambda text: f"\n\n{text}\n\n".encode(),
    "unended": lambda text: text.rstrip().encode(),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_every_format_is_found_by_extension_and_read_by_name(tmp_path, name):
    format_name, text = SAMPLES[name]
    topology = read(tmp_path, name.upper(), text)
    assert (topology.format, sorted(topology.names), pairs(topology)) == (format_name, ["1", "2", "3"], PATH)
    assert pairs(read(tmp_path, "wrong.gexf", text, format=format_name.upper())) == PATH


@pytest.mark.parametrize("name", SAMPLES)
def test_every_format_is_found_by_content_however_it_was_saved(tmp_path, name):
    for how, save in SAVED_AS.items():
        assert pairs(read(tmp_path, "download", save(SAMPLES[name][1]))) == PATH, how


@pytest.mark.parametrize("name", ["net.gml", "net.graphml", "net.json", "net.gr", "sndlib.txt"])
def test_content_outranks_a_wrong_extension(tmp_path, name):
    assert pairs(read(tmp_path, "net.csv", SAMPLES[name][1])) == PATH


@pytest.mark.parametrize(
    "name", ["net.gml", "net.graphml", "net.gexf", "net.dot", "net.json", "sndlib.xml", "case3.m", "net.gr", "net.mtx"]
)
def test_a_file_cut_off_anywhere_is_refused(tmp_path, name):
    text = SAMPLES[name][1].rstrip(";\n")
    for length in range(1, len(text)):
        with pytest.raises(InputError, match=name):
            read(tmp_path, name, text[:length])


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(b"a,b\nb,c\n"))))
    topology = load_topology("-")
    assert (topology.source, pairs(topology)) == ("standard input", ["a-b", "b-c"])


def test_a_topology_is_returned_as_it_is():
    topology = load_topology({"nodes": ["alone"]})
    assert load_topology(topology) is topology
    assert (topology.node_count, topology.link_count, topology.notes) == (1, 0, ())


def test_a_networkx_graph_keeps_its_objects_under_distinct_names():
    graph = nx.MultiDiGraph([(1, "1"), ("1", 1), ("1", (0, 2)), ("1", (0, 2)), (1, 1)])
    graph.add_node(1, label="not a name", pos=np.array([0.5, 2]), rent=np.float32(3), tags=["a", "b"], gap=np.nan)
    topology = load_topology(graph)
    assert topology.objects == [1, "1", (0, 2)]
    assert topology.names == ["1 (int)", "1", "(0, 2)"]
    assert topology.adjacency.toarray().tolist() == [[0, 1, 0], [1, 0, 2], [0, 2, 0]]
    assert nodes(topology)["1 (int)"] == {"label": "not a name", "x": 0.5, "y": 2.0, "rent": 3.0, "tags": "a, b"}
    assert noted(topology, "1 self-loop")


@pytest.mark.parametrize(
    ("location", "options", "message"),
    [
        (7, {}, "not int"),
        (nx.Graph(), {}, "no nodes"),
        ({"links": [["a", "b"]]}, {"shet": "x"}, 'did you mean "sheet"'),
        (__file__, {"format": "grapml"}, 'did you mean "graphml"'),
        (__file__, {"delimiter": "ab"}, "one character"),
        (__file__, {"decimal": ";"}, "no decimal mark"),
        (__file__, {"length_unit": "league"}, "km, m, mi or ft"),
    ],
)
def test_wrong_arguments_are_explained(location, options, message):
    with pytest.raises(InputError, match=message):
        load_topology(location, **options)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("<!DOCTYPE html>\n<html><body>Not found</body></html>", "web page"),
        ('<svg xmlns="http://www.w3.org/2000/svg"/>', "an SVG picture"),
        ('*Vertices 2\n1 "a"\n2 "b"\n', "Pajek"),
        ("Dear all,\n", "unclear|two columns"),
        ("The network is\nin the other file, which I\nwill send\nsoon\n", "does not fit a list of links"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1\0" + bytes(range(256)), "not a text file"),
    ],
)
def test_a_file_that_is_no_network_is_refused(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, "download", content)


@pytest.mark.parametrize("variable", ["CENTERPLACE_MAX_NODES", "CENTERPLACE_MAX_LINKS"])
@pytest.mark.parametrize("name", SAMPLES)
def test_the_limits_hold_in_every_format(tmp_path, monkeypatch, name, variable):
    monkeypatch.setenv(variable, "1")
    with pytest.raises(LimitError, match=f"{name}.*{variable}"):
        read(tmp_path, name, SAMPLES[name][1])


def test_an_attribute_of_its_own_on_every_node_is_limited(monkeypatch):
    monkeypatch.setenv("CENTERPLACE_MAX_ENTRIES", "1e6")
    with pytest.raises(LimitError):
        load_topology({"nodes": {node: {f"only {node}": 1} for node in range(1500)}})


def test_the_quick_paths_import_nothing_heavy(tmp_path):
    (tmp_path / "net.gr").write_text(SAMPLES["net.gr"][1])
    code = (
        "import sys; from centerplace.topology import load_topology\n"
        "load_topology('topohub:sndlib/polska'); load_topology(sys.argv[1])\n"
        "print(*{'networkx', 'numba', 'pandas', 'yaml', 'centerplace.topology.tables.sheet'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code, tmp_path / "net.gr"], text=True).split() == []


def test_an_option_that_does_not_apply_is_noted(tmp_path):
    assert noted(read(tmp_path, "net.gml", SAMPLES["net.gml"][1], sheet="Links"), "Did not use 1 option", "sheet")
