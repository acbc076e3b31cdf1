import dataclasses
import json
import pickle
import random

import pytest

from centerplace import CenterplaceError, InputError, LimitError
from centerplace.multicover.settings import Settings
from centerplace.planning.planner import plan
from centerplace.scenario.keys.solver import Solver
from centerplace.scenario.keys.sources import TopologyFile
from centerplace.scenario.loading import changed, load_scenario, scenario_from
from centerplace.scenario.resolving import resolve
from centerplace.scenario.scenario import Scenario
from centerplace.topology import ReadOptions

NETWORK = """\
topology:
  nodes: {core-1: {role: core, rent: 2}, edge: {role: access}, NO: , 010: , 12:30: , 1.10: }
  links: [[core-1, edge], [edge, NO], [NO, 010], [010, 12:30], [12:30, 1.10]]
"""
EVERY_KEY = """\
format_version: 1
name: all
failures: 1
shortfall: cap
radius: {max: 5 ms, default: 2}
survive: [groups, centers]
isolated: excuse
groups: {by: role, duct: {links: [[core-1, edge]], nodes: [NO]}}
ignore: 1.10
clients: [{role: access}, "0*"]
candidates: "*"
forbidden: [12:30]
existing: [010]
cost: {attribute: rent, default: 1, nodes: {NO: 4.5}}
critical: [{nodes: [edge], failures: 2}]
weight: 3
solver: {method: auto, time_limit: 1e3, seed: 12345678901234567890, threads: 1}
sweep: {failures: [0, 1], radius: [1, 400 km], budget: 2, seed: [1], topology: [topohub:sndlib/polska]}
"""


@pytest.fixture
def saved(tmp_path):
    def save(text, name="plan.yaml", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return save


def test_defaults_are_the_papers_model(saved):
    scenario = load_scenario(saved(NETWORK + "failures:\nsolver:\n"))
    assert (scenario.name, scenario.failures, scenario.survive) == ("plan", 1, ("centers",))
    assert (str(scenario.promised_radius), scenario.shortfall, scenario.isolated) == ("1 hop", "cap", "serve")
    assert scenario.solver.settings == Settings()


def test_keys_match_the_solvers_and_the_readers():
    assert set(Solver.model_fields) - {"tie_break"} == {field.name for field in dataclasses.fields(Settings)}
    options = {field.name for field in dataclasses.fields(ReadOptions)}
    assert set(TopologyFile.model_fields) == {"path", *options} - {"paths"}  # which is a key of the scenario


def test_names_stay_as_typed_and_numbers_are_read(saved):
    placement = plan(load_scenario(saved(NETWORK + "existing: [NO, 010, 12:30, 1.10]\ncost: 1e3\nfailures: 0")))
    assert placement.existing == ["NO", "010", "12:30", "1.10"]
    assert placement.cost == 1000


@pytest.mark.parametrize(
    ("lines", "line", "message"),
    [
        ("failurs: 1", 4, 'failurs: unknown key; did you mean "failures"?'),
        ("failures: 1\nfailures: 2", 5, "given twice"),
        ("failures: -1", 4, 'failures: "-1" will not do; give a whole number'),
        ("failures: 1.5", 4, "give a whole number"),
        ("time_limit: 3", 4, "it belongs under solver"),
        ("solver:\n  seed: 1\n  time_limit: 0", 6, "solver.time_limit: 0 will not do"),
        ("solver: {method: gredy}", 4, 'did you mean "greedy"?'),
        ("survive:\n- links\n- centres", 6, 'did you mean "centers"?'),
        ("survive: [groups]", 4, "there are none"),
        ("radius: 5 leagues", 4, '"400 km"'),
        ("radius: 1.5", 4, "a whole number of hops"),
        ("radius: 400 km", 4, "for 5 links (core-1 - edge, edge - NO,"),
        ("radius: {attribute: metric, max: 3, default: 1}", 4, 'no link has an attribute "metric"'),
        ("existing:\n- NO\n- core-l", 6, 'existing: no node "core-l"; did you mean "core-1"?'),
        ("existing: NO, edge", 4, "as in [NO, edge]"),
        ("forbidden: ['c*']\nexisting:\n- NO\n- core-1", 7, "core-1 cannot be both existing and forbidden"),
        ("ignore: NO\nexisting: NO", 5, "both existing and ignored"),
        ("ignore: '*'", 4, "leaves no node"),
        ("forbidden: '*'", 4, "leaves no site"),
        ("candidates: [core-1, 'x*']", 4, 'no node matches "x*"'),
        ("clients: []", 4, "picks no node"),
        ("clients:\n  role: acess", 5, 'no node has role "acess"; did you mean "access"?'),
        ("clients: edge\ncritical:\n- {nodes: NO, failures: 2}", 6, "picks no client"),
        ("critical: [{nodes: NO}]", 4, "critical.failures: this is missing"),
        ("cost: rent", 4, "no rent for 5 nodes (edge, NO,"),
        ("cost: {attribute: role, default: 1}", 4, 'the role of core-1: "core" will not do'),
        ("cost:\n  nodes:\n    NO: 1\n    edge: -1", 7, "cost.nodes.edge"),
        ("cost: {edge: 2}", 4, "goes under nodes"),
        ("groups:\n  duct:\n    links:\n    - [NO, 010]\n    - [NO, 1.10]", 8, 'no link joins "NO" and "1.10"'),
        ("groups:\n  duct:\n    link: [[NO, 010]]", 6, 'groups.duct.link: unknown key; did you mean "links"?'),
        ("groups: {by: rol}", 4, 'did you mean "role"?'),
        ("format_version: 2", 4, "upgrade centerplace"),
    ],
)
def test_an_error_gives_file_line_and_cure(saved, lines, line, message):
    path = saved(NETWORK + lines)
    with pytest.raises(InputError) as caught:
        resolve(pickle.loads(pickle.dumps(load_scenario(path))))
    assert str(caught.value).startswith(f"{path}:{line}: ")
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("failures: 1", ":1: there is no topology"),
        ("- a", "lines of `key: value`"),
        ("links: [[a, b]]", "this is a topology, not a scenario"),
        ("\ntopology: gone.csv", r":2: topology: .*gone.csv: no such file"),
        ("topology: {pth: a.csv}", 'did you mean "path"'),
        ("topology:\n  links:\n  - [a, b]\n  - [a]", ":4: a link needs two ends"),
        ('{"format_version": 2, "scenario": {}}', "upgrade centerplace"),
    ],
)
def test_a_file_without_a_usable_topology_is_refused(saved, text, message):
    with pytest.raises(InputError, match=message):
        resolve(load_scenario(saved(text)))


