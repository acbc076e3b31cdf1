"""Lists each client's centers in reach, or only the nearest where all of them would fill the memory."""

import numpy as np
from scipy import sparse

from centerplace.clock import Clock
from centerplace.numeric import Integers, Mask
from centerplace.reach.base import matrix_of
from centerplace.reach.registry import reach_of
from centerplace.reach.twins import first_twins
from centerplace.scenario.model import Model

_MOST_ENTRIES = 1_000_000  # pairs of a client and a center, beyond which lists longer than the next are cut short
_LISTED = 10  # centers of a client, beyond those that its failures can take
_SAMPLE = 32  # clients that tell how many pairs there are


def centers_in_reach(model: Model, centers: Mask, *, lists_all: bool) -> tuple[sparse.csr_array, Integers, Integers]:
    """Return each client's distances to centers, how many it has in reach, and how many clients each center has."""
    reach, clients = reach_of(model), np.flatnonzero(model.clients)
    listed, mean = int(model.failures[clients].max(initial=0)) + _LISTED, 0.0
    if not lists_all and len(clients) * int(centers.sum()) > _MOST_ENTRIES:
        mean = reach.within(np.random.default_rng(0).choice(clients, _SAMPLE), centers, model.limit).nnz / _SAMPLE
    if mean <= listed or mean * len(clients) <= _MOST_ENTRIES:
        pairs = reach.within(clients, centers, model.limit, measured=True)
        return pairs, np.diff(pairs.indptr), np.bincount(pairs.indices, minlength=len(centers))
    near = reach.nearest(clients, centers, listed, model.limit, Clock())
    found = near.sites >= 0
    pairs = matrix_of(found.sum(axis=1), near.sites[found], near.distances[found], len(centers))
    return pairs, *_counted(model, centers, mean)


def _counted(model: Model, centers: Mask, mean: float) -> tuple[Integers, Integers]:
    """Count the pairs a block at a time, from whichever side has fewer nodes, and only once for twins."""
    reach, size, sites = reach_of(model), len(centers), np.flatnonzero(centers)
    distinct, classes, copies = np.unique(first_twins(model)[model.clients], return_inverse=True, return_counts=True)
    blocks = 1 + int(mean * len(distinct) / _MOST_ENTRIES)
    by_clients = len(distinct) <= len(sites)
    of_clients, of_centers = np.zeros(len(distinct), int), np.zeros(size, int)
    for block in np.array_split(np.arange(len(distinct)) if by_clients else sites, blocks):
        rows = block if by_clients else slice(None)
        pairs = reach.within(distinct[rows], centers if by_clients else np.isin(np.arange(size), block), model.limit)
        of_clients[rows] += np.diff(pairs.indptr)
        of_centers += copies[rows] @ pairs
    return of_clients[classes], of_centers
