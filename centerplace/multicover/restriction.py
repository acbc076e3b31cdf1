"""Restrictions of an instance to some of its columns, and the ways in which those columns are picked."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from centerplace.multicover.instance import Multicover
from centerplace.numeric import Integers, Mask


@dataclass(frozen=True)
class Restriction:
    """An instance of its own, with the numbers that its rows and columns have in the original."""

    instance: Multicover
    rows: Integers
    columns: Integers

    def lifted(self, chosen: Mask, into: Mask) -> Mask:
        """Return the original's solution `into`, with this restriction's columns set as in `chosen`."""
        whole = into.copy()
        whole[self.columns] = chosen
        return whole


def restrict(instance: Multicover, columns: Integers, fixed: Mask) -> Restriction:
    """Return the instance that is left on `columns` when all the others keep their values in `fixed`."""
    by_column = instance.transposed[columns]
    rows, first_seen = np.unique(by_column.indices, return_index=True)
    rows = rows[np.argsort(first_seen)]  # near their columns, for the processor's cache
    matrix = instance.matrix[rows]
    inner = matrix[:, columns]
    needs = instance.demands[rows] - matrix @ fixed.view(np.int8) + inner @ fixed[columns].view(np.int8)
    return Restriction(
        Multicover(inner[needs > 0], needs[needs > 0], instance.costs[columns]), rows[needs > 0], columns
    )


def components(matrix: sparse.csr_array) -> tuple[int, Integers, Integers]:
    """Return the number of connected components, and which one each row and each column is in."""
    rows, columns = matrix.shape
    starts = np.concatenate([matrix.indptr, np.full(columns, matrix.nnz, matrix.indptr.dtype)])
    graph = sparse.csr_array((np.ones(matrix.nnz), matrix.indices + rows, starts), shape=(rows + columns,) * 2)
    count, labels = csgraph.connected_components(graph, directed=False)
    return count, labels[:rows], labels[rows:]


def nearest_columns(instance: Multicover, column: int, most: int) -> Integers:
    """Return up to `most` columns by breadth-first search from `column`. Columns that share a row are adjacent."""
    seen, rows_seen = np.zeros(instance.column_count, bool), np.zeros(instance.row_count, bool)
    layers: list[Integers] = [np.array([column])]
    found = 1
    while found < most and len(layers[-1]):
        seen[layers[-1]] = True
        rows = np.unique(instance.transposed[layers[-1]].indices)
        rows = rows[~rows_seen[rows]]
        rows_seen[rows] = True
        columns = np.unique(instance.matrix[rows].indices)
        layers.append(columns[~seen[columns]])
        found += len(layers[-1])
    return np.concatenate(layers)[:most]


def breadth_first_order(instance: Multicover, rng: np.random.Generator) -> Integers:
    """Return all columns in breadth-first order from a peripheral one, so that neighbours come near each other."""
    rows = instance.row_count
    graph = sparse.block_array([[None, instance.matrix], [instance.transposed, None]], format="csr", dtype=float)
    edge = csgraph.breadth_first_order(graph, int(rng.integers(rows)), return_predecessors=False)[-1]
    order = csgraph.breadth_first_order(graph, edge, return_predecessors=False)
    reached = order[order >= rows] - rows
    return np.concatenate([reached, np.setdiff1d(np.arange(instance.column_count), reached)])


def disjoint_regions(instance: Multicover, count: int, rng: np.random.Generator) -> list[Integers]:
    """Divide the columns into `count` regions that share no row, leaving out those on the boundaries."""
    order = breadth_first_order(instance, rng)
    shift = rng.uniform(-0.03, 0.03)  # so that each round's boundaries fall where the last one's did not
    region = np.zeros(instance.column_count, np.int32)
    region[order] = np.clip(np.arange(len(order)) * count / len(order) + shift, 0, count - 1)
    owner = np.minimum.reduceat(region[instance.matrix.indices], instance.matrix.indptr[:-1])
    entries = instance.matrix.tocoo()
    region[entries.col[region[entries.col] != owner[entries.row]]] = -1
    return [order[region[order] == number] for number in range(count)]


def partition_crossover(instance: Multicover, first: Mask, second: Mask) -> Mask:
    """Combine two covers. They differ in regions that are independent of each other: take the cheaper side of each."""
    differing = np.flatnonzero(first != second)
    open_rows = instance.coverage(first & second) < instance.demands
    count, _, region = components(instance.matrix[open_rows][:, differing])
    changes = np.where(second[differing], 1, -1) * instance.costs[differing]
    cheaper = np.bincount(region, changes, count) < -1e-12 * np.bincount(region, np.abs(changes), count)
    best = first.copy()
    best[differing[cheaper[region]]] ^= True
    return best
