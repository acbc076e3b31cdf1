"""The placements that are still allowed: those that keep the promise, and do as well on every earlier objective."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Protocol

import numpy as np
from scipy import sparse

from centerplace.constraints.base import Constraint
from centerplace.constraints.inequalities import Inequalities
from centerplace.constraints.pool import RowPool
from centerplace.multicover.instance import Multicover
from centerplace.numeric import Floats, Mask
from centerplace.scenario.model import Model

_ROUND_OFF = 1e-12  # relative, in a sum of amounts


class Limit(Protocol):
    """An upper limit on some measure of a placement. Unlike a `Constraint`, more centers may break it."""

    def allows(self, chosen: Mask) -> bool: ...

    def inequalities(self) -> Inequalities:
        """Return inequalities that every allowed placement satisfies. They may tighten after `allows` says no."""


@dataclass(frozen=True, eq=False)
class SumLimit:
    """The `amounts` of the centers add up to at most `most`. Existing centers have the amount 0."""

    amounts: Floats
    most: float

    @cached_property
    def step(self) -> float:
        return step_of(self.amounts)

    @cached_property
    def reachable(self) -> float:
        """The largest allowed sum: `most`, rounded down to a multiple of the amounts' step."""
        most, step = min(self.most, float(self.amounts.sum())), self.step
        return float(np.floor(most / step + min(0.25, _ROUND_OFF * most / step))) * step if step else most

    @cached_property
    def allowance(self) -> float:
        """What to compare a sum with, so that 0.1 + 0.2 is within 0.3."""
        return self.reachable + (self.step / 2 or _ROUND_OFF * self.reachable)

    def allows(self, chosen: Mask) -> bool:
        return float(self.amounts[chosen].sum()) <= self.allowance

    def inequalities(self) -> Inequalities:
        unit = self.step or self.reachable or 1.0
        amounts, most = np.minimum(self.amounts, 2 * self.reachable + unit) / unit, self.reachable / unit
        if self.step:
            amounts, most = np.round(amounts), round(most)
        return Inequalities(sparse.csr_array(-amounts[None]), np.array([-float(most)]))


@dataclass(frozen=True, eq=False)
class FeasibleSet:
    """The pool's constraints, and limits by the name of what they limit."""

    pool: RowPool
    limits: Mapping[str, Limit] = field(default_factory=dict)

    @property
    def model(self) -> Model:
        return self.pool.model

    @property
    def sum_limits(self) -> dict[str, SumLimit]:
        return {name: limit for name, limit in self.limits.items() if isinstance(limit, SumLimit)}

    def allows(self, chosen: Mask) -> bool:
        """Return whether `chosen` is within every limit. The constraints are the pool's to check."""
        return all(limit.allows(chosen) for limit in self.limits.values())

    def inequalities(self) -> list[Inequalities]:
        """Return all that is known beside the pool's 0-1 rows."""
        return [*(limit.inequalities() for limit in self.limits.values()), *self.pool.inequalities()]

    def limited(self, name: str, limit: Limit) -> "FeasibleSet":
        return replace(self, limits={**self.limits, name: limit})

    def without(self, name: str) -> "FeasibleSet":
        return replace(self, limits={key: limit for key, limit in self.limits.items() if key != name})

    def constrained(self, constraints: Sequence[Constraint]) -> "FeasibleSet":
        return replace(self, pool=self.pool.plus(constraints))


def step_of(amounts: Floats) -> float:
    """Return the largest step that every amount is a multiple of, or 0 if there is none."""
    return Multicover(np.zeros((0, len(amounts))), costs=amounts).cost_step
