"""One cooling of the walk in `kernels.wander`: its first state, its temperatures and its time."""

import math
from collections.abc import Callable

import numpy as np

from centerplace.clock import Clock
from centerplace.jit.compiler import compiled
from centerplace.multicover.budget.instance import Budgeted
from centerplace.multicover.instance import Mask
from centerplace.multicover.kernels import wander
from centerplace.multicover.kernels.state import pack

_HOT, _COLD = 0.3, 0.05  # in costs of a typical chosen column
_COLD_PER_CLIENT = 0.15  # in what a light client is worth, where that is colder
_STIFFNESS = 2.0  # in temperatures, for passing the budget by as many typical columns as a row can demand
_MOVES_TO_DRIFT = 20  # for each column, in which the worth of weight can change e-fold
_HEAD_START = 0.02  # of the time, before the clock may hurry the cooling
_FORGETTING = 0.3  # of the cooling, in which no best is kept for long: the start would win, and teach nothing
_SLICE = 200_000  # matrix entries visited between looks at the clock: a few milliseconds


def anneal(
    instance: Budgeted, start: Mask, moves: float, rng: np.random.Generator, clock: Clock, done: Callable[[], bool]
) -> Mask:
    """Cool from a trimmed `start` over so many `moves`, or faster if the clock requires. Return the best of the end."""
    cover, state = instance.cover, _first_state(instance, start, rng)
    figures, counters = state.figures, state.counters
    paid = cover.costs[start & (cover.costs > 0)]
    price = float(paid.mean()) if paid.size else cover.typical_cost
    light = float(np.quantile(instance.weights[instance.owners], 0.25))
    stiffness = _STIFFNESS / (price * cover.demands.max()) ** 2
    stride = int(min(_SLICE * len(state.columns) / cover.matrix.nnz, moves / 100)) + 1
    began, seconds, behind = clock.elapsed, clock.remaining, 0.0
    while behind < 1 and not clock.expired and not done():
        figures[wander.WORTH] = np.clip(figures[wander.WORTH], 1e-9 * price / light, 1e9 * price / light)
        client = min(price, figures[wander.WORTH] * light)
        hot, cold = _HOT * math.sqrt(price * client), min(_COLD * price, _COLD_PER_CLIENT * client)
        figures[wander.HEAT] = hot * (cold / hot) ** behind
        figures[wander.STIFFNESS] = stiffness * figures[wander.HEAT]
        if behind < _FORGETTING:
            figures[wander.BEST_WEIGHT] = 0
        compiled(wander.wander, clock)(state, counters[wander.MOVES] + stride)
        behind = counters[wander.MOVES] / moves
        if (spent := (clock.elapsed - began) / seconds) > max(behind, _HEAD_START):
            behind = spent
    return state.best


def _first_state(instance: Budgeted, start: Mask, rng: np.random.Generator) -> wander.Walk:
    cover = instance.cover
    lacking = cover.demands - cover.coverage(start)
    columns = np.concatenate([np.flatnonzero(start), np.flatnonzero(~start & (np.diff(cover.transposed.indptr) > 0))])
    places = np.zeros(cover.column_count, np.int64)
    places[columns] = np.arange(len(columns))
    bought = instance.weights[instance.protected(start) & (instance.row_counts > 0)].sum()
    counters, figures = np.zeros(4), np.zeros(10)
    counters[wander.CENTERS] = start.sum()
    figures[wander.WEIGHT], figures[wander.COST] = bought, cover.cost_of(start)
    figures[wander.LIMIT], figures[wander.ALLOWANCE] = instance.limit, instance.allowance
    figures[wander.WORTH] = 1.5 * instance.limit / max(bought, instance.weights[instance.owners].mean())
    figures[wander.DRIFT] = 1 / (_MOVES_TO_DRIFT * min(max(len(columns), 3_000), 50_000))
    return pack(
        wander.Walk,
        cover,
        owners=instance.owners,
        weights=instance.weights,
        lacking=lacking,
        unmet=np.bincount(instance.owners[lacking > 0], minlength=len(instance.weights)),
        columns=columns,
        places=places,
        flipped=np.zeros(wander.MOST_FLIPS),
        chosen=start,
        best=start,
        dice=rng.integers(2**63, size=1),
        counters=counters,
        figures=figures,
    )
