"""Find the sets of clients whose Hall rows a fractional placement breaks, or nearly does."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from centerplace.clock import Clock
from centerplace.constraints.capacity.augmenting import new_tree, tight_sets
from centerplace.constraints.capacity.overloads import Outage, Overload, Overloads
from centerplace.jit.compiler import compiled
from centerplace.numeric import Floats, Integers

_GRAIN = 0.125  # values are rounded to multiples of this, which makes augmenting paths few
_STEPS_PER_PAIR = 150  # the work of one search, which then leaves the other clients to later rounds
_RESOLUTION = 1e9  # whole units in all load, for the minimum cut


def nearly_overloaded(check: Overloads, values: Floats, rng: np.random.Generator, clock: Clock) -> list[Overload]:
    """Return sets whose spare capacity is less than the failing centers would take, plus some part of one more.

    That part is drawn at random, because rounding a row's demand up can break it by anything less than one center.
    """
    capacities, values = np.minimum(check.capacities, check.model.loads.sum()), np.round(values / _GRAIN) * _GRAIN
    if not values.any():
        return []
    scaled, found = check.with_capacities(capacities * values), []
    typical = float(capacities @ values / values.sum()) / scaled.units.unit
    for outage, _ in check.intact_outages(check.model.clients):
        flow = scaled.maximum_flow(outage.reachable & (values > 0)[check.graph.sites])
        clients = rng.permutation(np.unique(check.graph.clients[flow.usable]))
        amount = int(typical * (outage.centers_failing + rng.random())) + 1
        search, work = compiled(tight_sets, clock), _STEPS_PER_PAIR * len(flow.usable)
        members, sizes = search(scaled.graph, flow, new_tree(len(values)), clients, amount, work)
        found += [Overload(outage, (), each) for each in np.split(members, np.cumsum(sizes))[:-1]] if len(sizes) else []
    return found


def overloaded_in_part(check: Overloads, values: Floats) -> list[Overload]:
    """Return the connected parts of a minimum cut, if a site that is open by x takes at most x of any client's load."""
    from ortools.graph.python import max_flow

    graph, size, loads, solver = check.graph, len(values), check.model.loads, max_flow.SimpleMaxFlow()
    pairs, nodes = np.flatnonzero(values[graph.sites] > 0), np.arange(size)
    owners, sites, source, sink = graph.clients[pairs], graph.sites[pairs], 2 * size, 2 * size + 1
    capacities = np.minimum(check.capacities, loads.sum()) * values
    amounts = np.concatenate([loads[owners] * values[sites], loads * (np.diff(graph.starts) > 0), capacities])
    solver.add_arcs_with_capacity(
        np.concatenate([owners, np.full(size, source), size + nodes]).astype(np.int32),
        np.concatenate([size + sites, nodes, np.full(size, sink)]).astype(np.int32),
        np.round(amounts * (_RESOLUTION / loads.sum())).astype(np.int64),
    )
    solver.solve(source, sink)
    side = np.sort(solver.get_source_side_min_cut())[:-1]
    joined = sparse.csr_array((np.ones(len(pairs)), (owners, size + sites)), shape=(source, source))[side][:, side]
    labels: Integers = csgraph.connected_components(joined, directed=False)[1][side < size]
    outage = Outage((), np.ones(len(graph.sites), bool), 0)
    return [Overload(outage, (), side[side < size][labels == label]) for label in np.unique(labels).tolist()]
