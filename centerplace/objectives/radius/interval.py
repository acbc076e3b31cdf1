"""What is known of the least radius, and the problem at any one radius."""

import math
import threading
from dataclasses import replace

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.base import RowPolicy
from centerplace.constraints.pool import RowPool
from centerplace.constraints.registry import constraints_of, least_radius
from centerplace.numeric import Mask
from centerplace.objectives.base import Score
from centerplace.objectives.feasible import FeasibleSet

SAME = 1e-9  # relative; distances that differ by less are one distance

_LONGEST_ROW, _MOST_ENTRIES = 25, 30_000  # beyond both, few clients decide the radius, and only they get rows


class Interval:
    """The optimum lies between `lower` and `upper`, the radius of `best`. Two threads may move the ends."""

    def __init__(self, feasible: FeasibleSet, start: Mask, clock: Clock) -> None:
        self.feasible, self.model, self.budget = feasible, feasible.model, feasible.sum_limits["cost"]
        self.best, self.lower, self.upper = start, 0.0, math.inf
        self.floor = 0.0  # the radius with every candidate open; rows below it would let clients off as short
        self.likely_clients = np.zeros(0, int)  # whose rows have mattered at other radii
        self.closed = threading.Event()
        self.clock = clock
        self._lock = threading.Lock()
        metric = self.model.metric
        self._is_whole = metric.points is None and bool((metric.lengths == np.round(metric.lengths)).all())

    @property
    def is_proved(self) -> bool:
        return self.lower >= self.upper * (1 - SAME)

    @property
    def score(self) -> Score:
        return Score("radius", self.upper, min(self.lower, self.upper), self.model.metric.unit, self.is_proved)

    def radius_at(self, share: float) -> float:
        """Return the radius so far from the lower end to the upper, but below the upper."""
        radius = self.lower + share * (self.upper - self.lower)
        below = min(math.floor(radius), self.upper - 1) if self._is_whole else min(radius, self.upper * (1 - SAME))
        return max(float(below), self.floor * (1 + SAME / 2))

    def rule_out(self, radius: float) -> None:
        """Record the proof that no feasible placement is within `radius`."""
        self.lower = max(self.lower, math.floor(radius) + 1 if self._is_whole and radius < math.inf else radius)
        if self.is_proved:
            self.closed.set()

    def accept(self, chosen: Mask, radius: float) -> None:
        """Record a feasible placement that is within `radius`."""
        reached = least_radius(self.model, chosen, self.clock)
        if reached is not None and reached > radius * (1 + SAME):
            raise AssertionError(f"a cover for radius {radius} reaches {reached}; this is a fault in centerplace")
        with self._lock:
            if (reached := radius if reached is None else reached) < self.upper:
                self.best, self.upper = chosen, reached
        if self.is_proved:
            self.closed.set()

    def problem_at(self, radius: float, within: FeasibleSet | None = None) -> FeasibleSet:
        """Return those of the feasible placements that also keep the promise at this radius."""
        feasible, policy = within or self.feasible, RowPolicy(_LONGEST_ROW, _MOST_ENTRIES, self.likely_clients)
        constraints = constraints_of(self.model.at_radius(radius), self.clock, policy)
        if self.model.limit == math.inf and all(each.model is self.model for each in feasible.pool.constraints):
            return replace(feasible, pool=RowPool(self.model, constraints))  # which imply the promise itself
        feasible.pool.add_initial_rows(self.clock)
        return feasible.constrained(constraints)

    def remember_clients(self, pool: RowPool, first_row: int) -> None:
        """Start later radii with the clients of the pool's rows, unless those were simply all."""
        if not pool.constraints[-1].is_complete:
            self.likely_clients = np.union1d(self.likely_clients, pool.rows.clients[first_row:])
