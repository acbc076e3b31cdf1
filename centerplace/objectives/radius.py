"""Fault-tolerant p-center: the least distance from any client to a working center, under any allowed failures.

A placement within a radius exists exactly if the multicover problem at that radius has a cover within the budget. So
this searches over radii, asking the covering solver that question at each. A "yes" gives a placement, and a proved
"no" a lower bound. The clients whose rows mattered at one radius are the first rows at the next.
"""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from centerplace.constraints.base import RowPolicy
from centerplace.constraints.pool import RowPool
from centerplace.constraints.registry import constraints_of, least_radius
from centerplace.multicover.solution import Solution, Stage
from centerplace.numeric import Mask, plain_number
from centerplace.objectives.base import Effort, Objective, Result, Score
from centerplace.objectives.budget import affordable_cover
from centerplace.objectives.covering.master import cheapest_cover
from centerplace.objectives.feasible import FeasibleSet
from centerplace.reach.base import Interrupted
from centerplace.scenario.model import Model
from centerplace.time_shares import objectives as shares

_SAME = 1e-9  # relative; distances that differ by less are one distance
_NARROW = 0.03  # relative; in an interval this narrow, every other try is just below the best radius so far
_LONGEST_ROW, _MOST_ENTRIES = 25, 30_000  # beyond both, few clients decide the radius, and only they get rows


class LeastRadius(Objective):
    """Minimise r subject to the promise at radius r, for every client that can reach a candidate at all."""

    def unit(self, model: Model) -> str:
        return model.metric.unit

    def optimise(self, feasible: FeasibleSet, start: Mask | None, effort: Effort) -> Result:
        assert start is not None
        search, began = _RadiusSearch(feasible, start, effort.improving()), effort.clock.elapsed
        with suppress(Interrupted):
            search.run()
        cost = plain_number(feasible.model.costs[search.best].sum())
        stage = Stage("radius", cost, effort.clock.elapsed - began)
        account = Solution((), cost, 0, "feasible", stages=(stage,), notes=tuple(search.notes))
        return Result(search.best, search.score, search.tied, account)


@dataclass
class _Front:
    """One end of the interval, once some radii have turned out too hard to decide in a short time."""

    method: str
    seconds: float  # for one try
    share: float  # of the time that this end deserves
    stride: float = 0.25  # how far into the interval the next try is
    spent: float = 0.0


