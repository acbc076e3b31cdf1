"""Large instances: the swap search and the Lagrangian bound side by side, in rounds that double in work."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from centerplace.multicover.repair import complete, prune
from centerplace.numeric import Floats, Mask
from centerplace.objectives.base import Effort
from centerplace.objectives.distance.incumbent import Incumbent
from centerplace.objectives.distance.instance import Median
from centerplace.objectives.distance.lagrangian import BranchAndBound, Lagrangian, rounded
from centerplace.objectives.distance.local_search import SwapSearch

_FIRST_WORK_PER_ENTRY, _LEAST_WORK, _MOST_WORK = 15, 3e6, 3e9  # list entries visited in one round
_WORK_PER_ITERATION = 1000
_NEAR_CAP = 0.999  # a level this near its cap is held back by the end of its list


class SearchAndBound:
    """Rounds are measured in work and joined before the next, so a run that ends by proof repeats exactly."""

    def __init__(self, incumbent: Incumbent, seed: int, report: Callable[[], None]) -> None:
        self.incumbent, self.rng, self._report = incumbent, np.random.default_rng(seed), report
        self.relaxation: Lagrangian | None = None
        self._search: SwapSearch | None = None
        self._tree: BranchAndBound | None = None
        self._work = max(_FIRST_WORK_PER_ENTRY * len(incumbent.source.lists.sites), _LEAST_WORK)
        self._rounds = 0

    def descend(self, effort: Effort, work: float | None = None) -> None:
        """Improve the incumbent by swaps alone."""
        found = self._swaps(effort).run(self.incumbent.best, work or self._work, self.rng, effort.clock, anneals=False)
        self.incumbent.update(found, lengthens=work is None)
        self._report()

    def run(self, effort: Effort, is_enough: Callable[[], bool]) -> None:
        """Go on until the incumbent is proved, the effort is spent, or the bound has converged and `is_enough`."""
        incumbent, iterations = self.incumbent, effort.settings.iterations
        work_left = np.inf if iterations is None else iterations * _WORK_PER_ITERATION
        self.descend(effort)
        with ThreadPoolExecutor(min(2, effort.settings.thread_count), "centerplace-worker") as threads:
            while not incumbent.is_proved and not effort.clock.expired and work_left > 0:
                self._round(threads, effort)
                work_left -= self._work
                self._work = min(2 * self._work if self._rounds > 1 else self._work, _MOST_WORK)
                if self.relaxation and self.relaxation.has_converged and is_enough():
                    return

    def _round(self, threads: ThreadPoolExecutor, effort: Effort) -> None:
        incumbent, clock, instance = self.incumbent, effort.clock, self.incumbent.instance
        search, relaxation = self._swaps(effort), self._relaxation(effort)
        guided = _guided_start(instance, relaxation.dual.usage) if self._rounds % 3 else None
        start, rng = incumbent.best if guided is None else guided, self.rng.spawn(1)[0]
        if relaxation.has_converged and self._tree is None:
            self._tree = BranchAndBound(relaxation, incumbent.goal, clock)
        bounding = self._tree.explore if self._tree else relaxation.raise_bound
        searched = threads.submit(search.run, start, self._work, rng, clock)
        threads.submit(bounding, incumbent.total, incumbent.goal, self._work, clock).result()
        found = searched.result()
        incumbent.raise_bound(max(relaxation.bound, self._tree.bound if self._tree else 0))
        for chosen in [found, *(self._tree.found if self._tree else ())]:
            incumbent.update(chosen, lengthens=not clock.expired)
        if self._tree:
            self._tree.found.clear()
        if not clock.expired and not incumbent.is_proved:
            incumbent.source.lengthen(relaxation.levels >= _NEAR_CAP * instance.lists.caps)
        self._rounds += 1
        self._report()

    def _swaps(self, effort: Effort) -> SwapSearch:
        if self._search is None or self._search.instance is not self.incumbent.instance:
            self._search = SwapSearch(self.incumbent.instance, effort.clock)
        return self._search

    def _relaxation(self, effort: Effort) -> Lagrangian:
        """Return the relaxation of the instance as it is now, starting from the last one's multipliers."""
        instance, old, best = self.incumbent.instance, self.relaxation, self.incumbent.best
        if old is not None and old.instance is instance:
            return old
        if old is None:
            levels = (instance.lists.nearest(best) + instance.lists.nearest(best, 1)) / 2
            levels = np.minimum(levels, 3 * np.median(levels) + instance.lists.nearest(best))
            self.relaxation = Lagrangian(instance, levels, effort.clock)
            self.relaxation.shrink_levels()
        else:
            self.relaxation = Lagrangian(instance, old.levels, effort.clock, old.prices)
            self.relaxation.dual.usage[:] = old.dual.usage
        self._tree = None
        return self.relaxation


def _guided_start(instance: Median, usage: Floats) -> Mask | None:
    """Round the relaxation's answer to a feasible placement, if that can be done simply."""
    if not usage.any():
        return None
    chosen = rounded(instance, usage)
    if chosen is None and instance.cover.row_count:
        cover = prune(instance.cover, complete(instance.cover, usage > 0.5, usage), usage)
        chosen = rounded(instance, usage + cover)
    return chosen
