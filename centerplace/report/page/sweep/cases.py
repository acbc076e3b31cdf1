"""One case of a sweep, and the words for its settings."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any

from centerplace.errors import counted
from centerplace.report.page.opening import without_ending
from centerplace.report.sweep_summary import setting_cell


@dataclass(frozen=True)
class Case:
    folder: str
    settings: Mapping[str, Any]  # those that are swept
    report: Mapping[str, Any]  # the JSON report; empty if the case failed
    error: str | None
    with_short_names: frozenset[str] = frozenset()  # the keys whose files are told apart without their folders

    def setting(self, key: str) -> str:
        """A setting's value as text, whether it is swept or not."""
        scenario = self.report.get("scenario", {})
        value = {**scenario, **scenario.get("solver", {}), **self.settings}.get(key)
        if key == "radius" and isinstance(value, int):
            return counted(value, "hop")
        if key == "radius" and isinstance(value, Mapping):
            return f"{value['max']} {value.get('unit') or value.get('attribute') or ''}".strip()
        if key == "topology" and isinstance(value, Mapping) and not value.get("path"):
            return f"inline, {counted(len(value.get('links') or ()), 'link')}"
        if key in ("topology", "previous") and not isinstance(value, list):  # two files may have one name
            name = without_ending(PurePath(setting_cell(value)).name)
            return name if key in self.with_short_names else str(setting_cell(value))
        return str(setting_cell(value))

    @property
    def label(self) -> str:
        return label_of(self, self.settings) or self.folder


def cases_from(cases: Sequence[Mapping[str, Any]]) -> list[Case]:
    """Return the cases, which name files without their folders wherever that leaves the names distinct."""
    plain = [Case(case["folder"], case["settings"], case["report"] or {}, case["error"]) for case in cases]
    keys = frozenset(plain[0].settings)
    short = [replace(case, with_short_names=keys) for case in plain]
    distinct = (key for key in keys if len({c.setting(key) for c in plain}) == len({c.setting(key) for c in short}))
    keys = frozenset(distinct)
    return [replace(case, with_short_names=keys) for case in plain]


def label_of(case: Case, keys: Iterable[str]) -> str:
    """These settings of a case, as in `failures 1, radius 2 hops`."""
    return ", ".join(case.setting(key) if key == "topology" else f"{key} {case.setting(key)}" for key in keys)
