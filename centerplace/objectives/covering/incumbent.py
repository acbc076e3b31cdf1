"""The cheapest placement so far that satisfies every constraint and limit."""

import math

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.base import completed
from centerplace.multicover.repair import prune
from centerplace.numeric import Floats, Mask
from centerplace.objectives.feasible import FeasibleSet
from centerplace.time_shares import planner as shares


class Incumbent:
    """Turns any set of centers into a valid placement, and keeps the cheapest. Masks include the existing centers."""

    def __init__(self, feasible: FeasibleSet, costs: Floats, first_by: float = math.inf) -> None:
        """A repair that gives up is of little use, so the first may go on until `first_by` seconds have elapsed."""
        self._first_by = first_by
        self.feasible, self.model, self.pool, self.costs = feasible, feasible.model, feasible.pool, costs
        self.best, self.cost = feasible.model.candidates, math.inf  # every site is valid, but no answer to keep
        self.gave_up = False  # whether the best holds centers only because there was no time to check without them

    def start_from(self, chosen: Mask, clock: Clock) -> None:
        """Make a first placement from `chosen`, which need meet no row."""
        filled = completed(self.model, chosen, self.pool.rows, self.costs)
        if self.feasible.limits:  # which the pruned one may break
            self.update(filled, clock)
        self.update(self._pruned(filled), clock)

    def update(self, chosen: Mask, clock: Clock) -> None:
        """Repair `chosen` and prune the result, for as long as that pays. Keep the cheapest valid placement."""
        before = math.inf
        while True:
            overrun = clock.with_overrun(shares.REPAIR_OVERRUN)
            if self._first_by > clock.elapsed + overrun.remaining:
                overrun = clock.without_limit(shares.REPAIR_OVERRUN).limited_to(self._first_by)
            repair, self._first_by = self.pool.repair(chosen, self.best, self.costs, overrun), 0
            cost = float(self.costs[repair.chosen].sum())
            if cost < self.cost and self.feasible.allows(repair.chosen):
                self.best, self.cost, self.gave_up = repair.chosen, cost, repair.gave_up
            if cost >= before or np.array_equal(repair.chosen, chosen) or clock.expired:
                return
            before, chosen = cost, self._pruned(repair.chosen)

    def _pruned(self, chosen: Mask) -> Mask:
        sites, fewer = np.flatnonzero(chosen & ~self.model.existing), chosen.copy()
        fewer[sites] = prune(self.pool.rows.choosing(sites, self.model.existing, self.costs), chosen[sites])
        return fewer
