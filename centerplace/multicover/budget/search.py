"""The search: cool again and again, and merge each result with the best and the few before it."""

import math
from collections.abc import Callable

import numpy as np

from centerplace.clock import Clock
from centerplace.multicover.budget.annealing import anneal
from centerplace.multicover.budget.merging import merged
from centerplace.multicover.budget.record import Record
from centerplace.multicover.settings import Settings
from centerplace.numeric import Mask
from centerplace.time_shares import solver as shares

_MOVES_PER_COLUMN, _MOVES_PER_CENTER = 800, 100_000  # in the first cooling, whichever are fewer
_GROWTH = 1.05  # from one cooling to the next
_MOST_MERGED = 8
_LEAST_MERGING_SECONDS = 0.1


class Search:
    """Without `merges` there is only one cooling, as slow as the time or the iterations allow."""

    def __init__(self, record: Record, settings: Settings, merges: bool) -> None:
        self.record, self.instance, self.merges = record, record.instance, merges
        self.rng = np.random.default_rng(settings.seed)
        self.is_timed = settings.iterations is None
        self.moves_left = math.inf if settings.iterations is None else settings.iterations
        centers, columns = max(int(record.best.sum()), 10), self.instance.cover.column_count
        self.length = min(_MOVES_PER_COLUMN * columns, _MOVES_PER_CENTER * centers) if merges else math.inf
        self.recent: list[Mask] = []

    def run(self, clock: Clock, done: Callable[[], bool] = lambda: False) -> None:
        while self.moves_left > 0 and not (self.record.proved or clock.expired or done()):
            self.step(clock, done)

    def step(self, clock: Clock, done: Callable[[], bool] = lambda: False) -> None:
        moves, began, before = min(self.length, self.moves_left), clock.elapsed, self.record.best
        cooling = clock.within(shares.BUDGET_COOLING * clock.remaining) if self.merges and self.is_timed else clock
        found = self.instance.trimmed(anneal(self.instance, before, moves, self.rng, cooling, done))
        self.record.update_incumbent(found)
        self.moves_left -= 0 if self.is_timed else moves
        self.length *= _GROWTH
        if self.merges:
            self.recent = [*self.recent, found][-_MOST_MERGED:]
            seconds = max(clock.elapsed - began, _LEAST_MERGING_SECONDS)
            self._merge(before, clock.within(seconds) if self.is_timed else clock)
        self.record.announce("search")

    def _merge(self, before: Mask, clock: Clock) -> None:
        with self.record.tolerating_backend_errors():
            self.record.update_incumbent(merged(self.instance, self.record.best, [before, *self.recent], clock))
        if clock.expired:  # too much was in dispute
            self.recent = self.recent[len(self.recent) // 2 + 1 :]
