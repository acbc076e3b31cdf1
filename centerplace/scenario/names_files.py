"""Selectors and `previous` given as files: lists of names, or more points for a topology of points."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from centerplace.errors import InputError, counted, did_you_mean, listed
from centerplace.files.controls import spelled
from centerplace.files.reading import read_bytes
from centerplace.numeric import Integers, Mask
from centerplace.scenario.centers_file import read_centers, read_names
from centerplace.scenario.keys.selectors import FileItem, Names
from centerplace.scenario.scenario import Scenario
from centerplace.topology import Topology, load_topology

_ADDING_POINTS = ("clients", "candidates", "existing")  # the keys whose files may bring points of their own
_COORDINATES, _PEEK = re.compile(rb"(?i)\b(lat|latitude|coordinates|x\W+y)\b"), 2000


def names_with_files(scenario: Scenario, topology: Topology) -> Names:
    """Read every file that a selector names. Points in them that the topology lacks are added to it."""
    if FileItem.KEY in topology.node_attributes:
        return Names(topology)
    picked: dict[str, Integers] = {}
    for key, path in _selector_files(scenario):
        if topology.kind == "points" and key in _ADDING_POINTS and (more := _points_in(path, scenario)):
            topology, picked[path] = _joined(topology, more, key)
    for _, path in _selector_files(scenario):
        if path not in picked:
            known = known_names(topology)
            picked[path] = np.array([known[name] for name in read_centers(path, known)], int)
    return Names(topology, picked)


def known_names(topology: Topology) -> dict[str, int]:
    """Return each node's number by its name, by any alias, and as our tables spell out its control characters."""
    index = topology.index
    others = {alias: index[name] for alias, name in topology.aliases.items()}
    if not "".join(index).isprintable():
        others |= {spelled(name): number for name, number in index.items()}
    return others | index if others else index


def previous_centers(scenario: Scenario, names: Names, kept: Mask) -> tuple[Scenario, Mask | None, list[str]]:
    """Return the scenario with `previous` as a list of names, their mask, and a note on those that are gone.

    The names are spelled out because the file may be the very report that this run replaces.
    """
    if scenario.previous is None:
        return scenario, None, []
    nodes = scenario.previous
    if isinstance(nodes, str):
        known = known_names(names.topology)
        nodes = [names.topology.names[known[name]] if name in known else name for name in read_names(nodes, known)]
    previous, gone = np.zeros(len(kept), bool), []
    for node in nodes:
        number = names.find(node)
        if number is None or not kept[number]:
            gone.append(str(node))
        else:
            previous[number] = True
    hint = did_you_mean(gone[0], names.topology.names) if len(gone) == 1 and names.find(gone[0]) is None else ""
    notes = [f"The network no longer has {counted(len(gone), 'previous center')}: {listed(gone)}{hint or '.'}"] * bool(
        gone
    )
    return scenario.model_copy(update={"previous": tuple(nodes)}), previous[kept], notes


def files_of(scenario: Scenario) -> list[str]:
    """Return the paths that the scenario's selectors name."""
    return [path for _, path in _selector_files(scenario)]


def _selector_files(scenario: Scenario) -> Iterator[tuple[str, str]]:
    keys = (*_ADDING_POINTS, "forbidden", "ignore")
    selectors = [(key, getattr(scenario, key) or ()) for key in keys]
    selectors += [("critical", critical.nodes) for critical in scenario.critical]
    selectors += [("groups", members.nodes) for members in (scenario.groups.named.values() if scenario.groups else ())]
    for key, selector in selectors:
        yield from ((key, path) for item in selector if isinstance(item, FileItem) for path in item.paths)


def _points_in(path: str, scenario: Scenario) -> Topology | None:
    """Return the file's points, or None if it holds only names."""
    shared = {key: getattr(scenario.topology, key, None) for key in ("length_unit", "decimal")}
    try:
        found = load_topology(path, **{key: value for key, value in shared.items() if value})
    except InputError:
        if _COORDINATES.search(read_bytes(path)[:_PEEK]):  # then the error is about the points
            raise
        return None
    return found if found.kind == "points" else None


def _joined(topology: Topology, more: Topology, key: str) -> tuple[Topology, Integers]:
    """Add points that are clients, or else candidates, and nothing besides."""
    from centerplace.topology.tables.points import join_points

    joined, numbers = join_points(topology, more)
    roles = {}
    for role in ("clients", "candidates"):
        mask, before = np.zeros(joined.node_count, bool), getattr(topology, role)
        mask[: topology.node_count] = True if before is None else before
        mask[numbers] |= key == role
        roles[role] = mask
    return replace(joined, clients=roles["clients"], candidates=roles["candidates"]), numbers
