"""A drawing for a network without coordinates, in which distance on the page follows distance in hops.

Pivot MDS (Brandes and Pich) gives the rough shape, and stress majorization against the same pivots (Ortmann,
Klimenta and Brandes) refines it. The work is linear in the size of the network, and all its parts are drawn at once.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph

from centerplace.report.page.map.projection import Points

Numbers = NDArray[np.int64]

_PAIRS = 100_000  # of a node and a pivot, weighed in one round: small networks get every node as a pivot
_FEWEST_PIVOTS = 24
_STRESS_ROUNDS = 60
_SPREADING_ROUNDS = 10
_ELBOW_ROOM = 0.45  # in links; nodes nearer than this push each other away
_PART_MARGIN = 1.2
_PAGE_ASPECT = 1.6
_MOST_WIDENING = 1.3


@dataclass(frozen=True)
class _Pivots:
    """A row for each node, and a column for each pivot of the node's own part."""

    nodes: Numbers
    hops: NDArray[np.float64]
    used: NDArray[np.bool_]  # false once a small part has run out of nodes


def lay_out(adjacency: sparse.csr_array) -> Points:
    """A point for every node, with links about one unit long. The same network always gets the same drawing."""
    size = adjacency.shape[0]
    part = csgraph.connected_components(adjacency, directed=False)[1]
    members = np.split(np.argsort(part, kind="stable"), np.cumsum(np.bincount(part))[:-1])
    pivots = _far_apart(adjacency, part, min(max(map(len, members)), max(_FEWEST_PIVOTS, _PAIRS // size)))
    # Nodes with the same neighbours start on one spot, and only noise can part them.
    points = np.random.default_rng(0).normal(scale=0.1, size=2 * size).view(np.complex128)
    for nodes in members:
        points[nodes] += rough_shape(pivots.hops[nodes][:, pivots.used[nodes[0]]])
    return _packed(_spread(_relaxed(points, adjacency, pivots, part), part), members)


def _far_apart(adjacency: sparse.csr_array, part: Numbers, count: int) -> _Pivots:
    """In every part, take as the next pivot the node farthest from the earlier ones."""
    graph = adjacency.astype(np.float64)
    last_of_part = np.cumsum(np.bincount(part)) - 1
    nearest = np.full(len(part), np.inf)
    columns = []
    for _ in range(count):
        chosen = np.lexsort((nearest, part))[last_of_part]
        hops = csgraph.dijkstra(graph, indices=chosen, unweighted=True, min_only=True)
        columns.append((chosen[part], hops, nearest[chosen][part] > 0))
        nearest = np.minimum(nearest, hops)
    return _Pivots(*(np.column_stack(column) for column in zip(*columns, strict=True)))


def rough_shape(hops: NDArray[np.float64]) -> Points:
    """Return the classical scaling of the distances from each node, a row, to each pivot, a column."""
    if len(hops) < 3:
        return np.arange(len(hops), dtype=np.complex128)
    centred = hops**2 - (hops**2).mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    strengths, directions = np.linalg.eigh(centred.T @ centred)
    x, y = (centred @ directions[:, [-1, -2]] / np.maximum(strengths[[-1, -2]], 1e-9) ** 0.25).T
    points = x + 1j * y
    return points * hops.max() / (2 * np.abs(points).max() + 1e-9)


def _relaxed(points: Points, adjacency: sparse.csr_array, pivots: _Pivots, part: Numbers) -> Points:
    """Move each node to the weighted mean of where its neighbours and the pivots would have it."""
    size = len(points)
    nodes, neighbours = adjacency.nonzero()
    stands_for = np.bincount(part)[part] / pivots.used.sum(axis=1)  # nodes to a pivot
    weights = pivots.used * (pivots.hops > 1) * np.sqrt(stands_for)[:, None] / np.maximum(pivots.hops, 1) ** 2
    total = weights.sum(axis=1) + np.bincount(nodes, minlength=size)
    for _ in range(_STRESS_ROUNDS):
        anchors = points[pivots.nodes]
        wanted = (weights * (anchors + pivots.hops * direction(points[:, None] - anchors))).sum(axis=1)
        np.add.at(wanted, nodes, points[neighbours] + direction(points[nodes] - points[neighbours]))
        points = points + 0.9 * (wanted - total * points) / np.maximum(total, 1)  # a full step can swing for ever
    return points


def _spread(points: Points, part: Numbers) -> Points:
    """Push apart nodes that lie on top of each other, as the leaves of one hub do."""
    from scipy.spatial import KDTree

    for _ in range(_SPREADING_ROUNDS):
        places = np.column_stack([points.real, points.imag, part])  # the third axis keeps the parts out of touch
        gaps, others = KDTree(places).query(places, k=[2, 3, 4], distance_upper_bound=_ELBOW_ROOM)
        away = direction(points[:, None] - points[np.minimum(others, len(points) - 1)])
        points = points + 0.4 * (away * np.maximum(_ELBOW_ROOM - gaps, 0)).sum(axis=1)
    return points


def direction(offsets: Points) -> Points:
    """Return the offsets with a length of 1, or 0 if they have none."""
    return offsets * (1 / (np.abs(offsets) + 1e-9))


def _packed(points: Points, members: list[Numbers]) -> Points:
    """Set the parts side by side in columns, largest first, and widen the whole a little if the page has room."""
    shapes = [(nodes, levelled(points[nodes])) for nodes in sorted(members, key=len, reverse=True)]
    boxes = np.array([(shape.real.max(), shape.imag.max()) for _, shape in shapes]) + _PART_MARGIN
    column_height = max(boxes[:, 1].max(), np.sqrt(boxes.prod(axis=1).sum() / _PAGE_ASPECT))
    packed = np.empty_like(points)
    left = top = right = 0.0
    for (nodes, shape), (width, height) in zip(shapes, boxes.tolist(), strict=True):
        if top + height > column_height:
            left, top = right, 0.0
        packed[nodes] = shape + complex(left, top)
        top, right = top + height, max(right, left + width)
    return packed.real * np.clip(_PAGE_ASPECT * column_height / right, 1, _MOST_WIDENING) + 1j * packed.imag


def levelled(shape: Points) -> Points:
    """Turn a shape so that its long axis lies flat, and put its top left corner at the origin."""
    shape = shape - shape.mean()
    shape = shape * np.exp(-0.5j * np.angle((shape**2).sum()))
    return shape - complex(shape.real.min(), shape.imag.min())
