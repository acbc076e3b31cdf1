"""From a file, and perhaps the name of a problem, to the `Problem`."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from centerplace.errors import InputError, did_you_mean
from centerplace.problems import graphs, hgr, orlib, sets
from centerplace.problems.numerals import COMMENT
from centerplace.problems.problem import Problem, check_whole
from centerplace.problems.sets import SetSystem
from centerplace.topology import ReadOptions, Topology, formats, load_topology
from centerplace.topology.content import Content
from centerplace.topology.loading import topology_in
from centerplace.topology.sources import builtin

ON_SETS: dict[str, Callable[..., Problem]] = {
    "set-cover": sets.set_cover,
    "hitting-set": sets.hitting_set,
    "test-set": sets.test_set,
}
ON_GRAPHS: dict[str, Callable[..., Problem]] = {
    "vertex-cover": graphs.vertex_cover,
    "dominating-set": graphs.dominating_set,
    "feedback-edge-set": graphs.feedback_edge_set,
}

_SET_FORMATS = {"hgr": (hgr.read, "hitting-set"), "scp": (orlib.read, "set-cover")}
_PACE_KIND = re.compile(rf"{hgr.PREAMBLE}p\s+([a-z]+)\s", re.IGNORECASE)
_TWO_COUNTS = re.compile(rf"{hgr.PREAMBLE}\d+\s+\d+\s")
_PACE_VERTEX_COVER = ("td", "vc")
_HEAD = 1 << 16  # characters that tell a list of links from an OR-Library file


def read_problem(
    source: str | os.PathLike[str],
    *,
    problem: str | None = None,
    demand: int = 1,
    max_length: int | None = None,
    costs: str | None = None,
    **options: Any,
) -> Problem:
    """Read a problem from an OR-Library file, a PACE file or any topology.

    Args:
        source: A path, "-" for standard input, or a "topohub:" name.
        problem: "set-cover", "hitting-set", "test-set", "vertex-cover", "dominating-set" or "feedback-edge-set".
            If None, the file's format decides.
        demand: How many times everything must be covered.
        max_length: The most edges in a cycle, for "feedback-edge-set" alone.
        costs: The name of an attribute of a topology's nodes or links.
        **options: Those of `load_topology`. `format` may also be "scp" or "hgr".

    Returns:
        A `Problem` to solve or to export.

    Raises:
        InputError: The file cannot be read, or does not suit the problem.
        InfeasibleError: Something cannot be covered `demand` times.
        LimitError: The problem is past a size limit.
    """
    _check_request(problem, demand, max_length)
    found, implied, notes = _read(source, problem, options)
    problem = problem or implied
    if isinstance(found, Topology):
        length = {} if max_length is None else {"max_length": max_length}
        return ON_GRAPHS[problem](found, demand=demand, costs=costs, **length)
    if costs is not None:
        raise InputError("only a topology has attributes to take costs from; leave it out", "costs")
    if problem == "hitting-set" and found.set_costs is not None:
        notes.append("In an OR-Library file the sets are the columns, so a hitting set chooses rows, at 1 each.")
    return replace(ON_SETS[problem](found, demand=demand), notes=tuple(notes))


def _check_request(problem: str | None, demand: int, max_length: int | None) -> None:
    names = [*ON_SETS, *ON_GRAPHS]
    if problem is not None and problem not in names:
        cure = did_you_mean(str(problem), names) or f"; choose from {', '.join(names)}"
        raise InputError(f'there is no "{problem}"{cure}', "problem")
    check_whole("demand", demand, 1)
    if problem == "feedback-edge-set" and max_length is None:
        raise InputError("feedback-edge-set needs the length of the longest cycles, as in --max-length 4", "max_length")
    if problem != "feedback-edge-set" and max_length is not None:
        raise InputError("only feedback-edge-set has one; name that problem, or leave it out", "max_length")


def _read(source: Any, problem: str | None, options: dict[str, Any]) -> tuple[SetSystem | Topology, str, list[str]]:
    """Return what the source holds, the problem that its format implies, and notes on its encoding."""
    named = options.get("format")
    has_graph_options = named not in (None, *_SET_FORMATS) or options.keys() - {"format", "encoding"}
    if has_graph_options or str(source).startswith(builtin.PREFIX):
        _require_kind(problem, ON_GRAPHS, "a graph", source)
        return load_topology(source, **options), "dominating-set", []
    content = Content.of(source, ReadOptions(encoding=options.get("encoding")))  # once, as it may be a pipe
    if set_format := named or _set_format(content, problem):
        _require_kind(problem, ON_SETS, "a collection of sets", content.source)
        read, implied = _SET_FORMATS[set_format]
        return read(content), implied, content.notes
    _require_kind(problem, ON_GRAPHS, "neither an OR-Library nor a PACE hitting set file", content.source)
    implied = "vertex-cover" if _pace_kind(content) in _PACE_VERTEX_COVER else "dominating-set"
    return topology_in(content), implied, []


def _require_kind(problem: str | None, problems: dict[str, Any], kind: str, source: object) -> None:
    if problem is not None and problem not in problems:
        raise InputError(f"this is {kind}, so {problem} does not apply; choose from {', '.join(problems)}", source)


def _pace_kind(content: Content) -> str | None:
    header = None if content.is_workbook else _PACE_KIND.match(content.text)
    return header[1].lower() if header else None


def _set_format(content: Content, problem: str | None) -> str | None:
    if content.is_workbook:
        return None
    if kind := _pace_kind(content):
        return "hgr" if kind == "hs" else None
    if content.suffix == ".hgr":
        return "hgr"
    if problem in ON_GRAPHS or not _TWO_COUNTS.match(content.text):
        return None
    return "scp" if problem or _is_orlib(content) else None


def _is_orlib(content: Content) -> bool:
    """A list of links starts with two numbers too, but then has as many on every line."""
    if any(content.suffix in known.suffixes.split() for known in formats.FORMATS):
        return False
    lines = [line.split() for line in re.sub(f"(?m)^{COMMENT}", "", content.text[:_HEAD]).splitlines()]
    widths = [len(words) for words in lines[: -1 if len(content.text) > _HEAD else None] if words]
    is_named_so = content.path is not None and content.path.name.lower().startswith("scp")
    if set(widths) in ({2}, {3}) and not is_named_so:
        return False
    if widths[:1] == [2] and max(widths) > 2:
        return True  # even if damaged, so that the error speaks of the right format
    try:
        orlib.read(content)
    except InputError:
        return False
    return True
