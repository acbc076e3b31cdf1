"""The two questions put to SCIP: the most weight within the budget, and the least cost of that much weight."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from centerplace.clock import Clock
from centerplace.multicover.backends import Program, run_scip
from centerplace.multicover.backends.scip import certain_bound, in_whole_units
from centerplace.multicover.budget.instance import Budgeted
from centerplace.numeric import Floats, Mask

_COARSE_TOTAL = 1e5
_FINE_TOLERANCE = "numerics/feastol = 1e-9"  # slower, but otherwise a budget of millions could be passed by 1
_LEEWAY = 1e-8  # relative; without it SCIP's round-off can rule out a choice that meets the side row exactly
_LARGEST_AMOUNT = 1e3  # what it is scaled to where amounts are not whole, so that small ones still count


@dataclass(frozen=True)
class Answer:
    chosen: Mask
    bound: float


def most_weight(instance: Budgeted, start: Mask, clock: Clock, nodes: int | None = None) -> Answer:
    """Improve on `start`, and give an upper bound on the weight. Raises `BackendError`."""
    (costs, cost_unit), (weights, weight_unit) = _amounts(instance, instance.limit)
    found = _minimise(instance, -weights, -costs, -instance.limit / cost_unit, start, clock, nodes)
    most = -certain_bound(found.bound * weight_unit, instance.weight_step)
    return Answer(found.chosen, min(most, float(instance.weights.sum())))


def least_cost(instance: Budgeted, start: Mask, clock: Clock, nodes: int | None = None) -> Answer:
    """Protect as much as `start` for less, and give a lower bound on the cost of that. Raises `BackendError`."""
    (costs, cost_unit), (weights, weight_unit) = _amounts(instance, instance.cover.cost_of(start))
    found = _minimise(instance, costs, weights, instance.weight_of(start) / weight_unit, start, clock, nodes)
    return Answer(found.chosen, max(certain_bound(found.bound * cost_unit, instance.cover.cost_step), 0))


def _amounts(instance: Budgeted, spending: float) -> tuple[tuple[Floats, float], tuple[Floats, float]]:
    """Return the costs and the weights over x and then y, each with its unit. Costs far above `spending` are capped."""
    cover, step = instance.cover, instance.cover.cost_step
    costs = np.append(np.minimum(cover.costs, 2 * spending or step or 1), np.zeros(len(instance.weights)))
    weights = np.append(np.zeros(cover.column_count), instance.weights)
    return _scaled(costs, step), _scaled(weights, instance.weight_step)


def _scaled(amounts: Floats, step: float) -> tuple[Floats, float]:
    return in_whole_units(amounts, step, float(amounts.max()) / _LARGEST_AMOUNT or 1)


def _minimise(
    instance: Budgeted, objective: Floats, side: Floats, least: float, start: Mask, clock: Clock, nodes: int | None
) -> Answer:
    """Minimise `objective` subject to the clients' rows and to `side` adding up to at least `least`."""
    settings = []
    if least and (abs(least) > _COARSE_TOTAL or (side % 1).any()):
        side = np.minimum(side * (_COARSE_TOTAL / abs(least)), _COARSE_TOTAL)
        least, settings = _COARSE_TOTAL * (np.sign(least) - _LEEWAY), [_FINE_TOLERANCE]
    matrix = sparse.vstack([instance.linked_rows(), sparse.csr_array(side[None])], format="csr")
    program = Program(objective, matrix, np.append(np.zeros(matrix.shape[0] - 1), least))
    found = run_scip(program, np.append(start, instance.protected(start)), clock, nodes, settings)
    return Answer(start, -math.inf) if found is None else Answer(found.chosen[: len(start)], found.bound)
