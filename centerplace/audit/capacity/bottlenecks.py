"""The sets of clients that break Hall's condition, by SciPy's maximum flow."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from centerplace.numeric import Integers

_BITS = 30  # SciPy's flows are 32-bit integers


@dataclass(frozen=True, eq=False)
class Bottleneck:
    """Clients whose load is more than the capacity of all the centers that they reach."""

    clients: Integers
    centers: Integers


def bottlenecks(clients: Integers, centers: Integers, loads: Integers, capacities: Integers) -> list[Bottleneck]:
    """Return the connected parts of a minimum cut, given the pairs in reach. There are none if all load fits."""
    size, total = len(loads), int(loads.sum())
    source, sink, senders, takers = 2 * size, 2 * size + 1, np.unique(clients), np.unique(centers)
    tails = np.concatenate([np.full(len(senders), source), clients, size + takers]).astype(np.int32)
    heads = np.concatenate([senders, size + centers, np.full(len(takers), sink)]).astype(np.int32)
    amounts = np.concatenate([loads[senders], np.full(len(clients), total + 1), capacities[takers]])
    residual = sparse.csr_array((amounts.astype(np.int64), (tails, heads)), shape=(sink + 1, sink + 1))
    unsent = total
    while True:  # capacity scaling: the high bits first, and then what they leave
        shift, coarse = max(unsent.bit_length() - _BITS + 1, 0), residual.copy()
        coarse.data = np.minimum(coarse.data >> shift, 2**_BITS - 1).astype(np.int32)
        residual = residual - csgraph.maximum_flow(coarse, source, sink).flow.astype(np.int64) * 2**shift
        if not shift:
            break
        unsent = min(residual.nnz << shift, unsent // 2)
    residual = sparse.csr_array(residual > 0)
    side = np.sort(csgraph.breadth_first_order(residual, source, return_predecessors=False))[:-1]
    count, labels = csgraph.connected_components(residual[side][:, side], directed=False) if len(side) else (0, side)
    parts = (side[labels == label] for label in range(count))
    return [Bottleneck(part[part < size], part[part >= size] - size) for part in parts]
