import json
import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import centerplace


def test_a_center_and_another_node_are_explained_in_words_and_in_json(cli):
    Path("star.csv").write_text("source,target\nhub,a\nhub,b\nhub,c\n")
    cli("place star.csv -b 0 --out plan")
    said = cli("explain plan hub").out
    assert said.startswith("hub is a center, needed by 4 clients")
    assert "Cost goes from 1 center to 3 centers (proved optimal)." in said
    center, other = (cli(f"explain plan/report.json {node} --json").json for node in ("hub", "a"))
    assert (center["cost_without"], center["replacements"], "cost_with" in center) == (3, [], False)
    assert center["needed_by"][0] == {"node": "hub", "failures": []}
    assert (other["cost_with"], other["served_by"]) == (2, [{"site": "hub", "distance": 1}])
    assert other["proved"] == {"cost_with": True}


def test_a_cost_that_falls_because_clients_turn_short_says_so(cli):
    cli("place ring.csv -b 2 --out plan")
    said = cli("explain plan a").out
    assert "Cost goes from 6 centers to 5 centers" in said
    assert "promises less, as 3 clients can no longer be protected as well: a, b, f" in said


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("explain plan Aa", 'no node "Aa"; did you mean "a"?'),
        ("explain plan f", '"f" is ignored by the scenario'),
        ("explain ring.yaml a", "ring.yaml: this is not a report"),
        ("explain . a", "there is no report.json in this folder"),
        ("explain cut.json a", "cut off or damaged"),
        ("explain memory a", "a graph in memory"),
        ("explain plan a --time-limit 0", "time_limit"),
    ],
)
def test_bad_input_names_the_cure(cli, line, message):
    cli("place ring.csv --ignore f --out plan")
    Path("cut.json").write_text(Path("plan/report.json").read_text()[:200])
    centerplace.place(nx.path_graph("ab"), out="memory")
    done = cli(line)
    assert (done.code, done.out) == (2, "")
    assert message in done.err


def test_a_network_that_has_changed_is_noted_and_one_that_lost_a_center_is_refused(cli):
    cli("place ring.csv -b 2 --out plan")
    Path("ring.csv").write_text(Path("ring.csv").read_text() + "a,d\n")
    assert "has changed since" in cli("explain plan a --json").json["notes"][0]
    Path("ring.csv").write_text("source,target\na,b\n")
    assert "no longer has 4 centers of this report" in cli("explain plan a").err


def test_a_small_network_is_explained_without_numba(tmp_path):
    center = centerplace.place("topohub:sndlib/germany50", radius=2, out=tmp_path).centers[0]
    code = "import sys, centerplace.cli as c; c.execute(sys.argv[1:]); sys.exit('numba' in sys.modules)"
    command = [sys.executable, "-c", code, "explain", tmp_path, center, "--json"]
    done = subprocess.run(command, capture_output=True, check=True, env=os.environ)
    assert json.loads(done.stdout)["proved"]["cost_without"]
