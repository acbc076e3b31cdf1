"""Alternatives under a budget that leaves clients out, where each may protect other clients than the first."""

import math
from dataclasses import dataclass, replace

import numpy as np

from centerplace.analysis.alternatives import merit
from centerplace.numeric import Mask
from centerplace.objectives.base import Effort
from centerplace.planning.alternatives.base import Found
from centerplace.planning.alternatives.by_limits import SearchByLimits
from centerplace.planning.planner import plan_model
from centerplace.scenario.model import Model
from centerplace.time_shares import questions as shares


@dataclass(frozen=True, eq=False)
class _Branch:
    """The best placement found that does without some sites."""

    barred: frozenset[int]
    chosen: Mask
    merit: tuple[float, ...]


class SearchByBranching:
    """First the placements that protect the same clients. Then a best-first search, after Lawler (1972): any other
    placement lacks some center of an earlier one, so the scenario is planned again without each in turn.
    """

    def __init__(self, model: Model, first: Mask, protected: Mask, effort: Effort) -> None:
        self.model, self.is_proved = model, True
        later = model.scenario.objectives[1:] or ("cost",)
        same = replace(model, clients=protected, loads=model.loads * protected)
        self.same_clients = SearchByLimits(same, later, first, effort) if protected.any() else None
        self.branches = [_Branch(frozenset(), first, (-math.inf,))]
        self.tried: set[frozenset[int]] = set()

    def next_after(self, earlier: list[Mask], effort: Effort) -> Found:
        if self.same_clients:
            tie = self.same_clients.next_tie(earlier, effort.share(shares.FINDING_TIES))
            if tie is not None:
                return Found(tie, False)
            self.same_clients = None
        while self.branches:
            self.branches.sort(key=lambda branch: (branch.merit, _overlap(branch.chosen, earlier)))
            best = self.branches[0]
            repeated = next((each for each in earlier if (each <= best.chosen).all()), None)
            if repeated is None:
                return Found(best.chosen, self.is_proved)
            self._split(self.branches.pop(0), np.flatnonzero(repeated & ~self.model.existing).tolist(), effort)
        return Found(None, self.is_proved)

    def _split(self, branch: _Branch, sites: list[int], effort: Effort) -> None:
        for rank, site in enumerate(sites):
            barred = branch.barred | {site}
            if effort.clock.expired:
                self.is_proved = False
            elif barred not in self.tried:
                self.tried.add(barred)
                self.branches.append(self._planned(barred, effort.share(1 / (len(sites) - rank))))

    def _planned(self, barred: frozenset[int], effort: Effort) -> _Branch:
        """A site is barred by its price. Were it no candidate, clients would be let off as short."""
        model, costs = self.model, self.model.costs.copy()
        costs[list(barred)] = math.ceil(2 * (model.scenario.budget or 0)) + 1
        solver = model.scenario.solver.model_copy(update={"tie_break": False})
        placement = plan_model(
            replace(model, costs=costs, scenario=model.scenario.model_copy(update={"solver": solver})), effort
        )
        self.is_proved &= all(score.optimal for score in placement.scores)
        return _Branch(barred, placement.chosen, merit(placement.scores))


def _overlap(chosen: Mask, earlier: list[Mask]) -> int:
    return sum(int((chosen & each).sum()) for each in earlier)
