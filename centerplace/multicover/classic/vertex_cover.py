"""Vertex cover, ILP(2, 1): Nemhauser and Trotter's reduction, and Hochbaum's rounding of what it leaves."""

import itertools

import numpy as np
from ortools.graph.python import max_flow

from centerplace.clock import Clock
from centerplace.multicover.classic.reductions import Reduction
from centerplace.multicover.instance import Multicover
from centerplace.numeric import Floats, Integers, Mask

_CAPACITY = 2**52  # of all columns together, where costs have no common step
_CUT_PACE = 2e7  # rows^1.5 for each second of the time limit; on random graphs the cut then takes a fifth of it


def cut_fits(instance: Multicover, clock: Clock) -> bool:
    """Return whether there is time for the minimum cut, which nothing can interrupt."""
    return not clock.expired and instance.row_count**1.5 <= _CUT_PACE * clock.time_limit


def half_integral_optimum(instance: Multicover) -> tuple[Floats, float]:
    """Return an LP optimum of zeros, halves and ones, and its value, by a minimum cut in the bipartite double cover."""
    instance.require_feasible()
    count, ends = instance.column_count, _ends(instance)
    unit = instance.cost_step or instance.costs.sum() / _CAPACITY
    weights = (np.round if instance.cost_step else np.floor)(instance.costs / unit).astype(np.int64)
    forced = np.isin(np.arange(count), ends[ends[:, 0] == ends[:, 1]])
    first, second = ends[~forced[ends].any(axis=1)].T
    left, right, source, sink = np.arange(count), np.arange(count) + count, 2 * count, 2 * count + 1
    flow = max_flow.SimpleMaxFlow()
    flow.add_arcs_with_capacity(np.full(count, source), left, weights)
    flow.add_arcs_with_capacity(right, np.full(count, sink), weights)
    flow.add_arcs_with_capacity(left[first], right[second], weights[first] + 1)  # more than can arrive, so never cut
    flow.add_arcs_with_capacity(left[second], right[first], weights[second] + 1)
    if flow.solve(source, sink) != flow.OPTIMAL:
        raise AssertionError("the capacities of the double cover overflowed")
    reached = np.zeros(2 * count + 2)
    reached[flow.get_source_side_min_cut()] = 1
    values = np.where(forced, 1, (1 - reached[left] + reached[right]) / 2)
    return values, float(unit * (flow.optimal_flow() / 2 + weights[forced].sum()))


def nemhauser_trotter(instance: Multicover) -> Reduction:
    """Keep only the halves: some optimal cover holds every column at 1 and none at 0.

    That needs an exact LP optimum, so the costs must have a `cost_step`.
    """
    values, _ = half_integral_optimum(instance)
    ones, halves = values == 1, values == 0.5
    kernel = instance.matrix[instance.coverage(ones) == 0][:, halves]

    def restore(chosen: Mask) -> Mask:
        cover = ones.copy()
        cover[halves] = chosen
        return cover

    return Reduction(Multicover(kernel, 1, instance.costs[halves]), restore, instance.cost_of(ones))


def round_by_colouring(instance: Multicover, values: Floats, clock: Clock) -> tuple[Mask, float]:
    """Colour the halves with c colours and round the dearest colour down. Return the cover and its ratio, 2 − 2/c."""
    halves = np.flatnonzero(values == 0.5)
    incidence = instance.matrix[:, halves]
    neighbours = (incidence.T @ incidence).tocsr()
    colours = [-1] * len(halves)
    for vertex in np.argsort(-np.diff(neighbours.indptr), kind="stable").tolist():
        if clock.expired:
            return values > 0, 2.0
        near = neighbours.indices.data[neighbours.indptr[vertex] : neighbours.indptr[vertex + 1]]
        used = {colours[other] for other in near}
        colours[vertex] = next(colour for colour in itertools.count() if colour not in used)
    costs = np.bincount(np.array(colours, int), instance.costs[halves], minlength=2)
    chosen = values > 0
    chosen[halves[np.equal(colours, costs.argmax())]] = False
    return chosen, 2 - 2 / len(costs)


def _ends(instance: Multicover) -> Integers:
    """Each row's two columns; the same one twice where it has only one."""
    starts = instance.matrix.indptr
    return instance.matrix.indices[np.stack([starts[:-1], starts[1:] - 1], axis=1)]
