"""What each center of a placement is needed for."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from centerplace.analysis.coverage import Coverage
from centerplace.audit.path_failures import Search
from centerplace.audit.result import Audit
from centerplace.clock import Clock
from centerplace.constraints.base import RowPolicy
from centerplace.constraints.path_failures.constraint import PathFailures
from centerplace.constraints.rows import Rows, demands_of
from centerplace.multicover.repair import prune
from centerplace.numeric import Integers, Mask
from centerplace.reach.base import zero_one


@dataclass(frozen=True, eq=False)
class Use:
    """For each of the nodes `centers`: the clients in its reach, and those that it alone keeps protected.

    `clients_needing` holds None where there was no time to count them.
    """

    centers: Integers
    clients_in_reach: Integers
    clients_needing: NDArray[Any]


def use_of(audit: Audit, coverage: Coverage, clock: Clock) -> Use:
    sites, size, rows = np.flatnonzero(audit.chosen), len(audit.chosen), _serving_rows(audit, coverage)
    if audit.model.cuts_paths:
        needing = _needing_on_paths(audit, coverage, rows, clock)
    else:
        needing = np.bincount(rows[rows.sizes == rows.demands].matrix.indices, minlength=size)
    return Use(sites, coverage.clients_in_reach[sites], needing[sites])


def unneeded_existing(audit: Audit, coverage: Coverage, clock: Clock) -> Mask:
    """Existing centers that can all go at once, with every protected client still protected.

    Those in reach of a client that there is no time to check are taken to be needed.
    """
    model, existing = audit.model, np.flatnonzero(audit.model.existing)
    served = _serving_rows(audit, coverage)
    rows = served[served.matrix @ model.existing.astype(np.int32) > 0]
    paths = PathFailures(model, clock, RowPolicy()) if model.cuts_paths else None
    while True:
        kept = audit.chosen & ~model.existing
        kept[existing] = prune(rows.choosing(existing, kept, model.costs), np.ones(len(existing), bool))
        if paths is None:
            return model.existing & ~kept
        found = paths.separate(kept, served.clients, clock)
        if len(found.unsearched) or not len(found.failing):
            return model.existing & ~kept & ~_near(np.append(found.unsearched, found.failing), coverage, served)
        rows += found.rows


def _serving_rows(audit: Audit, coverage: Coverage) -> Rows:
    """Each protected client's centers, and how many of them it needs while the network is intact."""
    model, sizes = audit.model, np.diff(coverage.starts)
    matrix = zero_one(sizes, coverage.centers, len(audit.chosen))
    rows = Rows(matrix, demands_of(model, sizes, model.failures[coverage.clients]), coverage.clients)
    return rows[~np.isin(coverage.clients, audit.stranded.clients)]


def _near(clients: Integers, coverage: Coverage, rows: Rows) -> Mask:
    """Return the nodes whose center may be in reach of one of `clients`."""
    is_unlisted = np.isin(coverage.clients[coverage.counts > np.diff(coverage.starts)], clients).any()
    return rows.sites_of(clients) | is_unlisted


def _needing_on_paths(audit: Audit, coverage: Coverage, rows: Rows, clock: Clock) -> NDArray[Any]:
    """For each node, how many clients need its center."""
    _, sites, unsearched = Search(audit.model, audit.chosen, audit.chosen, clock).sites_needed(rows.clients)
    needing = np.bincount(sites, minlength=len(audit.chosen))
    return np.where(_near(unsearched, coverage, rows), np.array(None), needing) if len(unsearched) else needing
