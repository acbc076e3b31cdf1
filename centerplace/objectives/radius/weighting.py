"""The compiled search for a cover within a budget, after the vertex weighting of Zhang, Lü, Su, Li, Fang and Ma (2020).

Each step takes one unmet row at random, and makes the best swap that brings in one of its columns. A row that stays
unmet gains weight. Unlike the covering solver's searches it judges both halves of a swap together, which matters when
there are few centers and each covers much.
"""

from typing import NamedTuple

from centerplace.jit.arrays import Flags, Indices, Ints, Longs, Reals
from centerplace.jit.compiler import allocation_free
from centerplace.multicover.kernels.rng import random_below

WORK, STEP, MEMBERS, UNMET = range(4)  # places in `Weighting.counters`
COST, ALLOWANCE = range(2)  # places in `Weighting.figures`

_MOST_TRIED = 200  # columns of a long row, in one step


class Weighting(NamedTuple):
    row_start: Indices
    row_columns: Indices
    column_start: Indices
    column_rows: Indices
    costs: Reals
    demands: Ints
    weight: Longs
    held: Ints  # of each row: how many of its columns are chosen
    holders: Indices  # and which, in the room that `row_start` gives the row
    loss: Longs  # of each chosen column: the weight of the rows that need it
    relief: Longs  # scratch, 0 between uses: how much of that a new column would take over
    relieved: Indices  # scratch: the columns with some relief
    chosen: Flags
    moved_at: Longs
    members: Indices  # the chosen columns, in no order
    unmet: Indices  # the unmet rows, and each one's place there
    unmet_place: Indices
    rng: Longs
    counters: Longs
    figures: Reals


@allocation_free
def find_cover(state: Weighting, start: Flags, most_work: int) -> bool:
    """Add the columns of `start`, and step on until the work done in all is `most_work`. Return True on a cover."""
    counters, figures = state.counters, state.figures
    for column in range(len(start)):
        if start[column] and not state.chosen[column]:
            _add(state, column)
    while counters[UNMET] > 0 and counters[WORK] < most_work:
        counters[STEP] += 1
        row = state.unmet[random_below(state.rng, counters[UNMET])]
        entering, leaving = _best_swap(state, row)
        if entering >= 0:
            _add(state, entering)
            while figures[COST] > figures[ALLOWANCE]:
                _drop(state, leaving if leaving >= 0 else _least_needed(state, entering))
                leaving = -1
        for place in range(counters[UNMET]):
            row = state.unmet[place]
            state.weight[row] += 1
            for holder in state.holders[state.row_start[row] : state.row_start[row] + state.held[row]]:
                state.loss[holder] += 1
        counters[WORK] += counters[UNMET] + 10
    return counters[UNMET] == 0


def _best_swap(state: Weighting, row: int) -> tuple[int, int]:
    """Return the row's best column to add, and the column to drop for it; each is -1 if there is none."""
    step, room = state.counters[STEP], state.figures[ALLOWANCE] - state.figures[COST]
    first, size = int(state.row_start[row]), int(state.row_start[row + 1]) - int(state.row_start[row])
    spare, offset = _least_needed(state, -1), random_below(state.rng, size)
    entering, leaving, most, ties, work = -1, -1, -1e300, 0, 0
    for place in range(min(size, _MOST_TRIED)):
        column = state.row_columns[first + (offset + place) % size]
        if state.chosen[column] or state.moved_at[column] >= step - 1 or state.costs[column] > state.figures[ALLOWANCE]:
            continue
        gain, relieved = 0, 0
        for other in state.column_rows[state.column_start[column] : state.column_start[column + 1]]:
            if state.held[other] < state.demands[other]:
                gain += state.weight[other]
            elif state.held[other] == state.demands[other]:
                for entry in range(state.row_start[other], state.row_start[other] + state.held[other]):
                    holder = state.holders[entry]
                    state.relieved[relieved] = holder
                    relieved += state.relief[holder] == 0
                    state.relief[holder] += state.weight[other]
        work += 3 * (state.column_start[column + 1] - state.column_start[column])
        # Dropping a column that frees too little is charged as if more like it had to go.
        needed, dropped, loss = state.costs[column] - room, -1, 0.0
        if needed > 0 and spare >= 0:
            dropped, loss = spare, state.loss[spare] * max(1.0, needed / state.costs[spare])
        for holder in state.relieved[:relieved]:
            if needed > 0 and state.costs[holder] > 0 and state.moved_at[holder] < step - 1:
                own = (state.loss[holder] - state.relief[holder]) * max(1.0, needed / state.costs[holder])
                if own < loss or dropped < 0:
                    dropped, loss = int(holder), own
            state.relief[holder] = 0
        ties = 1 if gain - loss > most else ties + (gain - loss == most)
        if gain - loss >= most and random_below(state.rng, ties) == 0:
            entering, leaving, most = int(column), dropped, gain - loss
    state.counters[WORK] += work
    return entering, leaving


def _least_needed(state: Weighting, spared: int) -> int:
    """Return the chosen column with the least loss for its cost, by preference one that has not just been added."""
    found, least = -1, 1e300
    for column in state.members[: state.counters[MEMBERS]]:
        if state.costs[column] > 0 and column != spared:
            loss = state.loss[column] / state.costs[column] + 1e200 * (
                state.moved_at[column] >= state.counters[STEP] - 1
            )
            if loss < least or (loss == least and state.moved_at[column] < state.moved_at[found]):
                found, least = int(column), loss
    state.counters[WORK] += 2 * state.counters[MEMBERS]
    return found


def _add(state: Weighting, column: int) -> None:
    counters = state.counters
    state.loss[column] = 0
    for row in state.column_rows[state.column_start[column] : state.column_start[column + 1]]:
        first, count = int(state.row_start[row]), state.held[row]
        if count < state.demands[row]:
            state.loss[column] += state.weight[row]
        elif count == state.demands[row]:
            for holder in state.holders[first : first + count]:
                state.loss[holder] -= state.weight[row]
        state.holders[first + count], state.held[row] = column, count + 1
        if count + 1 == state.demands[row]:
            counters[UNMET] -= 1
            last = state.unmet[counters[UNMET]]
            state.unmet[state.unmet_place[row]], state.unmet_place[last] = last, state.unmet_place[row]
    state.members[counters[MEMBERS]], state.chosen[column], state.moved_at[column] = column, True, counters[STEP]
    counters[MEMBERS] += 1
    state.figures[COST] += state.costs[column]


def _drop(state: Weighting, column: int) -> None:
    counters = state.counters
    for row in state.column_rows[state.column_start[column] : state.column_start[column + 1]]:
        first, count = int(state.row_start[row]), state.held[row] - 1
        _remove(state.holders[first : first + count + 1], column)
        state.held[row] = count
        if count == state.demands[row]:
            for holder in state.holders[first : first + count]:
                state.loss[holder] += state.weight[row]
        elif count + 1 == state.demands[row]:
            state.unmet[counters[UNMET]], state.unmet_place[row] = row, counters[UNMET]
            counters[UNMET] += 1
    _remove(state.members[: counters[MEMBERS]], column)
    counters[MEMBERS] -= 1
    state.chosen[column], state.moved_at[column] = False, counters[STEP] + random_below(state.rng, 2)
    state.figures[COST] -= state.costs[column]


def _remove(items: Indices, item: int) -> None:
    """Overwrite `item` with the last of `items`."""
    place = 0
    while items[place] != item:
        place += 1
    items[place] = items[len(items) - 1]
