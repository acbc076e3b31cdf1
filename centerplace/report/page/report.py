"""The pages that have a map: those of a placement, of an audit and of a comparison."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import yaml

from centerplace.analysis.comparison import Comparison
from centerplace.audit.result import Audit
from centerplace.planning.placement import Placement
from centerplace.report.audit_summary import summarize_audit
from centerplace.report.page.assembly import assemble
from centerplace.report.page.change_tables import alternatives_table, changes_table
from centerplace.report.page.figures import figures_of
from centerplace.report.page.map.drawing import View, drawing_of, why_undrawn
from centerplace.report.page.opening import answer_of, caveats_of, page_title, without_ending
from centerplace.report.page.placement_tables import audit_tables, tables_of
from centerplace.report.page.proof import proof_of
from centerplace.report.page.tables import Table
from centerplace.report.questions.comparison import moves_of, side_by_side, summarize_comparison
from centerplace.report.statements import Line, network_line, promise_of
from centerplace.report.summary import summarize
from centerplace.scenario.model import Model

_QUICK_DUMPER = getattr(yaml, "CSafeDumper", yaml.SafeDumper)  # an inline topology can be large
_MOST_VIEWS = 10  # alternatives that the map can switch to
_MOST_WARNINGS, _MOST_NAMES = 5, 8  # of one kind, and in one warning, so that the map stays near the top


def render_page(placement: Placement) -> str:
    """Return `report.html`: the answer, a map with what-if failures, the tables, and the technical details."""
    audit, lines, others = placement.audit, summarize(placement).lines, placement.alternatives
    views = [View("Chosen", audit, audit.model.previous)]
    views += [View(f"Alternative {n}", each.audit, audit.chosen) for n, each in enumerate(others[:_MOST_VIEWS], 1)]
    return _page(
        "report.html",
        views,
        "leftOut",
        [*([alternatives_table(placement)] if others else []), *tables_of(placement)],
        kind="placement",
        answer=answer_of(audit),
        statements=[line for line in lines if line.role == "promise" or line.label == "Proof"],
        figures=figures_of(audit, placement.scores),
        warnings=[*_warnings(lines), *caveats_of(audit)],
        proof=proof_of(placement),
        method_lines=[line for line in lines if line.role == "proof" and line.label != "Proof"],
        **_details(audit.model, placement.notes),
    )


def render_audit_page(audit: Audit) -> str:
    """Return `audit.html`: the verdict, and the weak spots on the map and in tables."""
    lines = summarize_audit(audit).lines
    verdict = "The promise is kept." if audit.ok else "The promise is not kept."
    return _page(
        "report.html",
        [View("Audited", audit, audit.model.previous)],
        "unprotected",
        audit_tables(audit),
        kind="audit",
        answer=f"{verdict} {answer_of(audit)}",
        statements=[Line("Promise", promise_of(audit))],
        figures=figures_of(audit),
        warnings=[*_warnings(lines), *caveats_of(audit)],
        proof=None,
        **_details(audit.model, audit.notes),
    )


def render_comparison_page(comparison: Comparison) -> str:
    """Return `comparison.html`: the figures side by side, and both placements on the map of B's network."""
    lines, (a, b) = summarize_comparison(comparison).lines, (without_ending(plan.label) for plan in comparison.plans)
    before = comparison.centers_of_a | (comparison.b.chosen & ~comparison.shared)
    views = [View("Changes", comparison.b, before), View("A", comparison.a_under_b), View("B", comparison.b)]
    remarks = [] if comparison.has_one_promise else [Line("Note", "The map has the network and the promise of B.")]
    return _page(
        "comparison.html",
        views,
        "unprotected",
        [changes_table(comparison)],
        kind="comparison",
        answer=f"From {a} (A) to {b} (B): {moves_of(comparison)}.",
        statements=[line for line in lines if line.role == "promise"],
        warnings=[
            *_warnings(lines),
            *(line for line in lines if line.role == "note"),
            *remarks,
            *caveats_of(comparison.b),
        ],
        sides=(a, b),
        rows=side_by_side(comparison)[1:],
        moves=[line for line in lines if line.label in ("Added", "Removed", "Kept")],
    )


def _page(template: str, views: Sequence[View], unprotected_as: str, tables: Sequence[Table], **content: Any) -> str:
    model = views[0].audit.model
    undrawn = why_undrawn(model.topology, int(views[0].audit.chosen.sum()))
    drawing = None if undrawn else drawing_of(views, unprotected_as)
    return assemble(
        template,
        styles=["map.css", "panel.css", "charts.css", "comparison.css"],
        script="report.js" if drawing else "tables_only.js",
        tables=tables,
        data={"network": drawing.network} if drawing else None,
        name=page_title(model),
        drawing=drawing,
        undrawn=undrawn,
        **content,
    )


def _warnings(lines: Sequence[Line]) -> list[Line]:
    warnings: list[Line] = []
    for label in dict.fromkeys(line.label for line in lines if line.warns):
        alike = [line for line in lines if line.warns and line.label == label]
        warnings += (
            alike if len(alike) <= _MOST_WARNINGS else [Line(label, f"{alike[0]} The table below has the others.")]
        )
    return list(map(_shortened, warnings))


def _shortened(line: Line) -> Line:
    return replace(line, names=line.names[:_MOST_NAMES], more=line.more + len(line.names[_MOST_NAMES:]))


def _details(model: Model, notes: Sequence[str]) -> dict[str, Any]:
    return {
        "notes": [f"{network_line(model)}.", *notes],
        "settings": _settings(model),
        "names_its_topology": model.scenario.topology is not None,
    }


def _settings(model: Model) -> str:
    """Return the scenario as YAML, without the keys that are empty."""
    keys = model.scenario.to_dict(model.names)
    keys["solver"] = {key: value for key, value in keys["solver"].items() if value is not None}
    keys = {key: value for key, value in keys.items() if value not in (None, []) and key != "sweep"}
    style: dict[str, Any] = {"sort_keys": False, "allow_unicode": True, "default_flow_style": None, "width": 70}
    try:
        return yaml.dump(keys, Dumper=_QUICK_DUMPER, **style)
    except UnicodeEncodeError:  # a file name that is not UTF-8, which only the slower one can spell out
        return yaml.safe_dump(keys, **style)
