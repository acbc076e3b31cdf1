"""The lengths that the planner and the audit both start from."""

import math
from dataclasses import dataclass

import numpy as np

from centerplace.numeric import Floats

KM_PER_MS = 200  # light in fibre
PLAIN_UNIT = "units"  # of cells and coordinates that nothing gives a unit


@dataclass(frozen=True, eq=False)
class Measure:
    """The lengths of one topology in one unit."""

    unit: str  # hops, km, ms, or an attribute's name
    lengths: Floats  # one for each link of a network, or for each pair of a table of distances
    points: Floats | None = None  # a row of coordinates for each node, if the topology is a set of points
    sphere: float = 0  # if not 0, the points are on a sphere of this radius, in three dimensions

    @property
    def counts_hops(self) -> bool:
        return self.unit == "hops"

    def chord(self, distance: float) -> float:
        """Return the straight line between two points that are `distance` apart."""
        if not self.sphere:
            return distance
        return 2 * self.sphere * math.sin(distance / self.sphere / 2) if distance < math.pi * self.sphere else math.inf

    def arc(self, chords: Floats) -> Floats:
        """Return the distances between points with these straight lines between them. Infinity stays."""
        if not self.sphere:
            return chords
        arcs = 2 * self.sphere * np.arcsin(np.minimum(chords / (2 * self.sphere), 1))
        return np.where(np.isfinite(chords), arcs, np.inf)
