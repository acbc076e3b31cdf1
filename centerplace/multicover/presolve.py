"""Presolve: decide what can be decided by rule, and leave a smaller instance with the same optimum and LP value."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from centerplace.clock import Clock
from centerplace.jit.compiler import compiled
from centerplace.jit.tiers import code_if_it_pays, interpreted
from centerplace.multicover.instance import Multicover
from centerplace.multicover.kernels import reduce as rules
from centerplace.multicover.kernels.loading import is_available
from centerplace.multicover.kernels.state import pack
from centerplace.multicover.restriction import Restriction
from centerplace.multicover.run import Run
from centerplace.numeric import Integers, Mask
from centerplace.time_shares import solver as shares

_INTERPRETED_ENTRIES = 20_000  # below this, plain Python is done before numba has loaded
_WORK_PER_ENTRY = 150  # sparse networks reach the fixed point in under half of this
_WORK_PER_INTERPRETED_CALL, _WORK_PER_COMPILED_CALL = 100_000, 4_000_000  # work between looks at the clock
_LONG_ROW = 100  # columns; with longer rows on average, it pays to rebuild the matrix as it shrinks


@dataclass(frozen=True)
class Presolved:
    taken: Mask
    rest: Restriction
    cut_short: bool  # by the clock

    def then(self, further: "Presolved") -> "Presolved":
        """Combine this with a presolve of what it left."""
        outer, inner = self.rest, further.rest
        rest = Restriction(inner.instance, outer.rows[inner.rows], outer.columns[inner.columns])
        return Presolved(self.taken | outer.lifted(further.taken, self.taken), rest, further.cut_short)


def presolve(run: Run) -> Presolved:
    """Apply the rules of `kernels.reduce` until none applies, or their share of the time is spent."""
    # A column that costs more than a whole cover is in no optimum, and would upset the scale of every tolerance.
    instance, too_dear = run.instance, run.instance.costs > run.cost
    if not too_dear.any():
        return _by_rules(instance, run)
    affordable = _outcome(instance, np.where(too_dear, rules.DROPPED, rules.FREE), instance.demands, cut_short=False)
    return affordable.then(_by_rules(affordable.rest.instance, run))


def _by_rules(instance: Multicover, run: Run) -> Presolved:
    if instance.matrix.nnz <= _INTERPRETED_ENTRIES:
        kernel = code_if_it_pays(rules.reduce, run.clock, False) or rules.reduce
    elif is_available(rules.reduce, run.clock, run.note):
        kernel = compiled(rules.reduce, run.clock)
    else:
        return _outcome(instance, np.full(instance.column_count, rules.FREE), instance.demands, cut_short=True)
    return _reduced(instance, kernel, run.clock.within(shares.PRESOLVE * run.clock.remaining))


def _reduced(instance: Multicover, kernel: Callable[[rules.Reducer, int], bool], clock: Clock) -> Presolved:
    state, stride, most_work = (
        _initial_state(instance),
        _WORK_PER_COMPILED_CALL,
        _WORK_PER_ENTRY * instance.matrix.nnz + 1000,
    )
    if kernel is rules.reduce:
        state, stride = rules.Reducer(*(array.tolist() for array in state)), _WORK_PER_INTERPRETED_CALL
        kernel = interpreted(kernel)
    # Long rows and columns are slow to step through once most of what they list is gone.
    repacks = instance.matrix.nnz > max(_INTERPRETED_ENTRIES, _LONG_ROW * instance.row_count)
    finished = False
    while not finished and not clock.expired:
        finished = kernel(state, min(most_work, state.counters[rules.WORK] + stride))
        finished |= state.counters[rules.WORK] >= most_work
        if repacks and not finished and 4 * instance.row_sizes[state.need > 0].sum() < instance.matrix.nnz:
            so_far = _outcome(instance, state.status, state.need, cut_short=False)
            return so_far.then(_reduced(so_far.rest.instance, kernel, clock))
    return _outcome(instance, np.asarray(state.status), np.asarray(state.need), cut_short=not finished)


def _initial_state(instance: Multicover) -> rules.Reducer:
    """Queue every row and column, short rows first since they imply the most."""
    rows, columns = instance.matrix.shape
    counters = np.zeros(4)
    counters[rules.TAIL] = rows + columns
    return pack(
        rules.Reducer,
        instance,
        need=instance.demands,
        free_columns=instance.row_sizes,
        open_rows=instance.transposed @ (instance.demands > 0),
        status=np.full(columns, rules.FREE),
        queue=np.concatenate([np.argsort(instance.row_sizes, kind="stable"), rows + np.arange(columns)]),
        queued=np.ones(rows + columns),
        counters=counters,
    )


def _outcome(instance: Multicover, status: Integers, need: Integers, cut_short: bool) -> Presolved:
    # Later steps divide by costs and expect no idle column, even if the rules had no time to see to that.
    free_of_charge = (status == rules.FREE) & (instance.costs == 0)
    if free_of_charge.any():
        free_of_charge &= instance.transposed @ (need > 0) > 0
        need = need - instance.coverage(free_of_charge)
    rows = np.flatnonzero(need > 0)
    columns = np.flatnonzero((status == rules.FREE) & ~free_of_charge & (instance.transposed @ (need > 0) > 0))
    rest = Multicover(instance.matrix[rows][:, columns], need[rows], instance.costs[columns])
    return Presolved((status == rules.TAKEN) | free_of_charge, Restriction(rest, rows, columns), cut_short)
