"""The promise as rows of a multicover problem."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from centerplace import limits
from centerplace.clock import Clock
from centerplace.multicover.instance import Multicover
from centerplace.numeric import Floats, Integers, Mask
from centerplace.reach.base import Reach, zero_one
from centerplace.scenario.model import Model


@dataclass(frozen=True, eq=False)
class Rows:
    """Each row holds the candidates that one client can still reach after some failures, with a column for every
    node, and demands that so many of them be centers. A client is protected when all of its rows are met.
    """

    matrix: sparse.csr_array
    demands: Integers
    clients: Integers

    @classmethod
    def joined(cls, parts: Sequence["Rows"], node_count: int) -> "Rows":
        def chain(arrays: list[Integers]) -> Integers:
            return np.concatenate([np.zeros(0, np.int32), *arrays])

        limits.ENTRIES.check(sum(part.matrix.nnz for part in parts), "survive")
        sizes, columns = chain([part.sizes for part in parts]), chain([part.matrix.indices for part in parts])
        demands, clients = chain([part.demands for part in parts]), chain([part.clients for part in parts])
        return cls(zero_one(sizes, columns, node_count), demands, clients)

    def __len__(self) -> int:
        return len(self.demands)

    def __add__(self, other: "Rows") -> "Rows":
        return Rows.joined([self, other], self.matrix.shape[1]) if len(other) else self

    def __getitem__(self, picked: Mask | Integers | slice) -> "Rows":
        return Rows(self.matrix[picked], self.demands[picked], self.clients[picked])

    @property
    def sizes(self) -> Integers:
        return np.diff(self.matrix.indptr)

    def clients_of(self, sites: Mask) -> Integers:
        """The clients of the rows that hold any of `sites`."""
        return self.clients[self.matrix @ sites.astype(np.int32) > 0]

    def sites_of(self, clients: Integers) -> Mask:
        """The sites in the rows of `clients`."""
        return self.matrix.T @ np.isin(self.clients, clients).astype(np.int32) > 0

    def distinct(self) -> "Rows":
        """Drop repeats. Of a client's rows with the same sites, the one with the highest demand stays."""
        if len(self) < 2:
            return self
        marks = np.random.default_rng(0).integers(2**62, size=self.matrix.shape[1])
        keys = self.matrix @ marks + self.clients  # a collision would only lose a row that is found again when needed
        order = np.argsort(-self.demands, kind="stable")
        return self[np.sort(order[np.unique(keys[order], return_index=True)[1]])]

    def choosing(self, sites: Integers, given: Mask, costs: Floats) -> Multicover:
        """Return the problem of meeting these rows from `sites`, a column each, beside the `given` centers."""
        matrix, demands = self.matrix, self.demands
        if given.any():
            demands = demands - matrix @ given.astype(np.int32)
        if (demands <= 0).any():
            matrix, demands = matrix[demands > 0], demands[demands > 0]
        return Multicover(matrix if len(sites) == len(given) else matrix[:, sites], demands, costs[sites])


def demands_of(model: Model, sizes: Integers, failures_left: Integers) -> Integers:
    """Return how many centers rows of these sizes need: one, and one more for each center that may yet fail."""
    return np.minimum(sizes, failures_left + 1 if "centers" in model.scenario.survive else 1)


def intact_rows(model: Model, reach: Reach, clients: Integers, clock: Clock | None = None) -> Rows:
    """Return the clients' rows in the intact network. If only centers fail, these are the paper's ILP(Δ+1, b+1)."""
    matrix = reach.within(clients, model.candidates, model.limit, clock=clock)
    return Rows(matrix, demands_of(model, np.diff(matrix.indptr), model.failures[clients]), clients)
