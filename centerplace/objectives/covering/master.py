"""The covering problem's side of row generation."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.row_generation import generate_rows
from centerplace.constraints.rows import Rows
from centerplace.multicover.bounds import cheapest_share_duals, dual_bound, proves_optimal, round_up
from centerplace.multicover.solution import Progress, Solution, Stage
from centerplace.numeric import Floats, Mask, plain_number
from centerplace.objectives.base import IMPROVING, Effort
from centerplace.objectives.covering.incumbent import Incumbent
from centerplace.objectives.covering.relaxation import solve_known, solve_rows
from centerplace.objectives.feasible import FeasibleSet, step_of
from centerplace.scenario.model import Model
from centerplace.time_shares import planner as shares

_STAGE = "failures"
_VARIATION = 0.3  # the share of a placement's centers that a variation chooses anew


def cheapest_cover(
    feasible: FeasibleSet, costs: Floats, effort: Effort, start: Mask | None = None, target: float | None = None
) -> Solution:
    """Find the feasible new centers of least `costs`, beginning from any `start`. The answer is no worse than that.

    With a `target`, stop on finding centers that cost no more, or on proving that there are none. The cost is infinite
    if no placement within the limits was found.
    """
    pool = feasible.pool
    if pool.is_complete and not feasible.limits:
        pool.add_initial_rows(effort.clock)
        return solve_rows(pool.model, pool.rows, costs, effort, start, target)
    master = _CoverMaster(feasible, costs, effort, start, target)
    timed = effort.is_timed and master.improves
    generate_rows(master, pool, effort.clock, timed=timed, check_seconds=shares.REPAIR_CHECKS * pool.check_seconds)
    return master.solution()


class _CoverMaster:
    """A published method is run until its own answer keeps the promise, even if a repaired one was cheaper."""

    def __init__(
        self, feasible: FeasibleSet, costs: Floats, effort: Effort, start: Mask | None, target: float | None
    ) -> None:
        pool, self.feasible, self.target = feasible.pool, feasible, target
        self.model, self.pool, self.costs, self.effort, self.clock = pool.model, pool, costs, effort, effort.clock
        self.improves = effort.settings.method in IMPROVING
        self.varies = self.improves and effort.is_timed and target is None and not feasible.inequalities()
        self.rng = np.random.default_rng(effort.settings.seed)
        self.latest = Solution((), 0, 0, "feasible")  # of the last relaxation
        self.latest_holds = False
        self.stages: dict[str, Stage] = {}
        self.notes: list[str] = []
        model = self.model
        with self._repairing():
            pool.add_initial_rows(self.clock.within(shares.INITIAL_ROWS * self.clock.remaining))
            self.step = step_of(costs)
            self.bound = round_up(_quick_bound(model, pool.rows, costs), self.step)
            self.incumbent = Incumbent(
                feasible, costs, math.inf if target is None or start is None else _patience(effort)
            )
            self.incumbent.start_from(model.existing if start is None else start, self.clock)

    @property
    def proved(self) -> bool:
        return self.incumbent.cost < math.inf and proves_optimal(self.bound, self.incumbent.cost, self.step)

    @property
    def is_finished(self) -> bool:
        if not self.improves:
            return self.latest_holds
        target = math.inf if self.target is None else self.target + (self.step / 2 or 1e-12 * self.target)
        decided = self.target is not None and (self.incumbent.cost <= target or self.bound > target)
        return self.proved or decided or self.bound == math.inf

    @property
    def rows_known(self) -> int:
        return len(self.pool.rows) + sum(len(each.lower) for each in self.feasible.inequalities())

    def solve(self, clock: Clock) -> bool:
        effort = replace(self.effort, clock=clock, progress=self._relay if self.effort.progress else None)
        start = self.incumbent.best if self.incumbent.cost < math.inf else None
        self.latest = solve_known(self.feasible, self.costs, effort, start, self.target)
        self.bound = max(self.bound, self.latest.lower_bound)
        self.notes += self.latest.notes
        for stage in self.latest.stages:
            self._add_stage(stage)
        return self.latest.status == "optimal" or (self.target is not None and self.latest.cost <= self.target)

    def check(self) -> bool:
        incumbent, known, chosen = self.incumbent, len(self.pool.rows), self.model.with_existing(self.latest.chosen)
        if self.is_finished:
            return False
        with self._repairing():
            incumbent.update(chosen, self.clock)
            if self.varies and len(self.pool.rows) > known and self.latest.status != "optimal":
                self._find_nearby_rows(chosen, shares.NEARBY_ROWS * self.clock.remaining)
        if self.target is not None or self.feasible.limits:
            return True
        if self.improves:
            return incumbent.cost - self.latest.cost > (self.latest.cost - self.bound) / 2
        self.latest_holds = len(self.pool.rows) == known and not self.clock.expired
        if self.latest_holds:
            incumbent.best, incumbent.cost, incumbent.gave_up = chosen, self.latest.cost, False
        return True

    def _find_nearby_rows(self, chosen: Mask, seconds: float) -> None:
        """Repair variations of a round's answer. The rows that they break are those that the next round's might."""
        clock, known = self.clock.within(seconds), -1
        while len(self.pool.rows) > known and not clock.expired:
            known, kept = len(self.pool.rows), self.rng.random(len(chosen)) > _VARIATION
            self.incumbent.start_from(chosen & kept | self.model.existing, self.clock)

    def solution(self) -> Solution:
        best, cost, notes = self.incumbent.best, self.incumbent.cost, list(self.notes)
        if not self.improves and not self.latest_holds:
            method = self.effort.settings.method
            notes.append(f"The {method} method was stopped before it met every failure, so its answer was repaired.")
        if self.incumbent.gave_up and not self.proved:
            notes.append("The run ended before it had tried every failure, so some clients got every site in reach.")
        return replace(
            self.latest,
            chosen=tuple(np.flatnonzero(best & ~self.model.existing).tolist()),
            cost=plain_number(cost),
            lower_bound=plain_number(cost if self.proved else self.bound),
            status="optimal" if self.proved else "feasible",
            stages=tuple(sorted(self.stages.values(), key=lambda stage: stage.name == _STAGE)),
            ratio=self.latest.ratio if cost <= self.latest.cost else None,
            notes=tuple(dict.fromkeys(notes)),
            interrupted=self.clock.interrupted,
        )

    @contextmanager
    def _repairing(self) -> Iterator[None]:
        began = self.clock.elapsed
        yield
        self._add_stage(Stage(_STAGE, plain_number(self.incumbent.cost), self.clock.elapsed - began))
        self._relay(Progress(_STAGE, None, self.bound, self.clock.elapsed))

    def _relay(self, moment: Progress) -> None:
        """Report a round's progress with the incumbent's cost, since the round's own answer may break rows."""
        if self.effort.progress:
            bound = plain_number(max(self.bound, moment.lower_bound))
            self.effort.progress(replace(moment, cost=plain_number(self.incumbent.cost), lower_bound=bound))

    def _add_stage(self, stage: Stage) -> None:
        self.stages[stage.name] = stage.after(self.stages.get(stage.name))


def _patience(effort: Effort) -> float:
    """Return the time by which a try must have its first placement, when the run has an answer without it."""
    now = effort.clock.elapsed
    return now + shares.FIRST_REPAIR_OF_A_TRY * (effort.settings.time_limit - now)


def _quick_bound(model: Model, rows: Rows, costs: Floats) -> float:
    """Return the cost of the sites that some row cannot do without, plus a bound on the rest.

    It needs no solver, which matters when the first repair takes all the time.
    """
    certain = model.existing.copy()
    certain[rows[rows.sizes == rows.demands].matrix.indices] = True
    rest = rows.choosing(np.flatnonzero(model.candidates & ~certain), certain, costs)
    return float(costs[certain].sum()) + (dual_bound(rest, cheapest_share_duals(rest)) if rest.row_count else 0)
