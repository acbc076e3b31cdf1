import json
from pathlib import Path

import pytest

from centerplace.cli.inputs import is_scenario
from tests.report.files import REPORTS, rows_of, snapshot


@pytest.mark.parametrize("file", ["report.json", "centers.csv", "report.xlsx"])
def test_each_report_reads_back_with_awkward_names(cli, file):
    names = ["=1+1", "'=1", "-5", "010", "site", "#1", "a,b", 'say "x"', "Zürich", "[red]", "<r>x</r>", "a;b"]
    Path("odd.json").write_text(json.dumps({"nodes": [{"id": name} for name in names], "links": []}))
    cli("place odd.json -b 0 --out plan --export xlsx")
    done = cli(f"verify odd.json -b 0 --centers plan/{file} --json")
    assert (done.code, done.json["centers"]) == (0, names)


def test_each_unprotected_client_is_named_with_what_strands_it(cli):
    Path("now.txt").write_text("a\nb\n")
    done = cli("verify ring.yaml --centers now.txt --out audit --seed 1")
    assert done.code == 1
    assert done.out.startswith("ring: 2 centers; 4 clients unprotected\n")
    assert [line for line in done.out.splitlines() if line.startswith("Unprotected")] == [
        "Unprotected  c is stranded if center b fails.",
        "Unprotected  d has no center in reach.",
        "Unprotected  e has no center in reach.",
        "Unprotected  f is stranded if center a fails.",
    ]
    found = [(row["client"], row["stranded_by"]) for row in rows_of("audit/unprotected.csv")]
    assert found == [("c", "center b"), ("d", ""), ("e", ""), ("f", "center a")]


def test_a_center_on_a_forbidden_site_fails(cli):
    Path("now.txt").write_text("a\nd\n")
    done = cli("verify ring.csv -b 0 --forbidden d --centers now.txt")
    assert (done.code, "No center may be at: d" in done.out) == (1, True)


def test_a_report_is_audited_by_its_own_settings_and_stays_beside_the_audit(cli):
    cli("place ring.csv -b 0 --out plan")
    done = cli("verify plan/report.json --centers plan/report.json --out plan")
    assert (done.code, "every client is protected" in done.out) == (0, True)
    assert set(snapshot("plan")) == REPORTS | {"audit.html", "audit.json", "unprotected.csv"}


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("s.yaml", "# plan\ntopology: net.gml\n", True),
        ("s.yml", "---\n  name: x\n  topology: net.gml\n", True),
        ("s.yaml", "{name: x, topology: net.gml}", True),
        ("s.yaml", "topolgy: net.gml\nfailures: 1\n", True),
        ("s.yaml", "topology:\n  nodes:\n    a:\n      kind: core\n  links: [[a, b]]\n", True),
        ("s.json", '{"topology": "net.gml"}', True),
        ("net.yaml", "nodes:\n  a:\n    radius: 3\nlinks: [[a, b]]\n", False),
        ("lab.yml", "name: lab\ntopology:\n  nodes: {a: , b: }\n  links:\n    - endpoints: [a:e1, b:e1]\n", False),
        ("net.json", '{"graph": {"topology": "ring"}, "nodes": [], "links": []}', False),
    ],
)
def test_a_scenario_is_told_from_a_topology(tmp_path, name, text, expected):
    (tmp_path / name).write_text(text)
    assert is_scenario(str(tmp_path / name)) is expected


def test_a_report_alone_is_audited_on_its_own_centers(cli):
    cli("place ring.csv -o plan")
    assert [cli(f"verify plan/report.json -b {failures}").code for failures in (1, 2)] == [0, 1]
    done = cli("verify ring.yaml")
    assert (done.code, "--centers: name the file" in done.err) == (2, True)
