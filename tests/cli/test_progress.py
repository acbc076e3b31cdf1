import importlib
import json
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from centerplace.cli import progress
from centerplace.cli.interrupts import interrupt_main_thread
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
def test_a_pipe_hears_only_of_compiling_and_only_once(capsys, quiet, count, monkeypatch):
    monkeypatch.undo()  # which lets the note through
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


def test_an_interrupted_run_keeps_the_finished_result_and_says_where(cli, monkeypatch):
    cli("place ring.csv --out plan --export graphml")
    finished = {path.name: path.read_bytes() for path in Path("plan").iterdir()}
    monkeypatch.setattr(Watch, "progress", lambda watch, _: watch.clock.interrupt())
    for _ in range(2):  # the second finds only an interrupted result to replace
        done = cli("place ring.csv --out plan")
        assert (done.code, str(Path("plan/before-interrupt")) in done.err) == (130, True)
        assert {path.name: path.read_bytes() for path in Path("plan/before-interrupt").iterdir()} == finished
        assert json.loads(Path("plan/report.json").read_text())["interrupted"]


SWALLOWS_CTRL_C = (
    "import signal\ntry:\n    signal.raise_signal(signal.SIGINT)\nexcept KeyboardInterrupt:\n    raise ImportError\n"
)


def test_ctrl_c_during_an_import_ends_the_command_without_a_traceback(tmp_path):
    (tmp_path / "typer.py").write_text(SWALLOWS_CTRL_C)
    start = f"import signal, sys; signal.signal(2, signal.default_int_handler); sys.path.insert(0, {str(tmp_path)!r})"
    done = subprocess.run(
        [sys.executable, "-c", f"{start}; from centerplace.cli import main; main()"], capture_output=True
    )
    assert (done.returncode, done.stderr) == (130, b"")


def test_a_second_ctrl_c_during_an_import_waits_for_its_end(tmp_path, monkeypatch):
    (tmp_path / "swallows_ctrl_c.py").write_text(SWALLOWS_CTRL_C)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(progress, "_ECHO_SECONDS", -1)
    with pytest.raises(KeyboardInterrupt), watching():
        signal.raise_signal(signal.SIGINT)
        importlib.import_module("swallows_ctrl_c")
        time.sleep(1)


def test_without_pthread_kill_the_handler_still_runs(monkeypatch):
    monkeypatch.delattr(signal, "pthread_kill", raising=False)
    with watching() as watch:
        interrupt_main_thread()
        assert watch.clock.interrupted


@pytest.mark.parametrize(("flag", "is_shown"), [("", True), ("--quiet", False)])
def test_a_long_verify_shows_how_far_it_has_got(cli, monkeypatch, flag, is_shown):
    monkeypatch.setattr(progress, "_AUDIT_LINE_SECONDS", 0)
    Path("centers.txt").write_text("a\nb\nd\ne\n")
    done = cli(f"verify ring.csv --centers centers.txt --survive links {flag}")
    assert (done.code, "auditing: 6 of 6 clients" in done.err) == (0, is_shown)
