import json
import sys

import pytest

from centerplace.cli import execute
from centerplace.topology import load_topology

LINKS = "From;To;km\n[red];b;1,5\nb;c;2\nb;c;2\nd;;\n"


@pytest.fixture
def links(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "links.csv").write_text(LINKS)
    return tmp_path / "links.csv"


def test_it_describes_the_network(links, capsys):
    assert execute(["import", "links.csv"]) == 0
    printed = capsys.readouterr()
    for phrase in ("4 ([red], b, c, d)", "2, and 1 parallel link", "length_km", "1 at b = 1, 3 at b = 2, 4 at b = 3"):
        assert phrase in printed.out
    assert "2 separate components" in printed.err
    assert [path.name for path in links.parent.iterdir()] == ["links.csv"]


def test_json(links, capsys):
    assert execute(["import", "links.csv", "--json", "--source", "to", "--target", "from", "-o", "new/net.json"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert (report["nodes"], report["links"], report["components"]) == (4, 2, 2)
    assert (report["names"], report["degrees"]) == (["b", "[red]", "c", "d"], {"min": 0, "median": 1, "max": 2})
    assert report["notes"]
    assert load_topology(report["files"][0]).names == report["names"]


def test_csv_gets_its_table_of_nodes(links, capsys):
    assert execute(["import", "links.csv", "-o", "net.csv"]) == 0
    assert capsys.readouterr().out == "Wrote 4 nodes and 2 links to net.csv and net.nodes.csv\n"
    assert load_topology("net.csv").node_count == 4


@pytest.mark.parametrize(
    "arguments",
    [
        "links.csv -o ./links.csv",
        "links.csv -o alias.csv",
        "- -o links.csv",
        "links.csv -o links.nodes.csv",
        "links.csv --nodes net.nodes.csv -o net.csv",
    ],
)
def test_an_input_is_never_overwritten(links, capsys, monkeypatch, arguments):
    links.with_name("alias.csv").symlink_to(links)
    for name in ("links.nodes.csv", "net.nodes.csv"):
        links.with_name(name).write_text("node,rent\nb,1\n")
    before = {path: path.read_bytes() for path in links.parent.iterdir()}
    with links.open() as piped:
        monkeypatch.setattr(sys, "stdin", piped)
        assert execute(["import", *arguments.split()]) == 2
    assert "is an input" in capsys.readouterr().err
    assert {path: path.read_bytes() for path in links.parent.iterdir()} == before


def test_a_failed_import_leaves_the_earlier_output(links, capsys):
    links.with_name("net.graphml").write_text("earlier")
    assert execute(["import", "link.csv", "-o", "net.graphml"]) == 2
    assert 'did you mean "links.csv"' in capsys.readouterr().err
    assert links.with_name("net.graphml").read_text() == "earlier"


def test_it_lists_the_built_in_networks(capsys):
    assert execute(["import", "topohub:"]) == 0
    assert "topohub:sndlib/germany50" in capsys.readouterr().out.splitlines()
    assert execute(["import", "topohub:sndlib", "--json"]) == 0
    assert len(json.loads(capsys.readouterr().out)["networks"]) == 26


def test_distances_are_described_by_their_clients_and_candidates(tmp_path, capsys):
    (tmp_path / "rtt.csv").write_text("ms,a,b,east\na,,5,2\nc,7,,\n")
    assert execute(["import", str(tmp_path / "rtt.csv"), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["kind"], found["clients"], found["candidates"], found["pairs"]) == ("distances", 2, 3, 3)
    assert (found["only_clients"], found["only_candidates"]) == (["c"], ["b", "east"])
    assert (found["values"], found["short"]) == ({"latency_ms": {"min": 2, "max": 7}}, {"1": 1, "2": 1, "3": 2})
    assert execute(["import", str(tmp_path / "rtt.csv")]) == 0
    assert "latency_ms 2 to 7" in capsys.readouterr().out


def test_points_are_described_by_their_coordinates(tmp_path, capsys):
    (tmp_path / "sites.csv").write_text("name,lat,lon\na,1,20\nb,-3.5,40\n")
    assert execute(["import", str(tmp_path / "sites.csv")]) == 0
    assert "lat -3.5 to 1, lon 20 to 40" in capsys.readouterr().out
    assert execute(["import", str(tmp_path / "sites.csv"), "-o", str(tmp_path / "sites.json")]) == 0
    assert "Wrote 2 points" in capsys.readouterr().out
