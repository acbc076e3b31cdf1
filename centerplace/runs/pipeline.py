"""Load, plan, audit and write. Every command, Python function and case of a sweep goes through here."""

from collections.abc import Callable, Hashable, Sequence
from pathlib import Path

from centerplace.analysis.comparison import Comparison, compare_plans
from centerplace.audit.auditor import audit_model
from centerplace.audit.result import Audit
from centerplace.clock import Clock
from centerplace.multicover.run import ProgressCallback
from centerplace.objectives.base import Effort
from centerplace.planning.alternatives.finding import with_alternatives
from centerplace.planning.explaining import explain_node
from centerplace.planning.explanation import Explanation
from centerplace.planning.placement import Placement
from centerplace.planning.planner import plan
from centerplace.report.exports import require_exportable
from centerplace.report.rendering import AUDIT_FILES, render_audit, render_comparison, render_reports
from centerplace.report.writing_time import writing_time
from centerplace.runs.output import Output
from centerplace.runs.plans import Centers, Report, centers_in, files_read, plan_from, plans_from
from centerplace.scenario.loading import scenario_from
from centerplace.scenario.resolving import resolve
from centerplace.scenario.scenario import Scenario
from centerplace.time_shares import questions as shares
from centerplace.topology.model import Topology


def plan_and_write(
    scenario: Scenario, topology: Topology | None, output: Output, clock: Clock, progress: ProgressCallback | None
) -> Placement:
    """Plan the scenario, on `topology` or else on the one that it names, and write the reports."""
    placement = plan_for(scenario, topology, output, clock, progress)
    write(placement, output)
    return placement


def plan_for(
    scenario: Scenario, topology: Topology | None, output: Output, clock: Clock, progress: ProgressCallback | None
) -> Placement:
    """Plan once it is clear that the result can be written to `output`, and leave the time to write it."""
    if output.folder:
        output.folder.check(output.names)
    return _planned(scenario, topology, output.exports if output.folder else None, clock, progress)


def write(placement: Placement, output: Output) -> None:
    """Write the reports, if `output` has a folder for them."""
    if output.folder:
        output.folder.write(render_reports(placement, output.exports))


def plan_and_render(
    scenario: Scenario, topology: Topology, exports: Sequence[str], clock: Clock, progress: ProgressCallback | None
) -> dict[str, bytes]:
    """Plan and return the files, for a process or a machine that cannot write them itself."""
    return render_reports(_planned(scenario, topology, exports, clock, progress), exports)


def audit_and_write(
    scenario: Scenario, centers_file: str, output: Output, clock: Clock, report: Callable[[str], None]
) -> Audit:
    """Audit the centers that a file lists, and write the findings if `output` has a folder."""
    if output.folder:
        output.folder.check(AUDIT_FILES)
    model = resolve(scenario)
    found = audit_model(model, centers_in(centers_file, model), clock, report)
    if output.folder:
        output.folder.write(render_audit(found))
    return found


def explain_report(report: Report, node: Hashable, time_limit: float | None, clock: Clock) -> Explanation:
    """Explain one node of a report, within `time_limit` or else the report's own."""
    given = None if time_limit is None else scenario_from({"time_limit": time_limit})
    found = plan_from(report)
    return explain_node(found, node, clock.limited_to((given or found.audit.model.scenario).solver.time_limit))


def compare_and_write(a: Centers, b: Centers, out: str | Path | None) -> Comparison:
    """Compare two placements, and write the comparison if there is a folder for it."""
    comparison = compare_plans(*plans_from(a, b))
    if folder := Output.of(comparison.b.model.scenario, out, (), *files_read(a, b)).folder:
        folder.write(render_comparison(comparison))
    return comparison


def _planned(
    scenario: Scenario,
    topology: Topology | None,
    exports: Sequence[str] | None,
    clock: Clock,
    progress: ProgressCallback | None,
) -> Placement:
    """`exports` is None if no files will be made."""
    topology = topology or scenario.load_topology()
    require_exportable(exports or (), topology)
    seconds = 0 if exports is None else writing_time(topology, exports)
    if not scenario.alternatives:
        return plan(scenario, topology, clock=clock, progress=progress, writing_time=seconds)
    limit = scenario.solver.time_limit
    first = plan(scenario, topology, clock=clock, progress=progress, writing_time=seconds + shares.ALTERNATIVES * limit)
    searching = first.clock.limited_to(limit - min(seconds, shares.MOST_FOR_WRITING * limit))
    return with_alternatives(first, Effort(searching, scenario.solver.settings, progress))
