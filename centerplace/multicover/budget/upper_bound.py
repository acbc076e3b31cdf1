"""Upper bounds on the protected weight, by Lagrangian relaxation. They hold whatever a solver did."""

from dataclasses import dataclass

import numpy as np

from centerplace.multicover.budget.instance import Budgeted
from centerplace.numeric import Floats


@dataclass(frozen=True)
class BoundCurve:
    """No columns that cost `costs[i]` or less protect more than `weights[i]`, and likewise on the line between."""

    costs: Floats
    weights: Floats

    def at(self, cost: float) -> float:
        return float(np.interp(cost, self.costs, self.weights))

    def least_cost(self, weight: float) -> float:
        """Return a lower bound on the cost of protecting this much weight."""
        return float(np.interp(weight * (1 - 1e-12), self.weights, self.costs))


def bound_curve(instance: Budgeted, duals: Floats) -> BoundCurve:
    """For any u ≥ 0, w·y ≤ Σ max(0, w − a client's Σ dᵢuᵢ) + (Aᵀu)·x. The best x is a fractional knapsack's."""
    cover = instance.cover
    claimed = np.bincount(instance.owners, cover.demands * duals, len(instance.weights))
    values = cover.transposed @ duals
    given = np.maximum(instance.weights - claimed, 0).sum() + values[cover.costs == 0].sum()
    sold = np.flatnonzero((values > 0) & (cover.costs > 0) & (cover.costs <= instance.allowance))
    sold = sold[np.argsort(cover.costs[sold] / values[sold], kind="stable")]
    return BoundCurve(np.append(0, np.cumsum(cover.costs[sold])), given + np.append(0, np.cumsum(values[sold])))


def even_share_duals(instance: Budgeted) -> Floats:
    """Return duals without an LP: each client spreads its weight evenly over what its rows demand."""
    demanded = np.bincount(instance.owners, instance.cover.demands, len(instance.weights))
    return instance.weights[instance.owners] / demanded[instance.owners]
