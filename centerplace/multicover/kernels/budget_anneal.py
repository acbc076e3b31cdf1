"""Simulated annealing under a budget, on an augmented Lagrangian.

It minimises cost − multiplier·weight + penalty·(cost − limit)². The last term holds the cost near the budget. The
multiplier drifts to the marginal cost of weight, so that the solution is within the budget half the time.
"""

import math
from typing import NamedTuple

from centerplace.jit.arrays import Flags, Indices, Ints, Longs, Reals
from centerplace.jit.compiler import allocation_free
from centerplace.multicover.kernels.rng import next_random, random_below

# Places in `BudgetAnnealer.counters`, and in its `figures`.
MOVES, WORK, CENTERS, SAVED_AT = range(4)
WEIGHT, COST, BEST_WEIGHT, BEST_COST, LIMIT, ALLOWANCE, MULTIPLIER, DRIFT, TEMPERATURE, PENALTY = range(10)

MOST_FLIPS = 8  # in one move

_SINGLE_DROP_ODDS = 8  # one in so many drops flips nothing else, however long its rows
_MOST_WORK = 4_000_000  # matrix entries visited in one call; near a hub, a few moves come to that
_SAVING_PACE = 64  # columns copied to `best` for each move, at most


class BudgetAnnealer(NamedTuple):
    row_start: Ints
    row_columns: Indices
    column_start: Ints
    column_rows: Indices
    owners: Indices
    costs: Reals
    weights: Reals
    lacking: Ints  # of each row: its demand less its chosen columns
    unmet: Ints  # of each client: how many of its rows lack a column
    columns: Indices  # all that are in a row, the chosen ones first
    places: Indices  # of each column, in `columns`
    flipped: Indices  # by the move under way
    chosen: Flags
    best: Flags
    rng: Longs
    counters: Longs
    figures: Reals


@allocation_free
def budget_anneal(state: BudgetAnnealer, most_moves: int) -> bool:
    """Make moves until there are `most_moves` in all, or a pause is due. There is no target, so return False."""
    counters, figures = state.counters, state.figures
    counters[WORK] = 0
    while counters[MOVES] < most_moves and counters[WORK] < _MOST_WORK:
        counters[MOVES] += 1
        weight, excess = figures[WEIGHT], figures[COST] - figures[LIMIT]
        flips = propose(state)
        after = figures[COST] - figures[LIMIT]
        dearer = (after - excess) * (1 + figures[PENALTY] * (after + excess))
        if is_refused(state, dearer - figures[MULTIPLIER] * (figures[WEIGHT] - weight)):
            for turn in range(flips):
                flip(state, state.flipped[turn])
        if figures[COST] <= figures[ALLOWANCE]:
            figures[MULTIPLIER] *= 1 + figures[DRIFT]
            keep_if_best(state)
        else:
            figures[MULTIPLIER] *= 1 - figures[DRIFT]
    return False


def is_refused(state: BudgetAnnealer, rise: float) -> bool:
    temperature = state.figures[TEMPERATURE]
    return rise > 0 and (rise > 16 * temperature or next_random(state.rng) > 2.0**32 * math.exp(-rise / temperature))


def propose(state: BudgetAnnealer) -> int:
    """Make a random move, and return how many columns it flipped."""
    if state.counters[CENTERS] > 0 and random_below(state.rng, 2):
        flips = drop_or_shift(state, state.columns[random_below(state.rng, state.counters[CENTERS])])
    else:
        flips = take(state, state.columns[random_below(state.rng, len(state.columns))])
    return flips


def drop_or_shift(state: BudgetAnnealer, column: int) -> int:
    """Drop a chosen column, and mostly flip another of one of its rows: a shift, or the end of a pair."""
    other = column_of(state, row_of(state, column))
    flips = flip_on_trial(state, column, 0)
    return (
        flips
        if other == column or random_below(state.rng, _SINGLE_DROP_ODDS) == 0
        else flip_on_trial(state, other, flips)
    )


def take(state: BudgetAnnealer, column: int) -> int:
    """Take a column, and sometimes all the others that one of its rows lacks, since alone it may protect nobody."""
    if state.chosen[column]:
        return 0
    flips, row = flip_on_trial(state, column, 0), row_of(state, column)
    for _ in range(2 * MOST_FLIPS * random_below(state.rng, 2)):
        if state.lacking[row] <= 0 or flips == MOST_FLIPS:
            break
        other = column_of(state, row)
        if not state.chosen[other]:
            flips = flip_on_trial(state, other, flips)
    return flips


def flip_on_trial(state: BudgetAnnealer, column: int, flips: int) -> int:
    flip(state, column)
    state.flipped[flips] = column
    return flips + 1


def flip(state: BudgetAnnealer, column: int) -> None:
    dropping = int(state.chosen[column])  # also the count at which a row, or a client, has just changed sides
    change, weight = 1 - 2 * dropping, 0.0
    for entry in range(state.column_start[column], state.column_start[column + 1]):
        row = state.column_rows[entry]
        state.lacking[row] -= change
        if state.lacking[row] == dropping:
            client = state.owners[row]
            state.unmet[client] -= change
            if state.unmet[client] == dropping:
                weight += state.weights[client]
    move_to(state, column, state.counters[CENTERS] - dropping)
    state.chosen[column] = not dropping
    state.counters[CENTERS] += change
    state.counters[WORK] += state.column_start[column + 1] - state.column_start[column]
    state.figures[COST] += change * state.costs[column]
    state.figures[WEIGHT] += change * weight


def move_to(state: BudgetAnnealer, column: int, place: int) -> None:
    left, displaced = state.places[column], state.columns[place]
    state.columns[left], state.places[displaced] = displaced, left
    state.columns[place], state.places[column] = column, place


def keep_if_best(state: BudgetAnnealer) -> None:
    counters, figures = state.counters, state.figures
    lead = figures[WEIGHT] - figures[BEST_WEIGHT]
    is_best = lead > 0 or (lead == 0 and figures[COST] < figures[BEST_COST])
    if is_best and _SAVING_PACE * (counters[MOVES] - counters[SAVED_AT]) >= len(state.best):
        figures[BEST_WEIGHT], figures[BEST_COST], counters[SAVED_AT] = figures[WEIGHT], figures[COST], counters[MOVES]
        for column in range(len(state.best)):
            state.best[column] = state.chosen[column]


def row_of(state: BudgetAnnealer, column: int) -> int:
    return one_between(state.column_rows, state.column_start[column], state.column_start[column + 1], state.rng)


def column_of(state: BudgetAnnealer, row: int) -> int:
    return one_between(state.row_columns, state.row_start[row], state.row_start[row + 1], state.rng)


def one_between(entries: Indices, start: int, end: int, rng: Longs) -> int:
    return entries[start + random_below(rng, end - start)]
