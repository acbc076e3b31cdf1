"""The LP and MIP solvers of OR-Tools, behind one `Program` and under the run's clock."""

from centerplace.multicover.backends.linear import run_glop, run_pdlp
from centerplace.multicover.backends.program import Fractional, Integral, Program
from centerplace.multicover.backends.scip import run_scip
from centerplace.multicover.backends.supervision import BackendError, InfeasibleProgramError, supervised

__all__ = [
    "BackendError",
    "Fractional",
    "InfeasibleProgramError",
    "Integral",
    "Program",
    "run_glop",
    "run_pdlp",
    "run_scip",
    "supervised",
]
