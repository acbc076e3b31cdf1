"""All the short cycles of a graph, found in whole-array steps and counted roughly first."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from centerplace import limits
from centerplace.multicover.classic.reductions import matrix_of
from centerplace.numeric import Integers

_BATCH = 1 << 21  # numbers in the paths that one step makes
_SAMPLE = 1 << 19  # the same, while estimating


def short_cycles(edges: Integers, node_count: int, max_length: int) -> sparse.csr_array:
    """Return a matrix with a row for each cycle of 3 to `max_length` edges, and a column for each of the `edges`."""
    graph = _ranked_graph(edges, node_count)
    starts = np.column_stack(sparse.triu(graph).nonzero())
    _refuse_explosion(graph, starts, max_length)
    blocks, entries = [sparse.csr_array((0, len(edges)), dtype=np.int32)], 0
    pending = [starts]
    while pending:
        for paths in _batches(graph, pending.pop()):
            longer = _extended(graph, paths)
            cycles = longer[_close(graph, longer)]
            if cycles.size:
                limits.ENTRIES.check(entries := entries + cycles.size, f"cycles of up to {max_length} edges")
                numbers = graph[cycles.ravel(), np.roll(cycles, 1, axis=1).ravel()] - 1
                blocks.append(matrix_of(numbers.reshape(cycles.shape), len(edges)))
            if longer.size and longer.shape[1] < max_length:
                pending.append(longer)
    return sparse.vstack(blocks, format="csr")


def _ranked_graph(edges: Integers, node_count: int) -> sparse.csr_array:
    """Return the adjacency matrix, holding edge numbers plus one, with nodes renumbered from the highest degree down.

    A cycle is sought only from its first node in that order, so no path runs through a hub to all its neighbours.
    Ties are shuffled, or every stretch of a ring would be walked. The seed is fixed, as the order changes no cycle.
    """
    shuffled = np.random.default_rng(0).permutation(node_count)
    ranks = np.argsort(np.lexsort((shuffled, -np.bincount(edges.ravel(), minlength=node_count)))).astype(np.int32)
    ends = ranks[np.concatenate([edges, edges[:, ::-1]])]
    numbers = np.tile(np.arange(1, len(edges) + 1, dtype=np.int32), 2)
    return sparse.csr_array((numbers, (ends[:, 0], ends[:, 1])), shape=(node_count, node_count))


def _extended(graph: sparse.csr_array, paths: Integers) -> Integers:
    """Extend the paths by every neighbour that is not on them and is numbered after their first node."""
    steps = graph[paths[:, -1]]
    longer = np.column_stack([np.repeat(paths, np.diff(steps.indptr), axis=0), steps.indices])
    return longer[(longer[:, -1] > longer[:, 0]) & (longer[:, 1:-1] != longer[:, -1:]).all(axis=1)]


def _close(graph: sparse.csr_array, paths: Integers) -> Integers:
    """Return the paths whose ends are joined, taking each cycle in one direction."""
    forward = np.flatnonzero(paths[:, 1] < paths[:, -1])
    return forward[graph[paths[forward, -1], paths[forward, 0]] > 0] if forward.size else forward


def _work(graph: sparse.csr_array, paths: Integers) -> Integers:
    last = paths[:, -1]
    return (graph.indptr[last + 1] - graph.indptr[last]).astype(np.int64) * (paths.shape[1] + 1)


def _batches(graph: sparse.csr_array, paths: Integers) -> Iterator[Integers]:
    yield from np.split(paths, np.flatnonzero(np.diff(np.cumsum(_work(graph, paths)) // _BATCH)) + 1)


def _refuse_explosion(graph: sparse.csr_array, paths: Integers, max_length: int) -> None:
    """Follow a random sample of the paths, each standing for `weight` of them, to estimate the count of cycles."""
    rng, weight, cycles, entries, walked = np.random.default_rng(0), 1.0, 0.0, 0.0, 0.0
    while paths.size and paths.shape[1] < max_length and max(entries, walked) < 1e15:
        share = min(1.0, _SAMPLE / _work(graph, paths).sum())
        paths, weight = _extended(graph, paths[rng.random(len(paths)) < share]), weight / share
        closed = weight * len(_close(graph, paths))
        cycles, entries, walked = cycles + closed, entries + closed * paths.shape[1], walked + weight * paths.size
    lengths = f"of up to {paths.shape[1]} edges"
    limits.ENTRIES.check(entries, f"max_length {max_length} gives about {_rounded(cycles)} cycles {lengths}")
    limits.ENTRIES.check(walked / 10, f"max_length {max_length} gives too many paths to search for cycles")


def _rounded(estimate: float) -> str:
    return f"{int(float(f'{estimate:.2g}')):,}"
