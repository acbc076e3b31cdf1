"""The cases of a sweep side by side. A case is a mapping of its `folder`, `settings`, `report` and `error`."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from centerplace.errors import counted
from centerplace.report.rendering import signed_page
from centerplace.report.scores import amount, percent
from centerplace.report.statements import MOST_NAMES, Line
from centerplace.report.tables import Table

SWEEP_FILES = ("summary.html", "summary.csv")
NOT_RUN = "not run"  # the error of a case that the sweep has not reached
_SHOWN_OTHERWISE = ("cost", "protected", "distance", "radius")

Cases = Sequence[Mapping[str, Any]]


def render_sweep(name: str, cases: Cases) -> dict[str, bytes]:
    from centerplace.report.page import render_sweep_page

    page = render_sweep_page(name, [dict(case) for case in cases])
    return dict(zip(SWEEP_FILES, [signed_page(page), summary_table(cases).to_csv()], strict=True))


def summary_table(cases: Cases) -> Table:
    reports = [case["report"] or {} for case in cases]

    def values(key: str) -> list[Any]:
        return [report.get(key) for report in reports]

    def counts(key: str) -> list[int | None]:
        return [len(report.get(key, ())) if report else None for report in reports]

    def of_first(key: str) -> list[Any]:
        return [report.get("objectives", [{}])[0].get(key) for report in reports]

    def distances(key: str) -> list[Any]:
        return [report.get("distances", {}).get(key) for report in reports]

    return Table.of(
        folder=[case["folder"] for case in cases],
        **{key: [setting_cell(case["settings"][key]) for case in cases] for key in cases[0]["settings"]},
        status=list(map(_status, cases)),
        centers=counts("centers"),
        cost=values("cost"),
        lower_bound=values("lower_bound"),
        gap=values("gap"),
        short_clients=counts("shortfall"),
        left_out=counts("left_out"),
        protected=values("protected"),
        protected_bound=values("protected_bound"),
        error=[case["error"] for case in cases],
        first_objective=of_first("name"),
        value=of_first("value"),
        bound=of_first("bound"),
        mean_distance=distances("mean"),
        worst_distance=distances("worst"),
        worst_after_failures=distances("worst_after_failures"),
        distance_unit=distances("unit"),
    )


def overview(cases: Cases) -> list[list[str]]:
    """A heading and a row for each case with a report, without the columns that would say nothing."""
    done = [case for case in cases if case["report"]]
    reports = [case["report"] for case in done]
    columns = {"case": [case["folder"] for case in done], "centers": [f"{len(each['centers']):,}" for each in reports]}
    if any(report["cost"] != len(report["centers"]) for report in reports):
        columns["cost"] = [f"{report['cost']:,}" for report in reports]
    if any("protected" in report for report in reports):
        columns["protected"] = [f"{each['protected']:,}" if "protected" in each else "all" for each in reports]
    columns |= _score_columns(reports)
    for heading, key in (("short", "shortfall"), ("left out", "left_out")):
        if any(report.get(key) for report in reports):
            columns[heading] = [f"{len(report.get(key, ())):,}" for report in reports]
    columns["proof"] = [_proof(report) + ", interrupted" * report["interrupted"] for report in reports]
    return [list(columns), *map(list, zip(*columns.values(), strict=True))] if done else []


def _score_columns(reports: Sequence[Mapping[str, Any]]) -> dict[str, list[str]]:
    """Return the distances, and a column for each objective that no other column shows."""
    columns = {}
    for heading, key in (("mean", "mean"), ("worst after failures", "worst_after_failures")):
        figures = [(each.get("distances", {}).get(key), each.get("distances", {}).get("unit")) for each in reports]
        columns[heading] = ["" if value is None else amount(value, unit) for value, unit in figures]
    scores = [{score["name"]: score["value"] for score in report.get("objectives", ())} for report in reports]
    for name in dict.fromkeys(name for each in scores for name in each if name not in _SHOWN_OTHERWISE):
        columns[name] = [amount(each[name], None) if name in each else "" for each in scores]
    return {heading: cells for heading, cells in columns.items() if any(cells)}


def common_lines(cases: Cases) -> list[Line]:
    """What holds across the cases: the sites that all of them use, and the notes that any of them has."""
    reports = [case["report"] for case in cases if case["report"]]
    lines = [Line("Note", note) for note in dict.fromkeys(note for report in reports for note in report["notes"])]
    if len(reports) > 1 and "topology" not in cases[0]["settings"]:
        shared = set.intersection(*(set(report["centers"]) for report in reports))
        names = [name for name in reports[0]["centers"] if name in shared]
        text = f"Every plan uses {counted(len(names), 'site')}:" if names else "No site is in every plan."
        lines.insert(0, Line("Shared", text, names[:MOST_NAMES], len(names[MOST_NAMES:])))
    return lines


def _status(case: Mapping[str, Any]) -> str:
    return case["report"]["status"] if case["report"] else NOT_RUN if case["error"] == NOT_RUN else "failed"


def _proof(report: Mapping[str, Any]) -> str:
    if report["status"] == "optimal":
        return "optimal"
    if "protected" in report:
        return f"at most {report['protected_bound']:,} can be protected"
    return f"gap {percent(report['gap'])}"


def setting_cell(setting: Any) -> Any:
    """Return a swept setting as one number or text."""
    if isinstance(setting, dict):
        given = {key: value for key, value in setting.items() if value not in (None, {})}
        only = next(iter(given.values())) if list(given) in (["default"], ["attribute"]) else None
        return setting.get("path") or (json.dumps(given, ensure_ascii=False)[:200] if only is None else only)
    if isinstance(setting, list):
        return ", ".join(setting)[:200]
    return setting
