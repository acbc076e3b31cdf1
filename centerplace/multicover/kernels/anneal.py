"""Row-weighting search under a falling temperature.

A set of columns is charged its cost, plus a row's weight for each column that the row lacks. A sweep takes each
chosen column in turn and lets the columns of one row that needs it, itself and "none" compete for its place. The
winner is drawn by Gibbs sampling. Every move is local, so a network a hundred times larger needs no more sweeps.

A row's weight starts from its LP dual, grows while the row is unmet, and fades otherwise. Temperatures and weights
are in units of the row's `price`: the most that one more column for it need cost.
"""

from typing import NamedTuple

import numpy as np

from centerplace.jit.arrays import Flags, Indices, Ints, Longs, Reals, Singles
from centerplace.jit.compiler import allocation_free
from centerplace.multicover.kernels.rng import next_random, random_below

WORK, CURSOR, SWEEPS = range(3)  # places in `Annealer.counters`
VALUE, BEST_VALUE, TARGET, TEMPERATURE, FROM_WORK, FROM_PROGRESS, PACE = range(7)  # places in `Annealer.figures`
FIRST_TEMPERATURE, LAST_TEMPERATURE, FIRST_MARGIN, LAST_MARGIN, GROWTH = range(5)  # places in `Annealer.schedule`
NOISE_MASK = 8191

_FADING = 0.995  # what is left of a row's grown weight after each update
_MOST_WEIGHT = 1.2  # in prices of the row; at that weight it is worth meeting whatever else happens
_SWEEPS_PER_WEIGHING = 8  # an update of the weights costs about as much as a sweep


class Annealer(NamedTuple):
    row_start: Indices
    row_columns: Indices
    column_start: Indices
    column_rows: Indices
    costs: Singles
    price: Singles
    dual: Singles
    grown: Singles  # of each row: what it has gained by being unmet
    weight: Singles
    spare: Ints  # of each row: chosen columns less demand
    gain: Singles  # of each column: the weight of its unmet rows
    chosen: Flags
    best: Flags  # the set of least value, which is its cost plus the price of all that it lacks
    needing: Indices  # scratch: the rows that need the column being replaced
    rating: Singles  # scratch: what each possible replacement would save
    noise: Singles  # Gumbel draws: the largest of score / temperature + noise is a Gibbs sample
    rng: Longs
    counters: Longs
    figures: Reals
    schedule: Reals


@allocation_free
def anneal(state: Annealer, most_work: int) -> bool:
    """Sweep on until the work done in all is `most_work`. Returns True on reaching the target."""
    counters, figures = state.counters, state.figures
    while counters[WORK] < most_work:
        if counters[CURSOR] == 0 and counters[SWEEPS] % _SWEEPS_PER_WEIGHING == 0:
            reweigh(state, min(1.0, figures[FROM_PROGRESS] + figures[PACE] * (counters[WORK] - figures[FROM_WORK])))
        sweep(state, most_work)
        if counters[CURSOR] == len(state.chosen):
            counters[CURSOR] = 0
            counters[SWEEPS] += 1
            if figures[VALUE] < figures[BEST_VALUE]:
                save_best(state)
                if figures[VALUE] <= figures[TARGET]:
                    return True
    return False


def sweep(state: Annealer, most_work: int) -> None:
    column, temperature = state.counters[CURSOR], state.figures[TEMPERATURE]
    work = state.counters[WORK]
    while True:
        if state.chosen[column]:
            work += replace(state, column, temperature)
        elif state.gain[column] > 0.4 * state.costs[column]:  # below this it would all but never win
            perturbation = temperature * state.costs[column] * state.noise[next_random(state.rng) & NOISE_MASK]
            if state.gain[column] + perturbation > state.costs[column]:
                work += choose(state, column)
        column += 1
        work += 1
        if column == len(state.chosen) or work >= most_work:
            break
    state.counters[CURSOR], state.counters[WORK] = column, work


