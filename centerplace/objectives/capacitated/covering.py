"""The cheapest placement with capacities: row generation, helped by cutting planes and by annealing.

Where capacity is tight, a large network has more Hall rows that matter than row generation can find one answer at a
time. The LP's own cuts then give the bound, and annealing, steered by the LP's reduced costs, gives the placement.
"""

import math
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.base import completed
from centerplace.constraints.capacity.constraint import Capacity
from centerplace.constraints.capacity.local_search import annealed
from centerplace.multicover.bounds import proves_optimal, round_up
from centerplace.multicover.solution import Progress, Solution, Stage
from centerplace.numeric import Mask, plain_number
from centerplace.objectives.base import Effort
from centerplace.objectives.capacitated.cutting_planes import CuttingPlanes
from centerplace.objectives.covering.master import cheapest_cover
from centerplace.objectives.feasible import FeasibleSet, step_of
from centerplace.time_shares import capacity as shares

_STAGE = "capacity"
_SMALL_PAIRS = 5_000  # of a client and a site; up to so many, row generation alone is often done at once
_STEERING = 5  # how many times its reduced cost the annealing adds to a site's cost
_LONGEST_CUT = 300  # sites; longer cuts would slow the covering solver more than they help it
_FIRST_STEPS_PER_SITE, _LEAST_FIRST_STEPS = 100_000, 30_000_000  # of the first cooling
_STEPS_PER_ITERATION, _UNTIMED_ROUNDS = 1000, 10  # of annealing and of cutting planes, under a limit on iterations


def cheapest_with_capacities(
    feasible: FeasibleSet, effort: Effort, start: Mask | None = None, target: float | None = None
) -> Solution:
    """Do as `cheapest_cover` does with the model's costs, for a pool whose last constraint is the capacity."""
    model, capacity = feasible.model, feasible.pool.constraints[-1]
    is_suited = effort.settings.method in ("auto", "search") and not feasible.limits and model.costs.any()
    if not is_suited or not isinstance(capacity, Capacity):
        return cheapest_cover(feasible, model.costs, effort, start, target)
    search = _Search(feasible, capacity, effort, target)
    search.run(model.existing if start is None else start)
    return search.solution()


