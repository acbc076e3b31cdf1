import numpy as np
import pytest
from scipy import sparse

from centerplace.clock import Clock
from centerplace.multicover.backends import InfeasibleProgramError, Program, run_glop, run_pdlp, run_scip
from tests.multicover.instances import grid

SOLVERS = {
    "GLOP": lambda program: run_glop(program, Clock()),
    "PDLP": lambda program: run_pdlp(program, Clock(), 1e-9),
    "SCIP": lambda program: run_scip(program, None, Clock()),
}


def mixed(upper):
    """Minimise x + 3y subject to 2x + 2y ≥ 7, where x is whole."""
    matrix = sparse.csr_array([[2.0, 2.0]])
    return Program(np.array([1.0, 3.0]), matrix, np.array([7.0]), np.array(upper), np.array([True, False]))


def cover(instance):
    return Program(instance.costs, instance.matrix, instance.demands)


@pytest.mark.parametrize(("name", "values"), [("GLOP", [2.5, 1]), ("PDLP", [2.5, 1]), ("SCIP", [2, 1.5])])
def test_upper_bounds_and_continuous_variables(name, values):
    found = SOLVERS[name](mixed([2.5, np.inf]))
    assert found.is_optimal and found.values == pytest.approx(values, abs=1e-6)


@pytest.mark.parametrize("name", SOLVERS)
def test_infeasibility_is_told_apart_from_a_time_out(name):
    with pytest.raises(InfeasibleProgramError):
        SOLVERS[name](mixed([1, 1]))


def test_without_time_or_nodes_nothing_is_claimed():
    assert run_scip(mixed([1, 1]), None, Clock(0)) is None
    assert run_scip(cover(grid(10)), None, Clock(), 1, ["separating/maxroundsroot = 0"], cutoff=23) is None


@pytest.mark.parametrize("start", [None, np.ones(36)])
def test_a_cutoff_admits_its_own_value_and_nothing_dearer(start):
    assert run_scip(cover(grid(6)), start, Clock(), cutoff=10).chosen.sum() == 10  # OEIS A104519
    with pytest.raises(InfeasibleProgramError):
        run_scip(cover(grid(6)), start, Clock(), cutoff=9)
