"""What every source of distances gives."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import sparse

from centerplace import limits
from centerplace.clock import Clock
from centerplace.errors import LimitError
from centerplace.numeric import Floats, Integers, Mask
from centerplace.scenario.model import Model


class Interrupted(Exception):
    """The run was interrupted before the reach was known."""


@dataclass(frozen=True, eq=False)
class Nearest:
    """A row for each client, with its nearest sites in order. A row with too few ends in -1 and infinity."""

    sites: Integers
    distances: Floats

    @classmethod
    def none(cls, clients: int, count: int) -> "Nearest":
        return cls(np.full((clients, count), -1, np.int32), np.full((clients, count), np.inf))

    @classmethod
    def of_sorted(cls, sizes: Integers, sites: Integers, distances: Floats, count: int) -> "Nearest":
        """Lay out lists of these sizes, which come one after the other and each nearest first."""
        nearest, rows = cls.none(len(sizes), count), np.repeat(np.arange(len(sizes)), sizes)
        ranks = np.arange(len(rows)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
        kept = ranks < count
        nearest.sites[rows[kept], ranks[kept]], nearest.distances[rows[kept], ranks[kept]] = (
            sites[kept],
            distances[kept],
        )
        return nearest


class Reach(Protocol):
    """The distances from clients to sites, in a model's `measure`. The way back from a site need not be as long."""

    def within(
        self, clients: Integers, sites: Mask, radius: float, *, measured: bool = False, clock: Clock | None = None
    ) -> sparse.csr_array:
        """Return a row for each of `clients` and a column for each node, with an entry for each site in `radius`.

        The entries are ones or, if `measured`, the distances, zeros included. Time and memory grow with the entries.
        Raises `Interrupted` if `clock` is interrupted meanwhile.
        """

    def nearest(self, clients: Integers, sites: Mask, count: int, radius: float, clock: Clock) -> Nearest:
        """Return the `count` nearest sites of each of `clients`, among those in `radius`."""


def zero_one(sizes: Integers, columns: Integers, column_count: int) -> sparse.csr_array:
    """Return the 0-1 matrix whose rows have these sizes and, one after the other, these columns."""
    return matrix_of(sizes, columns, None, column_count)


def matrix_of(sizes: Integers, columns: Integers, values: Floats | None, column_count: int) -> sparse.csr_array:
    """Return the matrix whose rows have these sizes, columns and values. Without values the entries are ones."""
    starts = np.concatenate([[0], np.cumsum(sizes)]).astype(np.int32 if len(columns) < 2**31 else np.int64)
    entries = np.ones(len(columns), np.int32) if values is None else values
    return sparse.csr_array((entries, columns.astype(np.int32, copy=False), starts), shape=(len(sizes), column_count))


def refuse_past_limit(model: Model, entries: float, qualifier: str) -> None:
    """Raise `LimitError` at the scenario's radius, if so many pairs in reach are too many to hold."""
    try:
        limits.ENTRIES.check(entries)
    except LimitError as error:
        where = f"at {model.radius}" if model.radius else "at this distance"
        message = f"{where}, {qualifier} {error.message}, or narrow the radius or the candidates"
        raise model.scenario.error(("radius",), message, LimitError) from None


class MatrixBuilder:
    """Gathers the rows of `Reach.within` a batch at a time, minding the size limit and the clock."""

    def __init__(self, model: Model, measured: bool, clock: Clock | None) -> None:
        self._model, self._measured, self._clock, self._entries = model, measured, clock, 0
        self._sizes: list[Integers] = [np.zeros(0, int)]
        self._sites, self._distances = [np.zeros(0, np.int32)], [np.zeros(0)]

    def add(self, sizes: Integers, sites: Integers, distances: Floats) -> None:
        if self._clock and self._clock.interrupted:
            raise Interrupted
        self._entries += len(sites)
        refuse_past_limit(self._model, self._entries, "at least")
        self._sizes.append(sizes)
        self._sites.append(sites.astype(np.int32))
        if self._measured:
            self._distances.append(distances.copy())

    def matrix(self) -> sparse.csr_array:
        values = np.concatenate(self._distances) if self._measured else None
        return matrix_of(np.concatenate(self._sizes), np.concatenate(self._sites), values, len(self._model.costs))
