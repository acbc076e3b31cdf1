"""The keys that programs read from `--json`. A release may add keys, and never take one away."""

import json
from pathlib import Path

import pytest

from centerplace.cli import execute

SOLVER = "status cost lower_bound gap lp_bound ratio interrupted stages.name stages.cost stages.seconds notes"
NETWORK = "topology.nodes topology.links scenario centers shortfall"
PLACEMENT = f"{SOLVER} {NETWORK} existing unneeded"
RELEASED = {
    "place imported.json -b 2 --method rnd": f"""{PLACEMENT} shortfall.node shortfall.needed shortfall.possible
        rnd.k rnd.b rnd.m rnd.gamma rnd.delta rnd.trials rnd.accepted rnd.theorem_applies""",
    "place imported.json --budget 2": f"{PLACEMENT} protected protected_bound left_out.node left_out.survives",
    "place imported.json --survive links --forbidden Whitby": "shortfall.failures.kind shortfall.failures.names",
    "verify imported.json --centers centers.csv": f"""{NETWORK} ok cost forbidden notes
        unprotected.node unprotected.failures.kind unprotected.failures.names""",
    "explain report.json Whitby": "node is_center needed_by replacements serves served_by cure replanned proved notes",
    "compare report.json centers.csv": """added removed kept same_promise notes a.centers a.cost a.distances a.loads
        a.unprotected a.optimal b.centers b.cost b.distances b.loads b.unprotected b.optimal""",
    "place imported.json -b 0 --alternatives 1": """shared_centers alternatives.centers alternatives.cost
        alternatives.objectives alternatives.as_good alternatives.proved alternatives.added alternatives.removed""",
    "import imported.json": """source format nodes links parallel_links degrees.min degrees.median degrees.max busiest
        components node_attributes link_attributes short names notes files""",
    "solve imported.json": f"{SOLVER} problem chosen settings instance.rows instance.columns instance.k instance.b",
    "run scenario.yaml -b 1 --radius 1 --out OUT": "name cases.folder cases.settings cases.report cases.error",
}


def keys_of(value, above=""):
    for item in value if isinstance(value, list) else [value]:
        for key, below in item.items() if isinstance(item, dict) else ():
            yield above + key
            yield from keys_of(below, f"{above}{key}.")


@pytest.mark.parametrize("command", RELEASED)
def test_the_released_keys_stay(command, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(Path(__file__).with_name("v1"))
    execute([str(tmp_path) if word == "OUT" else word for word in [*command.split(), "--json"]])
    report = json.loads(capsys.readouterr().out)
    assert report["format_version"] == 1
    assert set(RELEASED[command].split()) - set(keys_of(report)) == set()
