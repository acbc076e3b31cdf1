"""The promise when only centers fail: each client has one center in reach more than the failures."""

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.base import Constraint, RowPolicy, Separation
from centerplace.constraints.rows import Rows, demands_of, intact_rows
from centerplace.constraints.width import first_clients, is_wide, shortest
from centerplace.numeric import Integers, Mask
from centerplace.reach.base import Nearest
from centerplace.reach.registry import reach_of
from centerplace.scenario.model import Model

_FEWEST_NEW_ROWS = 16  # that a check returns, if so many clients fail
_NEW_ROWS_SHARE = 0.1  # of the rows so far, so that their number grows geometrically when it must


class CenterFailures(Constraint):
    """One row for each client. Where the rows are long, most never bind, so they are built only when broken."""

    def __init__(self, model: Model, clock: Clock, policy: RowPolicy) -> None:
        super().__init__(model, clock, policy)
        self._reach, self._clients = reach_of(model), np.flatnonzero(model.clients)
        self.is_complete = not is_wide(model, policy, clock)
        first = self._clients if self.is_complete else self._least_reach(policy, clock)
        self._rows = intact_rows(model, self._reach, first, clock)
        self._row_count, self._rng = len(first), np.random.default_rng(0)
        self._new_entries = policy.new_entries
        self._needed = _centers_needed(model, clock) if not self.is_complete else None

    @classmethod
    def least_radius(cls, model: Model, chosen: Mask, clock: Clock) -> float:
        clients = np.flatnonzero(model.clients)
        needed = _centers_needed(model, clock)[clients]
        near = reach_of(model).nearest(clients, chosen, int(needed.max(initial=1)), model.limit, clock)
        return float(_distance_of_last(near, needed).max(initial=0))

    def initial_rows(self, clock: Clock) -> Rows:
        return self._rows

    def separate(self, chosen: Mask, clients: Integers, clock: Clock) -> Separation:
        if self._needed is None:
            rows = self._rows
            broken = rows[(rows.matrix @ chosen.astype(np.int32) < rows.demands) & np.isin(rows.clients, clients)]
            return Separation(broken, broken.clients, clients[:0])
        needed = self._needed[clients]
        near = self._reach.nearest(clients, chosen, int(needed.max(initial=1)), np.inf, clock)
        distances = _distance_of_last(near, needed)
        fails = (distances > self.model.limit) | np.isinf(distances)
        picked = self._spread_out(near.sites[fails, 0], distances[fails])
        failing = clients[fails]
        rows = intact_rows(self.model, self._reach, failing[picked])
        if more := int(self._new_entries * len(rows) / max(rows.matrix.nnz, 1)):
            rows += intact_rows(self.model, self._reach, self._rng.permutation(np.delete(failing, picked))[:more])
        self._row_count += len(rows)
        return Separation(rows, failing, clients[:0])

    def _least_reach(self, policy: RowPolicy, clock: Clock) -> Integers:
        """Return the clients whose rows to start with. Those with the fewest sites are the hardest to serve."""
        model = self.model
        clients, longest = first_clients(model, policy, clock)
        if longest == np.inf:
            return clients
        near = self._reach.nearest(clients, model.candidates, int(longest) + 1, model.limit, clock)
        sizes = (near.sites >= 0).sum(axis=1)
        return clients[sizes <= longest][shortest(sizes[sizes <= longest], policy.first_entries(len(clients)))]

    def _spread_out(self, nearest_centers: Integers, distances: np.ndarray) -> Integers:
        """Pick among failing clients: the farthest from each center first, since neighbours have much the same row."""
        order = np.lexsort((self._rng.random(len(distances)), -distances, nearest_centers))
        ranks = np.arange(len(order)) - np.searchsorted(nearest_centers[order], nearest_centers[order])
        count = max(int((ranks == 0).sum()), _FEWEST_NEW_ROWS, int(_NEW_ROWS_SHARE * self._row_count))
        ranks = np.where(ranks == 0, 0, 1 + self._rng.random(len(ranks)))
        return order[np.argsort(ranks, kind="stable")[:count]]


def _centers_needed(model: Model, clock: Clock) -> Integers:
    """Return how many centers each node needs in reach, which is never more than the candidates that it has."""
    clients, needed = np.flatnonzero(model.clients), np.zeros(len(model.clients), int)
    most = min(int(model.failures[clients].max(initial=0)) + 1, int(model.candidates.sum()))
    near = reach_of(model).nearest(clients, model.candidates, most, model.limit, clock)
    needed[clients] = demands_of(model, (near.sites >= 0).sum(axis=1), model.failures[clients])
    return needed


def _distance_of_last(near: Nearest, needed: Integers) -> np.ndarray:
    """Return each client's distance to the last center that it needs, and 0 if it needs none."""
    return np.where(needed > 0, near.distances[np.arange(len(needed)), needed - 1], 0)
