"""Builds the named tuple of arrays that a kernel works on."""

from typing import Any, TypeVar

import numpy as np

from centerplace.jit.arrays import field_types
from centerplace.multicover.instance import Multicover

State = TypeVar("State", bound=tuple[Any, ...])


def pack(kind: type[State], instance: Multicover, **arrays: Any) -> State:
    """Build a kernel's state from copies of the instance's matrix, both ways round, its costs, and `arrays`."""
    arrays = {
        "row_start": instance.matrix.indptr,
        "row_columns": instance.matrix.indices,
        "column_start": instance.transposed.indptr,
        "column_rows": instance.transposed.indices,
        "costs": instance.costs,
        **arrays,
    }
    return kind(**{name: np.array(arrays[name], dtype) for name, dtype in field_types(kind).items()})
