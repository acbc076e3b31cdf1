"""A drawing for a table of distances without coordinates, in which near sites are near on the page.

This is multidimensional scaling by stress majorization, against a sample of pivots if the table is large.
"""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from centerplace.numeric import Floats
from centerplace.report.page.map.layout import direction, levelled, rough_shape
from centerplace.report.page.map.projection import Points
from centerplace.topology.model import Pairs

_MOST_SEARCHED, _MOST_WEIGHED = 20_000_000, 100_000  # pivots × pairs, and pivots × nodes
_FEWEST_PIVOTS = 8
_ROUNDS = 80
_FLATTENING = 0.7  # a power of the distances; below 1, it opens up tight clusters so that their names fit
_UNCONNECTED = 1.2  # how far apart sites are drawn that nothing connects, in longest distances


def scale(pairs: Pairs, lengths: Floats, size: int) -> Points:
    """Return a point for each of `size` nodes. A missing distance is taken through other nodes."""
    count = max(_FEWEST_PIVOTS, min(_MOST_SEARCHED // max(len(pairs), 1), _MOST_WEIGHED // size))
    rng = np.random.default_rng(0)
    pivots = np.sort(rng.permutation(size)[:count])
    least = float(lengths.max(initial=0)) / 1000 or 1.0  # SciPy would take a length of 0 for no pair
    graph = sparse.csr_array((np.maximum(lengths, least), (pairs.clients, pairs.sites)), shape=(size, size))
    distances = csgraph.dijkstra(graph, directed=False, indices=pivots).T ** _FLATTENING
    longest = float(distances[np.isfinite(distances)].max()) or 1.0
    distances = np.minimum(distances / longest, _UNCONNECTED)
    points = rough_shape(distances) + rng.normal(scale=0.01, size=2 * size).view(np.complex128)
    weights = np.divide(1, distances, out=np.zeros_like(distances), where=distances > 0)
    total = weights.sum(axis=1)
    for _ in range(_ROUNDS):
        anchors = points[pivots]
        wanted = (weights * (anchors + distances * direction(points[:, None] - anchors))).sum(axis=1)
        points = points + 0.9 * (wanted - total * points) / np.maximum(total, 1e-9)
    return levelled(points)
