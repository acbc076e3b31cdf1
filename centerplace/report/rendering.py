"""The files of a placement and of an audit, as bytes. Nothing here touches the disk."""

import json
from collections.abc import Iterable
from typing import Any

from centerplace.audit.result import Audit
from centerplace.planning.placement import Placement
from centerplace.report.exports import render_export
from centerplace.report.signature import SIGNATURE
from centerplace.report.tables import centers_table, coverage_table, failover_table, unprotected_table

AUDIT_FILES = ("audit.json", "unprotected.csv")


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
    return dict(zip(AUDIT_FILES, [render_json(audit.to_dict()), unprotected_table(audit).to_csv()], strict=True))


def render_json(report: dict[str, Any]) -> bytes:
    return json.dumps(report, indent=2, allow_nan=False).encode() + b"\n"


def signed_page(page: str) -> bytes:
    return page.encode(errors="backslashreplace") + b"<!-- %s -->\n" % SIGNATURE
