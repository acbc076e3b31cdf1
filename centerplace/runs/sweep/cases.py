"""The cases of a sweep, and what becomes of each."""

import itertools
import json
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

from centerplace.errors import CenterplaceError
from centerplace.report.sweep_summary import NOT_RUN, setting_cell
from centerplace.scenario.loading import changed
from centerplace.scenario.scenario import Scenario
from centerplace.topology.sources.builtin import PREFIX

_LONGEST_VALUE = 30


@dataclass(frozen=True)
class Case:
    folder: str
    settings: dict[str, Any]  # the swept keys, as a report spells them
    scenario: Scenario


@dataclass(frozen=True, repr=False)
class Outcome:
    """A case's JSON report, or else its error. It has neither if the sweep stopped before it."""

    folder: str
    settings: dict[str, Any]
    report: dict[str, Any] | None = None
    error: CenterplaceError | None = None
    reused: bool = False  # from an earlier sweep with the same inputs

    @property
    def is_done(self) -> bool:
        """Whether it has a report, from a run that was not cut short."""
        return self.report is not None and not self.report["interrupted"]

    def to_dict(self) -> dict[str, Any]:
        error = None if self.report else str(self.error or NOT_RUN)
        return {"folder": self.folder, "settings": self.settings, "report": self.report, "error": error}

    def __repr__(self) -> str:
        result = f"cost {self.report['cost']:,}, {self.report['status']}" if self.report else self.to_dict()["error"]
        return f"<Outcome of {self.folder}: {result}>"


def narrowed(scenario: Scenario, fixed: Iterable[str]) -> Scenario:
    """`scenario` without sweeping the keys that options have `fixed`. Its `sweep` is None if that leaves nothing."""
    if scenario.sweep is None:
        return scenario
    swept = {key: values for key, values in scenario.sweep if values and key not in fixed}
    return changed(scenario, {"sweep": swept or None})


def cases_of(scenario: Scenario) -> list[Case]:
    spelled, base = scenario.to_dict()["sweep"], changed(scenario, {"sweep": None})
    axes = {key: _choices(key, values, spelled[key]) for key, values in scenario.sweep or () if values}
    cases = []
    for choices in itertools.product(*axes.values()):
        parts, values, settings = (dict(zip(axes, column, strict=True)) for column in zip(*choices, strict=True))
        cases.append(Case("_".join(parts.values()), settings, changed(base, values)))
    return cases


def _choices(key: str, values: tuple[Any, ...], spelled: list[Any]) -> list[tuple[str, Any, Any]]:
    """Each distinct value, with its part of a folder's name and its spelling."""
    distinct = {json.dumps(setting): (value, setting) for value, setting in zip(values, spelled, strict=True)}
    seen: Counter[str] = Counter()
    choices = []
    for value, setting in distinct.values():
        label = _label(key, value, setting)
        label = re.sub(r"[^\w.]+|_", "-", label.replace(" ", ""), flags=re.ASCII)[:_LONGEST_VALUE].strip(".-")
        seen[label.lower()] += 1  # some file systems ignore case
        choices.append(
            (f"{key}-{label}" + (f"+{seen[label.lower()]}" if seen[label.lower()] > 1 else ""), value, setting)
        )
    return choices


def _label(key: str, value: Any, setting: Any) -> str:
    if key == "radius":
        return str(setting if value.in_hops else value)
    if key == "topology" or (key == "previous" and isinstance(setting, str)):
        return _topology_label(setting)
    return str(setting_cell(setting))


def _topology_label(source: Any) -> str:
    path = source if isinstance(source, str) else source.get("path", "inline")
    if path.startswith(PREFIX):
        return path.partition("/")[2]
    return PurePath(path).name.split(".")[0]