def test_overrides_replace_single_keys_and_are_not_blamed_on_the_file(saved):
    path = saved(NETWORK + "radius: 2\nsolver: {seed: 3, time_limit: 5}\nclients: nobody")
    scenario = load_scenario(path, {"time_limit": 2, "survive": "links, nodes", "radius": None})
    assert (scenario.solver.seed, scenario.solver.time_limit) == (3, 2)
    assert (scenario.survive, scenario.promised_radius.max) == (("nodes", "links"), 1)
    with pytest.raises(InputError, match=r"plan.yaml:6: clients"):
        resolve(changed(scenario, {"failures": 0}))
    with pytest.raises(InputError, match=r"^time_limit: -1 will not do"):
        load_scenario(path, {"time_limit": -1})
    with pytest.raises(InputError, match=r'^failure: unknown key; did you mean "failures"'):
        scenario_from({"failure": 1})


def test_paths_start_from_the_file_but_overrides_from_the_working_folder(tmp_path, monkeypatch, saved):
    (tmp_path / "plans").mkdir()
    saved("from,to\na,b\n", "links.csv")
    saved("name,rent\na,5\nb,2\n", "sites.csv")
    saved("x y\n", "other.txt")
    saved("topology: {path: ../links.csv, nodes: ..\\sites.csv}\ncost: rent\nfailures: 0", "plans/plan.yaml")
    monkeypatch.chdir(tmp_path)
    assert plan(load_scenario("plans/plan.yaml")).centers == ["b"]
    assert list(load_scenario("plans/plan.yaml", {"topology": "other.txt"}).load_topology().names) == ["x", "y"]


def test_a_report_reads_back_as_its_scenario(saved):
    scenario = load_scenario(saved(NETWORK + EVERY_KEY))
    report = plan(scenario).to_dict()
    again = load_scenario(saved(json.dumps(report), "report.json"))
    assert again == scenario
    assert again.solver.seed == 12345678901234567890
    assert plan(again).centers == report["centers"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_scenario_is_read_as_windows_saves_it(saved, encoding):
    text = "topology: {links: [[Köln, Bonn]]}\r\nexisting: Köln\r\nfailures: 0\r\n"
    placement = plan(load_scenario(saved(text, encoding=encoding)))
    assert placement.centers == ["Köln"]
    assert any("Windows-1252" in note for note in placement.notes) == (encoding == "cp1252")


def test_a_sweep_past_the_limit_is_refused(saved, monkeypatch):
    monkeypatch.setenv("CENTERPLACE_MAX_SWEEP_CASES", "6")
    assert load_scenario(saved(NETWORK + "sweep: {failures: [0, 1, 2], seed: [1, 2]}")).sweep.case_count == 6
    with pytest.raises(LimitError, match=":4: sweep: 9 sweep cases"):
        load_scenario(saved(NETWORK + "sweep: {failures: [0, 1, 2], seed: [1, 2, 3]}"))
    with pytest.raises(LimitError):
        scenario_from({"sweep": {"seed": range(10**12)}})


def test_the_schema_allows_the_short_forms():
    schema = Scenario.model_json_schema()

    def types(description):
        return {form.get("type", "mapping") for form in description["anyOf"]}

    assert schema["additionalProperties"] is False
    assert types(schema["properties"]["radius"]) == {"integer", "string", "mapping", "null"}
    assert types(schema["$defs"]["Radius"]["properties"]["max"]) == {"number", "string"}
    assert set(schema["$defs"]["Groups"]["properties"]) == {"by", "separator"}
    assert schema["$defs"]["Groups"]["additionalProperties"] == {"$ref": "#/$defs/Members"}


def test_any_damage_gives_a_scenario_or_a_clear_error(saved):
    rng, outcomes = random.Random(0), set()
    pieces = ["", "[]", "{}", "[[]]", "[{}]", "~", "[~]", "{a: ~}", "-1", "nan", "1e999", "x", "'*'", "{a: [b]}", "0"]
    words = (
        (NETWORK + EVERY_KEY).replace(",", " ,").replace("}", " }").replace("]", " ]").replace("\n", " \n").split(" ")
    )
    for _ in range(400):
        damaged = words.copy()
        damaged[rng.randrange(len(words))] = rng.choice(pieces)
        try:
            json.dumps(resolve(load_scenario(saved(" ".join(damaged)))).scenario.to_dict(), allow_nan=False)
            outcomes.add("read")
        except CenterplaceError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
