"""The budgeted problem, as a value."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from centerplace.multicover.bounds import last_needed
from centerplace.multicover.instance import Multicover
from centerplace.multicover.repair import prune
from centerplace.numeric import Floats, Integers, Mask

_ROUND_OFF = 1e-12  # relative, in a sum of costs


@dataclass(frozen=True, eq=False)
class Budgeted:
    """Choose columns within `budget` to protect the most weight. A client is protected when all its rows are met.

        maximise w·y  subject to  c·x ≤ budget,  (A x)ᵢ ≥ dᵢ·y[owners[i]],  x and y ∈ {0, 1}

    Each row has a demand, and an owner of some weight. A client without rows is protected for nothing.
    """

    cover: Multicover
    owners: Integers
    weights: Floats
    budget: float

    @cached_property
    def limit(self) -> float:
        """The most that can be spent: the budget, rounded down to a multiple of the costs' step."""
        step, budget = self.cover.cost_step, min(self.budget, float(self.cover.costs.sum()))
        return math.floor(budget / step + min(0.25, _ROUND_OFF * budget / step)) * step if step else budget

    @cached_property
    def allowance(self) -> float:
        """What to compare a sum of costs with, so that 0.1 + 0.2 is within 0.3."""
        return self.limit + (self.cover.cost_step / 2 or _ROUND_OFF * self.limit)

    @cached_property
    def weight_step(self) -> float:
        """The largest step that every weight is a multiple of, or 0. An upper bound rounds down to it."""
        return self._weighing.cost_step

    @property
    def typical_weight(self) -> float:
        return self._weighing.typical_cost

    @cached_property
    def _weighing(self) -> Multicover:
        return Multicover(np.zeros((0, len(self.weights))), costs=self.weights)

    @cached_property
    def row_counts(self) -> Integers:
        """How many rows each client has."""
        return np.bincount(self.owners, minlength=len(self.weights))

    def linked_rows(self) -> sparse.csr_array:
        """Return the matrix of A x − d·y ≥ 0, over x and then y."""
        rows = self.cover.row_count
        links = sparse.csr_array((-self.cover.demands, self.owners, np.arange(rows + 1)), (rows, len(self.weights)))
        return sparse.hstack([self.cover.matrix, links], format="csr", dtype=float)

    def without_hopeless(self) -> "Budgeted":
        """Return the same problem without the clients that the whole budget could not protect."""
        cover = self.cover
        least = last_needed(cover, cover.costs) + (cover.demands - 1) * cover.costs.min(initial=math.inf)
        weights = self.weights.copy()
        weights[self.owners[least > self.allowance]] = 0
        return Budgeted(self.cover_of(weights > 0), self.owners[weights[self.owners] > 0], weights, self.budget)

    def protected(self, chosen: Mask) -> Mask:
        protected = np.ones(len(self.weights), bool)
        protected[self.owners[self.cover.coverage(chosen) < self.cover.demands]] = False
        return protected

    def weight_of(self, chosen: Mask) -> float:
        return float(self.weights[self.protected(chosen)].sum())

    def cover_of(self, clients: Mask) -> Multicover:
        """Return the problem of protecting just these clients."""
        rows = clients[self.owners]
        return Multicover(self.cover.matrix[rows], self.cover.demands[rows], self.cover.costs)

    def trimmed(self, chosen: Mask) -> Mask:
        """Return `chosen` without the columns that no protected weight needs."""
        return prune(self.cover_of(self.protected(chosen)), chosen)
