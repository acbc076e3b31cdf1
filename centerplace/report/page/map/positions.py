"""Where each node is drawn: on its own coordinates if it has any, else near its neighbours or by the layout."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph

from centerplace.numeric import Floats
from centerplace.report.page.map.layout import lay_out
from centerplace.report.page.map.projection import TURN, Points, kept_together, mercator
from centerplace.report.page.map.scaling import scale
from centerplace.report.page.map.tiers import Pod, fabric_of
from centerplace.topology.model import LATITUDE, LONGITUDE, Topology, X, Y

_FEWEST_LOCATED = 0.2  # with a smaller share of the nodes located, a layout shows more than their coordinates do
_SCREEN_FORMATS = ("graphml", "gml", "containerlab")  # whose editors count y downwards; the others count it upwards
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))  # successive turns by it never line up


@dataclass(frozen=True)
class Positions:
    kind: Literal["geographic", "drawing", "tiers", "distances", "layout"]
    points: Points
    guessed: NDArray[np.bool_]  # nodes that have no coordinates, where others do
    pods: Sequence[Pod] = ()  # of a fabric


def positions_of(topology: Topology, lengths: Floats | None = None) -> Positions:
    """Place every node. `lengths` are the distances of a table's pairs."""
    longitude, latitude = _column(topology, LONGITUDE), _column(topology, LATITUDE)
    located = (np.abs(longitude) <= TURN) & (np.abs(latitude) <= 90)
    if _worth_drawing((longitude + 1j * latitude)[located], len(located)):
        given = mercator(kept_together(longitude[located]), latitude[located])
        return Positions("geographic", _completed(given, located, topology.adjacency, on_globe=True), ~located)
    drawn = _column(topology, X) + (1j if topology.format in _SCREEN_FORMATS else -1j) * _column(topology, Y)
    located = np.isfinite(drawn)
    if _worth_drawing(drawn[located], len(located)):
        return Positions("drawing", _completed(drawn[located], located, topology.adjacency), ~located)
    nobody = np.zeros_like(located)
    if topology.kind == "points":  # all on one spot
        return Positions("drawing", np.zeros(len(nobody), np.complex128), nobody)
    if topology.pairs is not None and lengths is not None:
        return Positions("distances", scale(topology.pairs, lengths, len(nobody)), nobody)
    if fabric := fabric_of(topology.adjacency, topology.names):
        return Positions("tiers", fabric.points, nobody, fabric.pods)
    return Positions("layout", lay_out(topology.adjacency), nobody)


def _column(topology: Topology, attribute: str) -> NDArray[np.float64]:
    values = topology.node_attributes.get(attribute, [None] * topology.node_count)
    numbers = np.array([value if isinstance(value, int | float) else np.nan for value in values], np.float64)
    return np.where(np.abs(numbers) < 1e100, numbers, np.nan)


def _worth_drawing(given: Points, node_count: int) -> bool:
    return len(given) >= _FEWEST_LOCATED * node_count and len(np.unique(given)) > 1


def _completed(
    given: Points, located: NDArray[np.bool_], adjacency: sparse.csr_array, *, on_globe: bool = False
) -> Points:
    """Place the other nodes in waves, each beside the mean of its neighbours in the wave before."""
    points = np.zeros(len(located), np.complex128)
    points[located] = given
    if located.all():
        return points
    span = max(np.ptp(given.real), np.ptp(given.imag))
    stride = 0.33 * span / np.sqrt(len(points))
    hops = csgraph.dijkstra(adjacency, indices=np.flatnonzero(located), unweighted=True, min_only=True)
    order = np.argsort(hops, kind="stable")[len(given) : np.isfinite(hops).sum()]
    for rank, node in enumerate(order.tolist()):
        neighbours = adjacency.indices[adjacency.indptr[node] : adjacency.indptr[node + 1]]
        aside = stride * (0.7 + 0.6 * (rank * 0.755 % 1)) * np.exp(1j * _GOLDEN_ANGLE * rank)
        placed = points[neighbours[hops[neighbours] < hops[node]]]
        if on_globe:  # half way from Tokyo to Seattle is in the Pacific
            placed -= TURN * np.round((placed - placed[0]).real / TURN)
        points[node] = placed.mean() + aside
    if len(adrift := np.flatnonzero(np.isinf(hops))):
        # Parts with no coordinates at all go underneath the rest.
        shape = lay_out(adjacency[adrift][:, adrift])
        shape *= min(2 * stride, span / (np.abs(shape).max() + 1))
        points[adrift] = shape + complex(given.real.min(), given.imag.max() + 3 * stride)
    return points
