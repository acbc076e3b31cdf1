"""The constraint itself: a row for each client and set of failures, found as they are needed."""

import math

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.base import Constraint, Repair, RowPolicy, Separation, completed
from centerplace.constraints.path_failures.initial_rows import likely_rows
from centerplace.constraints.path_failures.search import Cases, FailureSearch
from centerplace.constraints.rows import Rows
from centerplace.numeric import Floats, Integers, Mask
from centerplace.scenario.model import Model

_FIRST_BLOCK = 16  # failing clients that are repaired together; the number doubles while their rows are short
_BLOCK_ENTRIES = 50_000  # of a block's rows, from which it grows no more
_MOST_BLOCK_ENTRIES = 200_000


class PathFailures(Constraint):
    """After any allowed failures, a client that can still reach a candidate can reach a working center."""

    def __init__(self, model: Model, clock: Clock, policy: RowPolicy) -> None:
        super().__init__(model, clock, policy)
        self._search, self._policy = FailureSearch(model), policy
        clients = np.random.default_rng(0).permutation(np.flatnonzero(model.clients))
        self._clients = clients[np.argsort(~np.isin(clients, policy.likely_clients), kind="stable")]
        self._last_valid = model.candidates

    @classmethod
    def least_radius(cls, model: Model, chosen: Mask, clock: Clock) -> float | None:
        """Search each client for failures that put it beyond the largest distance so far, and raise that to it."""
        search, radius = FailureSearch(model), 0.0
        centers, spares = search.goal(chosen, clock), search.candidates(clock)
        waiting = np.random.default_rng(0).permutation(np.flatnonzero(model.clients))
        waiting = waiting[np.argsort(-centers.bounds[waiting], kind="stable")]
        while radius < math.inf:
            case, searched = search.stranding(centers._replace(limit=radius), waiting, 1, clock, spares)
            if not len(case):
                return radius if searched == len(waiting) else None
            radius, waiting = search.distance(case, centers, clock), waiting[searched - 1 :]
        return radius

    def initial_rows(self, clock: Clock) -> Rows:
        return likely_rows(self._search, self._policy, clock)

    def separate(self, chosen: Mask, clients: Integers, clock: Clock) -> Separation:
        clients = np.random.default_rng(0).permutation(clients)  # so that the rows which fit are spread out
        cases, searched = self._search.stranding(self._search.goal(chosen, clock), clients, len(clients), clock)
        rows = self._broken_rows(cases, chosen, clock, max(self._policy.new_entries, _MOST_BLOCK_ENTRIES))
        return Separation(rows, np.sort(cases.clients), np.sort(clients[searched:]))

    def repair(self, chosen: Mask, valid: Mask, costs: Floats, clock: Clock) -> Repair:
        """Search only the clients that have lost a center of a valid placement, since more centers never hurt.

        They are repaired in blocks, because the centers that are added for one block serve many of the next.
        """
        search, size, found = self._search, _FIRST_BLOCK, []
        lost = min(valid & ~chosen, self._last_valid & ~chosen, key=np.count_nonzero)
        waiting, centers, seconds = self._clients_near(lost, clock), None, 0.0
        clients = len(waiting)
        while len(waiting) and not clock.expired:
            centers, began = search.goal(chosen, clock, centers), clock.elapsed
            cases, searched = search.stranding(centers, waiting, size, clock)
            seconds += (clock.elapsed - began) * (1 - len(cases) / max(searched, 1))
            found.append(self._broken_rows(cases, chosen, clock, _MOST_BLOCK_ENTRIES))
            chosen = completed(self.model, chosen, found[-1], costs)
            waiting = np.append(cases.clients, waiting[searched:])
            size = 2 * size if found[-1].matrix.nnz < _BLOCK_ENTRIES else size
        if len(waiting):
            chosen = chosen | (valid & self._sites_near(waiting, clock))
        elif 2 * clients > len(self._clients):
            self.check_seconds = seconds * len(self._clients) / clients
        self._last_valid = chosen.copy()
        return Repair(chosen, Rows.joined(found, len(chosen)), gave_up=bool(len(waiting)))

    def _broken_rows(self, cases: Cases, chosen: Mask, clock: Clock, entries: float) -> Rows:
        """Return rows that the cases show `chosen` to break, up to about so many entries.

        A failed center raises a row's demand instead of leaving it. A failed node that holds a center gives a row of
        each kind, since neither implies the other.
        """
        search, size = self._search, len(chosen)
        cases = Cases(cases.clients, np.where(cases.failed < size, -1, cases.failed))
        rows, built = search.rows(cases, clock, entries=entries)
        cases = cases[built]
        on_center = np.isin(cases.failed, size + np.flatnonzero(chosen)) & search.network.centers_fail
        both = np.flatnonzero(on_center.any(axis=1))
        milder = Cases(cases.clients, np.where(on_center, -1, cases.failed))[both]
        others, built = search.rows(milder, clock, entries=entries)
        is_needed = np.ones(len(rows), bool)
        is_needed[both[built]] = others.sizes - rows.sizes[both[built]] > on_center[both[built]].sum(axis=1)
        return rows[is_needed] + others[others.matrix @ chosen.astype(np.int32) < others.demands]

    def _clients_near(self, sites: Mask, clock: Clock) -> Integers:
        if not self.model.arcs.relays:
            return self._clients if sites.any() else self._clients[:0]
        return self._clients[np.isfinite(self._search.goal(sites, clock).bounds[self._clients])]

    def _sites_near(self, clients: Integers, clock: Clock) -> Mask:
        is_client = np.isin(np.arange(self._search.size), clients)
        return np.isfinite(self._search.goal(is_client, clock).bounds) | (not self.model.arcs.relays)
