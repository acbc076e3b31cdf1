"""Lower bounds on the total distance, and branch and bound on them."""

import heapq
import itertools
import math
from dataclasses import replace

import numpy as np

from centerplace.clock import Clock
from centerplace.jit.compiler import compiled
from centerplace.numeric import Floats, Mask
from centerplace.objectives.distance import subgradient
from centerplace.objectives.distance.instance import Median
from centerplace.objectives.distance.subgradient import BOUND, CLOSED, FREE, OPEN, STEP, WORK, Dual

_FIRST_STEP, _LAST_STEP = 0.1, 1e-4  # of the way to the best total known
_SLICE = 10_000_000  # list entries visited between looks at the clock
_STEPS_PER_BRANCH = 120
_SHRINK, _MOST_SHRINKS = 0.8, 10
_MOST_STORED = 30_000_000  # multipliers that waiting branches hold


class Lagrangian:
    """Multipliers for one instance, and the bound that they give."""

    def __init__(self, instance: Median, levels: Floats, clock: Clock, prices: Floats | None = None) -> None:
        """Start from these levels for the clients and, if they are given, these prices for the first rows."""
        self.instance, self._kernel = instance, compiled(subgradient.ascend, clock)
        lists, cover = instance.lists, instance.cover
        multipliers = np.zeros(len(levels) + cover.row_count + len(instance.reachable))
        known = np.append(np.minimum(levels, lists.caps), [] if prices is None else prices)
        multipliers[: len(known)] = known
        # Levels move in step with their size, and a row's price with that of the clients whom one center serves.
        typical = float(np.average(known[: len(levels)], weights=lists.weights)) or 1.0
        of_rows = np.full(cover.row_count, typical * float(lists.weights.mean()) * 4)
        largest = instance.amounts.max(axis=1)
        of_limits = typical * float(lists.weights.mean()) / np.where(largest > 0, largest, 1) ** 2
        self._scales = np.concatenate([(typical + known[: len(levels)]) / 2 / lists.weights, of_rows, of_limits])
        self.dual = self.dual_at(multipliers)

    @property
    def bound(self) -> float:
        return float(self.dual.figures[BOUND])

    @property
    def levels(self) -> Floats:
        return self.dual.multipliers[: len(self.instance.lists.caps)]

    @property
    def prices(self) -> Floats:
        return self.dual.multipliers[len(self.levels) :][: self.instance.cover.row_count]

    @property
    def has_converged(self) -> bool:
        return bool(self.dual.figures[STEP] < _LAST_STEP)

    def dual_at(self, multipliers: Floats) -> Dual:
        sites, figures = self.instance.lists.site_count, np.array([-math.inf, _FIRST_STEP, 0, 0])
        return Dual(
            multipliers.copy(), np.zeros(len(multipliers)), self._scales, np.zeros(sites), np.zeros(sites), figures
        )

    def shrink_levels(self) -> None:
        """Scale all multipliers down for as long as that raises the bound. A first guess is usually far too high."""
        fates, multipliers = np.zeros(self.instance.lists.site_count, np.int8), self.dual.multipliers
        for _ in range(_MOST_SHRINKS):
            dual = self.dual_at(multipliers)
            self.ascend(dual, fates, math.inf, math.inf, 1)
            if dual.figures[BOUND] <= self.bound:
                return
            self.dual, multipliers = dual, _SHRINK * multipliers

    def raise_bound(self, target: float, goal: float, work: float, clock: Clock) -> None:
        """Do so much more work, unless the bound reaches `goal` or stops rising."""
        figures, fates, steps = self.dual.figures, np.zeros(self.instance.lists.site_count, np.int8), 1
        end = figures[WORK] + work
        while self.bound < goal and figures[WORK] < end and not self.has_converged and not clock.expired:
            before = figures[WORK]
            self.ascend(self.dual, fates, target, goal, steps)
            steps = int(np.clip(_SLICE * steps / (figures[WORK] - before), 24, 240))

    def ascend(self, dual: Dual, fates: np.ndarray, target: float, goal: float, steps: int) -> None:
        self._kernel(self.instance.arrays, dual, fates, self.instance.reachable, target, goal, steps)


