"""The files of a placement, an audit and a comparison, as bytes. Nothing here touches the disk."""

from collections.abc import Iterable
from typing import Any

from centerplace.analysis.comparison import Comparison
from centerplace.audit.result import Audit
from centerplace.files.json_text import indented_json
from centerplace.planning.placement import Placement
from centerplace.report.exports import render_export
from centerplace.report.signature import SIGNATURE
from centerplace.report.tables import centers_table, coverage_table, failover_table, unprotected_table

AUDIT_FILES = ("audit.html", "audit.json", "unprotected.csv")
COMPARISON_FILES = ("comparison.html", "comparison.json")


def render_reports(placement: Placement, exports: Iterable[str] = ()) -> dict[str, bytes]:
    from centerplace.report.page import render_page

    return {
        "report.json": render_json(placement.to_dict()),
        "centers.csv": centers_table(placement).to_csv(),
        "coverage.csv": coverage_table(placement).to_csv(),
        **({"failover.csv": failover_table(placement).to_csv()} if placement.audit.fitted else {}),
        "report.html": signed_page(render_page(placement)),
        **{f"report.{export}": render_export(export, placement) for export in exports},
    }


def render_audit(audit: Audit) -> dict[str, bytes]:
    from centerplace.report.page import render_audit_page

    files = [signed_page(render_audit_page(audit)), render_json(audit.to_dict()), unprotected_table(audit).to_csv()]
    return dict(zip(AUDIT_FILES, files, strict=True))


def render_comparison(comparison: Comparison) -> dict[str, bytes]:
    from centerplace.report.page import render_comparison_page

    files = [signed_page(render_comparison_page(comparison)), render_json(comparison.to_dict())]
    return dict(zip(COMPARISON_FILES, files, strict=True))


def render_json(report: dict[str, Any]) -> bytes:
    return indented_json(report) + b"\n"


def signed_page(page: str) -> bytes:
    return page.encode(errors="backslashreplace") + b"<!-- %s -->\n" % SIGNATURE
