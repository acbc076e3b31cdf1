"""Plan a scenario again with one site forbidden, or forced in."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from centerplace.analysis.plans import Plan
from centerplace.audit.result import Audit
from centerplace.clock import Clock
from centerplace.errors import InfeasibleError
from centerplace.numeric import Mask, plain_number
from centerplace.objectives.base import Effort, Score
from centerplace.planning.planner import plan_model
from centerplace.scenario.keys.objective import check_ranking
from centerplace.scenario.model import Model


@dataclass(frozen=True, eq=False)
class Replanned:
    """The best placement found with one decision reversed, and of such placements the cheapest."""

    audit: Audit
    objectives: tuple[Score, ...]  # the scenario's, and then `cost` if it is not among them
    added: tuple[Hashable, ...]
    removed: tuple[Hashable, ...]
    newly_short: tuple[Hashable, ...]  # the clients that no placement can now protect as well as before

    @property
    def cost(self) -> float:
        return self.objectives[self._cost_rank].value

    @property
    def is_proved(self) -> bool:
        """Whether the cost, and every objective that ranks before it, is proved optimal."""
        return all(score.optimal for score in self.objectives[: self._cost_rank + 1])

    @property
    def _cost_rank(self) -> int:
        return [score.name for score in self.objectives].index("cost")

    def to_dict(self) -> dict[str, Any]:
        name_of = self.audit.model.names.name_of
        lists = {"centers": self.audit.centers, "added": self.added, "removed": self.removed}
        return {
            **{key: list(map(name_of, nodes)) for key, nodes in (lists | {"newly_short": self.newly_short}).items()},
            "objectives": [score.to_dict() for score in self.objectives],
            "distances": self.audit.distances.to_dict(),
        }


def without_site(plan: Plan, site: int, clock: Clock) -> Replanned:
    """Plan with `site` forbidden. Raises `InfeasibleError` if no placement is left."""
    model, allowed = plan.audit.model, np.arange(len(plan.audit.chosen)) != site
    if not (model.candidates & allowed).any():
        raise InfeasibleError("there is no other candidate")
    changed = replace(
        model,
        candidates=model.candidates & allowed,
        existing=model.existing & allowed,
        costs=model.costs * allowed,
        capacities=None if model.capacities is None else model.capacities * allowed,
    )
    return _replanned(plan, changed, plan.audit.chosen & changed.candidates, 0, clock)


def with_site(plan: Plan, site: int, clock: Clock) -> Replanned:
    """Plan with a center at `site`, which is paid for. Raises `InfeasibleError` if no placement is left."""
    model, forced = plan.audit.model, np.arange(len(plan.audit.chosen)) == site
    price, budget = plain_number(model.costs[site]), model.scenario.budget
    if not model.candidates[site]:
        raise InfeasibleError("it is not a candidate, or it is forbidden")
    if budget is not None and price > budget:
        raise InfeasibleError(f"it costs {price:,}, and the whole budget is {budget:,}")
    left = None if budget is None else plain_number(budget - price)
    scenario = model.scenario.model_copy(update={"budget": left})
    changed = replace(model, scenario=scenario, existing=model.existing | forced, costs=model.costs * ~forced)
    try:
        return _replanned(plan, changed, plan.audit.chosen & model.candidates | forced, price, clock)
    except InfeasibleError as error:
        raise InfeasibleError(f"once its {price:,} is paid, {error}" if budget is not None else str(error)) from None


def _replanned(plan: Plan, model: Model, start: Mask, price: float, clock: Clock) -> Replanned:
    before, scenario = plan.audit, model.scenario
    with scenario.located():  # an audit, unlike a plan, may have an objective that lacks its budget
        check_ranking(
            scenario.objectives, has_budget=scenario.budget is not None, has_previous=model.previous is not None
        )
    asked = tuple(dict.fromkeys([*scenario.objectives, "cost"]))
    ranking = asked
    if plan.gap == 0 and "changes" not in asked:  # then there should be time to stay close to the plan as well
        ranking, model = (*asked, "changes"), replace(model, previous=before.chosen)
    solver = scenario.solver.model_copy(update={"method": "auto", "variant": "paper", "tie_break": False})
    model = replace(model, scenario=scenario.model_copy(update={"objective": ranking, "solver": solver}))
    placement = plan_model(model, Effort(clock, solver.settings), start=start)
    after = placement.audit
    scores = tuple(_paying(score, price) for score in placement.scores[: len(asked)])
    was_possible = np.full(len(start), np.inf)
    was_possible[before.short.clients] = before.short.sizes
    newly_short = after.short.clients[after.short.sizes < was_possible[after.short.clients]]
    added, removed = np.flatnonzero(after.chosen & ~before.chosen), np.flatnonzero(before.chosen & ~after.chosen)
    return Replanned(after, scores, model.nodes(added), model.nodes(removed), model.nodes(newly_short))


def _paying(score: Score, price: float) -> Score:
    if score.name != "cost":
        return score
    return replace(score, value=plain_number(score.value + price), bound=plain_number(score.bound + price))
