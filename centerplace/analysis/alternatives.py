"""Other placements for the same scenario, and how each stands against the first."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from centerplace.audit.distances import Distances
from centerplace.audit.result import Audit
from centerplace.audit.values import VALUES
from centerplace.numeric import plain_number
from centerplace.objectives.base import Score

_SAME = 1e-9  # relative; values that differ by less are one value


@dataclass(frozen=True, eq=False, repr=False)
class Alternative:
    """Another placement that has passed the audit. It never holds all the centers of an earlier one."""

    audit: Audit
    objectives: tuple[Score, ...]  # each bound is on all placements, the first one included
    as_good: bool  # whether it ties with the first placement on every objective
    is_proved: bool  # if it ties, that it is optimal; if not, that no placement left is better
    added: tuple[Hashable, ...]  # against the first placement
    removed: tuple[Hashable, ...]

    @property
    def centers(self) -> list[Hashable]:
        """All its centers, existing ones included, in the topology's order."""
        return list(self.audit.centers)

    @property
    def cost(self) -> float:
        """What its new centers cost."""
        return self.audit.cost

    @property
    def distances(self) -> Distances:
        """The `mean`, `worst` and `worst_after_failures` distance to a center, and their `unit`."""
        return self.audit.distances

    def to_dict(self) -> dict[str, Any]:
        name_of = self.audit.model.names.name_of
        return {
            "centers": list(map(name_of, self.centers)),
            "cost": self.cost,
            "objectives": [score.to_dict() for score in self.objectives],
            "as_good": self.as_good,
            "proved": self.is_proved,
            "added": list(map(name_of, self.added)),
            "removed": list(map(name_of, self.removed)),
            "distances": self.distances.to_dict(),
        }

    def __repr__(self) -> str:
        rank = "as good" if self.as_good else "next best"
        return f"<Alternative: {rank}, cost {self.cost:,}, {len(self.added):,} added, {len(self.removed):,} removed>"


def scored(audit: Audit, first: Sequence[Score]) -> tuple[Score, ...]:
    """Return the audit's values with the bounds of `first`. A later bound holds only while the earlier values tie."""
    scores, has_tied = [], True
    for score in first:
        value = plain_number(VALUES[score.name](audit))
        bound, ties = score.bound if has_tied else 0, math.isclose(value, score.value, rel_tol=_SAME)
        optimal = has_tied and ((ties and score.optimal) or value == bound)
        scores.append(replace(score, value=value, bound=value if optimal else bound, optimal=optimal))
        has_tied &= ties
    return tuple(scores)


def merit(scores: Sequence[Score]) -> tuple[float, ...]:
    """Return a key by which better placements sort first, and those that tie are equal."""
    return tuple(float(f"{-score.value if score.maximised else score.value:.9g}") for score in scores)


def alternative_to(first: Audit, first_scores: Sequence[Score], audit: Audit, is_next_best: bool) -> Alternative:
    """Describe `audit` against the first placement. `is_next_best` says that no better one is left."""
    scores, nodes = scored(audit, first_scores), audit.model.nodes
    as_good = merit(scores) == merit(first_scores)
    is_proved = all(score.optimal for score in scores) if as_good else is_next_best
    added, removed = np.flatnonzero(audit.chosen & ~first.chosen), np.flatnonzero(first.chosen & ~audit.chosen)
    return Alternative(audit, scores, as_good, is_proved, nodes(added), nodes(removed))
