"""The array types and number formats that every layer shares."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Mask = NDArray[np.bool_]
Floats = NDArray[np.float64]
Integers = NDArray[np.integer[Any]]


def plain_number(value: float) -> int | float:
    """Return 24 for 24.0 and 0.3 for 0.1 + 0.2, as reports print them."""
    return int(value) if float(value).is_integer() else float(f"{value:.14g}")


def plain_numbers(values: Floats) -> NDArray[Any]:
    """Return the `plain_number` of each value, fast enough for a million of them."""
    if ((values == np.round(values)) & (np.abs(values) < 2.0**63)).all():
        return values.astype(np.int64)
    distinct, places = np.unique(values, return_inverse=True)
    return np.array(list(map(plain_number, distinct.tolist())), object)[places]


def relative_gap(cost: float, lower_bound: float) -> float:
    """Return the largest share of `cost` that a better answer could save."""
    return max(0.0, 1 - lower_bound / cost) if cost > 0 else 0.0
