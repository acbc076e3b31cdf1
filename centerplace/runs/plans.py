"""Turn a report, a list of centers or a result in memory into a plan, for `explain` and `compare`."""

import json
import os
from collections.abc import Hashable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from centerplace.analysis.plans import Plan
from centerplace.audit.auditor import audit_model
from centerplace.audit.result import Audit
from centerplace.errors import InputError, counted, listed
from centerplace.files.reading import STANDARD_INPUT, decode, read_bytes
from centerplace.planning.placement import Placement
from centerplace.scenario.centers_file import read_centers
from centerplace.scenario.loading import changed, load_scenario
from centerplace.scenario.model import Model
from centerplace.scenario.names_files import known_names
from centerplace.scenario.resolving import resolve

Report = Placement | Audit | str | os.PathLike[str]  # a path is that of a report.json, or of its folder
Centers = Report | Iterable[Hashable]

_REPORT_NAMES = ("report.json", "audit.json")
_HINT = "give the report.json that `centerplace place --out DIR` or `centerplace run` writes"


def plan_from(report: Report) -> Plan:
    """Return the plan in a report, audited again on the topology that the report names."""
    plan = _plan_in(report, "the placement")
    if plan is None:
        raise InputError(f"this is not a report; {_HINT}", report if _is_path(report) else "report")
    return plan


def plans_from(a: Centers, b: Centers) -> tuple[Plan, Plan]:
    """Return two plans. Centers without a scenario are audited against the other's."""
    first, second = _plan_in(a, "A"), _plan_in(b, "B")
    if first is None and second is not None:
        first = _listed_plan(a, second.audit.model, "A")
    if first is None:
        raise InputError(f"neither of the two is a report; for one of them, {_HINT}", a if _is_path(a) else None)
    second = second or _listed_plan(b, first.audit.model, "B")
    if first.label == second.label and _is_path(a) and _is_path(b):
        return replace(first, label=str(a)), replace(second, label=str(b))
    return first, second


def files_read(*given: Centers) -> list[str]:
    """Return the paths among `given`, which must not be written over."""
    return [str(_located(each)) for each in given if isinstance(each, str | os.PathLike)]


def centers_in(file: str | Path, model: Model) -> list[str]:
    """Return the nodes that a list of centers names, each by its own name."""
    topology, known = model.names.topology, known_names(model.names.topology)
    return [topology.names[known[name]] for name in read_centers(file, known)]


def _is_path(given: object) -> bool:
    return isinstance(given, str | os.PathLike)


def _located(given: str | os.PathLike[str]) -> Path:
    path = Path(os.path.expanduser(given))  # noqa: PTH111 (it never raises)
    if not os.path.isdir(path):  # noqa: PTH112 (it never raises)
        return path
    for name in _REPORT_NAMES:
        if (path / name).is_file():
            return path / name
    raise InputError(f"there is no report.json in this folder; {_HINT}, or one case's folder of a sweep", path)


def _plan_in(given: Centers, label: str) -> Plan | None:
    """Return None for anything that has no scenario of its own."""
    if isinstance(given, Placement):
        return Plan(given.scenario.name or label, given.audit, 0 if given.status == "optimal" else given.gap or None)
    if isinstance(given, Audit):
        return Plan(given.model.scenario.name or label, given)
    if not isinstance(given, str | os.PathLike) or given == STANDARD_INPUT:
        return None
    path = _located(given)
    report = _report_at(path)
    return None if report is None else _stored_plan(path, report)


def _report_at(path: Path) -> dict[str, Any] | None:
    content = read_bytes(path)
    if b"{" not in content[:64]:
        return None
    try:
        report = json.loads(decode(content, str(path))[0])
    except (ValueError, RecursionError, InputError):
        if path.suffix.lower() != ".json":
            return None
        raise InputError("this JSON is cut off or damaged; write the report again", path) from None
    is_report = isinstance(report, dict) and isinstance(report.get("scenario"), dict)
    return report if is_report and isinstance(report.get("centers"), list) else None


def _stored_plan(path: Path, report: dict[str, Any]) -> Plan:
    topology = report["scenario"].get("topology")
    if topology is None or STANDARD_INPUT in (topology, isinstance(topology, dict) and topology.get("path")):
        raise InputError(
            "this report's network was a graph in memory, or was piped in, so it cannot be read again; in Python, pass "
            "the Placement itself, or else save the network as a file and plan from that",
            path,
        )
    scenario = load_scenario(path)
    model = resolve(scenario if report["scenario"].get("name") else changed(scenario, {"name": None}))
    known = known_names(model.topology)
    if gone := [name for name in report["centers"] if not isinstance(name, str) or name not in known]:
        message = (
            f"the network no longer has {counted(len(gone), 'center')} of this report ({listed(gone)}); plan again"
        )
        raise InputError(message, path)
    audit, label = audit_model(model, report["centers"]), _label_of(path)
    sizes = {"nodes": model.topology.node_count, "links": model.topology.link_count}
    if report.get("topology") != sizes or _has_other_figures(report, audit):
        return Plan(
            label, audit, notes=(f"The network has changed since {label} was written; it is taken as it is now.",)
        )
    gap = report.get("gap") if isinstance(report.get("gap"), float | int) else None
    return Plan(label, audit, 0 if report.get("status") == "optimal" else gap or None)


def _has_other_figures(report: dict[str, Any], audit: Audit) -> bool:
    distances = report.get("distances")
    has_moved = isinstance(distances, dict) and distances.get("mean") != audit.distances.mean
    return has_moved or report.get("cost") != audit.cost


def _label_of(path: Path) -> str:
    """Most reports have the same file name, so they go by their folder's."""
    return (path.absolute().parent.name if path.name in _REPORT_NAMES else "") or path.name


def _listed_plan(given: Any, model: Model, label: str) -> Plan:
    if _is_path(given):
        label, given = Path(given).name, centers_in(given, model)
    return Plan(label, audit_model(model, given))
