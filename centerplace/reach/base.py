"""What every source of distances gives."""

from typing import Protocol

import numpy as np
from scipy import sparse

from centerplace.clock import Clock
from centerplace.numeric import Floats, Integers, Mask


class Interrupted(Exception):
    """The run was interrupted before the reach was known."""


class Reach(Protocol):
    """The distances from clients to sites. The distance back from a site need not be the same."""

    def within(
        self, clients: Integers, sites: Mask, radius: float, *, measured: bool = False, clock: Clock | None = None
    ) -> sparse.csr_array:
        """Return a row for each of `clients` and a column for each node, with an entry for each site in `radius`.

        The entries are ones or, if `measured`, the distances, zeros included. Time and memory grow with the entries.
        Raises `Interrupted` if `clock` is interrupted meanwhile.
        """


def zero_one(sizes: Integers, columns: Integers, column_count: int) -> sparse.csr_array:
    """Return the 0-1 matrix whose rows have these sizes and, one after the other, these columns."""
    return matrix_of(sizes, columns, None, column_count)


def matrix_of(sizes: Integers, columns: Integers, values: Floats | None, column_count: int) -> sparse.csr_array:
    """Return the matrix whose rows have these sizes, columns and values. Without values the entries are ones."""
    starts = np.concatenate([[0], np.cumsum(sizes)]).astype(np.int32 if len(columns) < 2**31 else np.int64)
    entries = np.ones(len(columns), np.int32) if values is None else values
    return sparse.csr_array((entries, columns.astype(np.int32, copy=False), starts), shape=(len(sizes), column_count))