class _Search:
    def __init__(self, feasible: FeasibleSet, capacity: Capacity, effort: Effort, target: float | None) -> None:
        self.feasible, self.capacity, self.effort, self.target = feasible, capacity, effort, target
        self.model, self.pool, self.costs = feasible.model, feasible.pool, feasible.model.costs
        self.best, self.bound, self.step = self.model.candidates, 0.0, step_of(self.costs)
        self.account, self.penalties, self.gave_up = Solution((), 0, 0, "feasible"), np.zeros(len(self.costs)), False
        self.began, self.stages = effort.clock.elapsed, dict[str, Stage]()

    @property
    def cost(self) -> float:
        return float(self.costs[self.best].sum())

    @property
    def is_finished(self) -> bool:
        return self._suffices(self.cost) or self.effort.clock.expired

    def run(self, start: Mask) -> None:
        effort, clock = self.effort, self.effort.clock
        self.pool.add_initial_rows(effort.share(shares.INITIAL_ROWS).clock)
        self.bound = round_up(self._cost_of_greatest_demand(), self.step)
        if self.target is not None and self.cost > self.target and self._suffices(self.cost):
            return
        if len(self.capacity.check.graph.sites) <= _SMALL_PAIRS:
            self._generate_rows(effort.share(shares.ROWS_AT_ONCE), start)
        else:
            self._update_incumbent(start)
        if self.is_finished:
            return
        self._cut(effort.share(shares.CUTTING_PLANES).clock)
        work = max(_FIRST_STEPS_PER_SITE * len(self.model.open_sites), _LEAST_FIRST_STEPS)
        work = work if effort.settings.iterations is None else effort.settings.iterations * _STEPS_PER_ITERATION
        if not self.is_finished:
            self._update_incumbent(self._annealed(work, effort.share(shares.FIRST_COOLING).clock))
        if self.is_finished:
            return
        if not effort.is_timed:
            self._generate_rows(effort, self.best)
        elif effort.settings.thread_count > 1:
            self._run_both(effort.share(shares.LAST_COOLING).clock)
        else:
            self._generate_rows(effort.share(shares.ROWS_ON_ONE_THREAD), self.best)
            if not self.is_finished:
                self._update_incumbent(self._annealed(math.inf, clock.within(shares.LAST_COOLING * clock.remaining)))

    def solution(self) -> Solution:
        is_proved, cost = proves_optimal(self.bound, self.cost, self.step), plain_number(self.cost)
        seconds = self.effort.clock.elapsed - self.began - sum(stage.seconds for stage in self.stages.values())
        notes = ("There was no time to try every failure, so some centers may be needless.",) * self.gave_up
        return replace(
            self.account,
            chosen=tuple(np.flatnonzero(self.best & ~self.model.existing).tolist()),
            cost=cost,
            lower_bound=cost if is_proved else plain_number(self.bound),
            status="optimal" if is_proved else "feasible",
            stages=(*self.stages.values(), Stage(_STAGE, cost, round(max(seconds, 0), 4))),
            ratio=None,
            notes=(*self.account.notes, *notes),
            interrupted=self.effort.clock.interrupted,
        )

    def _cost_of_greatest_demand(self) -> float:
        """Return the least cost of meeting one row, usually that for all the load. An LP is slow to see as much."""
        rows = self.pool.rows
        if not len(rows):
            return 0.0
        row = rows[np.argmax(rows.demands, keepdims=True)]
        return float(np.sort(self.costs[row.matrix.indices])[: row.demands[0]].sum())

    def _suffices(self, cost: float) -> bool:
        most = None if self.target is None else self.target + (self.step / 2 or 1e-12 * self.target)
        return proves_optimal(self.bound, cost, self.step) or (most is not None and (cost <= most or self.bound > most))

    def _run_both(self, cooling: Clock) -> None:
        """Anneal on one thread, and generate rows on the others. Either ends the other once it has enough."""
        done, settings = threading.Event(), self.effort.settings
        settings = replace(settings, threads=settings.thread_count - 1)

        def anneal() -> Mask:
            found = self._annealed(math.inf, cooling.until(done))
            if self._suffices(float(self.costs[found].sum())):
                done.set()
            return found

        with ThreadPoolExecutor(1, "centerplace-worker") as threads:
            annealing = threads.submit(anneal)
            try:
                self._generate_rows(replace(self.effort, clock=cooling.until(done), settings=settings), self.best)
            except BaseException:
                done.set()
                raise
            if self._suffices(self.cost):
                done.set()
        if self.costs[annealing.result()].sum() < self.cost:
            self._update_incumbent(annealing.result())
        if not self.is_finished and done.is_set():  # the annealing's answer failed the full check
            self._generate_rows(self.effort, self.best)

    def _generate_rows(self, effort: Effort, start: Mask) -> None:
        relaying = replace(effort, progress=self._relay if effort.progress else None)
        self.account = found = cheapest_cover(self.feasible, self.costs, relaying, start, self.target)
        self.bound = max(self.bound, found.lower_bound)
        if found.cost <= self.cost:
            self.best, self.gave_up = self.model.with_existing(found.chosen), False
        for stage in found.stages:
            self.stages[stage.name] = stage.after(self.stages.get(stage.name))

    def _cut(self, clock: Clock) -> None:
        planes = CuttingPlanes(self.pool, self.capacity, self.costs, self.effort.settings.seed)
        planes.run(clock, math.inf if self.effort.is_timed else _UNTIMED_ROUNDS)
        self.bound, rows = max(self.bound, round_up(planes.bound, self.step)), planes.binding_rows()
        self.penalties = _STEERING * np.maximum(planes.reduced_costs, 0)
        self.pool.rows += rows[rows.sizes <= _LONGEST_CUT]
        self._announce()

    def _annealed(self, work: float, clock: Clock) -> Mask:
        """The annealing tests capacity by its flow, so it can do without the rows that are longer than any reach."""
        check, rows, seed = self.capacity.check, self.pool.rows, self.effort.settings.seed
        short = rows[rows.sizes <= np.diff(check.graph.starts).max()]
        return annealed(check, short, self.best, self.costs, self.penalties, work, self._suffices, seed, clock)

    def _update_incumbent(self, chosen: Mask) -> None:
        chosen = completed(self.model, chosen, self.pool.rows, self.costs)
        repair = self.pool.repair(chosen, self.best, self.costs, self.effort.clock.with_overrun(shares.CHECK_OVERRUN))
        if self.costs[repair.chosen].sum() <= self.cost:
            self.best, self.gave_up = repair.chosen, repair.gave_up
        self._announce()

    def _announce(self) -> None:
        self._relay(Progress(_STAGE, None, self.bound, self.effort.clock.elapsed))

    def _relay(self, moment: Progress) -> None:
        if self.effort.progress:
            cost = min(self.cost, math.inf if moment.cost is None else moment.cost)
            bound = plain_number(max(self.bound, moment.lower_bound))
            self.effort.progress(replace(moment, cost=plain_number(cost), lower_bound=bound))
