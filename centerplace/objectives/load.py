"""Balancing: the least capacity that every center would need, under any allowed failures.

A placement that needs no more than t exists exactly if the covering problem with capacities of t has a cover within
the budget. So this bisects on t: a "yes" gives a placement, and a proved "no" a lower bound.
"""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from centerplace.constraints.base import RowPolicy
from centerplace.constraints.capacity.constraint import Capacity
from centerplace.constraints.capacity.losses import OutOfTime
from centerplace.constraints.capacity.needs import least_capacity, load_step
from centerplace.constraints.pool import RowPool
from centerplace.multicover.solution import Solution, Stage
from centerplace.numeric import Mask, plain_number
from centerplace.objectives.base import Effort, Objective, Result, Score
from centerplace.objectives.capacitated.covering import cheapest_with_capacities
from centerplace.objectives.capacitated.scope import serving_model
from centerplace.objectives.feasible import FeasibleSet
from centerplace.reach.base import Interrupted
from centerplace.scenario.model import Model
from centerplace.time_shares import capacity as shares

_SAME = 1e-9  # relative; loads that differ by less are one load
_NARROW = 0.05  # relative; in an interval this narrow, the next try is just below the best so far


class LeastLoad(Objective):
    """Minimise t subject to the promise with every capacity cut off at t. Equal loads are not split."""

    def unit(self, model: Model) -> str | None:
        return None if model.scenario.load else "clients"

    def optimise(self, feasible: FeasibleSet, start: Mask | None, effort: Effort) -> Result:
        assert start is not None
        model, began = feasible.model, effort.clock.elapsed
        try:
            search = _Bisection(feasible, start, effort.improving())
        except Interrupted:
            return Result(
                start, Score.unknown("load", self.unit(model)), lambda: feasible, Solution((), 0, 0, "feasible")
            )
        with suppress(OutOfTime):
            search.run()
        cost = plain_number(model.costs[search.best].sum())
        account = Solution((), cost, 0, "feasible", stages=(Stage("load", cost, effort.clock.elapsed - began),))
        return Result(search.best, search.score, search.tied, account)


class _Bisection:
    """The optimum lies between `lower` and `upper`, the capacity that `best` needs."""

    def __init__(self, feasible: FeasibleSet, start: Mask, effort: Effort) -> None:
        self.feasible, self.model, self.effort, self.clock = feasible, feasible.model, effort, effort.clock
        self.best, self.lower, self.upper, self.step = start, 0.0, math.inf, load_step(feasible.model)
        self.constraint = Capacity(serving_model(feasible), self.clock, RowPolicy())
        self._accepted = feasible  # with the rows of the last "yes", which hold for every lower capacity too

    @property
    def is_proved(self) -> bool:
        return self.lower >= self.upper * (1 - 2 * _SAME)

    @property
    def score(self) -> Score:
        return Score("load", self.upper, min(self.lower, self.upper), LeastLoad().unit(self.model), self.is_proved)

    def tied(self) -> FeasibleSet:
        if self.upper == math.inf:
            return self.feasible
        limited, others = self._at(self.upper), self.feasible.pool.constraints
        model = replace(self.model, capacities=limited.model.capacities)
        return replace(self.feasible, pool=RowPool(model, [*others, limited]))

    def run(self) -> None:
        """Bisect above and below the levels that were left undecided. With no room left, start again with more time."""
        check = self.constraint.check
        self.upper = least_capacity(check, self.best, self.clock)
        self.lower = least_capacity(check, self.model.candidates, self.clock)
        self.feasible.pool.add_initial_rows(self.clock)
        seconds, undecided = shares.FIRST_LOAD_TRY * self.clock.remaining, list[float]()
        while not self.is_proved and not self.clock.expired:
            self.effort.announce("load", self.score)
            level = self._next_level([each for each in undecided if self.lower <= each < self.upper])
            if level is None and not self.effort.is_timed:
                return
            if level is None:
                seconds, undecided = seconds * shares.LOAD_TRY_GROWTH, []
            elif not self._decide(level, self.effort.within(seconds)):
                undecided.append(level)

    def _next_level(self, undecided: list[float]) -> float | None:
        """Return the middle of the wider stretch beside the undecided levels, or None if neither has room."""
        just_below_best = self.upper - (self.step or _SAME * self.upper)
        top, bottom = max(undecided, default=self.lower), min(undecided, default=self.lower)
        room_above = self.upper - top if not undecided or top < just_below_best * (1 - _SAME) else 0
        room_below = bottom - self.lower if bottom - self.lower > (self.step / 2 or _NARROW / 5 * self.upper) else 0
        if not room_above and not room_below:
            return None
        middle = (self.lower + bottom) / 2 if room_below > room_above else (top + self.upper) / 2
        if self.step:
            return self.step * math.floor(middle / self.step + _SAME)
        return just_below_best if room_below <= room_above < _NARROW * self.upper else middle

    def _decide(self, level: float, effort: Effort) -> bool:
        """Ask whether the budget allows this capacity, move an end to it, and return whether there was an answer."""
        budget, problem = self.feasible.sum_limits["cost"], self.feasible.constrained([self._at(level)])
        problem.pool.rows = self._accepted.pool.rows
        quiet = replace(effort, progress=None)
        found = cheapest_with_capacities(problem.without("cost"), quiet, self.best, budget.reachable)
        if found.cost <= budget.allowance:
            self.best, self.upper, self._accepted = self.model.with_existing(found.chosen), level, problem
            self.upper = least_capacity(self.constraint.check, self.best, self.clock)
        elif found.lower_bound > budget.allowance:
            self.lower = level + self.step
        return found.cost <= budget.allowance or found.lower_bound > budget.allowance

    def _at(self, level: float) -> Capacity:
        return self.constraint.with_capacities(np.minimum(self.constraint.check.capacities, level))
