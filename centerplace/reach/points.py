"""Distances between points, found with a KD-tree so that only the pairs in reach are ever held."""

import math

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from centerplace.clock import Clock
from centerplace.numeric import Integers, Mask
from centerplace.reach.base import MatrixBuilder, Nearest
from centerplace.scenario.model import Model

_FIRST_BATCH, _BATCH_ENTRIES = 256, 1_000_000
_SLACK = 1e-9  # relative; the tree looks a little further, and the distances themselves decide


class PointReach:
    """A `Reach` by great circles or straight lines. On a sphere the tree holds chords, which sort as arcs do."""

    def __init__(self, model: Model) -> None:
        assert model.measure.points is not None
        self.model, self.measure, self.points = model, model.measure, model.measure.points

    def within(
        self, clients: Integers, sites: Mask, radius: float, *, measured: bool = False, clock: Clock | None = None
    ) -> sparse.csr_array:
        builder, numbers = MatrixBuilder(self.model, measured, clock), np.flatnonzero(sites)
        tree, start, size = KDTree(self.points[numbers]), 0, _FIRST_BATCH
        while start < len(clients):
            batch = clients[start : start + size]
            pairs = KDTree(self.points[batch]).sparse_distance_matrix(tree, self._chord(radius), output_type="ndarray")
            distances = self.measure.arc(pairs["v"])
            order = np.flatnonzero(distances <= radius)
            order = order[np.argsort(pairs["i"][order] * len(numbers) + pairs["j"][order])]
            builder.add(
                np.bincount(pairs["i"][order], minlength=len(batch)), numbers[pairs["j"][order]], distances[order]
            )
            start, size = start + size, max(1, min(4 * size, size * _BATCH_ENTRIES // max(len(pairs), 1)))
        return builder.matrix()

    def nearest(self, clients: Integers, sites: Mask, count: int, radius: float, clock: Clock) -> Nearest:
        numbers = np.flatnonzero(sites)
        if not len(numbers) or not len(clients):
            return Nearest.none(len(clients), count)
        tree = KDTree(self.points[numbers])
        chords, places = tree.query(self.points[clients], range(1, count + 1), distance_upper_bound=self._chord(radius))
        distances = self.measure.arc(chords)
        distances[distances > radius] = np.inf
        found = np.append(numbers, -1).astype(np.int32)[places]
        return Nearest(np.where(np.isfinite(distances), found, np.int32(-1)), distances)

    def _chord(self, radius: float) -> float:
        """The tree compares squares, and strictly, so a radius of 0 needs a bound whose square is not 0."""
        return max(self.measure.chord(radius) * (1 + _SLACK), math.ldexp(1, -500))
