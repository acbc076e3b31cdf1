"""Combine several good choices. Each errs in other places, and SCIP can take the best of each."""

from collections.abc import Sequence

import numpy as np

from centerplace.clock import Clock
from centerplace.multicover.budget.exact import most_weight
from centerplace.multicover.budget.instance import Budgeted
from centerplace.multicover.instance import Multicover
from centerplace.numeric import Mask

_NODES = 200


def merged(instance: Budgeted, best: Mask, others: Sequence[Mask], clock: Clock) -> Mask:
    """Keep the columns on which all agree, and choose among the rest exactly. Raises `BackendError`."""
    disputed = np.any([other != best for other in others], axis=0)
    chosen = best.copy()
    if disputed.any():
        rest = _restricted(instance, best & ~disputed, disputed)
        chosen[disputed] = most_weight(rest, best[disputed], clock, _NODES).chosen
    return chosen


def _restricted(instance: Budgeted, kept: Mask, disputed: Mask) -> Budgeted:
    cover = instance.cover
    lacking = cover.demands - cover.coverage(kept)
    rows = (lacking > 0) & instance.protected(kept | disputed)[instance.owners]
    clients, owners = np.unique(instance.owners[rows], return_inverse=True)
    rest = Multicover(cover.matrix[rows][:, disputed], lacking[rows], cover.costs[disputed])
    left = instance.limit - cover.cost_of(kept) + (instance.allowance - instance.limit) / 2
    return Budgeted(rest, owners, instance.weights[clients], left)
