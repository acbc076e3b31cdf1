"""The objective itself."""

from dataclasses import replace

import numpy as np

from centerplace.constraints.pool import RowPool
from centerplace.constraints.row_generation import generate_rows
from centerplace.constraints.rows import Rows
from centerplace.multicover.budget import METHODS, Record, protect
from centerplace.multicover.solution import Solution
from centerplace.numeric import Mask, plain_number
from centerplace.objectives.base import Effort, Objective, Result, Score
from centerplace.objectives.protected.full import try_full_protection
from centerplace.objectives.protected.instance import budgeted
from centerplace.objectives.protected.master import BudgetMaster
from centerplace.scenario.model import Model
from centerplace.time_shares import planner as shares


class MostProtected(Objective):
    """Maximise w·y subject to c·x ≤ budget, where yᵢ is 1 only if x meets all rows of client i; then minimise c·x."""

    keeps_promise = False

    def scope(self, model: Model) -> Model:
        """Leave out the clients of weight 0, on which nothing is spent."""
        return replace(model, clients=model.weights > 0)

    def optimise(self, pool: RowPool, start: Mask | None, effort: Effort) -> Result:
        clock, method = effort.clock, effort.settings.method
        if method not in METHODS:
            effort = replace(effort, settings=replace(effort.settings, method="auto"))
        pool.add_initial_rows(clock.within(shares.INITIAL_ROWS_UNDER_BUDGET * clock.remaining))
        record = Record(budgeted(pool.model, pool.rows), clock, effort.progress)
        full = try_full_protection(pool, record, effort)
        if full is None or not np.array_equal(record.best, full):
            if pool.is_complete:
                protect(record, effort.settings, full)
            else:
                master = BudgetMaster(pool, record, effort, full)
                generate_rows(master, pool, clock, timed=effort.is_timed and method != "greedy")
        if method not in METHODS:
            record.note(f"The {method} method cannot work to a budget, so auto ran in its place.")
        record.announce("audit")
        return _result(pool.model, record)

    def fallback(self, model: Model, effort: Effort) -> Result:
        record = Record(budgeted(model, Rows.joined([], len(model.costs))), effort.clock)
        record.note("The run was interrupted before it had an answer, so nothing is spent.")
        return _result(model, record)


def _result(model: Model, record: Record) -> Result:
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
    weight, bound = plain_number(record.weight), plain_number(record.weight if record.proved else record.upper_bound)
    unit = "weight" if model.scenario.weight else "clients"
    return Result(solution, Score("protected", weight, bound, unit, record.proved, maximised=True))
