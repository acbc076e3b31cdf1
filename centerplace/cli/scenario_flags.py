"""A scenario's keys as flags. A value is written as in the file, or as a list with commas."""

import os
from dataclasses import dataclass
from typing import Annotated, Any

from typer import Option

from centerplace.cli.options import Flags
from centerplace.errors import InputError
from centerplace.files import FILE_ENDINGS

_Several = list[str] | None  # these flags may be repeated
_SELECTORS = ("existing", "forbidden", "candidates", "clients", "ignore")


@dataclass(frozen=True)
class ScenarioFlags(Flags):
    heading = "Scenario (NODES is a,b,core-*, '{role: access}' or a file of names)"

    failures: Annotated[
        int | None, Option("--failures", "-b", metavar="N", help="How many failures to survive; 1 by default.")
    ] = None
    radius: Annotated[str | None, Option(metavar="R", help="In hops, or as 400km or 5ms; 1 hop by default.")] = None
    survive: Annotated[
        _Several, Option(metavar="KINDS", help="What can fail: centers (the default), nodes, links, groups.")
    ] = None
    shortfall: Annotated[
        str | None, Option(metavar="cap|error", help="Give a short client all that it can reach, or refuse.")
    ] = None
    isolated: Annotated[
        str | None, Option(metavar="serve|excuse", help="Whether a client with no link left needs a center.")
    ] = None
    objective: Annotated[
        _Several,
        Option(metavar="NAMES", help="In rank: cost (the default), protected, radius, distance, load, changes."),
    ] = None
    budget: Annotated[str | None, Option(metavar="N", help="Spend at most this.")] = None
    metric: Annotated[str | None, Option(metavar="UNIT", help="What distances are counted in: hops, km or ms.")] = None
    previous: Annotated[
        str | None, Option(metavar="FILE|NAMES", help="Today's centers, to change as little as possible.")
    ] = None
    paths: Annotated[
        str | None, Option(metavar="direct|shortest", help="Whether other nodes may relay a client's path.")
    ] = None
    capacity: Annotated[str | None, Option(metavar="N|ATTRIBUTE", help="The most load that a center carries.")] = None
    load: Annotated[str | None, Option(metavar="N|ATTRIBUTE", help="Each client's load; 1 by default.")] = None
    alternatives: Annotated[int | None, Option(metavar="N", help="Also find so many other placements.")] = None
    tie_break: Annotated[
        bool | None, Option("--tie-break/--no-tie-break", help="Choose well among equal placements; on by default.")
    ] = None
    cost: Annotated[str | None, Option(metavar="ATTRIBUTE", help="What a center costs at each site.")] = None
    weight: Annotated[str | None, Option(metavar="ATTRIBUTE", help="What a client counts for; 1 by default.")] = None
    existing: Annotated[_Several, Option(metavar="NODES", help="Centers that are there already.")] = None
    forbidden: Annotated[_Several, Option(metavar="NODES", help="Nodes that may not host a center.")] = None
    candidates: Annotated[_Several, Option(metavar="NODES", help="The only nodes that may host a center.")] = None
    clients: Annotated[_Several, Option(metavar="NODES", help="The only nodes that need a center.")] = None
    ignore: Annotated[_Several, Option(metavar="NODES", help="Nodes to drop from the topology.")] = None
    critical: Annotated[_Several, Option(metavar="YAML", help="Such as '{nodes: noc, failures: 2}'.")] = None
    groups: Annotated[str | None, Option(metavar="YAML", help="What fails together, such as '{by: site}'.")] = None

    def given(self) -> dict[str, Any]:
        return {key: _value(key, typed) for key, typed in super().given().items()}


def _value(key: str, typed: Any) -> Any:
    if isinstance(typed, list):
        return [item for text in typed for item in _items(key, text)]
    if key == "previous" and not _is_yaml(typed) and not _looks_like_a_file(typed):
        return _items(key, typed)
    return _parsed(key, typed) if isinstance(typed, str) and _is_yaml(typed) else typed


def _items(key: str, text: str) -> list[Any]:
    if key in _SELECTORS and text.lower().endswith(FILE_ENDINGS) and os.path.isfile(text):  # noqa: PTH113
        return [{"file": text}]
    if not _is_yaml(text):
        return [item.strip() for item in text.split(",") if item.strip()]
    value = _parsed(key, text)
    return value if isinstance(value, list) else [value]


def _looks_like_a_file(text: str) -> bool:
    return text == "-" or text.lower().endswith(FILE_ENDINGS) or os.path.exists(text)  # noqa: PTH110 (it never raises)


def _is_yaml(text: str) -> bool:
    """A glob such as `[ab]*` starts like YAML, but does not end like it."""
    text = text.strip()
    return text.startswith("{") or text[:1] + text[-1:] in ("[]", '""')


def _parsed(key: str, text: str) -> Any:
    from centerplace.files.yaml_text import load_yaml

    try:
        return load_yaml(text, key).value
    except InputError as error:
        raise InputError(error.message, f"--{key}") from None
