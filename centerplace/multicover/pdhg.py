"""An approximate LP solution by the primal-dual hybrid gradient method, for instances too large for PDLP in time.

It is PDLP's own iteration (reflected Halpern PDHG with restarts) without its presolve, scaling and line search.
A 0-1 matrix needs none of them for the first three digits, and the loop can stop at any moment.
"""

import numpy as np

from centerplace.clock import Clock
from centerplace.multicover.bounds import cheapest_share_duals, dual_bound
from centerplace.multicover.instance import Multicover
from centerplace.multicover.lp import Relaxation

_FIRST_RESTART = 20  # iterations; each later restart comes after half as many again


def by_pdhg(instance: Multicover, clock: Clock, iterations: int) -> Relaxation:
    matrix, transposed = instance.matrix.astype(np.float32), instance.transposed.astype(np.float32)
    unit, first_duals = instance.typical_cost, cheapest_share_duals(instance)
    costs, demands = np.float32(instance.costs / unit), np.float32(instance.demands)
    x, y = np.zeros_like(costs), np.float32(first_duals / unit)
    # Steps by row and column size, after Pock and Chambolle, weighed by how large duals are beside values.
    balance = y.mean() / (demands / instance.row_sizes).mean()
    x_step = np.float32(1 / (balance * np.maximum(np.diff(transposed.indptr), 1)))
    y_step = np.float32(balance / instance.row_sizes)
    values, duals, x_anchor, y_anchor, age, lifetime = x, y, x, y, 0, _FIRST_RESTART
    for _ in range(iterations):
        if clock.expired:
            break
        values = np.clip(x - x_step * (costs - transposed @ y), 0, 1)
        x_ahead = 2 * values - x
        duals = np.maximum(y + y_step * (demands - matrix @ x_ahead), 0)
        age += 1
        if age == lifetime:
            x, y, x_anchor, y_anchor, age, lifetime = values, duals, values, duals, 0, lifetime * 3 // 2
        else:
            pull = 1 / (age + 1)
            x, y = (1 - pull) * x_ahead + pull * x_anchor, (1 - pull) * (2 * duals - y) + pull * y_anchor
    best = max(duals.astype(float) * unit, first_duals, key=lambda found: dual_bound(instance, found))
    return Relaxation(values.astype(float), best, dual_bound(instance, best), None)
