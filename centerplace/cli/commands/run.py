"""`centerplace run`: plan scenario files, sweeps included."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Context, Exit, Option

from centerplace.cli import ExitCode, complain, console
from centerplace.cli.options import Export, Json, Out, Quiet, SolverFlags
from centerplace.cli.scenario_flags import ScenarioFlags
from centerplace.clock import Clock
from centerplace.errors import CenterplaceError, InputError

if TYPE_CHECKING:
    from centerplace.runs.output import Output
    from centerplace.scenario.scenario import Scenario


def run(
    context: Context,
    files: Annotated[list[str], Argument(metavar="SCENARIO", help="Scenario files, or a report.json to repeat.")],
    *,
    out: Out = None,
    export: Export = None,
    as_json: Json = False,
    quiet: Quiet = False,
    jobs: Annotated[int | None, Option(metavar="N", min=1, help="Cases of a sweep at once; one for each core.")] = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run a sweep's cases on this Dask cluster.")
    ] = None,
    settings: ScenarioFlags,
    solver: SolverFlags,
) -> None:
    """Plan a scenario file, or every case of its sweep.

    Options override the file. The reports go to results/<name>/ unless --out names another folder.

    \b
    Examples:
      centerplace run backbone.yaml
      centerplace run backbone.yaml -b 2 --time-limit 60 --out plan-b2 --export xlsx,geojson
      centerplace run sweep.yaml --scheduler tcp://scheduler:8786
    """
    from centerplace.cli.answering import Printer, answer

    scenarios = [_load(file, settings.given() | solver.given()) for file in files]
    if scheduler and not any(scenario.sweep for scenario in scenarios):
        raise InputError(
            "only a sweep runs on a cluster; add a sweep to the scenario, or leave this out", "--scheduler"
        )
    outputs = _outputs(files, scenarios, out, export or [])
    printer, codes = Printer(as_json, quiet), []
    for position, (scenario, output) in enumerate(zip(scenarios, outputs, strict=True)):
        clock = Clock() if position else context.obj  # each scenario has its own time limit
        if position and not (as_json or quiet):
            console.say("")
        try:
            if scenario.sweep:
                from centerplace.cli.sweeping import answer_sweep

                codes.append(answer_sweep(scenario, output, clock, printer, jobs=jobs, scheduler=scheduler))
            else:
                codes.append(answer(scenario, output, clock, printer))
        except CenterplaceError as error:
            codes.append(complain(error, about=files[position] if len(files) > 1 else None))
        if clock.interrupted:
            codes = [ExitCode.INTERRUPTED]
            break
    printer.finish(several=len(files) > 1)
    raise Exit(min(filter(None, codes), default=ExitCode.DONE))


def _load(file: str, overrides: dict[str, Any]) -> "Scenario":
    from centerplace.runs.sweep.cases import narrowed
    from centerplace.scenario.loading import load_scenario
    from centerplace.topology.sources.builtin import PREFIX

    if file.startswith(PREFIX):
        raise InputError("this is a topology, not a scenario; give it to `centerplace place`", file)
    try:
        return narrowed(load_scenario(file, overrides), overrides)
    except InputError as error:
        if error.source != file or Path(file).suffix.lower() in ("", ".yaml", ".yml") or not error.line:
            raise
        raise InputError(
            f"{error.message}; if this is a topology, give it to `centerplace place`", file, error.line
        ) from None


def _outputs(files: list[str], scenarios: list["Scenario"], out: Path | None, export: list[str]) -> list["Output"]:
    from centerplace.runs.output import Output, default_folder

    folders = [out] if out and len(files) == 1 else [default_folder(each, out or "results") for each in scenarios]
    owners: dict[str, str] = {}
    for file, folder in zip(files, folders, strict=True):
        if (key := str(folder).casefold()) in owners:
            raise InputError(f"this and {owners[key]} would both write to {folder}; give each its own name", file)
        owners[key] = file
    return [Output.of(scenario, folder, export, *files) for scenario, folder in zip(scenarios, folders, strict=True)]
