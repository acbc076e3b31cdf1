"""Solve the rows that are known so far: the step between the planner's nodes and the solver's columns."""

import math
from dataclasses import replace

import numpy as np

from centerplace.constraints.rows import Rows
from centerplace.multicover.backends import BackendError
from centerplace.multicover.backends.scip import certain_bound, is_too_fine_for_scip
from centerplace.multicover.bounds import round_up
from centerplace.multicover.repair import prune
from centerplace.multicover.solution import Solution, Stage
from centerplace.multicover.solver import solve_with
from centerplace.numeric import Floats, Mask, plain_number
from centerplace.objectives.base import IMPROVING, Effort
from centerplace.objectives.covering.program import PlacementProgram
from centerplace.objectives.feasible import FeasibleSet, SumLimit, step_of
from centerplace.scenario.model import Model
from centerplace.time_shares import objectives as shares

_SMALL_ENTRIES = 30_000  # SCIP settles a program of this size sooner than a search with penalties would help it
_ABOVE = 1e-10  # relative; past any round-off in a sum of costs, and far within what SCIP has ruled out
_PENALTY = 20  # what a typical limited amount weighs, in costs of the dearest site


def solve_rows(
    model: Model, rows: Rows, costs: Floats, effort: Effort, start: Mask | None = None, target: float | None = None
) -> Solution:
    """Find the cheapest new centers that meet `rows`. The solution's `chosen` are node numbers.

    With a `target`, stop on finding centers that cost no more, or on proving that there are none.
    """
    instance = rows.choosing(model.open_sites, model.existing, costs)
    if instance.row_count == 0:
        return Solution((), 0, 0, "optimal", lp_bound=0, interrupted=effort.clock.interrupted)
    columns = None if start is None else np.flatnonzero(start[model.open_sites])
    solution = solve_with(
        instance, effort.settings, effort.clock, progress=effort.progress, start=columns, target=target
    )
    chosen = np.zeros(instance.column_count, bool)
    chosen[list(solution.chosen)] = True
    free = chosen & (instance.costs == 0)
    if free.any() and effort.settings.method in IMPROVING:  # a free center is still one more to run
        sites = model.open_sites[free]
        given = model.with_existing(model.open_sites[chosen & ~free])
        chosen[free] = prune(rows.choosing(sites, given, costs), np.ones(len(sites), bool))
    return replace(solution, chosen=tuple(model.open_sites[chosen].tolist()))


def solve_known(
    feasible: FeasibleSet, costs: Floats, effort: Effort, start: Mask | None, target: float | None
) -> Solution:
    """Solve the pool's rows together with any inequalities. The answer may break those, but its bound holds.

    The multicover solver goes first, without the inequalities, and SCIP only if that answer breaks one.
    """
    model, rows, inequalities = feasible.model, feasible.pool.rows, feasible.inequalities()
    if not inequalities:
        return solve_rows(model, rows, costs, effort, start, target)

    def holds(solution: Solution) -> bool:
        chosen = model.with_existing(solution.chosen)
        return all(each.hold_for(chosen) for each in inequalities)

    best = solve_rows(model, rows, costs, effort.share(shares.ROWS_ALONE), start, target)
    if holds(best) or (target is not None and best.lower_bound > target):
        return best
    is_small = rows.matrix.nnz + sum(each.matrix.nnz for each in inequalities) <= _SMALL_ENTRIES
    if feasible.sum_limits and not is_small:
        penalised = _with_penalties(feasible, costs)
        found = solve_rows(model, rows, penalised, effort.share(shares.PENALISED_ROWS), start)
        best = _with_chosen(best, model, model.with_existing(found.chosen), costs)
    if is_small or not effort.is_brief:
        starts = [model.with_existing(best.chosen), *([] if start is None else [start])]
        valid = [each for each in starts if feasible.allows(each) and not (each > model.candidates).any()]
        best = _by_scip(
            feasible, costs, effort, min(valid, key=lambda each: costs[each].sum(), default=None), best, target
        )
    return replace(best, status="optimal" if holds(best) and best.lower_bound >= best.cost else "feasible")


def _with_penalties(feasible: FeasibleSet, costs: Floats) -> Floats:
    """Add the limited amounts to the costs, so heavily that the solver keeps them down first."""
    most = _PENALTY * float(costs.max())
    amounts = [limit.amounts for limit in feasible.sum_limits.values() if limit.amounts.any()]
    return costs + sum((most * each / np.median(each[each > 0]) for each in amounts), np.zeros(len(costs)))


def _by_scip(
    feasible: FeasibleSet, costs: Floats, effort: Effort, start: Mask | None, so_far: Solution, target: float | None
) -> Solution:
    model, step, began = feasible.model, step_of(costs), effort.clock.elapsed
    unit, inequalities = step or float(costs.max()), feasible.inequalities()
    if target is not None:
        inequalities.append(SumLimit(costs, target).inequalities())
        start = start if start is not None and costs[start].sum() <= target else None
    scaled = np.round(costs / unit) if step else costs / unit
    program = PlacementProgram(feasible.pool.rows, inequalities, scaled, model.open_sites, model.existing)
    try:
        answer = program.solve(start, effort.clock, effort.nodes, [] if target is None else ["limits/solutions = 1"])
    except BackendError as error:
        return replace(so_far, notes=(*so_far.notes, f"{error}, so the answer may be worse than it could be."))
    bound = certain_bound(answer.bound * unit, step) if math.isfinite(answer.bound) else answer.bound
    if target is not None and bound > target:  # nothing is known of the placements above the target
        bound = max(
            target * (1 + _ABOVE) or _ABOVE * float(costs[costs > 0].min()), SumLimit(costs, target).reachable + step
        )
    if math.isfinite(bound):
        bound = round_up(bound, step)
    found = so_far if answer.chosen is None else _with_chosen(so_far, model, answer.chosen, costs)
    if answer.is_optimal and answer.chosen is not None and not is_too_fine_for_scip(found.cost, step):
        bound = found.cost
    stage = Stage("exact", found.cost, effort.clock.elapsed - began)
    return replace(found, lower_bound=plain_number(max(so_far.lower_bound, bound)), stages=(*found.stages, stage))


def _with_chosen(solution: Solution, model: Model, chosen: Mask, costs: Floats) -> Solution:
    new = tuple(np.flatnonzero(chosen & ~model.existing).tolist())
    return replace(solution, chosen=new, cost=plain_number(costs[chosen].sum()), ratio=None)
