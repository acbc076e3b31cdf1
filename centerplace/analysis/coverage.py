"""Who serves whom in a placement."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from centerplace.analysis.centers_in_reach import centers_in_reach
from centerplace.audit.result import Audit
from centerplace.numeric import Floats, Integers


@dataclass(frozen=True, eq=False)
class Coverage:
    """Each client's centers in reach, nearest first: `centers[starts[i]:starts[i + 1]]` serve node `clients[i]`.

    Where clients have very many, only the nearest are listed, and `counts` says how many there are.
    With an assignment by load, the centers that take the client's load come first, the greatest share before the rest.
    `survives` is how many failures, of the kinds that can happen, the client is sure to outlive, and -1 if it has no
    center. Unless only centers fail, it is checked no further than the number that the scenario asks for.
    """

    clients: Integers
    starts: Integers
    centers: Integers
    distances: Floats  # of `centers`, in the radius's measure
    survives: Integers
    counts: Integers  # of each client's centers in reach, listed or not
    clients_in_reach: Integers  # of the center on each node
    shares: Floats | None = None  # of the client's load at each of `centers`, with an assignment by load


def coverage_of(audit: Audit) -> Coverage:
    model, clients = audit.model, np.flatnonzero(audit.model.clients)
    reach, counts, clients_in_reach = centers_in_reach(model, audit.chosen, lists_all=bool(audit.fitted))
    centers, distances = reach.indices, np.round(reach.data, 9)
    served = np.repeat(clients, np.diff(reach.indptr))
    keys, shares = [centers != served, distances, served], None
    if audit.fitted and len(served):
        normal, size = audit.fitted.normal, len(audit.chosen)
        shares = sparse.csr_array((normal.shares, (normal.clients, normal.centers)), (size, size))[served, centers]
        keys.insert(2, -shares)
    order = np.lexsort(keys)
    survives = counts - 1 if model.scenario.survive == ("centers",) else model.failures[clients]
    for cuts in (audit.short, audit.stranded):
        rows = np.searchsorted(clients, cuts.clients)
        survives[rows] = np.minimum(survives[rows], cuts.sizes - 1)
    unsure = np.searchsorted(clients, audit.short.unsearched)
    survives[unsure] = np.minimum(survives[unsure], np.minimum(counts[unsure] - 1, 0))
    survives[np.searchsorted(clients, audit.uncarried)] = -1
    shares = None if shares is None else shares[order]
    return Coverage(clients, reach.indptr, centers[order], distances[order], survives, counts, clients_in_reach, shares)
