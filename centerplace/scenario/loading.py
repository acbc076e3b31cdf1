"""Make a `Scenario` from a file, from keywords, or from another one."""

import json
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from centerplace import limits
from centerplace.errors import InputError, LimitError, did_you_mean
from centerplace.files.reading import STANDARD_INPUT, decode, read_bytes, source_name
from centerplace.scenario.keys.solver import Solver
from centerplace.scenario.keys.values import KeyPath, WrongValue
from centerplace.scenario.origin import Origin
from centerplace.scenario.scenario import FORMAT_VERSION, Scenario

_JSON_OBJECT = re.compile(r'\s*\{\s*"')
_PLAIN_WORDS = {
    "missing": "this is missing; add it",
    "dict_type": "give `name: value` pairs",
    "string_type": "give some text",
    "bool_type": "give true or false",
    "bool_parsing": "give true or false",
}


def load_scenario(path: str | Path, overrides: Mapping[str, Any] | None = None) -> Scenario:
    """Read a scenario file, or the scenario in a `report.json`. Paths in it start from its folder.

    `overrides` are keywords as for `scenario_from`, and None among them restores a default. Their paths start
    from the working folder.
    """
    source = source_name(path)
    text, notes = decode(read_bytes(path), source)
    keys, origin = _keys_in(text, source)
    if keys.get("name") is None and path != STANDARD_INPUT:
        keys["name"] = Path(path).stem
    scenario = _validated(keys, replace(origin, notes=tuple(f"{source}: {note}" for note in notes)), Path(path).parent)
    if overrides:
        scenario = changed(scenario, overrides)
    if scenario.topology is None and not (scenario.sweep and scenario.sweep.topology):
        hint = "name a file, or a network such as topohub:sndlib/germany50"
        raise scenario.error((), f"there is no topology in this scenario; under the key topology, {hint}")
    return scenario


def scenario_from(keywords: Mapping[str, Any]) -> Scenario:
    """The scenario with these keys, among which the solver's may stand alone, as in `time_limit=5`."""
    return _overriding({}, keywords, Origin())


def changed(scenario: Scenario, keywords: Mapping[str, Any]) -> Scenario:
    """`scenario` with some keywords replaced. Errors about its other keys still give their file and line."""
    return _overriding(dict(scenario), keywords, scenario._origin)


def _keys_in(text: str, source: str) -> tuple[dict[str, Any], Origin]:
    from centerplace.files.yaml_text import load_yaml

    if (report := _report_in(text)) is not None:
        if report.get("format_version") != FORMAT_VERSION:
            raise InputError("this report is of a version that this release cannot read; upgrade centerplace", source)
        return _migrated(report["scenario"]), Origin(source)
    keys = load_yaml(text, source).value
    if not isinstance(keys, dict):
        raise InputError("a scenario is lines of `key: value`, such as `topology: net.graphml`", source, 1)
    if "topology" not in keys and keys.keys() & {"nodes", "links", "edges"}:
        raise InputError("this is a topology, not a scenario; give it to `centerplace place`", source)
    return keys, Origin(source, text)


def _migrated(keys: dict[str, Any]) -> dict[str, Any]:
    """A report without the key `tie_break` is from before ties were broken, and repeats its centers only without."""
    solver = keys.get("solver")
    return keys | {"solver": {"tie_break": False} | solver} if isinstance(solver, dict) else keys


def _report_in(text: str) -> dict[str, Any] | None:
    """A report can be too large for the YAML parser, and has no lines worth naming."""
    try:
        content = json.loads(text) if _JSON_OBJECT.match(text) else {}
    except (ValueError, RecursionError):
        return None
    return content if isinstance(content.get("scenario"), dict) else None


def _overriding(keys: dict[str, Any], keywords: Mapping[str, Any], origin: Origin) -> Scenario:
    overridden = set(origin.overridden)
    for key, value in sorted(keywords.items(), key=lambda item: item[0] != "solver"):
        if key in Solver.model_fields:
            solver = keys.get("solver") or {}
            keys["solver"] = {**dict(solver), key: value} if isinstance(solver, Mapping | Solver) else solver
            overridden.add(("solver", key))
        elif key in Scenario.model_fields:
            keys[key] = value
            overridden.add((key,))
        else:
            known = [*Scenario.model_fields, *Solver.model_fields]
            raise InputError(f"{key}: unknown key{did_you_mean(key, known) or '; the keys are ' + ', '.join(known)}")
    return _validated(keys, replace(origin, overridden=frozenset(overridden)), Path())


def _validated(keys: dict[str, Any], origin: Origin, folder: Path) -> Scenario:
    try:
        scenario = Scenario.model_validate(keys, context=folder)
    except ValidationError as error:
        problems = [_problem(details) for details in error.errors()]
        raise origin.error(*min(problems, key=lambda problem: origin.line_of(problem[0]) or 0)) from None
    scenario._origin = origin
    try:
        limits.SWEEP_CASES.check(scenario.sweep.case_count if scenario.sweep else 0)
    except LimitError as error:
        raise origin.error(("sweep",), error.message, LimitError) from None
    return scenario


def _problem(details: Any) -> tuple[KeyPath, str]:
    """One of pydantic's findings as a path into the file, and plain words."""
    path, cause = details["loc"], details.get("ctx", {}).get("error")
    if isinstance(cause, WrongValue):
        path, message = (*path, *cause.below), str(cause)
    else:
        message = _PLAIN_WORDS.get(details["type"], details["msg"].lower())
    implied = {"[key]", "named"} if path[:1] == ("groups",) else {"[key]"}  # levels that nobody types
    return tuple(step for step in path if step not in implied), message
