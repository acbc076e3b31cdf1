"""Load, plan, audit and write. Every command, Python function and case of a sweep goes through here."""

from collections.abc import Sequence

from centerplace.audit.auditor import audit_model
from centerplace.audit.result import Audit
from centerplace.clock import Clock
from centerplace.multicover.run import ProgressCallback
from centerplace.planning.placement import Placement
from centerplace.planning.planner import plan
from centerplace.report.exports import require_exportable
from centerplace.report.rendering import AUDIT_FILES, render_audit, render_reports
from centerplace.report.writing_time import writing_time
from centerplace.runs.output import Output
from centerplace.scenario.centers_file import read_centers
from centerplace.scenario.names_files import known_names
from centerplace.scenario.resolving import resolve
from centerplace.scenario.scenario import Scenario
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


def audit_and_write(scenario: Scenario, centers_file: str, output: Output) -> Audit:
    """Audit the centers that a file lists, and write the findings if `output` has a folder."""
    if output.folder:
        output.folder.check(AUDIT_FILES)
    model = resolve(scenario)
    found = audit_model(model, read_centers(centers_file, known_names(model.names.topology)))
    if output.folder:
        output.folder.write(render_audit(found))
    return found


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
    return plan(scenario, topology, clock=clock, progress=progress, writing_time=seconds)
