"""The commands, flags and exit codes. A release may add to these, and never take from them or change a meaning."""

import shutil
from pathlib import Path

import pytest
import typer

from centerplace.cli import execute
from centerplace.cli.app import app

OUTPUT = "-o --out --json --quiet -q"
SCENARIO = """-b --failures --radius --survive --shortfall --isolated --budget --cost --weight --existing --forbidden
    --candidates --clients --ignore --critical --groups"""
SOLVER = "--method --time-limit --seed --threads --iterations --gamma --variant"
READING = """--format --nodes --node-column --source --target --sheet --header --no-header --delimiter --decimal
    --encoding --directed --undirected --length-unit --latency-unit"""
RELEASED = {
    "place": f"{OUTPUT} {SCENARIO} {SOLVER} {READING} --export",
    "run": f"{OUTPUT} {SCENARIO} {SOLVER} --export --jobs --scheduler",
    "verify": f"{OUTPUT} {SCENARIO} {SOLVER} {READING} --centers",
    "init": f"{READING} -o --output",
    "import": f"{READING} -o --output --json --quiet -q",
    "solve": f"{OUTPUT} {SOLVER} {READING} --problem --demand --max-length --cost --mps --pace",
    "schema": "",
    "explain": "--json --time-limit",
    "compare": OUTPUT,
}


EXIT_CODES = {
    "place imported.json": 0,
    "run report.json --out again": 0,
    "verify report.json": 0,
    "init imported.json": 0,
    "import imported.json": 0,
    "solve imported.json": 0,
    "schema": 0,
    "explain report.json Whitby": 0,
    "compare report.json centers.csv": 0,
    "place imported.json --alternatives 1": 0,
    "explain report.json Nowhere": 2,
    "place imported.json --budget 2": 0,
    "verify imported.json --centers centers.csv -b 3": 1,
    "place missing.json": 2,
    "place imported.json --radius far": 2,
    "place imported.json --no-such-flag": 2,
    "run imported.json": 2,
    "import missing.json": 2,
    "place imported.json -b 5 --shortfall error": 3,
    "solve imported.json --demand 9": 3,
}


@pytest.mark.parametrize("command", RELEASED)
def test_the_released_flags_stay(command):
    parameters = typer.main.get_command(app).commands[command].params
    flags = {flag for each in parameters for flag in each.opts + each.secondary_opts}
    assert set(RELEASED[command].split()) - flags == set()


@pytest.mark.parametrize("command", EXIT_CODES)
def test_the_released_exit_codes_stay(command, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(Path(__file__).with_name("v1"), tmp_path / "v1"))
    assert execute(command.split()) == EXIT_CODES[command]


def test_an_interrupt_exits_with_130(monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr("centerplace.scenario.scenario.Scenario.load_topology", interrupt)
    assert execute(["place", "topohub:sndlib/germany50"]) == 130
