"""The types of the keywords that `place`, `verify` and `run` take. `place` describes each."""

from collections.abc import Hashable, Iterable, Mapping
from os import PathLike
from typing import Any, Literal, TypedDict

Nodes = Hashable | Mapping[str, Any] | Iterable[Hashable | Mapping[str, Any]]  # names, globs, attribute values, files
Amounts = float | str | Mapping[str, Any]  # one number, an attribute's name, or {attribute, default, nodes}


class Keywords(TypedDict, total=False):
    """A scenario's keys, with the solver's standing alone. None stands for a key's default."""

    name: str | None
    failures: int | None
    radius: int | str | Mapping[str, Any] | None
    paths: Literal["direct", "shortest"] | None
    survive: str | Iterable[str] | None
    groups: Mapping[str, Any] | None
    shortfall: Literal["cap", "error"] | None
    isolated: Literal["serve", "excuse"] | None
    critical: Mapping[str, Any] | Iterable[Mapping[str, Any]] | None
    clients: Nodes
    candidates: Nodes
    existing: Nodes
    forbidden: Nodes
    ignore: Nodes
    cost: Amounts | None
    weight: Amounts | None
    capacity: Amounts | None
    load: Amounts | None
    objective: str | Iterable[str] | None
    budget: float | None
    metric: str | Mapping[str, Any] | None
    previous: str | PathLike[str] | Iterable[Hashable] | None
    alternatives: int | None
    method: str | None
    time_limit: float | None
    seed: int | None
    threads: int | None
    iterations: int | None
    gamma: float | None
    variant: str | None
    tie_break: bool | None
    solver: Mapping[str, Any] | None
    format_version: int | None


class RunKeywords(Keywords, total=False):
    """What only `run` takes besides."""

    topology: Any
    sweep: Mapping[str, Any] | None
