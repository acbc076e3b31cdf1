"""A topology in a few figures, for a planner to check against the network that they know."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from centerplace.errors import counted, listed
from centerplace.topology.model import Topology, take
from centerplace.topology.normalize.coordinates import axes_of, coordinates_of
from centerplace.topology.normalize.roles import full_masks

_FAILURES = (1, 2, 3)


def describe(topology: Topology) -> dict[str, Any]:
    """Return the figures as JSON values. `short` counts, by failures, the nodes with too few neighbours."""
    degrees = topology.degrees
    clients, candidates = full_masks(topology)
    return {
        "format_version": 1,
        "source": topology.source,
        "format": topology.format,
        "nodes": topology.node_count,
        "links": topology.link_count,
        "parallel_links": len(topology.links) - topology.link_count,
        "degrees": {"min": int(degrees.min()), "median": float(np.median(degrees)), "max": int(degrees.max())},
        "busiest": topology.names[int(degrees.argmax())],
        "components": int(topology.components.max()) + 1,
        "node_attributes": list(topology.node_attributes),
        "link_attributes": list(topology.link_attributes),
        "short": {str(failures): int(np.count_nonzero(degrees < failures)) for failures in _FAILURES},
        "names": list(topology.names),
        "notes": list(topology.notes),
        "kind": topology.kind,
        "clients": int(clients.sum()),
        "candidates": int(candidates.sum()),
        "aliases": dict(topology.aliases),
    } | _figures_of_kind(topology)


def _figures_of_kind(topology: Topology) -> dict[str, Any]:
    """Return the keys that only distances or points have. Their `short` counts clients with too few candidates."""
    if topology.kind == "network":
        return {}
    clients, candidates = full_masks(topology)
    if (pairs := topology.pairs) is None:
        ranges = _ranges(dict(zip(axes_of(topology), coordinates_of(topology).T, strict=True)))
        figures: dict[str, Any] = {"coordinates": ranges, "km_per_unit": topology.km_per_unit}
        choices = np.full(int(clients.sum()), candidates.sum())
    else:
        apart = pairs.links >= 0
        figures = {
            "pairs": len(pairs),
            "values": _ranges(pairs.values),
            "only_clients": take(topology.names, clients & ~candidates),
            "only_candidates": take(topology.names, candidates & ~clients),
        }
        choices = (np.bincount(pairs.clients[apart], minlength=topology.node_count) + candidates)[clients]
    return figures | {"short": {str(failures): int(np.count_nonzero(choices <= failures)) for failures in _FAILURES}}


def _ranges(columns: Mapping[str, NDArray[np.float64]]) -> dict[str, dict[str, float]]:
    given = {name: column[~np.isnan(column)] for name, column in columns.items()}
    return {name: {"min": float(each.min()), "max": float(each.max())} for name, each in given.items() if len(each)}


def render_description(description: dict[str, Any]) -> str:
    """Return the figures of `describe` as text for a terminal."""
    is_network = description["kind"] == "network"
    rows = _network_rows(description) if is_network else _direct_rows(description)
    lines = [f"{description['source']} ({description['format']})"]
    lines += [f"  {heading:<17}{text}" for heading, text in rows.items()]
    if any(description["short"].values()):
        lines.append(
            "A short node has fewer than b neighbours, so centers within one hop cannot outlast b failures."
            if is_network
            else "A short client has a distance to at most b candidates, so at no radius can it outlast b failures."
        )
    return "\n".join(lines)


def _direct_rows(description: dict[str, Any]) -> dict[str, str]:
    names = f"{description['nodes']:,} ({listed(description['names'], 5)})"
    if description["kind"] == "points":
        rows = {"Points": names, "Coordinates": _rendered_ranges(description["coordinates"])}
        if description["km_per_unit"]:
            rows["Unit"] = f"{description['km_per_unit']:g} km"
    else:
        rows = {
            "Nodes": names,
            "Clients": f"{description['clients']:,}",
            "Candidates": f"{description['candidates']:,}",
            "Distances": counted(description["pairs"], "ordered pair"),
            "Values": _rendered_ranges(description["values"]) or "none",
        }
    return rows | {
        "Node attributes": listed(description["node_attributes"], 12) or "none",
        "Short clients": _rendered_short(description),
    }


def _rendered_ranges(ranges: dict[str, dict[str, float]]) -> str:
    return listed([f"{name} {ends['min']:,.8g} to {ends['max']:,.8g}" for name, ends in ranges.items()], 4)


def _rendered_short(description: dict[str, Any]) -> str:
    return ", ".join(f"{count:,} at b = {failures}" for failures, count in description["short"].items())


def _network_rows(description: dict[str, Any]) -> dict[str, str]:
    degrees, parallel = description["degrees"], description["parallel_links"]
    return {
        "Nodes": f"{description['nodes']:,} ({listed(description['names'], 5)})",
        "Links": f"{description['links']:,}" + (f", and {counted(parallel, 'parallel link')}" if parallel else ""),
        "Degrees": f"{degrees['min']:,} to {degrees['max']:,} ({description['busiest']}), median {degrees['median']:g}",
        "Components": f"{description['components']:,}",
        "Node attributes": listed(description["node_attributes"], 12) or "none",
        "Link attributes": listed(description["link_attributes"], 12) or "none",
        "Short nodes": _rendered_short(description),
    }