def fixed_by_reduced_costs(dual: Dual, fates: np.ndarray, goal: float) -> np.ndarray:
    """Fix each site whose other choice would lift the bound to `goal`."""
    is_settled = (fates == FREE) & (dual.figures[BOUND] + np.abs(dual.values) >= goal)
    return np.where(is_settled, np.where(dual.values < 0, OPEN, CLOSED), fates).astype(np.int8)


def rounded(instance: Median, usage: Floats) -> Mask | None:
    """Open sites in order of `usage` until the first limit is used up. Return them if they are feasible."""
    order = np.argsort(-usage, kind="stable")
    chosen = np.zeros(len(usage), bool)
    chosen[order[(np.cumsum(instance.amounts[0, order]) <= instance.allowances[0]) & (usage[order] > 0)]] = True
    return chosen if instance.allows(chosen) else None


class BranchAndBound:
    """Best-first search for a total below the goal, among the sites that the root's reduced costs leave open."""

    def __init__(self, root: Lagrangian, goal: float, clock: Clock) -> None:
        fates, lists = (
            fixed_by_reduced_costs(root.dual, np.zeros(len(root.dual.values), np.int8), goal),
            root.instance.lists,
        )
        self.instance = replace(root.instance, lists=lists.narrowed(fates != CLOSED, lists.nearest(fates == OPEN)))
        self._bounds, self._order = Lagrangian(self.instance, root.levels, clock, root.prices), itertools.count()
        self._waiting = [(root.bound, next(self._order), fates, self._bounds.dual.multipliers)]
        self._goal = goal  # the lowest that any branch was cut off at
        self.found: list[Mask] = []  # placements below the goal, for the caller to take

    @property
    def bound(self) -> float:
        """No placement has a lower total."""
        return min(self._waiting[0][0] if self._waiting else math.inf, self._goal)

    def explore(self, target: float, goal: float, work: float, clock: Clock) -> None:
        """Do so much work, or stop at a placement below the goal."""
        self._goal = min(self._goal, goal)
        most_waiting = _MOST_STORED / len(self._bounds.dual.multipliers)
        while (
            self.bound < self._goal
            and work > 0
            and not self.found
            and len(self._waiting) < most_waiting
            and not clock.expired
        ):
            bound, _, fates, multipliers = heapq.heappop(self._waiting)
            if not self._is_possible(fates):
                continue
            dual = self._bounds.dual_at(multipliers)
            self._bounds.ascend(dual, fates, target, goal, _STEPS_PER_BRANCH)
            work -= dual.figures[WORK] + 100_000
            if dual.figures[BOUND] < goal:
                self._branch(max(bound, dual.figures[BOUND]), dual, fixed_by_reduced_costs(dual, fates, goal), goal)

    def _is_possible(self, fates: np.ndarray) -> bool:
        instance = self.instance
        fits = (instance.amounts @ (fates == OPEN) <= instance.allowances).all()
        return bool(fits) and instance.cover.is_covered_by(fates != CLOSED)

    def _branch(self, bound: float, dual: Dual, fates: np.ndarray, goal: float) -> None:
        free = np.flatnonzero(fates == FREE)
        chosen = rounded(self.instance, np.where(fates == FREE, dual.usage, 2.0 * fates))
        if chosen is not None and self.instance.lists.total(chosen) < goal:
            self.found.append(chosen)
            if not len(free):  # its true total may be higher, which only longer lists can show
                heapq.heappush(self._waiting, (bound, next(self._order), fates, dual.multipliers))
        for fate in (OPEN, CLOSED) if len(free) else ():
            child = fates.copy()
            child[free[np.argmin(np.abs(dual.usage[free] - 0.5))]] = fate
            heapq.heappush(self._waiting, (bound, next(self._order), child, dual.multipliers))
