"""Ranks the heuristics for a subproblem: at first by its gap, and then by their results."""

from collections.abc import Mapping, Sequence

from centerplace.multicover.heuristic.local_search import by_hot_annealing, by_swapping
from centerplace.multicover.heuristic.subproblem import Subproblem
from centerplace.multicover.heuristic.task import Heuristic

_LOOSE_GAP = 0.2  # relative; at a wider gap the LP says little about where the columns belong
_MEMORY = 0.4  # how much a round still counts after the next, longer one
_CLOSE = 0.004  # relative; a heuristic this close to the best gets threads too


class Portfolio:
    def __init__(self, subproblem: Subproblem, heuristics: Sequence[Heuristic]) -> None:
        lp_says_little = subproblem.instance.has_equal_costs and subproblem.bound < (1 - _LOOSE_GAP) * subproblem.cost
        self.heuristics = sorted(
            heuristics, key=lambda heuristic: not (lp_says_little and heuristic is by_hot_annealing)
        )
        self._scores: dict[Heuristic, float] = {}

    def record(self, costs: Mapping[Heuristic, float]) -> None:
        """Update the ranking with the costs of a round, if every heuristic ran in it."""
        if len(costs) == len(self.heuristics):
            self._scores = {
                heuristic: cost + _MEMORY * self._scores.get(heuristic, 0) for heuristic, cost in costs.items()
            }

    @property
    def best_heuristics(self) -> list[Heuristic]:
        if not self._scores:
            return self.heuristics[:1]
        best, *others = sorted(self._scores, key=self._scores.__getitem__)
        close = [heuristic for heuristic in others if self._scores[heuristic] <= (1 + _CLOSE) * self._scores[best]]
        # A second kind of annealing mostly finds what the first does.
        return [best, *sorted(close, key=lambda heuristic: heuristic is not by_swapping)]
