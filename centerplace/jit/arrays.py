"""The array types that a kernel's parameters are annotated with. An argument must be writable and C-contiguous."""

from functools import cache
from typing import Any, get_args, get_type_hints

import numpy as np
from numpy.typing import NDArray

Flags = NDArray[np.bool_]
Bytes = NDArray[np.int8]
Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Indices = NDArray[np.uint32]  # unsigned, which spares each look-up the test for a negative index
Singles = NDArray[np.float32]
Reals = NDArray[np.float64]
RealMatrix = np.ndarray[tuple[int, int], np.dtype[np.float64]]  # all the others have one dimension


@cache
def field_types(kind: type) -> dict[str, Any]:
    """Return the NumPy scalar type of each field of a named tuple of arrays."""
    return {name: element_type(hint) for name, hint in get_type_hints(kind).items()}


def element_type(hint: Any) -> Any:
    """Return T for `NDArray[T]`, which before NumPy 2.5 stands for `ndarray[shape, dtype[T]]`."""
    while arguments := get_args(hint):
        hint = arguments[-1]
    return hint


def dimensions(hint: Any) -> int:
    return 2 if get_args(hint)[0] == tuple[int, int] else 1
