"""All that the map and its what-if need to know of a placement, as plain data for the page's script."""

import itertools
import sys
from dataclasses import dataclass
from typing import Any

import numpy as np

from centerplace.audit.failures import Cuts, Numbering
from centerplace.errors import counted
from centerplace.limits import DRAWN_LINKS, DRAWN_NODES
from centerplace.numeric import Mask
from centerplace.planning.placement import Placement
from centerplace.report.page.outlines import outlines_around
from centerplace.report.page.positions import Positions, positions_of
from centerplace.scenario.model import Model
from centerplace.topology.model import Topology

_CAPTIONS = {
    "geographic": "The area is too small to show coasts and borders.",
    "drawing": "Drawn on the topology's own x and y.",
    "layout": "Laid out by its links, not by coordinates.",
}
_CREDIT = "Coasts and borders: Natural Earth (public domain)."
_DIGITS = 6  # of a position, counted from the size of the whole drawing


@dataclass(frozen=True)
class Drawing:
    network: dict[str, Any]
    caption: str
    aspect: float  # width over height


def why_undrawn(topology: Topology) -> str | None:
    """The reason why a network gets no map, if there is one."""
    for limit, size in ((DRAWN_NODES, topology.node_count), (DRAWN_LINKS, len(topology.links))):
        if size > limit.value:
            return (
                f"There is no map or what-if, because {size:,} {limit.unit} are more than the {limit.value:,} that a "
                f"browser draws smoothly. To get them all the same, set {limit.variable} to {size}."
            )
    return None


def drawing_of(placement: Placement) -> Drawing:
    positions = positions_of(placement.topology)
    points = positions.points
    width, height = np.ptp(points.real), np.ptp(points.imag)
    outlines = outlines_around(points) if positions.kind == "geographic" else None
    rounded = np.round(points, _DIGITS - int(np.log10(max(width, height) or 1)))
    network = {
        "kind": positions.kind,
        "x": rounded.real.tolist(),
        "y": rounded.imag.tolist(),
        "outlines": outlines,
        "roles": _roles(placement) | {"guessed": _numbers(positions.guessed)},
        "breaking": _failure_sets(placement.model, placement.audit.short)
        | _failure_sets(placement.model, placement.audit.stranded),
        **_rules(placement.model),
    }
    return Drawing(network, _caption(positions, bool(outlines)), round(float(width / height), 2) if height else 2)


def _roles(placement: Placement) -> dict[str, list[int]]:
    model, audit = placement.model, placement.audit
    return {
        "clients": _numbers(model.clients),
        "candidates": _numbers(model.candidates),
        "centers": _numbers(placement.chosen),
        "existing": _numbers(model.existing),
        "short": audit.short.clients.tolist(),
        "leftOut": audit.stranded.clients.tolist(),
    }


def _rules(model: Model) -> dict[str, Any]:
    scenario = model.scenario
    return {
        "names": list(model.topology.names),
        "links": model.topology.links.tolist(),
        "lengths": model.measure.lengths.tolist(),  # in full, so that paths add up to just what the audit finds
        "limit": min(model.limit, sys.float_info.max),
        "inHops": model.measure.counts_hops,
        "measure": model.measure.unit,
        "survive": scenario.survive,
        "usualFailures": scenario.failures,
        "failures": model.failures.tolist(),
        "excusesIsolated": scenario.isolated == "excuse",
        "groups": [{"name": g.name, "nodes": g.nodes.tolist(), "links": g.links.tolist()} for g in model.groups],
    }


def _failure_sets(model: Model, cuts: Cuts) -> dict[int, list[str]]:
    """Each client's smallest set of failures, spelled as the script spells them: `link:7`."""
    numbering = Numbering(model)
    firsts = np.array([0, numbering.first_node, numbering.first_link, numbering.first_group])
    kinds = np.searchsorted(firsts, cuts.numbers, side="right") - 1
    failures = map("{}:{}".format, np.array(["center", "node", "link", "group"])[kinds], cuts.numbers - firsts[kinds])
    sets = (list(itertools.islice(failures, size)) for size in cuts.sizes.tolist())
    return dict(zip(cuts.clients.tolist(), sets, strict=True))


def _caption(positions: Positions, has_outlines: bool) -> str:
    caption = _CREDIT if has_outlines else _CAPTIONS[positions.kind]
    if guessed := int(positions.guessed.sum()):
        return f"Positions are guessed for {counted(guessed, 'node')} without coordinates. {caption}"
    return caption


def _numbers(mask: Mask) -> list[int]:
    return np.flatnonzero(mask).tolist()
