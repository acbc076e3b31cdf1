"""Capacitated maximal covering: the most weight of clients that a budget protects with all their load carried."""

from dataclasses import replace

import numpy as np

from centerplace.constraints.base import RowPolicy
from centerplace.constraints.capacity.constraint import Capacity
from centerplace.constraints.pool import RowPool
from centerplace.constraints.registry import constraints_of
from centerplace.constraints.row_generation import generate_rows
from centerplace.multicover.bounds import round_down
from centerplace.multicover.solution import Solution, Stage
from centerplace.numeric import Floats, Integers, Mask, plain_number
from centerplace.objectives.base import Effort, Result, Score
from centerplace.objectives.capacitated.covering import cheapest_with_capacities
from centerplace.objectives.capacitated.rationing import Rationing
from centerplace.objectives.cost import LeastCost
from centerplace.objectives.feasible import FeasibleSet, SumLimit, step_of
from centerplace.objectives.protected.objective import MostProtected
from centerplace.time_shares import capacity as shares

_FEW_CLIENTS = 40


class MostCarried(MostProtected):
    """Maximise w·z subject to c·x ≤ budget, where the clients with zᵢ = 1 are protected, and all their load fits."""

    def optimise(self, feasible: FeasibleSet, start: Mask | None, effort: Effort) -> Result:
        model, began, constraints = feasible.model, effort.clock.elapsed, feasible.pool.constraints
        capacity = next(each for each in constraints if isinstance(each, Capacity))
        pool = RowPool(model, [each for each in constraints if each is not capacity])
        effort = effort.improving().without_costs("protected")
        master = Rationing(pool, capacity.check, feasible.sum_limits["cost"], effort)
        if not _carry_everyone(feasible, master, effort):
            # The bound must do without Hall's rows, which hold only if all their clients are carried.
            plain = RowPool(replace(model, capacities=None), pool.constraints)
            relaxed = super().optimise(replace(feasible, pool=plain), None, effort.share(shares.WITHOUT_CAPACITIES))
            master.most_weight = min(master.most_weight, relaxed.score.bound, _weight_that_could_fit(master))
            master.update_incumbent(relaxed.chosen, model.clients)
            generate_rows(master, pool, effort.clock, timed=effort.is_timed)
        return self._result(feasible, master, effort, effort.clock.elapsed - began)

    def _result(self, feasible: FeasibleSet, master: Rationing, effort: Effort, seconds: float) -> Result:
        """The audit finds for itself the heaviest clients that the centers carry, and whether they meet the bound.

        Its time for that is short, so a weight is only claimed where it is sure to find as much.
        """
        model, cost, is_proved = feasible.model, plain_number(master.cost), master.is_heaviest
        least = cost if master.is_cheapest else plain_number(min(master.least_cost, cost))
        if is_proved and not master.is_cheapest:
            master.notes.append(f"The same protection might be had for less, though not for less than {least:,}.")
        new = tuple(np.flatnonzero(master.best & ~model.existing).tolist())
        account = Solution(new, cost, least, "optimal" if is_proved else "feasible", notes=tuple(master.notes))
        account = replace(account, stages=(Stage("protected", cost, seconds),))
        carries_all = np.array_equal(master.carried, model.clients)
        is_claimed = is_proved and (carries_all or int(model.clients.sum()) <= _FEW_CLIENTS)
        weight, bound = master.weight * is_claimed, master.weight if is_proved else master.most_weight
        score = Score("protected", weight, bound, self.unit(model), is_claimed, maximised=True)
        if carries_all:
            proved = None
        elif model.scenario.objectives[1:2] == ("cost",):
            proved = {"cost": Score("cost", cost, least, LeastCost().unit(model), master.is_cheapest)}
        else:
            proved = {"protected": score}

        def tied() -> FeasibleSet:
            narrowed = replace(model, clients=master.carried)
            same = replace(feasible, pool=RowPool(narrowed, constraints_of(narrowed, effort.clock, RowPolicy())))
            return same.limited("cost", SumLimit(model.costs, cost)) if len(model.scenario.objectives) == 1 else same

        return Result(master.best, score, tied, account, proved)


def _carry_everyone(feasible: FeasibleSet, master: Rationing, effort: Effort) -> bool:
    """Return whether the budget keeps the whole promise, and if so give `master` the cheapest placement that does."""
    model, budget, unlimited = feasible.model, master.budget, feasible.without("cost")
    trying = effort.share(shares.FULL_PROTECTION)
    everywhere = feasible.pool.separate(model.candidates, np.flatnonzero(model.clients), trying.clock)
    if len(everywhere.failing) or len(everywhere.unsearched):
        return False
    unlimited = replace(unlimited, pool=RowPool(model, feasible.pool.constraints))
    found = cheapest_with_capacities(unlimited, trying, None, budget.reachable)
    if found.cost > budget.allowance:
        if found.lower_bound > budget.allowance:
            master.most_weight -= float(model.weights[model.clients].min())
        return False
    found = cheapest_with_capacities(unlimited, effort, model.with_existing(found.chosen))
    master.best, master.carried, master.least_cost = model.with_existing(found.chosen), model.clients, found.lower_bound
    return True


def _weight_that_could_fit(master: Rationing) -> float:
    """Bound the weight by two fractional knapsacks: the capacity that the budget buys, and the clients that fill it.

    As many centers as every client can survive losing are taken off the capacity.
    """
    model, units, site_counts = master.model, master.overloads.units, np.diff(master.overloads.graph.starts)
    sites, loaded = model.open_sites, site_counts > 0
    room = units.capacities[model.existing].sum() + _knapsack(
        units.capacities[sites], model.costs[sites], master.budget.most
    )
    if loaded.any() and "centers" in model.scenario.survive:
        failing = min(model.failures[loaded].min(), site_counts[loaded].min() - 1)
        room = max(room - failing * units.capacities[model.candidates].min(), 0)
    return round_down(_knapsack(model.weights, units.loads * loaded, room), step_of(model.weights))


def _knapsack(gains: Floats | Integers, sizes: Floats | Integers, room: float) -> float:
    free, gains, sizes = float(gains[sizes == 0].sum()), gains[sizes > 0], sizes[sizes > 0]
    order = np.argsort(-gains / sizes)
    return free + float(np.interp(room, np.append(0, np.cumsum(sizes[order])), np.append(0, np.cumsum(gains[order]))))
