import numpy as np
import pytest

from centerplace.numeric import plain_numbers


@pytest.mark.parametrize(
    ("values", "expected"),
    [([], []), ([24.0, 0.0], [24, 0]), ([0.1 + 0.2, 2.0, 0.3], [0.3, 2, 0.3]), ([2.0**63, 1.0], [2**63, 1])],
)
def test_plain_numbers_are_short_and_whole_ones_are_exact_integers(values, expected):
    assert repr(plain_numbers(np.array(values)).tolist()) == repr(expected)
