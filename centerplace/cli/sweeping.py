"""A sweep on the screen: a progress bar, and then its cases side by side."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from centerplace.cli import ExitCode, console, exit_code_of
from centerplace.cli.answering import Printer, files_line
from centerplace.cli.display import show
from centerplace.cli.progress import watching
from centerplace.clock import Clock
from centerplace.errors import counted, listed
from centerplace.report.statements import Line
from centerplace.report.sweep_summary import SWEEP_FILES, common_lines, overview
from centerplace.runs.folder import FINGERPRINT
from centerplace.runs.output import Output
from centerplace.runs.sweep.cases import Outcome
from centerplace.runs.sweep.cluster import on_cluster
from centerplace.runs.sweep.processes import in_processes
from centerplace.runs.sweep.running import run_sweep
from centerplace.runs.sweep.work import Results, Task
from centerplace.scenario.scenario import FORMAT_VERSION, Scenario

_BAR = 20
_MOST_ROWS = 40


def answer_sweep(
    scenario: Scenario, output: Output, clock: Clock, printer: Printer, *, jobs: int | None, scheduler: str | None
) -> ExitCode:
    def workers(tasks: Sequence[Task]) -> Results:
        return on_cluster(tasks, scheduler, clock, console.note) if scheduler else in_processes(tasks, jobs, clock)

    def progress(outcomes: Sequence[Outcome]) -> None:
        watch.status = lambda: _bar(outcomes)

    with watching(clock, quiet=printer.quiet) as watch:
        outcomes = run_sweep(scenario, output, workers, progress)
    assert output.folder is not None
    _tell(scenario.name or "sweep", outcomes, output.folder.path, printer)
    codes = [exit_code_of(outcome.error) for outcome in outcomes if outcome.error]
    return ExitCode.INTERRUPTED if clock.interrupted else min(codes, default=ExitCode.DONE)


def _bar(outcomes: Sequence[Outcome]) -> str:
    failed = sum(outcome.error is not None for outcome in outcomes)
    done = failed + sum(outcome.report is not None for outcome in outcomes)
    bar = ("#" * (_BAR * done // len(outcomes))).ljust(_BAR, "-")
    return f"[{bar}]  {done:,} of {counted(len(outcomes), 'case')}" + (f", {failed:,} failed" if failed else "")


def _tell(name: str, outcomes: Sequence[Outcome], folder: Path, printer: Printer) -> None:
    cases = [outcome.to_dict() for outcome in outcomes]
    if printer.as_json:
        printer.reports.append({"format_version": FORMAT_VERSION, "name": name, "cases": cases})
    if printer.as_json or printer.quiet:
        printer.warn(list(_weakened(outcomes)))
    elif table := overview(cases):
        lines = [*common_lines(cases), *_leftovers(outcomes, folder), files_line(folder, [*SWEEP_FILES])]
        if len(table) > _MOST_ROWS + 1:
            lines.insert(0, Line("More", f"These are the first {_MOST_ROWS} cases; summary.csv has all."))
        show(f"{name}: {_tally(outcomes)}", lines, table[: _MOST_ROWS + 1])
    failures: dict[str, list[str]] = {}
    for outcome in outcomes:
        if outcome.error:
            failures.setdefault(str(outcome.error), []).append(outcome.folder)
    for error, folders in failures.items():
        console.note(f"error: {listed(folders, 3)}: {error}")
    if unfinished := sum(not outcome.is_done and not outcome.error for outcome in outcomes):
        console.note(f"Interrupted with {counted(unfinished, 'case')} to go; the same command carries on from here.")


def _tally(outcomes: Sequence[Outcome]) -> str:
    done, reused = sum(each.is_done for each in outcomes), sum(each.reused for each in outcomes)
    failed = sum(bool(each.error) for each in outcomes)
    parts = [f"{done:,} of {counted(len(outcomes), 'case')} done" + (f" ({reused:,} unchanged)" if reused else "")]
    return ", ".join(parts + [f"{failed:,} failed"] * bool(failed))


def _weakened(outcomes: Sequence[Outcome]) -> Iterator[Line]:
    for label, key in (("Short", "shortfall"), ("Left out", "left_out")):
        if folders := [outcome.folder for outcome in outcomes if outcome.report and outcome.report.get(key)]:
            yield Line(label, f"some clients in {listed(folders)}; each coverage.csv names them")


def _leftovers(outcomes: Sequence[Outcome], folder: Path) -> Iterator[Line]:
    current = {outcome.folder for outcome in outcomes if outcome.report}
    others = [path for path in sorted(folder.iterdir()) if path.name not in current]
    if earlier := [path.name for path in others if os.path.isfile(path / FINGERPRINT)]:  # noqa: PTH113 (it never raises)
        yield Line("Earlier", f"These folders are from an earlier sweep, and not in this summary: {listed(earlier)}.")
