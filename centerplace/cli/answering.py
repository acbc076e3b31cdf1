"""From a scenario to its answer on the screen and on disk, which `place` and `run` share."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from centerplace.audit.result import Audit
from centerplace.cli import ExitCode, complain, console
from centerplace.cli.display import show
from centerplace.cli.progress import watching
from centerplace.clock import Clock
from centerplace.errors import InputError
from centerplace.planning.placement import Placement
from centerplace.report.audit_summary import summarize_audit
from centerplace.report.statements import Line
from centerplace.report.summary import summarize
from centerplace.runs.output import Output
from centerplace.runs.pipeline import plan_for, write
from centerplace.scenario.scenario import Scenario


@dataclass
class Printer:
    """How a command answers. Under `as_json` the reports gather in `reports`, for the command to print at its end."""

    as_json: bool
    quiet: bool
    reports: list[dict[str, Any]] = field(default_factory=list)

    def tell(self, result: Placement | Audit, files: Sequence[Line]) -> None:
        summary = summarize(result) if isinstance(result, Placement) else summarize_audit(result)
        if self.as_json:
            self.reports.append(result.to_dict())
        if not self.quiet:
            for note in result.notes if self.as_json else result.model.topology.notes:
                console.note(f"note: {note}")
        if self.as_json or self.quiet:
            self.warn([line for line in summary.lines if line.warns])
            return
        hint = [Line("More", "--out DIR or --json gives the whole lists.")]
        show(summary.headline, [*summary.lines, *(files or hint * any(line.more for line in summary.lines))])

    def warn(self, lines: Sequence[Line]) -> None:
        """A weakened promise is said even where no summary is."""
        for line in lines:
            console.note(f"{line.label.lower()}: {line}")

    def finish(self, *, several: bool = False) -> None:
        if self.as_json and self.reports:
            console.say_json(self.reports if several else self.reports[0])


def answer(scenario: Scenario, output: Output, clock: Clock, printer: Printer) -> ExitCode:
    unwritten, kept = None, None
    with watching(clock, quiet=printer.quiet) as watch:
        placement = plan_for(scenario, None, output, clock, watch.progress)
        watch.status = lambda: "writing"
        try:
            kept = output.keep_finished() if placement.interrupted else None
            write(placement, output)
        except InputError as error:  # the answer is still worth showing
            unwritten = error
    printer.tell(placement, [files_line(output.folder.path, output.names)] if output.folder and not unwritten else [])
    if kept:
        console.note(f"The last finished result is kept in {kept}")
    if unwritten:
        return complain(unwritten)
    return ExitCode.INTERRUPTED if clock.interrupted else ExitCode.DONE


def files_line(folder: Path, names: Sequence[str]) -> Line:
    """The first file has its whole path, so that a terminal can open it."""
    return Line("Files", names=[str(folder / names[0]), *names[1:]])
