import json
import re
from pathlib import Path

import pytest

from centerplace.scenario.loading import load_scenario
from centerplace.scenario.resolving import resolve
from centerplace.scenario.scenario import Scenario

ODD = {"nodes": [{"id": name, "rent": 2} for name in ("NO", "a: [b]\n#", "010")], "links": []}
LINKED = ODD | {"links": [{"source": "NO", "target": "a: [b]\n#"}]}
MATRIX = ",a,b,c\nx,5,20,30\na,,21,48\nb,21,,12\nc,48,12,\n"
POINTS = "name,lat,lon\na,0,0\nb,0,1\nc,0,3\n"


def test_the_starter_runs_from_its_own_folder_and_points_editors_at_the_schema(cli):
    assert cli("init ring.csv --encoding utf-8 -o plans/first.yaml").out.endswith("centerplace run plans/first.yaml\n")
    text = Path("plans/first.yaml").read_text()
    assert "topology: {path: ../ring.csv, encoding: utf-8}" in text
    assert cli("run plans/first.yaml --json").json["cost"] == 4
    schema = Path("plans", text.splitlines()[0].removeprefix("# yaml-language-server: $schema="))
    assert json.loads(schema.read_text()) == cli("schema").json


def test_the_schema_has_every_key_and_refuses_others(cli):
    schema = cli("schema").json
    assert schema["properties"].keys() == Scenario.model_fields.keys()
    assert schema["additionalProperties"] is False


@pytest.mark.parametrize("topology", ["topohub:sndlib/germany50", "odd.json", "linked.json", "rtt.csv", "sites.csv"])
def test_every_example_works_once_uncommented(cli, topology):
    Path("odd.json").write_text(json.dumps(ODD))
    Path("linked.json").write_text(json.dumps(LINKED))
    Path("rtt.csv").write_text(MATRIX)
    Path("sites.csv").write_text(POINTS)
    cli(f"init {topology} -o start.yaml")
    text = Path("start.yaml").read_text()
    examples = re.findall(r"^# (([a-z]+): .*)", text, re.MULTILINE)
    assert len(examples) == (15 if topology.endswith(".csv") else 16)
    for line, key in examples:
        Path("one.yaml").write_text(f"{text}{line}\n")
        assert getattr(resolve(load_scenario("one.yaml")).scenario, key) != Scenario.model_fields[key].default


def test_no_file_is_overwritten(cli):
    done = cli("init ring.csv")
    assert (done.code, "ring.yaml: this file is there already" in done.err) == (2, True)
    assert Path("ring.yaml").read_text() == "topology: ring.csv\nfailures: 1\n"


def test_a_yaml_topology_keeps_its_name(cli):
    Path("net.yaml").write_text("links: [[a, b]]\n")
    assert cli("init net.yaml").out.startswith("Wrote net-scenario.yaml")


def test_the_default_cost_and_the_budget_are_on_the_scale_of_the_rents(cli):
    Path("sites.csv").write_text("name,rent\na,500\nb,700\nc,900\nd,\n")
    cli("init ring.csv --nodes sites.csv -o start.yaml")
    text = Path("start.yaml").read_text()
    assert "# cost: {attribute: rent, default: 700}" in text and "# budget: 1400 " in text


@pytest.mark.parametrize(("content", "radius"), [(MATRIX, {"max": 39, "attribute": "units"}), (POINTS, "330 km")])
def test_the_starter_for_direct_distances_runs_at_a_radius_from_them(cli, content, radius):
    Path("given.csv").write_text(content)
    cli("init given.csv -o start.yaml")
    assert cli("run start.yaml --json").json["scenario"]["radius"] == radius


def test_the_starter_keeps_direct_paths(cli):
    Path("od.csv").write_text("from,to,latency_ms\na,b,5\nb,c,5\na,c,50\n")
    cli("init od.csv --paths direct -o start.yaml")
    assert load_scenario("start.yaml").paths == "direct"
