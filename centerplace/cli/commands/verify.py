"""`centerplace verify`: audit any placement."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from centerplace.cli import ExitCode
from centerplace.cli.options import Json, Out, Quiet, ReadFlags, SolverFlags
from centerplace.cli.scenario_flags import ScenarioFlags
from centerplace.errors import InputError

if TYPE_CHECKING:
    from centerplace.scenario.scenario import Scenario


@dataclass(frozen=True)
class _IdleSolverFlags(SolverFlags):
    """Accepted, so that the flags of a `place` can be repeated as they are, but of no effect."""

    heading = None


def verify(
    location: Annotated[str, Argument(metavar="SCENARIO_OR_TOPOLOGY", help="A report.json serves as a scenario.")],
    *,
    centers: Annotated[
        str | None, Option(metavar="FILE", help="A report.json, a centers.csv, or a name on each line.")
    ] = None,
    out: Out = None,
    as_json: Json = False,
    quiet: Quiet = False,
    settings: ScenarioFlags,
    solver: _IdleSolverFlags,
    reading: ReadFlags,
) -> None:
    """Audit a placement, whoever made it.

    It names each unprotected client with the failures that strand it, and then exits with 1.

    \b
    Examples:
      centerplace verify backbone.yaml --centers results/backbone/report.json
      centerplace verify links.xlsx --centers today.txt -b 2
      centerplace verify results/backbone/report.json --survive centers,links
    """
    from centerplace.cli.answering import Printer, files_line
    from centerplace.cli.progress import watching_audit
    from centerplace.report.rendering import AUDIT_FILES
    from centerplace.runs.output import Output
    from centerplace.runs.pipeline import audit_and_write

    centers = centers or _own_centers(location)
    if location == centers == "-":
        raise InputError("only one file can be piped in; give the other by its path", "--centers")
    scenario = _scenario_at(location, reading, settings.given() | solver.given())
    output = Output.of(scenario, out, (), location, centers)
    with watching_audit(quiet=quiet) as (clock, report):
        found, folder = audit_and_write(scenario, centers, output, clock, report), output.folder
    printer = Printer(as_json, quiet)
    printer.tell(found, [files_line(folder.path, AUDIT_FILES)] if folder else [])
    printer.finish()
    raise Exit(ExitCode.DONE if found.ok else ExitCode.UNPROTECTED)


def _own_centers(location: str) -> str:
    """Without --centers, a report is audited on its own centers."""
    from centerplace.cli.inputs import is_scenario

    if location.lower().endswith(".json") and is_scenario(location):
        return location
    raise InputError("name the file that lists the centers to audit, such as a centers.csv", "--centers")


def _scenario_at(location: str, reading: ReadFlags, overrides: dict[str, Any]) -> "Scenario":
    from centerplace.cli.inputs import is_scenario
    from centerplace.scenario.loading import load_scenario, scenario_from

    if reading.format or not is_scenario(location):
        return scenario_from({"topology": reading.applied_to(location), **overrides})
    if flags := list(reading.given()):
        raise InputError(f"a scenario says how to read its topology; put {flags[0]} under its topology key", location)
    return load_scenario(location, overrides)
