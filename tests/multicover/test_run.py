import numpy as np
import pytest

from centerplace import Multicover
from tests.multicover.instances import run_of

ONE_OF_THREE = Multicover.from_rows([[0, 1, 2]], costs=[2, 2, 3])


def test_the_later_of_two_equal_covers_stands_and_a_dearer_one_does_not():
    run = run_of(ONE_OF_THREE)
    for column in (0, 1, 2):
        run.update_incumbent(np.arange(3) == column)
    assert run.solution().chosen == (1,)


@pytest.mark.parametrize(
    ("bound", "status", "reported"), [(0.5, "feasible", 1), (1.0, "feasible", 1), (1.1, "optimal", 2)]
)
def test_optimal_needs_a_bound_that_rounds_up_to_the_cost(bound, status, reported):
    run = run_of(ONE_OF_THREE)
    run.update_incumbent(np.arange(3) == 0)
    run.raise_bound(bound)
    assert (run.solution().status, run.solution().lower_bound) == (status, reported)


def test_a_set_that_is_no_cover_is_never_kept():
    with pytest.raises(AssertionError, match="no cover"):
        run_of(ONE_OF_THREE).update_incumbent(np.zeros(3, bool))
