"""The audit when only centers fail: spread outwards from the sites, and count how many arrive at each client.

A node passes on only its few nearest sites, so the work does not grow with what the radius holds.
"""

import numpy as np
from scipy import sparse

from centerplace.audit.failures import Cuts
from centerplace.numeric import Integers, Mask
from centerplace.scenario.model import Model


def too_few(model: Model, sites: Mask, spare_sites: Mask | None = None) -> Cuts:
    """The clients whose failures can stop all `sites` in reach; if `spare_sites` is given, with one of those left."""
    near = _some_in_reach(model, sites, int(model.failures[model.clients].max(initial=0)) + 1)
    exposed = model.clients & (np.diff(near.indptr) <= model.failures)
    if spare_sites is not None and exposed.any():
        exposed &= np.diff(_some_in_reach(model, spare_sites, 1).indptr) > 0
    clients = np.flatnonzero(exposed)
    stopped = near[clients].sorted_indices()
    return Cuts(clients, np.diff(stopped.indptr), stopped.indices)


def _some_in_reach(model: Model, sites: Mask, enough: int) -> sparse.csr_array:
    """A row for each node with the sites in its reach: all of them, or else `enough`."""
    radius = model.scenario.radius
    return _by_hops(model, sites, enough) if radius.in_hops else _by_length(model, sites, enough)


def _by_hops(model: Model, sites: Mask, enough: int) -> sparse.csr_array:
    size, step = len(sites), model.topology.adjacency.astype(bool)
    near = sparse.csr_array((sites[sites], np.flatnonzero(sites), np.append(0, np.cumsum(sites))), shape=(size, size))
    for _ in range(int(model.limit)):
        before, near = near, _first_of_each_row(near + step @ near, enough)
        if near.nnz == before.nnz:
            break
    return near


def _first_of_each_row(matrix: sparse.csr_array, count: int) -> sparse.csr_array:
    sizes = np.diff(matrix.indptr)
    kept = np.arange(matrix.nnz) - np.repeat(matrix.indptr[:-1], sizes) < count
    starts = np.append(0, np.cumsum(np.minimum(sizes, count)))
    return sparse.csr_array((matrix.data[kept], matrix.indices[kept], starts), shape=matrix.shape)


def _by_length(model: Model, sites: Mask, enough: int) -> sparse.csr_array:
    size, ends = len(sites), model.topology.links
    leaving = sparse.csr_array(
        (np.ones(ends.size, bool), (ends.ravel(), np.arange(ends.size))), shape=(size, ends.size)
    )
    far_ends, lengths = ends[:, ::-1].ravel(), np.repeat(model.lengths, 2)
    nodes = origins = np.flatnonzero(sites)
    distances, fresh = np.zeros(len(nodes)), np.ones(len(nodes), bool)
    while fresh.any():
        steps = leaving[nodes[fresh]].tocoo()
        further = distances[fresh][steps.row] + lengths[steps.col]
        within, known = further <= model.limit, len(nodes)
        nodes = np.append(nodes, far_ends[steps.col[within]])
        origins = np.append(origins, origins[fresh][steps.row[within]])
        distances = np.append(distances, further[within])
        kept = _nearest(nodes, origins, distances, enough, known)
        nodes, origins, distances, fresh = nodes[kept], origins[kept], distances[kept], kept >= known
    return sparse.csr_array((np.ones(len(nodes), bool), (nodes, origins)), shape=(size, size))


def _nearest(nodes: Integers, origins: Integers, distances: np.ndarray, enough: int, known: int) -> Integers:
    """The entries that give each node its `enough` nearest sites, once each. Ties go to the `known` first entries."""
    touched = np.isin(nodes, nodes[known:], kind="table") if known < len(nodes) else np.zeros(known, bool)
    order = np.flatnonzero(touched)
    order = order[np.lexsort((distances[order], nodes[order]))]
    pairs = nodes[order].astype(np.int64) << 32 | origins[order]
    order = order[np.sort(np.unique(pairs, return_index=True)[1])]
    ranks = np.arange(len(order)) - np.searchsorted(nodes[order], nodes[order])
    return np.append(np.flatnonzero(~touched), order[ranks < enough])
