"""One cooling of `kernels.budget_anneal`: its first state, its temperatures and its time."""

import math
from collections.abc import Callable

import numpy as np

from centerplace.clock import Clock
from centerplace.jit.compiler import compiled
from centerplace.multicover.budget.instance import Budgeted
from centerplace.multicover.kernels import budget_anneal
from centerplace.multicover.kernels.state import pack
from centerplace.numeric import Mask
from centerplace.time_shares import solver as shares

_HOT, _COLD = 0.3, 0.05  # in costs of a typical chosen column
_COLD_PER_CLIENT = 0.15  # in what a light client is worth, where that is colder
_PENALTY = 2.0  # in temperatures, for passing the budget by as many typical columns as a row can demand
_MOVES_TO_DRIFT = 20  # for each column, in which the multiplier can change e-fold
_FORGETTING = 0.3  # of the cooling, in which no best is kept for long: the start would win, and teach nothing
_WORK_PER_CALL = 200_000  # matrix entries visited between looks at the clock: a few milliseconds


def anneal(
    instance: Budgeted, start: Mask, moves: float, rng: np.random.Generator, clock: Clock, done: Callable[[], bool]
) -> Mask:
    """Cool from a trimmed `start` over so many `moves`, or faster if time is short. Return the best late solution."""
    cover, state = instance.cover, _first_state(instance, start, rng)
    figures, counters = state.figures, state.counters
    paid = cover.costs[start & (cover.costs > 0)]
    price = float(paid.mean()) if paid.size else cover.typical_cost
    light = float(np.quantile(instance.weights[instance.owners], 0.25))
    penalty = _PENALTY / (price * cover.demands.max()) ** 2
    stride = int(min(_WORK_PER_CALL * len(state.columns) / cover.matrix.nnz, moves / 100)) + 1
    began, seconds, progress = clock.elapsed, clock.remaining, 0.0
    while progress < 1 and not clock.expired and not done():
        figures[budget_anneal.MULTIPLIER] = np.clip(
            figures[budget_anneal.MULTIPLIER], 1e-9 * price / light, 1e9 * price / light
        )
        client = min(price, figures[budget_anneal.MULTIPLIER] * light)
        hot, cold = _HOT * math.sqrt(price * client), min(_COLD * price, _COLD_PER_CLIENT * client)
        figures[budget_anneal.TEMPERATURE] = hot * (cold / hot) ** progress
        figures[budget_anneal.PENALTY] = penalty * figures[budget_anneal.TEMPERATURE]
        if progress < _FORGETTING:
            figures[budget_anneal.BEST_WEIGHT] = 0
        compiled(budget_anneal.budget_anneal, clock)(state, counters[budget_anneal.MOVES] + stride)
        progress = counters[budget_anneal.MOVES] / moves
        if (spent := (clock.elapsed - began) / seconds) > max(progress, shares.BUDGET_COOLING_BY_MOVES):
            progress = spent
    return state.best


def _first_state(instance: Budgeted, start: Mask, rng: np.random.Generator) -> budget_anneal.BudgetAnnealer:
    cover = instance.cover
    lacking = cover.demands - cover.coverage(start)
    columns = np.concatenate([np.flatnonzero(start), np.flatnonzero(~start & (np.diff(cover.transposed.indptr) > 0))])
    places = np.zeros(cover.column_count, np.int64)
    places[columns] = np.arange(len(columns))
    bought = instance.weights[instance.protected(start) & (instance.row_counts > 0)].sum()
    counters, figures = np.zeros(4), np.zeros(10)
    counters[budget_anneal.CENTERS] = start.sum()
    figures[budget_anneal.WEIGHT], figures[budget_anneal.COST] = bought, cover.cost_of(start)
    figures[budget_anneal.LIMIT], figures[budget_anneal.ALLOWANCE] = instance.limit, instance.allowance
    figures[budget_anneal.MULTIPLIER] = 1.5 * instance.limit / max(bought, instance.weights[instance.owners].mean())
    figures[budget_anneal.DRIFT] = 1 / (_MOVES_TO_DRIFT * min(max(len(columns), 3_000), 50_000))
    return pack(
        budget_anneal.BudgetAnnealer,
        cover,
        owners=instance.owners,
        weights=instance.weights,
        lacking=lacking,
        unmet=np.bincount(instance.owners[lacking > 0], minlength=len(instance.weights)),
        columns=columns,
        places=places,
        flipped=np.zeros(budget_anneal.MOST_FLIPS),
        chosen=start,
        best=start,
        rng=rng.integers(2**63, size=1),
        counters=counters,
        figures=figures,
    )
