"""The integer program for `protected` with capacities, and its side of row generation.

Beside x it has zᵢ, which is 1 if client i is protected and its whole load carried. Its columns are the open sites and
then all nodes.
"""

import math

import numpy as np
from scipy import sparse

from centerplace.clock import Clock
from centerplace.constraints.capacity.losses import OutOfTime
from centerplace.constraints.capacity.overloads import Overload, Overloads
from centerplace.constraints.pool import RowPool
from centerplace.multicover.backends import BackendError, Program, run_scip
from centerplace.multicover.bounds import round_down, round_up
from centerplace.numeric import Floats, Mask
from centerplace.objectives.base import Effort
from centerplace.objectives.feasible import SumLimit, step_of
from centerplace.time_shares import capacity as shares

_SAME = 1e-9  # relative
_LEADING_CLIENTS = 3  # of an overload, that each get a row which counts the failing centers


class Rationing:
    """Finds the most weight, and then the least cost at that weight. `pool` has every constraint but capacity."""

    def __init__(self, pool: RowPool, check: Overloads, budget: SumLimit, effort: Effort) -> None:
        self.model, self.pool, self.overloads, self.budget, self.effort = pool.model, pool, check, budget, effort
        self.best, self.carried = self.model.existing, np.zeros_like(self.model.clients)
        self.most_weight, self.least_cost = float(self.model.weights.sum()), 0.0
        self.notes: list[str] = []
        self._latest: tuple[Mask, Mask] | None = None
        self._hall_rows: list[sparse.csr_array] = []  # over every node's x and then its z, and at least 0

    @property
    def weight(self) -> float:
        return float(self.model.weights[self.carried].sum())

    @property
    def cost(self) -> float:
        return float(self.model.costs[self.best].sum())

    @property
    def is_heaviest(self) -> bool:
        return self.weight >= self.most_weight * (1 - _SAME)

    @property
    def is_cheapest(self) -> bool:
        return self.is_heaviest and self.cost <= self.least_cost * (1 + _SAME)

    @property
    def is_finished(self) -> bool:
        return self.is_cheapest or bool(self.notes)

    @property
    def rows_known(self) -> int:
        return len(self.pool.rows) + len(self._hall_rows) + self.is_heaviest

    def solve(self, clock: Clock) -> bool:
        model, sites, by_cost = self.model, self.model.open_sites, self.is_heaviest
        amounts = model.costs if by_cost else model.weights
        step, size = step_of(amounts), len(amounts)
        unit = step or float(amounts.max())
        parts = (amounts[sites], np.zeros(size)) if by_cost else (np.zeros(len(sites)), -amounts)
        start = np.append(self.best[sites], self.carried).astype(float)
        try:
            found = run_scip(self._program(np.concatenate(parts) / unit), start, clock, self.effort.nodes)
        except BackendError as error:
            self.notes.append(f"{error}, so the answer may be worse than it could be.")
            return False
        if found is None:
            return False
        self._latest = model.with_existing(sites[found.chosen[: len(sites)]]), found.chosen[len(sites) :]
        if by_cost:
            self.least_cost = max(self.least_cost, round_up(found.bound * unit, step))
        elif math.isfinite(found.bound):
            self.most_weight = min(self.most_weight, round_down(-found.bound * unit, step))
        return found.is_optimal

    def check(self) -> bool:
        if self._latest:
            self.update_incumbent(*self._latest)
        return True

    def update_incumbent(self, chosen: Mask, promised: Mask) -> None:
        """Leave out of `promised` those that `chosen` does not protect or carry, and keep the rest if that is best."""
        model, carried, clock = self.model, promised.copy(), self.effort.clock.with_overrun(shares.CHECK_OVERRUN)
        found = self.pool.separate(chosen, np.flatnonzero(carried), clock)
        carried[found.failing] = carried[found.unsearched] = False
        try:
            while overloads := list(self.overloads.find(chosen, carried, clock)):
                for overload in overloads:
                    self._add_hall_rows(overload, chosen)
                    self._make_room(overload, chosen, carried)
        except OutOfTime:
            return
        weight, cost = float(model.weights[carried].sum()), float(model.costs[chosen].sum())
        is_tie = math.isclose(weight, self.weight, rel_tol=_SAME)
        if self.budget.allows(chosen) and (cost < self.cost if is_tie else weight > self.weight):
            self.best, self.carried = chosen, carried

    def _make_room(self, found: Overload, chosen: Mask, carried: Mask) -> None:
        """Leave out the overload's clients of least weight for their load, until the rest fit."""
        units, sites, clients = (
            self.overloads.units,
            self.overloads.sites_of(found),
            found.clients[carried[found.clients]],
        )
        clients = clients[np.argsort(units.loads[clients] / self.model.weights[clients], kind="stable")]
        carried[clients[np.cumsum(units.loads[clients]) > units.capacities[sites[chosen[sites]]].sum()]] = False

    def _add_hall_rows(self, found: Overload, chosen: Mask) -> None:
        """Add Σ cⱼxⱼ ≥ Σ lᵢzᵢ over the overload's working sites, and all the clients that reach no others.

        Where a failed center is not chosen, a protected client that is not short has another to fail in its place.
        """
        check, size, failed = self.overloads, len(chosen), np.array(found.centers, int)
        graph, units, sites = check.graph, check.units, check.sites_of(found)
        counted = self.model.clients & (self.model.failures >= len(found.outage.parts) + len(failed))
        reachable = found.outage.reachable if found.outage.parts else counted[graph.clients]
        working, inside = reachable & ~np.isin(graph.sites, failed), np.isin(graph.sites, sites)
        clients = np.setdiff1d(graph.clients[working & inside], graph.clients[working & ~inside])
        load = float(units.loads[clients].sum())
        row = np.zeros(2 * size)
        row[sites], row[size + clients] = np.minimum(units.capacities[sites], load), -units.loads[clients]
        self._hall_rows.append(sparse.csr_array(row[None] / units.loads[clients].max()))
        site_counts = np.bincount(graph.clients[reachable], minlength=size)
        if len(failed) and (site_counts[clients] > len(failed)).all():
            least = row[sites].min()
            for client in found.clients[:_LEADING_CLIENTS].tolist():
                lifted = row.copy()
                lifted[failed], lifted[size + client] = least, row[size + client] - len(failed) * least
                self._hall_rows.append(sparse.csr_array(lifted[None] / units.loads[clients].max()))

    def _program(self, objective: Floats) -> Program:
        model, rows, size = self.model, self.pool.rows, len(self.model.costs)
        demands = sparse.csr_array((-rows.demands, (np.arange(len(rows)), rows.clients)), shape=(len(rows), size))
        budget, scale = self.budget.inequalities(), step_of(model.weights) or float(model.weights.max())
        blocks = [
            sparse.hstack([rows.matrix, demands]),
            *self._hall_rows,
            sparse.hstack([budget.matrix, sparse.csr_array((1, size))]),
            sparse.csr_array(np.append(np.zeros(size), model.weights / scale)[None]),
        ]
        matrix = sparse.csr_array(sparse.vstack(blocks, format="csr", dtype=float))
        lower = np.append(np.zeros(matrix.shape[0] - 2), [budget.lower[0], self.weight / scale * (1 - _SAME)])
        lower -= matrix @ np.append(model.existing, np.zeros(size))
        upper = np.append(np.ones(len(model.open_sites)), model.clients).astype(float)
        return Program(objective, matrix[:, np.append(model.open_sites, size + np.arange(size))], lower, upper)
