"""What a sweep's chart can plot: the settings that can run across, and the figures that can run up."""

import re
from collections.abc import Mapping, Sequence
from typing import Any
from urllib.parse import quote

from centerplace.errors import counted, listed
from centerplace.report.page.sweep.cases import Case
from centerplace.report.scores import words_for

_DISTANCES = {
    "mean": "mean distance",
    "worst": "worst distance",
    "worst_after_failures": "worst distance after failures",
}
_QUANTITY = re.compile(r"(\d+(?:\.\d+)?) ?(\D*?)s?")  # a number and its unit, if any
_MOST_NAMES = 20

_Measure = tuple[str, str | None]  # a label and a unit
_Figures = dict[_Measure, tuple[float, float | None]]  # each measure's value, and any bound that is proved on it


def chart_of(plans: Sequence[Case]) -> dict[str, Any]:
    """Return the data of the page's script. The first setting and the first measure are plotted at the start."""
    figures = [_figures(plan.report) for plan in plans]
    measures = list(dict.fromkeys(measure for each in figures for measure in each))
    measures.sort(key=lambda measure: -sum(measure in each for each in figures))
    keys = list(dict.fromkeys(key for plan in plans for key in plan.settings)) or ["failures"]
    keys.sort(key=lambda key: -len({plan.setting(key) for plan in plans}))
    return {
        "settings": [_setting(key, plans) for key in keys],
        "measures": [_measure(measure, figures) for measure in measures],
        "cases": list(map(_case, plans)),
    }


def _figures(report: Mapping[str, Any]) -> _Figures:
    """The scores come first. A cost that only counts centers is called that."""
    count, distances = len(report["centers"]), report.get("distances", {})
    figures: _Figures = {}
    for score in report.get("objectives", ()):
        is_count = score["unit"] == "centers" and score["value"] == count == report["cost"] and score["name"] == "cost"
        measure = ("centers", None) if is_count else (words_for(score["name"]).label, score["unit"])
        figures[measure] = score["value"], score["bound"]
    figures.setdefault(("centers", None), (count, None))
    if report["scenario"].get("cost"):
        figures.setdefault(("cost", None), (report["cost"], None))
    for key, label in _DISTANCES.items():
        if distances.get(key) is not None:
            figures.setdefault((label, distances["unit"]), (distances[key], None))
    if worst := [center["worst"] for center in report.get("loads", ()) if center["worst"] is not None]:
        figures.setdefault(("worst load", None), (max(worst), None))
    figures.setdefault(("short clients", None), (len(report["shortfall"]), None))
    return figures


def _measure(measure: _Measure, figures: Sequence[_Figures]) -> dict[str, Any]:
    label, unit = measure
    values, bounds = zip(*(each.get(measure, (None, None)) for each in figures), strict=True)
    title = label.replace("distance", "latency" if unit == "ms" else "distance").capitalize()
    return {"title": f"{title} ({unit})" if unit else title, "values": values, "bounds": bounds}


def _setting(key: str, plans: Sequence[Case]) -> dict[str, Any]:
    """`numbers` are given if all the values are quantities of one unit, and so have a scale."""
    texts = [plan.setting(key) for plan in plans]
    found = [match for text in texts if (match := _QUANTITY.fullmatch(text))]
    has_scale = len(found) == len(texts) and len({match[2] for match in found}) == 1
    title = key.replace("_", " ")
    if key == "budget" and not any(plan.report["scenario"].get("cost") for plan in plans):
        title = "budget (new centers)"
    numbers = [float(match[1]) for match in found] if has_scale else None
    return {"key": key, "title": title, "texts": texts, "numbers": numbers}


def _case(plan: Case) -> dict[str, Any]:
    centers = plan.report["centers"]
    scores = plan.report.get("objectives", ())
    return {
        "label": plan.label,
        "href": report_address(plan),
        "centers": f"{counted(len(centers), 'center')}: {listed(centers, _MOST_NAMES)}" if centers else "No centers",
        "merit": [-each["value"] if words_for(each["name"]).maximised else each["value"] for each in scores][:1],
    }


def report_address(case: Case) -> str:
    return f"./{quote(case.folder)}/report.html"
