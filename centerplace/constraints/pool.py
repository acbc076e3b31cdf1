"""Some constraints, and those of their rows that are known so far."""

from collections.abc import Sequence

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.base import Constraint, Repair, Separation
from centerplace.constraints.inequalities import Inequalities
from centerplace.constraints.rows import Rows
from centerplace.numeric import Floats, Integers, Mask
from centerplace.scenario.model import Model


class RowPool:
    """Keeps every row that a check or a repair finds. Call `add_initial_rows` before reading `rows`."""

    def __init__(self, model: Model, constraints: Sequence[Constraint]) -> None:
        self.model, self.constraints = model, tuple(constraints)
        self.rows = Rows.joined([], len(model.costs))
        self._waiting = list(constraints)  # those whose initial rows are not in yet

    @property
    def is_complete(self) -> bool:
        """Whether every placement that meets the rows satisfies the constraints."""
        return all(constraint.is_complete for constraint in self.constraints)

    @property
    def check_seconds(self) -> float:
        """How long a check of every client takes, as far as that is known yet."""
        return sum(constraint.check_seconds for constraint in self.constraints)

    def plus(self, constraints: Sequence[Constraint]) -> "RowPool":
        """Return a pool with more constraints, which starts from this one's rows."""
        pool = RowPool(self.model, [*self.constraints, *constraints])
        pool.rows, pool._waiting = self.rows, [*self._waiting, *constraints]
        return pool

    def inequalities(self) -> list[Inequalities]:
        """Return the rows with coefficients that the constraints know of."""
        return [found for constraint in self.constraints if (found := constraint.inequalities())]

    def add_initial_rows(self, clock: Clock) -> None:
        """Take in each constraint's initial rows, unless that has been done."""
        while self._waiting:
            self._add(self._waiting.pop(0).initial_rows(clock))

    def separate(self, chosen: Mask, clients: Integers, clock: Clock) -> Separation:
        """Check `chosen` for `clients` against every constraint."""
        found = [constraint.separate(chosen, clients, clock) for constraint in self.constraints]
        for constraint, separation in zip(self.constraints, found, strict=True):
            if not constraint.is_complete:
                self._add(separation.rows)
        return Separation(
            Rows.joined([each.rows for each in found], len(chosen)),
            np.unique(np.concatenate([each.failing for each in found])),
            np.unique(np.concatenate([each.unsearched for each in found])),
        )

    def repair(self, chosen: Mask, valid: Mask, costs: Floats, clock: Clock) -> Repair:
        """Add centers to `chosen`, which meets the initial rows, until it satisfies all that `valid` does."""
        repairs = [Repair(chosen, self.rows[:0])]
        for constraint in self.constraints:
            if not constraint.is_complete:
                repairs.append(constraint.repair(repairs[-1].chosen, valid, costs, clock))
        found = Rows.joined([repair.rows for repair in repairs], len(chosen))
        self._add(found)
        return Repair(repairs[-1].chosen, found, any(repair.gave_up for repair in repairs))

    def _add(self, rows: Rows) -> None:
        self.rows = self.rows + rows if len(self.rows) else rows
