"""A linear or mixed-integer program, and the solvers' answers to it."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from centerplace.numeric import Floats, Mask


@dataclass(frozen=True)
class Program:
    """Minimise objective·x subject to matrix·x ≥ row_lower and 0 ≤ x ≤ upper.

    The solvers' tolerances are absolute, so scale the numbers to be near 1.
    """

    objective: Floats
    matrix: sparse.csr_array
    row_lower: Floats
    upper: Floats | None = None  # of each variable, and may be infinite; None stands for 1
    integral: Mask | None = None  # the variables that SCIP keeps whole; None stands for all. The LP solvers ignore it

    @property
    def upper_bounds(self) -> Floats:
        return np.ones(len(self.objective)) if self.upper is None else np.asarray(self.upper, float)

    @property
    def integral_mask(self) -> Mask:
        return np.ones(len(self.objective), bool) if self.integral is None else np.asarray(self.integral, bool)

    @property
    def is_bounded_below(self) -> bool:
        """Whether the variables' bounds alone keep the objective finite."""
        return bool(np.isfinite(self.upper_bounds[self.objective < 0]).all())


@dataclass(frozen=True)
class Fractional:
    """An LP solver's last iterate. Unless it `is_optimal`, the values need not be feasible."""

    values: Floats
    duals: Floats
    is_optimal: bool


@dataclass(frozen=True)
class Integral:
    """SCIP's best solution, with its integral variables rounded, and its lower bound on the objective."""

    values: Floats
    bound: float
    is_optimal: bool

    @property
    def chosen(self) -> Mask:
        """The 0-1 variables that are 1."""
        return self.values > 0.5
