"""Before rationing a budget, see whether it buys everything. The covering solver is much the better at that."""

import numpy as np

from centerplace.constraints.pool import RowPool
from centerplace.multicover.bounds import cheapest_share_duals, dual_bound
from centerplace.multicover.budget import Record
from centerplace.multicover.lp import by_first_order
from centerplace.multicover.repair import complete
from centerplace.numeric import Mask
from centerplace.objectives.base import Effort
from centerplace.objectives.covering.master import cheapest_cover
from centerplace.objectives.feasible import FeasibleSet
from centerplace.time_shares import planner as shares

_LP_TOLERANCE, _LP_ITERATIONS = 1e-3, 2_000  # the LP only has to show which side of the budget it is on


def try_full_protection(pool: RowPool, record: Record, effort: Effort) -> Mask | None:
    """Unless it is plainly too dear, find the cheapest full placement, record what that proves, and return it."""
    model, instance = pool.model, record.instance
    share = _share_of_time(pool, record, effort)
    if not share:
        return None
    full = cheapest_cover(FeasibleSet(pool), model.costs, effort.share(share))
    stages = full.stages
    if full.cost <= instance.allowance and full.status != "optimal" and pool.is_complete and share < 1:
        full = cheapest_cover(FeasibleSet(pool), model.costs, effort, model.with_existing(full.chosen))
        stages += full.stages
    chosen = np.isin(model.open_sites, full.chosen)
    record.update_incumbent(chosen, model.clients)
    record.add_cost_bound(float(model.weights.sum()), full.lower_bound)
    if record.rules_out(full.lower_bound):
        record.tighten_upper_bound(model.weights.sum() - model.weights[model.clients].min())
    if full.cost <= instance.allowance:
        for stage in stages:
            record.add_stage(stage)
        record.notes += full.notes
    return chosen


def _share_of_time(pool: RowPool, record: Record, effort: Effort) -> float:
    """Judge by the rows known so far how likely the budget is to suffice, and so how much time the try deserves."""
    model, cover, allowance = pool.model, record.instance.cover, record.instance.allowance
    has_hopeless = (record.instance.weights < model.weights).any()
    if has_hopeless or dual_bound(cover, cheapest_share_duals(cover)) > allowance:
        return 0
    if model.costs.sum() <= allowance:
        return 1
    if cover.cost_of(complete(cover)) <= allowance:
        return 1 if pool.is_complete else shares.FULL_PROTECTION_LIKELY
    relaxation = by_first_order(cover, effort.share(shares.FULL_PROTECTION_LP).clock, _LP_TOLERANCE, _LP_ITERATIONS)
    return 0 if relaxation.bound > allowance else shares.FULL_PROTECTION_DOUBTFUL
