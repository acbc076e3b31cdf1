"""Warnings about a topology that was read correctly, but could still give a misleading placement."""

import re
import unicodedata
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from centerplace.errors import counted, listed
from centerplace.topology.model import Topology

_MANAGEMENT = re.compile(r"mgmt|management|console|(?<![a-z])(oob|mgt|ipmi)", re.IGNORECASE)
_PLACEHOLDERS = frozenset(
    spelling
    for word in ("n/a", "tbd", "tba", "tbc", "unknown", "none", "null", "nan", "spare", "unused", "?", "??", "???")
    for spelling in (word, word.upper(), word.title())
)
_BUSIEST = 1000  # only this many nodes, those with the most links, are checked for a management switch's name
_NEARLY_COMPLETE = 0.8  # share of all possible pairs; cabled networks are far sparser
_FEW_MEASUREMENTS = 1 / 3  # of what the median client has
_LEAST_MEASURED_PAIRS = 6  # a triangle or a square of links is complete by accident
_NOT_SITES = (
    ("Internal", 0, "marked as belonging to other networks"),
    ("hyperedge", 1, "marked as junctions of links, not sites"),
    ("type", "Seacable Waypoint", "on the route of a sea cable, not at sites"),
)


def warnings_for(topology: Topology) -> list[str]:
    """Return the warnings, as notes. Those about wiring apply only to a network."""
    checks = [_components, _lookalikes, _placeholders, _not_sites, _management]
    if topology.kind != "network":
        checks = [_lookalikes, _few_measurements]
    return [note for check in checks for note in check(topology)]


def _few_measurements(topology: Topology) -> Iterator[str]:
    """In a table that is mostly filled in, a client with many gaps can decide the whole answer."""
    if topology.pairs is None or not len(topology.pairs):
        return
    counts, sites = np.bincount(topology.pairs.clients), len(np.unique(topology.pairs.sites))
    usual = float(np.median(counts[counts > 0]))
    sparse = np.flatnonzero((counts > 0) & (counts < _FEW_MEASUREMENTS * usual)).tolist()
    if sparse and usual >= sites / 2:
        names = listed([f"{topology.names[node]} ({counts[node]:,})" for node in sparse])
        yield f"Most clients have {usual:,.0f} distances, and an empty cell is out of reach. These have few: {names}."


def relay_warning(rows: NDArray[np.int32], node_count: int) -> list[str]:
    """Warn if a list has a row for nearly every pair of nodes, or of origins and destinations, as measurements do."""
    if len(rows) < _LEAST_MEASURED_PAIRS:
        return []
    origins, destinations = np.zeros((2, node_count), bool)
    origins[rows[:, 0]] = destinations[rows[:, 1]] = True
    sides = int(origins.sum()), int(destinations.sum())
    linked, shared = int((origins | destinations).sum()), int((origins & destinations).sum())
    # Among `shared` nodes each pair would be counted twice, and each node once with itself.
    possible = sides[0] * sides[1] - shared * (shared + 1) // 2
    if min(sides) < 2 or linked < 3 or len(rows) < _NEARLY_COMPLETE * possible:
        return []
    pairs = len(np.unique(np.sort(rows[rows[:, 0] != rows[:, 1]], axis=1), axis=0))
    if pairs < _NEARLY_COMPLETE * possible:
        return []
    return [
        f"It lists {pairs:,} of the {possible:,} possible pairs, as a table of measured distances does, but paths will "
        "be relayed through third nodes. To use each distance as it is, set paths: direct (--paths direct)."
    ]


def _components(topology: Topology) -> Iterator[str]:
    sizes = np.bincount(topology.components)
    if len(sizes) > 1:
        outside = np.flatnonzero(topology.components != sizes.argmax())
        yield (
            f"The network has {len(sizes):,} separate components, and each needs its own centers. "
            f"Outside the largest: {_named(topology, outside)}."
        )
        if len(alone := np.flatnonzero(sizes[topology.components] == 1)):
            yield f"Kept {counted(len(alone), 'isolated node')}: {_named(topology, alone)}."


def _lookalikes(topology: Topology) -> Iterator[str]:
    joined = "\0".join(topology.names)  # one pass over one text is far quicker than one for each name
    folded = "".join(unicodedata.normalize("NFKC", joined).casefold().replace("\u200b", "").split())
    folded = folded.replace(".\0", "\0").removesuffix(".")
    if folded == joined or len(set(keys := folded.split("\0"))) == len(keys) or len(keys) != topology.node_count:
        return
    alike: dict[str, list[str]] = {}
    for key, name in zip(keys, topology.names, strict=True):
        alike.setdefault(key, []).append(f'"{name}"')
    groups = [" and ".join(names[:4]) for names in alike.values() if len(names) > 1]
    yield f"Names that differ only in case or spacing, or by a final dot, are separate nodes: {listed(groups, 4)}."


def _placeholders(topology: Topology) -> Iterator[str]:
    if found := sorted(_PLACEHOLDERS.intersection(topology.names)):
        yield (
            f"Kept {counted(len(found), 'node')} named like a missing value: {listed(found)}. One that stands for no "
            "real node joins its neighbours falsely; drop it with ignore in a scenario."
        )


def _not_sites(topology: Topology) -> Iterator[str]:
    for attribute, mark, meaning in _NOT_SITES:
        marked = np.flatnonzero([value == mark for value in topology.node_attributes.get(attribute, ())])
        if len(marked):
            yield (
                f"Kept {counted(len(marked), 'node')} {meaning}: {_named(topology, marked)}. "
                f"To put no center there, set forbidden: {{{attribute}: {mark}}} in a scenario."
            )


def _management(topology: Topology) -> Iterator[str]:
    others = topology.node_count - 1
    rows = np.add(*(np.bincount(ends, minlength=others + 1) for ends in topology.links.T))
    busiest = np.argsort(-rows, kind="stable")[:_BUSIEST].tolist()
    hubs = {node for node in busiest if rows[node] >= 3 and _MANAGEMENT.search(topology.names[node])}
    if others >= 5 and rows.max() >= 0.8 * others:
        degrees = topology.degrees
        if degrees.sum() > 2 * degrees.max():  # a plain star has no other network to distort
            hubs.update(np.flatnonzero(degrees >= max(0.8 * others, 1.5 * float(np.median(degrees)))).tolist())
    if hubs:
        yield (
            f"Named or wired like a management switch: {_named(topology, np.array(sorted(hubs)))}. One that carries "
            "no service traffic makes its neighbours look close; drop it with ignore in a scenario."
        )


def _named(topology: Topology, nodes: np.ndarray) -> str:
    return listed([topology.names[node] for node in nodes.tolist()], 5)
