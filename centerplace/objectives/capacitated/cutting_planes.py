"""A lower bound on cost: the LP over the Hall rows that its own fractional answers break.

The LP is solved by the primal-dual hybrid gradient method, which goes on from its last iterate when rows are added.
Any duals give a valid bound, so no round need converge.
"""

import numpy as np
from scipy import sparse

from centerplace.clock import Clock
from centerplace.constraints.capacity.constraint import Capacity
from centerplace.constraints.capacity.fractional import nearly_overloaded, overloaded_in_part
from centerplace.constraints.capacity.hall import HallSet
from centerplace.constraints.pool import RowPool
from centerplace.constraints.rows import Rows
from centerplace.numeric import Floats, Integers, Mask
from centerplace.reach.base import matrix_of

_ITERATIONS = 150  # between searches for rows
_LEAST_BREAK = 0.02  # in centers; a row that is broken by less is not worth its length
_LONG_ROW = 30  # sites; longer rows take smaller dual steps, so that they do not slow the primal ones
_PATIENCE, _LEAST_GAIN = 6, 5e-4  # stop when so many rounds have raised the bound by less than this share


class CuttingPlanes:
    """The first rows are the pool's. After them come cuts, which are dropped again when they are slack."""

    def __init__(self, pool: RowPool, capacity: Capacity, costs: Floats, seed: int) -> None:
        model, self._rng = pool.model, np.random.default_rng(seed)
        self.capacity, self.bound, self._unit = capacity, 0.0, float(costs[model.open_sites].mean()) or 1.0
        self._costs, self._least, self._most = costs / self._unit, model.existing * 1.0, model.candidates * 1.0
        self.values: Floats = self._least.astype(float)
        self.reduced_costs = costs
        known, self._first_cut = capacity.inequalities(), len(pool.rows)
        self._matrix, self._lower = pool.rows.matrix.astype(float), pool.rows.demands.astype(float)
        self._duals, self._clients = np.zeros(len(pool.rows)), pool.rows.clients  # -1 for a row with coefficients
        if known:
            self._append(known.matrix, known.lower, np.full(len(known.lower), -1))

    def run(self, clock: Clock, most_rounds: float) -> None:
        bounds: list[float] = []
        while not clock.expired and len(bounds) < most_rounds:
            self._iterate(clock)
            bounds.append(self.bound)
            if clock.expired or (len(bounds) > _PATIENCE and bounds[-1 - _PATIENCE] >= self.bound * (1 - _LEAST_GAIN)):
                break
            self._keep((self._duals > 0) | (self._matrix @ self.values < self._lower + _LEAST_BREAK))
            self._add_cuts(clock)

    def binding_rows(self) -> Rows:
        """Return the 0-1 cuts that the bound rests on."""
        rows = np.flatnonzero((self._clients >= 0) & (self._duals > 0))
        rows = rows[rows >= self._first_cut]
        return Rows(self._matrix[rows].astype(np.int32), self._lower[rows].astype(np.int32), self._clients[rows])

    def _iterate(self, clock: Clock) -> None:
        """Run reflected Halpern iterations, with steps by row and column sums after Pock and Chambolle."""
        matrix, lower, transposed = self._matrix, self._lower, sparse.csr_array(self._matrix.T)
        sums = np.maximum(matrix.sum(axis=1), 1)
        scales = np.minimum(_LONG_ROW / sums, 1)
        primal_steps, dual_steps = 1 / np.maximum(transposed @ scales, 1), scales / sums
        first_x, first_y = x, y = self.values, self._duals
        for age in range(2, 2 + _ITERATIONS):
            self.values = np.clip(x - primal_steps * (self._costs - transposed @ y), self._least, self._most)
            self._duals = np.maximum(y + dual_steps * (lower - matrix @ (2 * self.values - x)), 0)
            x, y = 2 * self.values - x, 2 * self._duals - y
            x, y = x + (first_x - x) / age, y + (first_y - y) / age
            if clock.expired:
                break
        reduced = self._costs - transposed @ self._duals
        bound = self._unit * float(self._duals @ lower + reduced @ np.where(reduced < 0, self._most, self._least))
        if bound > self.bound:
            self.bound, self.reduced_costs = bound, reduced * self._unit

    def _add_cuts(self, clock: Clock) -> None:
        check, values, cuts = self.capacity.check, self.values, []
        if not values.any() or not len(check.graph.sites):
            return
        for found in [*nearly_overloaded(check, values, self._rng, clock), *overloaded_in_part(check, values)]:
            hall = HallSet.of(check, found)
            for sites, demand in hall.rows(np.zeros(len(values), bool)):
                cuts.append((sites, np.ones(len(sites)), float(demand), hall.client))
                if not hall.is_uniform:
                    cuts.append((sites, *hall.inequality(values > 0.5), -1))
                if not found.outage.centers_failing:
                    useful = np.minimum(hall.capacities, hall.nearby_loads)
                    cuts.append((sites, useful / useful.max(), hall.load / useful.max(), -1))
        if broken := [cut for cut in cuts if cut[1] @ values[cut[0]] < cut[2] - _LEAST_BREAK]:
            columns, coefficients, lower, clients = zip(*broken, strict=True)
            sizes = np.array([len(each) for each in columns])
            matrix = matrix_of(sizes, np.concatenate(columns), np.concatenate(coefficients), len(values))
            self._append(matrix, np.array(lower), np.array(clients))

    def _append(self, matrix: sparse.csr_array, lower: Floats, clients: Integers) -> None:
        self._matrix, self._lower = sparse.vstack([self._matrix, matrix], format="csr"), np.append(self._lower, lower)
        self._duals, self._clients = np.append(self._duals, np.zeros(len(lower))), np.append(self._clients, clients)

    def _keep(self, rows: Mask) -> None:
        rows[: self._first_cut] = True
        self._matrix, self._lower = self._matrix[rows], self._lower[rows]
        self._duals, self._clients = self._duals[rows], self._clients[rows]
