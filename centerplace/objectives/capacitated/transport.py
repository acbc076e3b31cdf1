"""The nearest assignment that fits while nothing has failed: a transportation problem, as a flow or inequalities."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from centerplace.clock import Clock
from centerplace.constraints.inequalities import Continuous, Inequalities
from centerplace.numeric import Floats, Integers, Mask
from centerplace.reach.registry import reach_of
from centerplace.scenario.keys.amounts import WholeUnits
from centerplace.scenario.model import Model

_GREATEST_COST = 1e11  # OR-Tools takes whole costs, and multiplies them by the number of nodes
_SAME = 1e-9  # relative; totals that differ by less are one total


class Transport:
    """The pairs of a client and a candidate in its reach, by client, with their distances in the metric."""

    def __init__(self, model: Model, clock: Clock) -> None:
        assert model.capacities is not None
        clients = np.flatnonzero(model.clients)
        reach = reach_of(model).within(clients, model.candidates, model.limit, measured=True, clock=clock)
        self.model, self.units = model, WholeUnits.of(model.loads, model.capacities)
        self.clients, self.sites = np.repeat(clients, np.diff(reach.indptr)), reach.indices.astype(int)
        self.distances = reach.data.astype(float)
        if model.measure.unit != model.metric.unit and reach.nnz:
            by_hops = model.measure.counts_hops and model.topology.kind == "network"
            limit = model.limit * model.metric.lengths.max(initial=0) * (1 + _SAME) if by_hops else math.inf
            wide = reach_of(model.at_radius()).within(clients, model.candidates, limit, measured=True, clock=clock)
            self.distances = wide[np.searchsorted(clients, self.clients), self.sites]
        self.costs = model.weights[self.clients] * self.distances  # of sending the whole load
        self.total_weight = float(model.weights[np.unique(self.clients)].sum())

    def shares(self, chosen: Mask) -> Floats | None:
        """Return each pair's share of its client's load, or None if the load does not fit."""
        from ortools.graph.python import min_cost_flow

        size, pairs, solver = len(chosen), np.flatnonzero(chosen[self.sites]), min_cost_flow.SimpleMinCostFlow()
        owners, centers, clients = self.clients[pairs], np.flatnonzero(chosen), np.unique(self.clients)
        loads, sink = self.units.loads, 2 * size
        amounts = np.where(loads, loads, max(loads.sum() // size, 1))  # a client without load goes straight to the sink
        rates = self.costs[pairs] / amounts[owners]
        rates *= _GREATEST_COST / (rates.max(initial=0) or 1)
        solver.add_arcs_with_capacity_and_unit_cost(
            np.append(owners, size + centers).astype(np.int32),
            np.append(np.where(self.units.loads[owners], size + self.sites[pairs], sink), [sink] * len(centers)).astype(
                np.int32
            ),
            np.append(amounts[owners], self.units.capacities[centers]),
            np.append(np.round(rates), np.zeros(len(centers))).astype(np.int64),
        )
        supplies = np.append(amounts[clients], -amounts[clients].sum())
        solver.set_nodes_supplies(np.append(clients, sink).astype(np.int32), supplies)
        if solver.solve() != solver.OPTIMAL:
            return None
        shares = np.zeros(len(self.sites))
        shares[pairs] = solver.flows(np.arange(len(pairs), dtype=np.int32)) / amounts[owners]
        return shares

    def total(self, chosen: Mask) -> float:
        """Return the least weighted sum of distances, which is infinite if the load does not fit."""
        shares = self.shares(chosen)
        return math.inf if shares is None else float(shares @ self.costs)

    def inequalities(self, costs: Floats, most: Floats | None = None) -> Inequalities:
        """Return Σⱼ yᵢⱼ ≥ 1, yᵢⱼ ≤ xⱼ and Σᵢ lᵢyᵢⱼ ≤ cⱼxⱼ, where y has these `costs`; and if given, `most`·y ≤ 1."""
        size, count, scale = len(self.model.costs), len(self.sites), float(self.units.loads.max()) or 1.0
        pairs, sites = np.arange(count), np.unique(self.sites)
        clients, rows = np.unique(self.clients, return_inverse=True)
        loads, capacities = self.units.loads[self.clients] / scale, self.units.capacities[sites] / scale
        last = sparse.csr_array(np.zeros((0, count)) if most is None else -most[None])
        of_shares = [
            _matrix(np.ones(count), rows, pairs, len(clients), count),
            _matrix(-np.ones(count), pairs, pairs, count, count),
            _matrix(-loads, np.searchsorted(sites, self.sites), pairs, len(sites), count),
            last,
        ]
        of_sites = [
            sparse.csr_array((len(clients), size)),
            _matrix(np.ones(count), pairs, self.sites, count, size),
            _matrix(capacities, np.arange(len(sites)), sites, len(sites), size),
            sparse.csr_array((last.shape[0], size)),
        ]
        lower = np.concatenate([np.ones(len(clients)), np.zeros(count + len(sites)), -np.ones(last.shape[0])])
        shares = Continuous(sparse.vstack(of_shares, format="csr"), np.ones(count), costs, self._values)
        return Inequalities(sparse.vstack(of_sites, format="csr"), lower, shares)

    def _values(self, chosen: Mask) -> Floats:
        shares = self.shares(chosen)
        return np.zeros(len(self.sites)) if shares is None else shares


def _matrix(values: Floats, rows: Integers, columns: Integers, height: int, width: int) -> sparse.csr_array:
    return sparse.csr_array((values, (rows, columns)), shape=(height, width))


@dataclass(frozen=True, eq=False)
class AssignedDistanceLimit:
    """The nearest assignment that fits has a weighted sum of distances of at most `most`."""

    transport: Transport
    most: float

    def allows(self, chosen: Mask) -> bool:
        return self.transport.total(chosen) <= self.most * (1 + _SAME)

    def inequalities(self) -> Inequalities:
        costs = self.transport.costs
        scaled = costs / (self.most * (1 + _SAME)) if self.most else (costs > 0) * 1e6
        return self.transport.inequalities(np.zeros(len(costs)), scaled)
