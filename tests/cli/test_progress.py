import json
import signal
import sys
import time
from pathlib import Path

import pytest

from centerplace.cli import progress
from centerplace.cli.progress import Watch, watching
from centerplace.clock import Clock
from centerplace.multicover import Progress


def test_ctrl_c_writes_the_best_so_far(cli, monkeypatch):
    record = Watch.progress

    def interrupt_at_first_answer(watch, moment):
        record(watch, moment)
        if moment.cost is not None and not watch.clock.interrupted:
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Watch, "progress", interrupt_at_first_answer)
    done = cli("place topohub:sndlib/germany50 --out plan")
    assert (done.code, "best placement so far" in done.out) == (130, True)
    assert json.loads(Path("plan/report.json").read_text())["interrupted"]
    assert cli("verify topohub:sndlib/germany50 --centers plan/centers.csv").code == 0


def test_ctrl_c_does_not_wait_for_a_slow_read(cli, monkeypatch):
    monkeypatch.setattr(progress, "_PATIENCE_SECONDS", 0.02)
    monkeypatch.setattr(progress, "_ECHO_SECONDS", 0.01)
    monkeypatch.setattr(
        "centerplace.scenario.scenario.load_topology", lambda path: signal.raise_signal(signal.SIGINT) or time.sleep(30)
    )
    assert vars(cli("place ring.csv --out plan")) == {"code": 130, "out": "", "err": "Interrupted, without a result.\n"}
    assert not Path("plan").exists()


def test_a_second_ctrl_c_ends_it_but_an_echo_of_the_first_does_not(monkeypatch):
    before, steps = signal.getsignal(signal.SIGINT), []
    with pytest.raises(KeyboardInterrupt), watching():
        for patience in (99, 99, 0):
            monkeypatch.setattr(progress, "_ECHO_SECONDS", patience)
            signal.raise_signal(signal.SIGINT)
            steps.append(patience)
    assert steps == [99, 99]
    assert signal.getsignal(signal.SIGINT) is before


@pytest.mark.parametrize(("quiet", "count"), [(False, 1), (True, 0)])
def test_a_pipe_hears_only_of_compiling_and_only_once(capsys, quiet, count):
    with watching(quiet=quiet) as watch:
        for stage in ("lp", "compiling", "compiling", "search"):
            watch.progress(Progress(stage, 10, 9, 0.1))
    lines = capsys.readouterr().err.splitlines()
    assert [line.split()[0] for line in lines] == ["Compiling"] * count


def test_a_terminal_shows_the_figures(capsys, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "100")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    with watching(Clock()) as watch:
        watch.progress(Progress("search", 1250, 1000, 0.1))
    assert "s  search     best 1,250  bound 1,000  gap 20.00%" in capsys.readouterr().err
