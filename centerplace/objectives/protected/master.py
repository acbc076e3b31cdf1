"""The budgeted problem's side of row generation.

A round counts a client as protected until a row says otherwise, so its upper bound holds for the whole promise.
"""

from dataclasses import replace

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.pool import RowPool
from centerplace.multicover.budget import Record, protect
from centerplace.multicover.repair import prune
from centerplace.numeric import Mask
from centerplace.objectives.base import Effort
from centerplace.objectives.protected.ceiling import tighten_ceiling
from centerplace.objectives.protected.instance import budgeted
from centerplace.time_shares import planner as shares


class BudgetMaster:
    """Fills a `record` with only such answers as it has checked against every constraint."""

    def __init__(self, pool: RowPool, record: Record, effort: Effort, start: Mask | None) -> None:
        self.model, self.pool, self.record, self.effort, self.start = pool.model, pool, record, effort, start
        self.instance = budgeted(pool.model, pool.rows)
        self._rows_found, self._has_ceiling = 0, False
        self.latest = record  # of the last relaxation

    @property
    def is_finished(self) -> bool:
        return self.record.proved and self.record.proved_cheapest

    @property
    def rows_known(self) -> int:
        return self._rows_found

    def solve(self, clock: Clock) -> bool:
        self.latest = Record(self.instance, clock, self.effort.progress)
        self.latest.tighten_upper_bound(self.record.upper_bound)
        protect(self.latest, self.effort.settings, self.start)
        self.record.adopt_bounds(self.latest)
        return self.latest.proved

    def check(self) -> bool:
        """Record the latest answer with the clients that it really protects.

        Return whether it lost enough of them, beside the gap to the bound, to call for another short round.
        """
        record, chosen, clock = self.record, self.latest.best, self.effort.clock.with_overrun(shares.REPAIR_OVERRUN)
        with record.stage("failures"):
            promised = self.instance.protected(chosen) & (self.instance.weights > 0)
            protected = self._protected(chosen, promised, clock)
            record.update_incumbent(self._trimmed(chosen, protected, clock), protected)
        self.start = chosen if self.latest.weight > record.weight else record.best
        if self.latest.proved or not self.effort.is_timed or self.effort.settings.method == "greedy":
            return True
        if not self._has_ceiling:
            self._has_ceiling = True
            tighten_ceiling(record, self.instance)
        return self.latest.weight - record.weight > (record.upper_bound - self.latest.weight) / 2

    def _protected(self, chosen: Mask, clients: Mask, clock: Clock) -> Mask:
        """Return those of `clients` that are sure to be protected. The rows that the others break join the pool."""
        centers = self.model.with_existing(self.model.open_sites[chosen])
        found = self.pool.separate(centers, np.flatnonzero(clients), clock)
        if len(found.rows):
            self._rows_found += len(found.rows)
            self.instance = budgeted(replace(self.model, weights=self.instance.weights), self.pool.rows)
            # A client that the budget cannot protect has lost its weight for good, so its rows only take memory.
            self.pool.rows = self.pool.rows[self.instance.weights[self.pool.rows.clients] > 0]
        protected = clients.copy()
        protected[found.failing] = protected[found.unsearched] = False
        return protected

    def _trimmed(self, chosen: Mask, protected: Mask, clock: Clock) -> Mask:
        """Drop the centers that served only clients who turned out not to be protected."""
        while not clock.expired:
            fewer = prune(self.instance.cover_of(protected), chosen)
            if np.array_equal(fewer, chosen) or np.array_equal(self._protected(fewer, protected, clock), protected):
                return fewer
        return chosen
