"""The nearest placement so far that meets the known rows, and the bound on all of them."""

import math

import numpy as np

from centerplace.numeric import Mask
from centerplace.objectives.distance.instance import Median
from centerplace.objectives.distance.lists import GrowingLists
from centerplace.objectives.feasible import FeasibleSet

_SAME = 1e-8  # relative; totals that differ by less are equal, as far as the LP solvers can tell


class Incumbent:
    """Placements here are masks of the model's open sites, and their totals are weighted sums of true distances."""

    def __init__(self, feasible: FeasibleSet, source: GrowingLists, start: Mask) -> None:
        self.feasible, self.model, self.source = feasible, feasible.model, source
        self.best, self.total, self.bound = start, math.inf, 0.0
        self._instance: Median | None = None
        self._rows = -1
        metric, weights = self.model.metric, source.lists.weights
        is_whole = metric.points is None and not (metric.lengths % 1).any() and not (weights % 1).any()
        self._step = 1.0 if is_whole else 0.0
        self.update(start)

    @property
    def goal(self) -> float:
        """The bound that would prove the best placement optimal. Any better placement has a total below it."""
        return self.total - max(self._step * (1 - 1e-4), _SAME * self.total)

    @property
    def is_proved(self) -> bool:
        return self.bound >= self.goal

    @property
    def instance(self) -> Median:
        """The problem with the lists and rows as they are now. It is the same object until either changes."""
        model, rows, limits = self.model, self.feasible.pool.rows, self.feasible.sum_limits
        if self._instance is None or self._instance.lists is not self.source.lists or self._rows != len(rows):
            ordered = sorted(limits.items(), key=lambda item: item[0] != "cost")
            amounts = np.array([limit.amounts[model.open_sites] for _, limit in ordered])
            sums = np.array([(limit.allowance, limit.reachable) for _, limit in ordered]).T.copy()
            cover = rows.choosing(model.open_sites, model.existing, model.costs)
            self._instance, self._rows = Median(self.source.lists, cover, amounts, *sums), len(rows)
        return self._instance

    def total_of(self, chosen: Mask) -> float:
        return float(self.source.lists.weights @ self.source.true_distances(chosen))

    def update(self, chosen: Mask, *, lengthens: bool = False) -> None:
        """Keep `chosen` if it is feasible and nearer. With `lengthens`, mend the lists that made it look too good."""
        distances = self.source.true_distances(chosen)
        total = float(self.source.lists.weights @ distances)
        if total < self.total * (1 - 1e-12) and self.instance.allows(chosen):
            self.best, self.total = chosen, total
        if lengthens:
            self.source.lengthen(distances > self.source.lists.caps)

    def raise_bound(self, bound: float) -> None:
        """Take in a bound on the placements that are better than the best."""
        bound = self.total if bound >= self.goal else bound
        if self._step and bound > 0:
            bound = math.ceil(bound - 1e-4)
        self.bound = max(self.bound, bound)