def replace(state: Annealer, column: int, temperature: float) -> int:
    """Draw what takes a chosen column's place, most often itself. Returns the work done, as `choose` does."""
    rows, needing = state.column_rows[state.column_start[column] : state.column_start[column + 1]], 0
    for row in rows:
        state.needing[needing] = row
        needing += state.spare[row] <= 0
    winner, work = -1, len(rows) + 16
    if needing:
        pivot = state.needing[random_below(state.rng, needing)]
        work += rate_replacements(state, pivot, needing)
        winner = draw_from(state, pivot, column, temperature)
    if winner != column:
        work += unchoose(state, column)
        if winner >= 0:
            work += choose(state, winner)
    return work


def rate_replacements(state: Annealer, pivot: int, needing: int) -> int:
    """Work out what the pivot row's columns would save once the column is gone. Other ratings become invalid."""
    work = 0
    for column in state.row_columns[state.row_start[pivot] : state.row_start[pivot + 1]]:
        state.rating[column] = state.gain[column] - state.costs[column]
    for row in state.needing[:needing]:
        weight = state.weight[row] * (state.spare[row] == 0)
        columns = state.row_columns[state.row_start[row] : state.row_start[row + 1]]
        for column in columns:
            state.rating[column] += weight
        work += len(columns)
    return work


def draw_from(state: Annealer, pivot: int, replaced: int, temperature: float) -> int:
    """Draw the `replaced` column itself, one of the pivot row's unchosen columns, or -1 for none."""
    place, scale = next_random(state.rng), temperature * state.price[pivot]
    winner, highest = -1, scale * state.noise[place & NOISE_MASK]
    state.chosen[replaced] = False
    for column in state.row_columns[state.row_start[pivot] : state.row_start[pivot + 1]]:
        place += 1
        score = state.rating[column] + scale * state.noise[place & NOISE_MASK]
        better = (score > highest) & (not state.chosen[column])
        winner, highest = (column if better else winner), (score if better else highest)
    state.chosen[replaced] = True
    return winner


def unchoose(state: Annealer, column: int) -> int:
    state.chosen[column] = False
    value, work = -state.costs[column], 0
    for row in state.column_rows[state.column_start[column] : state.column_start[column + 1]]:
        state.spare[row] -= 1
        work += 1
        if state.spare[row] < 0:
            value += state.price[row]
            if state.spare[row] == -1:
                work += spread(state, row, state.weight[row])
    state.figures[VALUE] += value
    return work


def choose(state: Annealer, column: int) -> int:
    state.chosen[column] = True
    value, work = state.costs[column], 0
    for row in state.column_rows[state.column_start[column] : state.column_start[column + 1]]:
        state.spare[row] += 1
        work += 1
        if state.spare[row] <= 0:
            value -= state.price[row]
            if state.spare[row] == 0:
                work += spread(state, row, -state.weight[row])
    state.figures[VALUE] += value
    return work


def spread(state: Annealer, row: int, weight: np.float32) -> int:
    columns = state.row_columns[state.row_start[row] : state.row_start[row + 1]]
    for column in columns:
        state.gain[column] += weight
    return len(columns)


def reweigh(state: Annealer, progress: float) -> None:
    """Set the temperature and the weights for this point of the schedule, and sum gains and value afresh."""
    schedule = state.schedule
    state.figures[TEMPERATURE] = (
        schedule[FIRST_TEMPERATURE] + (schedule[LAST_TEMPERATURE] - schedule[FIRST_TEMPERATURE]) * progress
    )
    margin = schedule[FIRST_MARGIN] + (schedule[LAST_MARGIN] - schedule[FIRST_MARGIN]) * progress * progress
    value = 0.0
    for column in range(len(state.chosen)):
        state.gain[column] = 0
        value += state.costs[column] * state.chosen[column]
    for row in range(len(state.spare)):
        price, unmet = state.price[row], state.spare[row] < 0
        state.grown[row] = state.grown[row] * _FADING + schedule[GROWTH] * unmet + 1e-9  # never a slow subnormal number
        most = _MOST_WEIGHT * max(price, state.dual[row])
        state.weight[row] = min(most, state.dual[row] + price * (margin + state.grown[row]))
        if unmet:
            value -= price * state.spare[row]
            state.counters[WORK] += spread(state, row, state.weight[row])
    state.figures[VALUE] = value
    state.counters[WORK] += len(state.spare)


def save_best(state: Annealer) -> None:
    state.figures[BEST_VALUE] = state.figures[VALUE]
    for column in range(len(state.chosen)):
        state.best[column] = state.chosen[column]
