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
        search, began = _Bisection(feasible, start, effort.improving()), effort.clock.elapsed
        with suppress(OutOfTime):
            search.run()
        cost = plain_number(feasible.model.costs[search.best].sum())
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
        """After a try that decides nothing, stay above it. Once there is no room above, start again with more time."""
        check = self.constraint.check
        self.upper = least_capacity(check, self.best, self.clock)
        self.lower = least_capacity(check, self.model.candidates, self.clock)
        self.feasible.pool.add_initial_rows(self.clock)
        seconds, undecided = shares.FIRST_LOAD_TRY * self.clock.remaining, 0.0
        while not self.is_proved and not self.clock.expired:
            self.effort.announce("load", self.score)
            level = self._level_above(max(self.lower, undecided))
            if self._decide(level, self.effort.within(seconds)):
                continue
            if level < self._just_below_best:
                undecided = level + self.step
            elif self.effort.is_timed:
                seconds, undecided = seconds * shares.LOAD_TRY_GROWTH, 0.0
            else:
                return

    @property
    def _just_below_best(self) -> float:
        return self.upper - (self.step or _SAME * self.upper)

    def _level_above(self, lower: float) -> float:
        middle = (lower + self.upper) / 2
        if self.step:
            return min(self.step * math.floor(middle / self.step + _SAME), self._just_below_best)
        return self._just_below_best if self.upper - lower < _NARROW * self.upper else middle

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
