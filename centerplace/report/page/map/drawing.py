"""All that the map and its what-if need to know of some placements, as plain data for the page's script."""

import itertools
import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from centerplace.audit.failures import Cuts, Numbering
from centerplace.audit.result import Audit
from centerplace.errors import counted
from centerplace.limits import DRAWN_LINKS, DRAWN_NODES
from centerplace.numeric import Integers, Mask, plain_numbers
from centerplace.report.page.map.loads import loads_of
from centerplace.report.page.map.outlines import outlines_around
from centerplace.report.page.map.positions import Positions, positions_of
from centerplace.report.page.map.shown import Shown, shown_of
from centerplace.topology.model import Topology

_CAPTIONS = {
    "geographic": "The area is too small to show coasts and borders.",
    "drawing": "Drawn on the topology's own x and y.",
    "tiers": "Drawn in the tiers that its links suggest.",
    "distances": "There are no coordinates, so sites that are near each other are drawn together.",
    "layout": "Laid out by its links, not by coordinates.",
}
_CREDIT = "Coasts and borders: Natural Earth (public domain)."
_DIGITS = 6  # of a position, counted from the size of the whole drawing


@dataclass(frozen=True, eq=False)
class View:
    """One placement that the map can show. It marks the centers that are added to `before`, and those removed."""

    label: str
    audit: Audit
    before: Mask | None = None


@dataclass(frozen=True)
class Drawing:
    network: dict[str, Any]
    caption: str
    aspect: float  # width over height
    remarks: tuple[str, ...]  # on what the map leaves out


def why_undrawn(topology: Topology, centers: int = 0) -> str | None:
    """Return the reason why there is no map, if there is one. Clients with direct distances can be sampled."""
    sizes = [(DRAWN_NODES, topology.node_count), (DRAWN_LINKS, len(topology.links))]
    for limit, size in sizes if topology.kind == "network" else [(DRAWN_NODES, centers)]:
        if size > limit.value:
            return (
                f"There is no map or what-if, because {size:,} {limit.unit} are more than the {limit.value:,} that a "
                f"browser draws smoothly. To get them all the same, set {limit.variable} to {size}."
            )
    return None


def drawing_of(views: Sequence[View], unprotected_as: str) -> Drawing:
    """Draw placements that share one model. `unprotected_as` is the mark for their unprotected clients."""
    model = views[0].audit.model
    marked = np.any([mask for view in views for mask in (view.audit.chosen, view.before) if mask is not None], axis=0)
    shown = shown_of([view.audit for view in views], marked)
    positions = positions_of(model.topology, model.metric.lengths)
    points = positions.points[shown.nodes]
    width, height = np.ptp(points.real), np.ptp(points.imag)
    outlines = outlines_around(points) if positions.kind == "geographic" else None
    rounded = np.round(points, _DIGITS - int(np.log10(max(width, height) or 1)))
    roles = {"clients": model.clients, "candidates": model.candidates, "existing": model.existing}
    network = {
        "kind": positions.kind,
        "x": rounded.real.tolist(),
        "y": rounded.imag.tolist(),
        "outlines": outlines,
        "pods": positions.pods,
        "roles": {role: shown.among(mask) for role, mask in (roles | {"guessed": positions.guessed}).items()},
        "views": [_view(view, shown) for view in views],
        "unprotectedAs": unprotected_as,
        **_rules(shown),
    }
    aspect = round(float(width / height), 2) if height else 2
    return Drawing(network, _caption(positions, bool(outlines)), aspect, shown.remarks)


def _view(view: View, shown: Shown) -> dict[str, Any]:
    audit = view.audit
    before = audit.chosen if view.before is None else view.before
    roles: dict[str, Integers | Mask] = {
        "centers": audit.chosen,
        "added": audit.chosen & ~before,
        "removed": before & ~audit.chosen,
        "short": audit.short.clients,
        "unprotected": np.union1d(audit.stranded.clients, audit.uncarried),
    }
    return {
        "label": view.label,
        "roles": {role: shown.among(nodes) for role, nodes in roles.items()},
        "breaking": _failure_sets(audit.short, shown) | _failure_sets(audit.stranded, shown),
        **loads_of(audit, shown),
    }


def _rules(shown: Shown) -> dict[str, Any]:
    model, scenario = shown.model, shown.model.scenario
    groups = [
        {"name": g.name, "nodes": shown.among(g.nodes), "links": shown.links_among(g.links)} for g in model.groups
    ]
    return {
        "names": model.names_of(shown.nodes),
        "links": shown.numbers[shown.ends].tolist(),
        **shown.rules,
        "isSample": shown.is_sample,
        "limit": min(model.limit, sys.float_info.max),
        "isUnlimited": model.limit == math.inf,
        "inHops": model.measure.counts_hops,
        "measure": model.measure.unit,
        "survive": scenario.survive,
        "usualFailures": scenario.failures,
        "failures": model.failures[shown.nodes].tolist(),
        "clientLoads": plain_numbers(model.loads[shown.nodes]).tolist(),
        "excusesIsolated": model.excuses_isolated,
        "groups": groups,
    }


def _failure_sets(cuts: Cuts, shown: Shown) -> dict[int, list[str]]:
    """Return each client's smallest set of failures, if the page holds the client and all of them."""
    numbering, numbers, sets = Numbering(shown.model), iter(cuts.numbers.tolist()), {}
    for client, size in zip(cuts.clients.tolist(), cuts.sizes.tolist(), strict=True):
        failures = list(itertools.islice(numbers, size))
        if (number := int(shown.numbers[client])) < 0:
            continue
        if None not in (spelled := [_spelled(each, client, numbering, shown) for each in failures]):
            sets[number] = list(map(str, spelled))
    return sets


def _spelled(failure: int, client: int, numbering: Numbering, shown: Shown) -> str | None:
    """Spell a failure as the script does: `link:7`."""
    if failure >= numbering.first_group:
        return f"group:{failure - numbering.first_group}"
    if failure >= numbering.first_link and shown.model.topology.kind == "points":  # numbered by its site
        link = shown.link_between(client, failure - numbering.first_link)
        return None if link is None else f"link:{link}"
    if failure >= numbering.first_link:
        kind, found = "link", shown.links_among(np.array([failure - numbering.first_link]))
    else:
        is_node, node = divmod(failure, numbering.first_node)
        kind, found = "node" if is_node else "center", shown.among(np.array([node]))
    return f"{kind}:{found[0]}" if found else None


def _caption(positions: Positions, has_outlines: bool) -> str:
    caption = _CREDIT if has_outlines else _CAPTIONS[positions.kind]
    if guessed := int(positions.guessed.sum()):
        return f"Positions are guessed for {counted(guessed, 'node')} without coordinates. {caption}"
    return caption
