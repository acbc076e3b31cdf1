import itertools
from pathlib import Path

import pytest

from centerplace import run
from centerplace.runs import pipeline
from centerplace.runs.output import Output
from centerplace.runs.sweep import work
from centerplace.runs.sweep.running import run_sweep
from centerplace.scenario.loading import load_scenario
from tests.report.files import REPORTS, rows_of, snapshot

RING = "a b\nb c\nc d\nd e\ne f\nf a\n"


@pytest.fixture(autouse=True)
def scenario(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("ring.txt").write_text(RING)
    Path("s.yaml").write_text("topology: ring.txt\nsweep: {failures: [0, 1]}\n")


def reused(**settings):
    return [outcome.reused for outcome in run("s.yaml", out="out", **settings)]


def summary(*columns):
    return [tuple(row[column] for column in columns) for row in rows_of("out/summary.csv")]


def test_each_case_has_a_folder_and_a_row():
    run("s.yaml", out="out")
    cases = {f"failures-{b}/{name}" for b in (0, 1) for name in REPORTS | {".inputs"}}
    assert set(snapshot("out")) == cases | {"summary.csv", "summary.html"}
    assert summary("folder", "failures", "cost") == [("failures-0", "0", "2"), ("failures-1", "1", "4")]


def test_a_rerun_skips_exactly_what_is_unchanged():
    assert reused() == [False, False]
    Path("ring.txt").write_text(f"# saved again\n{RING}")
    assert reused() == [True, True]
    Path("out/failures-0/coverage.csv").unlink()
    assert reused() == [False, True]
    Path("out/failures-1/report.json").write_text("{")
    assert reused() == [True, False]
    report = Path("out/failures-0/report.json")
    report.write_text(report.read_text().replace('"interrupted": false', '"interrupted": true'))
    assert reused() == [False, True]
    Path("ring.txt").write_text(RING.replace("f a", "f b"))
    assert reused() == [False, False]
    assert reused(export="graphml") == [False, False]
    assert reused(seed=1) == [False, False]


def test_a_folder_that_another_run_wrote_to_is_not_reused():
    reused()
    run("s.yaml", out="out/failures-0", failures=2)
    assert reused() == [False, True]


def test_a_missing_topology_or_a_fault_loses_only_its_case(monkeypatch):
    plan = pipeline.plan
    monkeypatch.setattr(
        pipeline, "plan", lambda case, *rest, **more: plan(case, *rest, **more) if case.failures else 1 / 0
    )
    run("s.yaml", out="out", sweep={"topology": ["gone.txt", "ring.txt"], "failures": [0, 1]})
    [(gone,), _, (faulty,), (fine,)] = summary("error")
    assert ("no such file" in gone, "ZeroDivisionError" in faulty, fine) == (True, True, "")


def test_a_sweep_that_gives_nothing_spares_the_earlier_one():
    reused()
    earlier = snapshot("out")
    assert all(outcome.error for outcome in run("s.yaml", out="out", existing=["nowhere"]))
    assert snapshot("out") == earlier


def test_the_summary_is_never_of_an_earlier_sweep_and_the_next_carries_on():
    def killed_after_one(tasks):
        yield from itertools.islice(work.in_turn(tasks), 1)
        raise KeyboardInterrupt

    reused()
    scenario = load_scenario("s.yaml", {"radius": 3})
    with pytest.raises(KeyboardInterrupt):
        run_sweep(scenario, Output.of(scenario, "out", ()), killed_after_one)
    assert summary("status", "cost") == [("not run", "")] * 2
    assert reused(radius=3) == [True, False]
