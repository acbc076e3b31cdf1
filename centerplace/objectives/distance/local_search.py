"""Runs the compiled swap search under a clock."""

import numpy as np
from scipy import sparse

from centerplace.clock import Clock
from centerplace.jit.compiler import compiled
from centerplace.numeric import Mask
from centerplace.objectives.distance import swaps
from centerplace.objectives.distance.instance import Median

_SLICE = 10_000_000  # list entries visited between looks at the clock: some hundredths of a second
_FEWEST_SLICES = 10  # so that the temperature has steps to fall in
_TEMPERATURE = 0.02  # at the start, as a share of the distance that one center's clients add up to
_LOG_LENGTH = 4096  # flips; a longer descent is accepted, as it cannot be undone
_LEAST_PROFIT = 1e-10  # relative to the total; less than this may be round-off


class SwapSearch:
    def __init__(self, instance: Median, clock: Clock) -> None:
        self.instance, self._kernel = instance, compiled(swaps.iterated_search, clock)
        lists = instance.lists
        entries = np.arange(len(lists.sites), dtype=np.int32), lists.sites, lists.starts
        by_site = sparse.csr_array(entries, shape=(len(lists.caps), lists.site_count)).tocsc()
        self._by_site = by_site.indptr.astype(np.int64), by_site.indices.astype(np.int32), lists.distances[by_site.data]

    def run(self, start: Mask, work: float, rng: np.random.Generator, clock: Clock, *, anneals: bool = True) -> Mask:
        """Return the best placement found from a feasible `start` in so much work, or in the time if that is less."""
        state, data, total = self._state_at(start, rng), self.instance.arrays, self.instance.lists.total(start)
        state.figures[swaps.LEAST_PROFIT] = _LEAST_PROFIT * total
        stride, seconds, done = int(min(_SLICE, work / _FEWEST_SLICES)) + 1, clock.remaining, 0.0
        while done < 1 and not clock.expired:
            each = min(total, state.figures[swaps.BEST_TOTAL]) / max(state.counters[swaps.CENTERS], 1)
            temperature = anneals * _TEMPERATURE * each * max(0, 0.9 - done) ** 2
            self._kernel(data, state, state.chosen.copy(), state.counters[swaps.WORK] + stride, temperature)
            done = max(state.counters[swaps.WORK] / work, 1 - clock.remaining / seconds if seconds < np.inf else 0)
        return state.best

    def _state_at(self, start: Mask, rng: np.random.Generator) -> swaps.State:
        instance, lists, count = self.instance, self.instance.lists, self.instance.lists.site_count
        centers, entries = np.flatnonzero(start), np.flatnonzero(start[lists.sites])
        places = np.searchsorted(entries, lists.starts)
        padded = np.append(lists.sites[entries], [-1, -1]).astype(np.int32)
        first, second = (np.where(places[:-1] + n < places[1:], padded[places[:-1] + n], -1) for n in (0, 1))
        nearest, next_nearest = lists.nearest(start), lists.nearest(start, 1)
        nearer = np.flatnonzero(lists.distances < nearest[lists.owners])
        owners = lists.owners[nearer]
        gains = lists.weights[owners] * (nearest[owners] - lists.distances[nearer])
        counters, figures = np.zeros(5, np.int64), np.zeros(4)
        counters[[swaps.CENTERS, swaps.QUEUED, swaps.RANDOM]] = len(centers), len(centers), rng.integers(1, 2**31 - 1)
        figures[[swaps.TOTAL, swaps.BEST_TOTAL]] = lists.weights @ nearest
        figures[swaps.LEAST_COST] = instance.amounts[0].min()
        in_order = np.append(centers, np.zeros(count - len(centers))).astype(np.int32)
        return swaps.State(
            *self._by_site,
            chosen=start.copy(),
            best=start.copy(),
            centers=in_order,
            places=(np.cumsum(start) - 1).astype(np.int32),
            first=first,
            second=second,
            nearest=nearest,
            next_nearest=next_nearest,
            gain=np.bincount(lists.sites[nearer], gains, count).astype(float),
            loss=np.bincount(first + 1, lists.weights * (next_nearest - nearest), count + 1)[1:].astype(float),
            spare=(instance.cover.coverage(start) - instance.cover.demands).astype(np.int32),
            used=instance.amounts @ start,
            correction=np.zeros(count),
            hits=np.zeros(count, np.int32),
            touched=np.zeros(count + 1, np.int32),
            queue=in_order.copy(),
            is_queued=start.copy(),
            log=np.zeros(_LOG_LENGTH, np.int32),
            counters=counters,
            figures=figures,
        )
