"""Alternatives that keep the whole promise: each earlier placement becomes one more limit (a no-good cut)."""

import math
from collections.abc import Sequence

from centerplace.analysis.alternatives import merit
from centerplace.constraints.base import RowPolicy
from centerplace.constraints.pool import RowPool
from centerplace.constraints.registry import constraints_of
from centerplace.errors import InfeasibleError
from centerplace.numeric import Mask
from centerplace.objectives.base import Effort
from centerplace.objectives.covering.master import cheapest_cover
from centerplace.objectives.feasible import FeasibleSet, SumLimit
from centerplace.objectives.registry import objective_named
from centerplace.planning.alternatives.among_ties import excluding, most_different
from centerplace.planning.alternatives.base import Found
from centerplace.scenario.model import Model
from centerplace.time_shares import objectives as objective_shares
from centerplace.time_shares import questions as shares


class SearchByLimits:
    """Takes placements from the present set of ties until it runs out, and then optimises for the next set."""

    def __init__(self, model: Model, objectives: Sequence[str], first: Mask, effort: Effort) -> None:
        self.objectives, self.member = objectives, first
        self.feasible = FeasibleSet(RowPool(model, constraints_of(model, effort.clock, RowPolicy())))
        if model.scenario.budget is not None:
            self.feasible = self.feasible.limited("cost", SumLimit(model.costs, model.scenario.budget))
        self.ties: FeasibleSet | None = None
        self.is_proved = False  # that nothing left is better than the ties
        self.values: tuple[float, ...] = ()  # of the ties, as `merit` gives them
        self.has_ties = False  # whether optimising again gave the same values

    def next_after(self, earlier: list[Mask], effort: Effort) -> Found:
        tie = self._likely_tie(earlier, effort.share(shares.AMONG_TIES))
        return Found(tie, self.is_proved) if tie is not None else self._next_best(earlier, effort)

    def next_tie(self, earlier: list[Mask], effort: Effort) -> Mask | None:
        """Return another placement that is as good as the latest, if one is found."""
        return most_different(self._ties(effort), self.member, earlier, effort)

    def _likely_tie(self, earlier: list[Mask], effort: Effort) -> Mask | None:
        """Ties on a mean distance are rare and slow to rule out, so those are searched only once one has turned up."""
        ties = self._ties(effort)
        is_quick = len(ties.limits) == len(ties.sum_limits)
        return self.next_tie(earlier, effort) if is_quick or self.has_ties else None

    def _ties(self, effort: Effort) -> FeasibleSet:
        return self.ties or self._optimise(self.feasible, self.member, effort.share(shares.FINDING_TIES))

    def _next_best(self, earlier: list[Mask], effort: Effort) -> Found:
        others, model = excluding(self.feasible, earlier), self.feasible.model
        budget = others.sum_limits.get("cost")
        target = budget.reachable if budget else None
        cover = cheapest_cover(others.without("cost"), model.costs, effort.share(shares.AMONG_TIES), None, target)
        if cover.cost == math.inf or (budget and cover.cost > budget.allowance):
            return Found(None, cover.lower_bound == math.inf or bool(budget and cover.lower_bound > budget.allowance))
        try:
            self._optimise(others, model.with_existing(cover.chosen), effort)
        except InfeasibleError:
            return Found(None, False)
        tie = self._likely_tie(earlier, effort)
        return Found(self.member if tie is None else tie, self.is_proved)

    def _optimise(self, feasible: FeasibleSet, start: Mask, effort: Effort) -> FeasibleSet:
        """Optimise the objectives in rank from a feasible `start`, and keep the placements that tie on all."""
        scores = []
        for name in self.objectives:
            share = 1 if name == self.objectives[-1] else objective_shares.EARLIER_OBJECTIVE
            result = objective_named(name).optimise(feasible, start, effort.share(share))
            feasible, start = result.tied(), result.chosen
            scores.append(result.score)
        self.ties, self.member, self.is_proved = feasible, start, all(score.optimal for score in scores)
        self.values, self.has_ties = merit(scores), merit(scores) == self.values
        return feasible
