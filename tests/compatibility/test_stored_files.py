"""Every release opens what version 1 stored. Never change the files in `v1/`; a new format gets a folder of its own."""

import json
from pathlib import Path

import pytest
import yaml

import centerplace
from centerplace.cli import execute

V1 = Path(__file__).with_name("v1")
STORED = json.loads((V1 / "report.json").read_text())


def test_a_scenario_with_every_key_gives_the_same_plans(tmp_path):
    written = yaml.safe_load((V1 / "scenario.yaml").read_text())
    in_km, in_latency = centerplace.run(V1 / "scenario.yaml", out=tmp_path)
    for report in (in_km.report, in_latency.report):
        assert (report["cost"], report["protected"], report["status"]) == (4, 100, "optimal")
        assert written.keys() <= report["scenario"].keys()
        assert written["solver"].items() <= report["scenario"]["solver"].items()


@pytest.mark.parametrize("name", ["imported.graphml", "imported.json", "imported.csv"])
def test_an_imported_topology_keeps_its_nodes_links_and_attributes(name):
    graph = centerplace.load_topology(V1 / name).to_networkx()
    assert (len(graph), graph.number_of_edges()) == (9, 12)
    assert graph.nodes["Hull"] == {"Rent": 650, "Customers": 90, "lat": 53.74, "lon": -0.33}
    [link] = (data for *ends, data in graph.edges(data=True) if set(ends) == {"Leeds", "Manchester"})
    assert link == {"Circuit": "C08", "Duct": "Pennines", "length_km": 70}


def test_a_report_repeats_its_run(tmp_path):
    report = centerplace.run(V1 / "report.json", out=tmp_path).to_dict()
    assert STORED.keys() <= report.keys()
    for key in ("status", "cost", "lower_bound", "centers", "existing", "topology"):
        assert report[key] == STORED[key]


@pytest.mark.parametrize("centers", ["report.json", "centers.csv"])
def test_a_placement_still_passes_its_audit(centers, capsys):
    assert execute(["verify", str(V1 / "report.json"), "--centers", str(V1 / centers), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["centers"] == STORED["centers"]


def test_a_report_from_before_ties_were_broken_repeats_its_own_centers(tmp_path):
    stored = json.loads((V1 / "report-with-ties.json").read_text())
    assert centerplace.run(V1 / "report-with-ties.json", out=tmp_path).centers == stored["centers"]
    assert centerplace.run(V1 / "report-with-ties.json", out=tmp_path, tie_break=True).centers != stored["centers"]
