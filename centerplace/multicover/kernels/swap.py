"""Row-weighting search under a cost limit, after Gao, Yao, Weise and Li's RWLS, for any demands and costs.

The set always costs less than the best cover. Each step drops the column with the least loss, and then fills
unmet rows while the limit allows. Unmet rows gain weight and never lose it, which drives the search out of any
local optimum. It finds the rare, highly structured covers that annealing misses.
"""

from typing import NamedTuple

from centerplace.jit.arrays import Flags, Indices, Ints, Longs, Reals
from centerplace.jit.compiler import allocation_free
from centerplace.multicover.kernels.rng import random_below

WORK, STEP, MEMBERS, UNMET = range(4)  # places in `Swapper.counters`
COST, COST_LIMIT, TARGET, LEAST_SAVING = range(4)  # places in `Swapper.figures`

_SAMPLE = 50  # columns looked at for one to drop
_TABU_STEPS = 2  # for which a column that was just added may not be dropped


class Swapper(NamedTuple):
    row_start: Indices
    row_columns: Indices
    column_start: Indices
    column_rows: Indices
    costs: Reals
    weight: Longs
    spare: Ints  # of each row: chosen columns less demand
    score: Longs  # of each column: the weight that it would meet by coming in, or fail by going out
    chosen: Flags
    best: Flags
    moved_at: Longs
    may_return: Flags  # a dropped column waits until something near it has changed
    members: Indices  # the chosen columns, in no order, and each one's place there
    member_place: Indices
    unmet: Indices  # the same for the unmet rows
    unmet_place: Indices
    rng: Longs
    counters: Longs
    figures: Reals


@allocation_free
def swap(state: Swapper, most_work: int) -> bool:
    """Step on until the work done in all is `most_work`. Returns True on reaching the target."""
    counters, figures = state.counters, state.figures
    while counters[WORK] < most_work:
        counters[STEP] += 1
        counters[WORK] += 1
        if counters[UNMET] == 0:
            save_best(state)
            if figures[COST] <= figures[TARGET] or counters[MEMBERS] == 0:
                return True
        while counters[MEMBERS] > 0:
            drop(state, least_loss_column(state))
            if figures[COST] <= figures[COST_LIMIT]:
                break
        while counters[UNMET] > 0:
            column = best_gain_column(state, state.unmet[random_below(state.rng, counters[UNMET])])
            if figures[COST] + state.costs[column] > figures[COST_LIMIT]:
                break
            add(state, column)
        raise_weights(state)
    return False


def least_loss_column(state: Swapper) -> int:
    count = state.counters[MEMBERS]
    found, least = state.members[random_below(state.rng, count)], 1e300
    for place in range(min(count, _SAMPLE)):
        column = state.members[place if count <= _SAMPLE else random_below(state.rng, count)]
        loss = state.score[column] / state.costs[column]
        if loss <= least and state.counters[STEP] - state.moved_at[column] > _TABU_STEPS:  # noqa: SIM102
            if loss < least or state.moved_at[column] < state.moved_at[found]:
                found, least = column, loss
    state.counters[WORK] += 2 * min(count, _SAMPLE)
    return found


def best_gain_column(state: Swapper, row: int) -> int:
    found, most = state.row_columns[state.row_start[row]], -1.0
    for column in state.row_columns[visit(state, state.row_start, row)]:
        if not state.chosen[column]:
            allowed = state.may_return[column] and state.moved_at[column] < state.counters[STEP]
            gain = state.score[column] / state.costs[column] if allowed else 0.0
            if gain > most or (gain == most and state.moved_at[column] < state.moved_at[found]):
                found, most = column, gain
    return found


def add(state: Swapper, column: int) -> None:
    for row in state.column_rows[visit(state, state.column_start, column)]:
        state.spare[row] += 1
        if state.spare[row] == 0:
            update_scores(state, row, False, -state.weight[row], column)
            state.counters[UNMET] = unlist(state.unmet, state.unmet_place, state.counters[UNMET], row)
        elif state.spare[row] == 1:
            update_scores(state, row, True, -state.weight[row], column)
    state.counters[MEMBERS] = enlist(state.members, state.member_place, state.counters[MEMBERS], column)
    state.chosen[column], state.moved_at[column] = True, state.counters[STEP]
    state.figures[COST] += state.costs[column]


def drop(state: Swapper, column: int) -> None:
    for row in state.column_rows[visit(state, state.column_start, column)]:
        state.spare[row] -= 1
        if state.spare[row] == -1:
            update_scores(state, row, False, state.weight[row], column)
            state.counters[UNMET] = enlist(state.unmet, state.unmet_place, state.counters[UNMET], row)
        elif state.spare[row] == 0:
            update_scores(state, row, True, state.weight[row], column)
    state.counters[MEMBERS] = unlist(state.members, state.member_place, state.counters[MEMBERS], column)
    state.chosen[column], state.moved_at[column], state.may_return[column] = False, state.counters[STEP], False
    state.figures[COST] -= state.costs[column]


def update_scores(state: Swapper, row: int, chosen: bool, change: int, mover: int) -> None:
    """Change the scores of a row's chosen, or unchosen, columns. The mover's gain simply becomes its loss."""
    for column in state.row_columns[visit(state, state.row_start, row)]:
        state.score[column] += change * ((state.chosen[column] == chosen) & (column != mover))
        state.may_return[column] |= not chosen


def raise_weights(state: Swapper) -> None:
    for row in state.unmet[: state.counters[UNMET]]:
        state.weight[row] += 1
        for column in state.row_columns[visit(state, state.row_start, row)]:
            state.score[column] += 1


def save_best(state: Swapper) -> None:
    state.figures[COST_LIMIT] = state.figures[COST] - state.figures[LEAST_SAVING]
    state.counters[WORK] += len(state.chosen) // 32
    for column in range(len(state.chosen)):
        state.best[column] = state.chosen[column]


def visit(state: Swapper, starts: Indices, number: int) -> slice:
    """Return where a row's columns, or a column's rows, are kept, and count the work of going through them."""
    state.counters[WORK] += starts[number + 1] - starts[number]
    return slice(starts[number], starts[number + 1])


def enlist(items: Indices, places: Indices, count: int, item: int) -> int:
    items[count], places[item] = item, count
    return count + 1


def unlist(items: Indices, places: Indices, count: int, item: int) -> int:
    last = items[count - 1]
    items[places[item]], places[last] = last, places[item]
    return count - 1
