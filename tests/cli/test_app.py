import subprocess
import sys
from dataclasses import fields

import pytest

import centerplace
from centerplace.cli.app import COMMANDS
from centerplace.cli.options import ReadAloneFlags, SolverFlags
from centerplace.multicover.settings import Settings
from centerplace.topology import ReadOptions


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=60)


@pytest.mark.parametrize(("flags", "keywords"), [(ReadAloneFlags, ReadOptions), (SolverFlags, Settings)])
def test_every_keyword_has_a_flag(flags, keywords):
    assert {each.name for each in fields(flags)} == {each.name for each in fields(keywords)}


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_has_an_example(cli, command):
    done = cli(f"{command} --help")
    assert done.code == 0
    assert f"\n    centerplace {command}" in done.out


def test_version_and_usage(cli):
    assert cli("--version").out == f"centerplace {centerplace.__version__}\n"
    assert [cli(line).code for line in ("plaec", "place", "place ring.csv -b x")] == [2, 2, 2]


def test_help_imports_nothing_slow():
    done = python("import sys; from centerplace.cli import execute; execute(['--help']); print(*sys.modules)")
    assert "Examples:" in done.stdout
    assert not {"numpy", "scipy", "pydantic", "networkx", "ortools", "numba"} & set(done.stdout.split())


def test_a_back_end_that_is_still_at_work_does_not_hold_up_the_exit():
    done = python(
        "import atexit, sys, threading, time; from centerplace.cli import main;"
        "threading.Thread(target=time.sleep, args=[99], name='centerplace', daemon=True).start();"
        "atexit.register(time.sleep, 99); sys.argv[1:] = ['--version']; main()"
    )
    assert (done.returncode, done.stdout) == (0, f"centerplace {centerplace.__version__}\n")
