"""`centerplace place`: plan a topology without a scenario file."""

from typer import Context, Exit

from centerplace.cli.options import Export, Json, Out, Quiet, ReadFlags, SolverFlags, TopologyArgument
from centerplace.cli.scenario_flags import ScenarioFlags
from centerplace.errors import InputError


def place(
    context: Context,
    topology: TopologyArgument,
    *,
    out: Out = None,
    export: Export = None,
    as_json: Json = False,
    quiet: Quiet = False,
    settings: ScenarioFlags,
    solver: SolverFlags,
    reading: ReadFlags,
) -> None:
    """Place centers on a topology.

    It prints a summary, and writes the reports only with --out.

    \b
    Examples:
      centerplace place topohub:sndlib/germany50
      centerplace place links.xlsx -b 2 --existing hq,dc-1 --out plan --export xlsx
      centerplace place net.graphml --radius 5ms --survive centers,nodes,links
    """
    from centerplace.cli.answering import Printer, answer
    from centerplace.cli.inputs import is_scenario
    from centerplace.runs.output import Output
    from centerplace.scenario.loading import scenario_from

    if not reading.format and is_scenario(topology):
        raise InputError("this is a scenario, not a topology; give it to `centerplace run`", topology)
    scenario = scenario_from({"topology": reading.applied_to(topology), **settings.given(), **solver.given()})
    printer = Printer(as_json, quiet)
    code = answer(scenario, Output.of(scenario, out, export or ()), context.obj, printer)
    printer.finish()
    raise Exit(code)
