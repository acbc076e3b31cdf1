"""Ways to decide whether the budget allows one radius. Each moves an end of the interval if it can tell."""

from dataclasses import replace

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.row_generation import generate_rows
from centerplace.jit.compiler import compiled
from centerplace.multicover.kernels.state import pack
from centerplace.numeric import Mask
from centerplace.objectives.base import Effort
from centerplace.objectives.covering.master import cheapest_cover
from centerplace.objectives.covering.relaxation import solve_known
from centerplace.objectives.feasible import FeasibleSet
from centerplace.objectives.radius import weighting
from centerplace.objectives.radius.interval import Interval

_SLICE = 5_000_000  # matrix entries visited between looks at the clock
_WORK_PER_ITERATION = 1000


def decide_with_repairs(interval: Interval, radius: float, effort: Effort) -> bool:
    """Ask the covering solver, and repair each answer. Far from the optimum, that settles a radius soonest."""
    feasible, budget = interval.problem_at(radius), interval.budget
    first_row = len(feasible.pool.rows)
    found = cheapest_cover(feasible.without("cost"), interval.model.costs, effort, interval.best, budget.reachable)
    interval.remember_clients(feasible.pool, first_row)
    if found.cost <= budget.allowance:
        interval.accept(interval.model.with_existing(found.chosen), radius)
    elif found.lower_bound > budget.allowance:
        interval.rule_out(radius)
    return found.cost <= budget.allowance or found.lower_bound > budget.allowance


class Decision:
    """Row generation at one radius, by the covering solver. It makes no repairs, which would be over budget."""

    def __init__(self, interval: Interval, within: FeasibleSet, effort: Effort) -> None:
        self.interval, self.model, self.effort, self._within = interval, interval.model, effort, within
        self.feasible, self.radius, self.is_finished = within, 0.0, False
        self.cover: Mask | None = None  # of the rows known so far, within the budget

    def decide(self, radius: float, clock: Clock) -> bool:
        """Return whether the radius was decided in time."""
        self.feasible, self.radius, self.is_finished = self.interval.problem_at(radius, self._within), radius, False
        pool, first_row = self.feasible.pool, len(self.feasible.pool.rows)
        pool.add_initial_rows(clock)
        generate_rows(self, pool, clock, timed=False)
        self.interval.remember_clients(pool, first_row)
        return self.is_finished

    @property
    def rows_known(self) -> int:
        return len(self.feasible.pool.rows) + sum(len(each.lower) for each in self.feasible.inequalities())

    def solve(self, clock: Clock) -> bool:
        budget, effort = self.interval.budget, replace(self.effort, clock=clock)
        start = self.interval.best if self.cover is None else self.cover
        found = solve_known(self.feasible.without("cost"), self.model.costs, effort, start, budget.reachable)
        self.cover = self.model.with_existing(found.chosen) if found.cost <= budget.allowance else None
        if self.cover is None and found.lower_bound > budget.allowance:
            self.interval.rule_out(self.radius)
            self.is_finished = True
        return self.cover is not None

    def check(self) -> bool:
        if self.cover is not None:
            found = self.feasible.pool.separate(self.cover, np.flatnonzero(self.model.clients), self.interval.clock)
            if not len(found.failing) and not len(found.unsearched) and self.feasible.allows(self.cover):
                self.interval.accept(self.cover, self.radius)
                self.is_finished = True
        return True


class DecisionBySearch(Decision):
    """The same by local search, which can only say yes. It carries its centers and weights from radius to radius."""

    def __init__(self, interval: Interval, within: FeasibleSet, effort: Effort) -> None:
        super().__init__(interval, within, effort)
        self._rng, self._chosen = np.random.default_rng(effort.settings.seed), interval.best[self.model.open_sites]
        self._weights = np.ones(len(self.model.costs), np.int64)  # by client

    def solve(self, clock: Clock) -> bool:
        model, rows, iterations = self.model, self.feasible.pool.rows, self.effort.settings.iterations
        rows = rows[rows.matrix @ model.existing.astype(np.int32) < rows.demands]
        instance, columns = rows.choosing(model.open_sites, model.existing, model.costs), len(model.open_sites)
        state = pack(
            weighting.Weighting,
            instance,
            demands=instance.demands,
            weight=self._weights[rows.clients],
            held=np.zeros(len(rows)),
            holders=np.zeros(instance.matrix.nnz),
            **dict.fromkeys(["loss", "relief", "chosen", "members"], np.zeros(columns)),
            relieved=np.zeros(columns + 1),
            moved_at=np.zeros(columns),
            unmet=np.arange(len(rows)),
            unmet_place=np.arange(len(rows)),
            rng=self._rng.integers(2**63, size=1),
            counters=[0, 0, 0, len(rows)],
            figures=[0, self.interval.budget.allowance],
        )
        search, start, is_cover = compiled(weighting.find_cover, clock), self._chosen, False
        most_work = np.inf if iterations is None else iterations * _WORK_PER_ITERATION
        while (
            not (is_cover or clock.expired or self.interval.upper <= self.radius)
            and state.counters[weighting.WORK] <= most_work
        ):
            is_cover = search(state, start, state.counters[weighting.WORK] + _SLICE)
            self._chosen = start = state.chosen
        self._weights[rows.clients] = state.weight
        self.cover = model.with_existing(model.open_sites[self._chosen]) if is_cover else None
        return is_cover
