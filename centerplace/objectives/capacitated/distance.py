"""The capacitated p-median: the least mean distance of an assignment that fits, among placements that survive."""

import math
from dataclasses import replace

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.row_generation import generate_rows
from centerplace.multicover.backends import BackendError
from centerplace.multicover.solution import Solution, Stage
from centerplace.numeric import Mask, plain_number
from centerplace.objectives.base import Effort, Objective, Result, Score
from centerplace.objectives.capacitated.scope import serving_model
from centerplace.objectives.capacitated.swaps import descend
from centerplace.objectives.capacitated.transport import AssignedDistanceLimit, Transport
from centerplace.objectives.covering.program import PlacementProgram
from centerplace.objectives.distance.objective import LeastDistance
from centerplace.objectives.feasible import FeasibleSet
from centerplace.reach.base import Interrupted
from centerplace.scenario.model import Model
from centerplace.time_shares import capacity as shares

_BRIEF_WORK, _WORK_PER_TRY = 400_000, 1000  # in clients, for all tries together and for setting up one
_MOST_BRIEF_CLIENTS = 20_000
_FEW_PAIRS, _MOST_PAIRS = 3_000, 30_000  # SCIP needs no help up to the first, and is no help beyond the second
_SOLVER_TOLERANCE = 1e-6  # relative, in SCIP's bound


class LeastAssignedDistance(Objective):
    """Minimise Σ wᵢ·dᵢⱼ·yᵢⱼ, where y shares each client's load among its centers within their capacities."""

    def unit(self, model: Model) -> str:
        return model.metric.unit

    def optimise(self, feasible: FeasibleSet, start: Mask | None, effort: Effort) -> Result:
        assert start is not None
        model, clock, began, clients = feasible.model, effort.clock, effort.clock.elapsed, feasible.model.clients.sum()
        account = Solution((), plain_number(model.costs[start].sum()), 0, "feasible")
        unchanged = Result(start, Score.unknown("distance", self.unit(model)), lambda: feasible, account)
        if effort.is_brief and clients > _MOST_BRIEF_CLIENTS:
            return unchanged
        try:
            transport = Transport(serving_model(feasible), clock)
        except Interrupted:
            return unchanged
        if not transport.total_weight:
            return unchanged
        feasible.pool.add_initial_rows(clock)
        if effort.is_brief:
            tries = _BRIEF_WORK / (clients + _WORK_PER_TRY)
            return replace(unchanged, chosen=descend(feasible, transport, start, clock, tries))
        is_small, bound = len(transport.sites) <= _MOST_PAIRS, 0.0
        if len(transport.sites) > _FEW_PAIRS:
            start, bound = _by_nearest_centers(feasible, transport, start, effort.share(shares.DISTANCE_TO_NEAREST))
        swapping = effort.share(shares.DISTANCE_BY_SWAPS) if is_small else effort
        master = _Master(feasible, transport, descend(feasible, transport, start, swapping.clock), effort)
        master.bound = max(master.bound, bound)
        if is_small:
            generate_rows(master, feasible.pool, clock, timed=effort.is_timed)
        cost, limit = plain_number(model.costs[master.best].sum()), AssignedDistanceLimit(transport, master.total)
        stages = (Stage("distance", cost, clock.elapsed - began),)
        account = replace(account, cost=cost, stages=stages, notes=tuple(master.notes))
        return Result(master.best, master.score, lambda: feasible.limited("distance", limit), account)


def _by_nearest_centers(feasible: FeasibleSet, transport: Transport, start: Mask, effort: Effort) -> tuple[Mask, float]:
    """Solve as if clients went to their nearest center. Return the better start, and a bound on the total distance."""
    found = LeastDistance().optimise(feasible, start, effort.without_costs("distance"))
    counts_the_same = math.isclose(transport.total_weight, feasible.model.weights[feasible.model.clients].sum())
    return min(start, found.chosen, key=transport.total), found.score.bound * transport.total_weight * counts_the_same


class _Master:
    """The intact assignment is written out in full, and the failures come as rows."""

    def __init__(self, feasible: FeasibleSet, transport: Transport, start: Mask, effort: Effort) -> None:
        self.feasible, self.model, self.transport, self.effort = feasible, feasible.model, transport, effort
        self.best, self.total, self.bound = start, transport.total(start), transport.total(self.model.candidates)
        self.latest: Mask | None = None
        self.notes: list[str] = []

    @property
    def is_proved(self) -> bool:
        return self.bound >= self.total * (1 - 1e-9)

    @property
    def is_finished(self) -> bool:
        return self.is_proved or bool(self.notes)

    @property
    def score(self) -> Score:
        weight, bound = self.transport.total_weight, min(self.bound, self.total)
        return Score("distance", self.total / weight, bound / weight, self.model.metric.unit, self.is_proved)

    @property
    def rows_known(self) -> int:
        return len(self.feasible.pool.rows)

    def solve(self, clock: Clock) -> bool:
        self.effort.announce("distance", self.score)
        model, unit = self.model, self.total / float(self.model.clients.sum())
        inequalities = [*self.feasible.inequalities(), self.transport.inequalities(self.transport.costs / unit)]
        free = np.zeros(len(model.costs))
        program = PlacementProgram(self.feasible.pool.rows, inequalities, free, model.open_sites, model.existing)
        try:
            answer = program.solve(self.best, clock, self.effort.nodes)
        except BackendError as error:
            self.notes.append(f"{error}, so the answer may be worse than it could be.")
            return False
        self.latest = answer.chosen
        if answer.chosen is not None:
            bound, reached = answer.bound * unit, self.transport.total(answer.chosen)
            is_exact = answer.is_optimal and math.isclose(bound, reached, rel_tol=_SOLVER_TOLERANCE)
            self.bound = max(self.bound, reached if is_exact else bound * (1 - _SOLVER_TOLERANCE))
        return answer.is_optimal

    def check(self) -> bool:
        """Make the answer the best if it satisfies the constraints. If not, try its repair."""
        if self.latest is not None:
            clock = self.effort.clock.with_overrun(shares.CHECK_OVERRUN)
            repaired = self.feasible.pool.repair(self.latest, self.best, self.model.costs, clock).chosen
            if self.feasible.allows(repaired) and (total := self.transport.total(repaired)) < self.total:
                self.best, self.total = repaired, total
        return True
