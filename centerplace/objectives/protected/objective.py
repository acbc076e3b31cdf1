"""The objective itself."""

import math
from dataclasses import replace

import numpy as np

from centerplace.constraints.base import RowPolicy
from centerplace.constraints.pool import RowPool
from centerplace.constraints.registry import constraints_of
from centerplace.constraints.row_generation import generate_rows
from centerplace.constraints.rows import Rows
from centerplace.multicover.budget import METHODS, Record, protect
from centerplace.multicover.solution import Solution
from centerplace.numeric import Mask, plain_number
from centerplace.objectives.base import Effort, Objective, Result, Score
from centerplace.objectives.cost import LeastCost
from centerplace.objectives.feasible import FeasibleSet, SumLimit
from centerplace.objectives.protected.ceiling import tighten_ceiling
from centerplace.objectives.protected.full import try_full_protection
from centerplace.objectives.protected.instance import budgeted
from centerplace.objectives.protected.master import BudgetMaster
from centerplace.objectives.protected.pool import rationing_pool
from centerplace.reach.base import Interrupted
from centerplace.scenario.model import Model
from centerplace.time_shares import planner as shares


class MostProtected(Objective):
    """Maximise w·y subject to c·x ≤ budget, where yᵢ is 1 only if x meets all rows of client i; then minimise c·x."""

    keeps_promise = False
    minds_budget = True

    def scope(self, model: Model) -> Model:
        """Leave out the clients of weight 0, on which nothing is spent."""
        return replace(
            model, clients=model.weights > 0, lacks_clients=bool((model.clients > (model.weights > 0)).any())
        )

    def unit(self, model: Model) -> str:
        return "weight" if model.scenario.weight else "clients"

    def optimise(self, feasible: FeasibleSet, start: Mask | None, effort: Effort) -> Result:
        pool, clock, method = rationing_pool(feasible.pool, effort.clock), effort.clock, effort.settings.method
        if method not in METHODS:
            effort = replace(effort, settings=replace(effort.settings, method="auto"))
        pool.add_initial_rows(clock.within(shares.INITIAL_ROWS_UNDER_BUDGET * clock.remaining))
        record = Record(budgeted(pool.model, pool.rows), clock, effort.progress)
        full = try_full_protection(pool, record, effort)
        if full is None or not np.array_equal(record.best, full):
            if pool.is_complete:
                if effort.is_timed and method != "greedy":
                    tighten_ceiling(record, record.instance)
                protect(record, effort.settings, full)
            else:
                master = BudgetMaster(pool, record, effort, full)
                generate_rows(master, pool, clock, timed=effort.is_timed and method != "greedy")
        if method not in METHODS:
            record.note(f"The {method} method cannot work to a budget, so auto ran in its place.")
        record.announce("audit")
        solution, score = self._outcome(pool.model, record)
        chosen = pool.model.with_existing(solution.chosen)
        cost = Score("cost", solution.cost, solution.lower_bound, LeastCost().unit(pool.model), record.proved_cheapest)
        protects_all = math.isclose(score.value, pool.model.weights.sum(), rel_tol=1e-12)
        is_cost_next = pool.model.scenario.objectives[1:2] == ("cost",)
        narrowed = None if protects_all else {"cost": cost} if is_cost_next else {"protected": score}
        return Result(chosen, score, lambda: _protecting_the_same(feasible, chosen, effort), solution, narrowed)

    def fallback(self, model: Model, effort: Effort) -> tuple[Solution, Score]:
        record = Record(budgeted(model, Rows.joined([], len(model.costs))), effort.clock)
        record.note("The run was interrupted before it had an answer, so nothing is spent.")
        return self._outcome(model, record)

    def _outcome(self, model: Model, record: Record) -> tuple[Solution, Score]:
        least = plain_number(record.cost if record.proved_cheapest else record.least_cost)
        if record.proved and not record.proved_cheapest:
            record.note(f"The same protection might be had for less, though not for less than {least:,}.")
        solution = Solution(
            chosen=tuple(model.open_sites[record.best].tolist()),
            cost=plain_number(record.cost),
            lower_bound=least,
            status="optimal" if record.proved else "feasible",
            stages=tuple(record.stages.values()),
            notes=tuple(record.notes),
            interrupted=record.clock.interrupted,
        )
        weight, bound = (
            plain_number(record.weight),
            plain_number(record.weight if record.proved else record.upper_bound),
        )
        return solution, Score("protected", weight, bound, self.unit(model), record.proved, maximised=True)


def _protecting_the_same(feasible: FeasibleSet, chosen: Mask, effort: Effort) -> FeasibleSet:
    """Return the placements that protect the same clients as `chosen`, and unless asked otherwise cost no more."""
    model, clock = feasible.model, effort.clock.with_overrun(shares.REPAIR_OVERRUN)
    found = feasible.pool.separate(chosen, np.flatnonzero(model.clients), clock)
    if len(found.unsearched):
        raise Interrupted
    clients = model.clients.copy()
    clients[found.failing] = False
    narrowed = replace(model, clients=clients)
    same = FeasibleSet(RowPool(narrowed, constraints_of(narrowed, clock, RowPolicy())), feasible.limits)
    is_alone = len(model.scenario.objectives) == 1
    return same.limited("cost", SumLimit(model.costs, float(model.costs[chosen].sum()))) if is_alone else same
