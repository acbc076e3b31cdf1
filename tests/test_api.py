import json
import re
from pathlib import Path

import networkx as nx
import pytest

import centerplace
from centerplace import InputError
from centerplace.keywords import RunKeywords
from centerplace.scenario.keys.solver import Solver
from centerplace.scenario.scenario import Scenario
from tests.report.files import REPORTS, snapshot

CONFIGS = Path(__file__).parents[1] / "configs"


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_graph_gets_its_own_nodes_back_and_nothing_is_printed_or_written(capsys):
    grid = nx.grid_2d_graph(4, 4)
    placement = centerplace.place(grid, failures=0, time_limit=5)
    assert (placement.cost, placement.status) == (4, "optimal")  # the domination number of the 4 x 4 grid
    assert nx.is_dominating_set(grid, placement.centers)
    assert centerplace.verify(grid, placement.centers, failures=0).ok
    assert not centerplace.verify(grid, placement.centers, failures=1).ok
    assert (tuple(capsys.readouterr()), snapshot(".")) == (("", ""), {})


def test_a_loaded_topology_is_named_in_the_report():
    placement = centerplace.place(centerplace.load_topology("topohub:sndlib/germany50"), out="plan")
    assert json.loads(Path("plan/report.json").read_text()) == placement.to_dict()
    assert centerplace.run("plan/report.json", out="again").centers == placement.centers


def test_run_writes_as_the_command_does():
    placement = centerplace.run(CONFIGS / "exports.yaml", export=["geojson"], failures=0)
    assert placement.scenario.failures == 0
    assert set(snapshot("results/geant-exports")) == REPORTS | {"report.geojson"}


def test_run_sweeps():
    outcomes = centerplace.run(CONFIGS / "sweep.yaml", failures=1)
    assert [(each.settings, each.report["cost"]) for each in outcomes] == [({"radius": 1}, 24), ({"radius": 2}, 11)]


def test_ctrl_c_stays_a_keyboard_interrupt():
    def press(moment):
        if moment.cost is not None:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        centerplace.place(nx.cycle_graph(9), progress=press, out="plan")
    assert not Path("plan").exists()


@pytest.mark.parametrize(
    ("topology", "settings", "message"),
    [
        (nx.path_graph(2), {"failure": 1}, 'did you mean "failures"'),
        (nx.path_graph(2), {"sweep": {"seed": [1, 2]}}, "give that to run"),
        (42, {}, "a topology is a path"),
    ],
)
def test_a_mistake_is_an_input_error(topology, settings, message):
    with pytest.raises(InputError, match=message):
        centerplace.place(topology, **settings)


def test_every_setting_is_a_typed_keyword_and_is_described():
    keys = {*Scenario.model_fields, *Solver.model_fields}
    assert set(RunKeywords.__annotations__) == keys
    described = set(re.findall(r"^ +(\w+): ", centerplace.place.__doc__, re.MULTILINE))
    assert keys - described == {"solver", "format_version", "sweep"}