class _RadiusSearch:
    """The optimum lies between `lower` and `upper`, the radius of `best`."""

    def __init__(self, feasible: FeasibleSet, start: Mask, effort: Effort) -> None:
        self.feasible, self.model, self.effort, self.clock = feasible, feasible.model, effort, effort.clock
        self.best, self.lower, self.upper = start, 0.0, math.inf
        self.floor = 0.0  # the radius with every candidate open; rows below it would let clients off as short
        self.likely_clients = np.zeros(0, int)
        self.notes: list[str] = []
        lengths = self.model.metric.lengths
        self.is_whole = self.model.metric.points is None and bool((lengths == np.round(lengths)).all())

    @property
    def is_proved(self) -> bool:
        return self.lower >= self.upper * (1 - _SAME)

    @property
    def score(self) -> Score:
        return Score("radius", self.upper, min(self.lower, self.upper), self.model.metric.unit, self.is_proved)

    def tied(self) -> FeasibleSet:
        return self.feasible if self.upper == math.inf else self._at(self.upper * (1 + _SAME))

    def run(self) -> None:
        if not self._begin():
            return
        seconds, below_best = shares.FIRST_RADIUS_TRY * self.clock.remaining, False
        while not self.is_proved and not self.clock.expired:
            below_best = not below_best and self.upper - self.lower < _NARROW * self.upper
            if not self._decide(self._radius_at(1 if below_best else 0.5), self.effort.within(seconds)):
                self._close_in(seconds)
                return

    def _begin(self) -> bool:
        """Find the interval's first ends, and return whether both are finite."""
        model, clock = self.model, self.clock
        floor = least_radius(model, model.candidates, clock)
        radius = None if floor is None else least_radius(model, self.best, clock)
        if floor is None or radius is None:
            return False
        self.floor, self.lower, self.upper = floor, floor, radius
        if radius == math.inf and model.scenario.objectives[0] == "radius":
            self._accept(affordable_cover(self._at(math.inf), self.effort, self.best), math.inf)
        elif radius == math.inf and not (self._decide(math.inf, self.effort) and self.upper < math.inf):
            self.lower = 0.0
            self.notes.append(
                "Failures can leave some short clients with no center at all; the radius leaves them out."
            )
        return self.upper < math.inf

    def _close_in(self, seconds: float) -> None:
        """Work inwards from both ends: from above by local search, and from below by branch and bound."""
        method = self.effort.settings.method
        above = _Front("search" if method == "auto" else method, seconds, shares.RADIUS_FROM_ABOVE)
        below = _Front("exact" if method == "auto" else method, seconds, 1 - shares.RADIUS_FROM_ABOVE)
        fronts = [above, below]
        while fronts and not self.is_proved and not self.clock.expired:
            front, began = min(fronts, key=lambda front: front.spent / front.share), self.clock.elapsed
            radius = self._radius_at(1 - front.stride if front is above else front.stride)
            effort = replace(self.effort, settings=replace(self.effort.settings, method=front.method))
            if not self._decide(radius, effort.within(front.seconds)):
                front.stride /= 3
                front.seconds *= shares.RADIUS_TRY_GROWTH
                if not self.effort.is_timed and front.stride < 0.01:
                    fronts.remove(front)
            front.spent += self.clock.elapsed - began if self.effort.is_timed else 1

    def _radius_at(self, share: float) -> float:
        """Return the radius so far from the lower end to the upper, but below the upper."""
        radius = self.lower + share * (self.upper - self.lower)
        if self.is_whole:
            return float(min(math.floor(radius), self.upper - 1))
        return min(radius, self.upper * (1 - _SAME))

    def _decide(self, radius: float, effort: Effort) -> bool:
        """Ask whether the budget allows this radius, move an end to it, and return whether there was an answer."""
        self.effort.announce("radius", self.score)
        budget, feasible = self.feasible.sum_limits["cost"], self._at(max(radius, self.floor * (1 + _SAME)))
        known = len(feasible.pool.rows)
        quiet = replace(effort, progress=None)
        found = cheapest_cover(feasible.without("cost"), self.model.costs, quiet, self.best, budget.reachable)
        self.likely_clients = np.unique(feasible.pool.rows.clients[known:])
        if found.cost <= budget.allowance:
            self._accept(found, radius)
        elif found.lower_bound > budget.allowance:
            self.lower = radius + 1 if self.is_whole else max(radius, self.floor * (1 + _SAME))
        return found.cost <= budget.allowance or found.lower_bound > budget.allowance

    def _accept(self, found: Solution, radius: float) -> None:
        self.best = self.model.with_existing(found.chosen)
        reached = least_radius(self.model, self.best, self.clock)
        self.upper = radius if reached is None else reached
        if self.upper > max(radius, self.floor) * (1 + 2 * _SAME):
            raise AssertionError(f"a cover for radius {radius} reaches {self.upper}; this is a fault in centerplace")

    def _at(self, radius: float) -> FeasibleSet:
        """Return the feasible placements that also keep the promise at this radius."""
        policy = RowPolicy(_LONGEST_ROW, _MOST_ENTRIES, self.likely_clients)
        constraints = constraints_of(self.model.at_radius(radius), self.clock, policy)
        if all(each.model is self.model for each in self.feasible.pool.constraints) and self.model.limit == math.inf:
            return replace(self.feasible, pool=RowPool(self.model, constraints))  # which imply the promise itself
        self.feasible.pool.add_initial_rows(self.clock)
        return self.feasible.constrained(constraints)
