"""Rows with coefficients, which the multicover solver cannot take but an LP or MIP solver can."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from centerplace.numeric import Floats, Mask


@dataclass(frozen=True, eq=False)
class Continuous:
    """Variables between 0 and `upper` that only one set of inequalities uses."""

    matrix: sparse.csr_array  # a row for each inequality, and a column for each variable
    upper: Floats
    costs: Floats  # in the objective
    values_for: Callable[[Mask], Floats] | None = None  # their best values for a placement, to start a solver from


@dataclass(frozen=True, eq=False)
class Inequalities:
    """matrix·x + continuous.matrix·z ≥ lower, where x is 1 for each center, existing ones included.

    Solvers' tolerances are absolute, so the numbers should be whole or near 1.
    """

    matrix: sparse.csr_array  # a column for each node
    lower: Floats
    continuous: Continuous | None = None

    def hold_for(self, chosen: Mask) -> bool:
        """Return whether they are known to hold. With continuous variables, that takes their values."""
        totals = self.matrix @ chosen.astype(float)
        if self.continuous:
            if self.continuous.values_for is None:
                return False
            totals = totals + self.continuous.matrix @ self.continuous.values_for(chosen)
        return bool((totals >= self.lower - 1e-9 * np.maximum(np.abs(self.lower), 1)).all())
