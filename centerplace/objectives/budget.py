"""A first placement that keeps the whole promise within the budget, or the reason why there is none."""

from centerplace.errors import InfeasibleError
from centerplace.multicover.solution import Solution
from centerplace.numeric import Mask
from centerplace.objectives.base import Effort
from centerplace.objectives.covering.master import cheapest_cover
from centerplace.objectives.feasible import FeasibleSet


def affordable_cover(feasible: FeasibleSet, effort: Effort, start: Mask | None = None) -> Solution:
    """Return a placement within the limit on cost. Raises `InfeasibleError`, naming the least budget that would do."""
    model, budget, unlimited = feasible.model, feasible.sum_limits["cost"], feasible.without("cost")
    found = cheapest_cover(unlimited, model.costs, effort.improving(), start, budget.reachable)
    if found.cost > budget.allowance and found.status != "optimal" and not effort.clock.expired:
        found = cheapest_cover(unlimited, model.costs, effort.improving(), model.with_existing(found.chosen))
    require_affordable(found, feasible)
    return found


def require_affordable(found: Solution, feasible: FeasibleSet) -> None:
    """Raise `InfeasibleError` if `found`, the cheapest placement known, is over the budget."""
    budget = feasible.sum_limits["cost"]
    if found.cost <= budget.allowance:
        return
    if found.interrupted:
        raise KeyboardInterrupt
    other_ways = "raise the budget, or set objective to protected to protect as many clients as it buys"
    if found.status == "optimal":
        verdict = f"cannot keep the promise; the least budget that can is {found.cost:,}"
    elif found.lower_bound > budget.allowance:
        verdict = f"cannot keep the promise; {found.cost:,} can, and none below {found.lower_bound:,} can"
    else:
        verdict = f"may be too little: the cheapest placement found in the time limit costs {found.cost:,}"
        other_ways = f"raise the time limit, {other_ways}"
    raise InfeasibleError(f"a budget of {budget.most:,} {verdict}; {other_ways}")
