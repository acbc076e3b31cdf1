"""The presolve rules, applied to a fixed point.

Each rule keeps an optimal cover and the LP's value. A column k *dominates* j if it costs no more and is in all of
j's open rows. The loops run on lists for a small instance and compiled for a large one, with the same result.
"""

from typing import NamedTuple

from centerplace.jit.arrays import Bytes, Flags, Ints, Longs, Reals
from centerplace.jit.compiler import allocation_free

FREE, TAKEN, DROPPED = 0, 1, 2
WORK, CHANGES, HEAD, TAIL = range(4)  # places in `Reducer.counters`

# Past these sizes a rule costs much and seldom applies.
_MOST_PIVOTS = 3
_SMALL_ROW = 12


class Reducer(NamedTuple):
    row_start: Ints
    row_columns: Ints
    column_start: Ints
    column_rows: Ints
    costs: Reals
    need: Ints  # of each row: its demand less the columns taken; 0 once it is closed
    free_columns: Ints  # of each row: how many are left
    open_rows: Ints  # of each column: how many are left
    status: Bytes  # of each column: FREE, TAKEN or DROPPED
    queue: Ints  # a ring of what to look at again: rows by number, and columns after them
    queued: Flags
    counters: Longs


@allocation_free
def reduce(state: Reducer, most_work: int) -> bool:
    """Go on until no rule applies, and return True; or until the work done in all is `most_work`."""
    rows, counters = len(state.need), state.counters
    while counters[WORK] < most_work:
        if counters[HEAD] == counters[TAIL]:
            if counters[CHANGES] == 0:
                return True
            counters[CHANGES] = 0
            for item in range(len(state.queue)):
                if (state.need[item] > 0) if item < rows else (state.status[item - rows] == FREE):
                    enqueue(state, item)
            continue
        item = state.queue[counters[HEAD] % len(state.queue)]
        counters[HEAD] += 1
        state.queued[item] = False
        if item < rows:
            examine_row(state, item)
        else:
            examine_column(state, item - rows)
    return False


def examine_row(state: Reducer, row: int) -> None:
    if state.need[row] == 0:
        return
    state.counters[WORK] += state.row_start[row + 1] - state.row_start[row]
    if state.free_columns[row] == state.need[row]:
        for column in state.row_columns[state.row_start[row] : state.row_start[row + 1]]:
            if state.status[column] == FREE:
                settle(state, column, TAKEN)
        return
    close_implied_rows(state, row)
    if state.need[row] > 1 and state.free_columns[row] <= _SMALL_ROW:
        take_unavoidable_column(state, row)


def close_implied_rows(state: Reducer, row: int) -> None:
    """Row A implies row B if need(A) − |A \\ B| ≥ need(B). Such a B holds one of any need(A) columns of A."""
    after = -1
    for _ in range(min(state.need[row], _MOST_PIVOTS)):
        after = next_rarest_column(state, row, after)
        pivot = after % len(state.status)
        state.counters[WORK] += state.column_start[pivot + 1] - state.column_start[pivot]
        for other in state.column_rows[state.column_start[pivot] : state.column_start[pivot + 1]]:
            if other != row and state.need[other] > 0 and implies(state, row, other):
                close(state, other)


def next_rarest_column(state: Reducer, row: int, after: int) -> int:
    """Return the least key above `after` among the row's free columns, where key = open rows × columns + column."""
    least = -1
    for column in state.row_columns[state.row_start[row] : state.row_start[row + 1]]:
        key = state.open_rows[column] * len(state.status) + column
        if state.status[column] == FREE and key > after and (least < 0 or key < least):
            least = key
    return least if least >= 0 else after


def implies(state: Reducer, row: int, other: int) -> bool:
    may_miss = state.need[row] - state.need[other]
    if may_miss < 0 or state.free_columns[row] - may_miss > state.free_columns[other]:
        return False
    for place in range(state.row_start[row], state.row_start[row + 1]):
        column = state.row_columns[place]
        state.counters[WORK] += 1
        if state.status[column] == FREE and not holds(state, other, column):
            may_miss -= 1
            if may_miss < 0:
                return False
    return True


def take_unavoidable_column(state: Reducer, row: int) -> None:
    """If the row cannot be met without k or a column that k dominates, then k can stand in for that column."""
    columns = state.row_columns[state.row_start[row] : state.row_start[row + 1]]
    for strong in columns:
        if state.status[strong] == FREE:
            others = 0
            state.counters[WORK] += len(columns)
            for weak in columns:
                if others < state.need[row] and weak != strong and state.status[weak] == FREE:
                    others += not dominates(state, strong, weak)
            if others < state.need[row]:
                settle(state, strong, TAKEN)
                return


def examine_column(state: Reducer, column: int) -> None:
    """Drop a column that has as many dominators as its neediest row needs: one is unchosen, or it is redundant."""
    if state.status[column] != FREE:
        return
    if state.open_rows[column] == 0 or state.costs[column] == 0:
        settle(state, column, TAKEN if state.open_rows[column] > 0 else DROPPED)
        return
    shortest, wanted = -1, 0
    state.counters[WORK] += state.column_start[column + 1] - state.column_start[column]
    for row in state.column_rows[state.column_start[column] : state.column_start[column + 1]]:
        if state.need[row] > 0:
            wanted = max(wanted, state.need[row])
            if shortest < 0 or state.free_columns[row] < state.free_columns[shortest]:
                shortest = row
    # Backwards: columns are dropped in rising order, so a hub's row has its free ones at the end.
    for place in range(state.row_start[shortest + 1] - 1, state.row_start[shortest] - 1, -1):
        other = state.row_columns[place]
        state.counters[WORK] += 1
        if state.status[other] == FREE and dominates(state, other, column):
            wanted -= 1
            if wanted == 0:
                settle(state, column, DROPPED)
                return


def dominates(state: Reducer, strong: int, weak: int) -> bool:
    if strong == weak or state.open_rows[strong] < state.open_rows[weak] or state.costs[strong] > state.costs[weak]:
        return False
    for place in range(state.column_start[weak], state.column_start[weak + 1]):
        row = state.column_rows[place]
        state.counters[WORK] += 1
        if state.need[row] > 0 and not holds(state, row, strong):
            return False
    return True


def holds(state: Reducer, row: int, column: int) -> bool:
    """Find the column in the row by binary search, so that a hub's row costs little more than any other."""
    low, high = state.row_start[row], state.row_start[row + 1]
    while low < high:
        middle = (low + high) >> 1
        if state.row_columns[middle] == column:
            return True
        if state.row_columns[middle] < column:
            low = middle + 1
        else:
            high = middle
    return False


def settle(state: Reducer, column: int, status: int) -> None:
    state.status[column] = status
    state.counters[CHANGES] += 1
    for row in state.column_rows[state.column_start[column] : state.column_start[column + 1]]:
        if state.need[row] > 0:
            state.free_columns[row] -= 1
            if status == TAKEN and state.need[row] == 1:
                close(state, row)
            else:
                state.need[row] -= status == TAKEN
                enqueue(state, row)


def close(state: Reducer, row: int) -> None:
    state.need[row] = 0
    state.counters[CHANGES] += 1
    for column in state.row_columns[state.row_start[row] : state.row_start[row + 1]]:
        if state.status[column] == FREE:
            state.open_rows[column] -= 1
            enqueue(state, len(state.need) + column)


def enqueue(state: Reducer, item: int) -> None:
    if not state.queued[item]:
        state.queued[item] = True
        state.queue[state.counters[TAIL] % len(state.queue)] = item
        state.counters[TAIL] += 1
