"""The audit when only centers fail: count the sites that each client has in reach."""

import numpy as np

from centerplace.audit.failures import Cuts
from centerplace.audit.nearest import nearest_sites
from centerplace.clock import Clock
from centerplace.numeric import Mask
from centerplace.scenario.model import Model


def too_few(model: Model, sites: Mask, spare_sites: Mask | None = None, clock: Clock | None = None) -> Cuts:
    """Return the clients whose failures can stop all `sites` in reach.

    If `spare_sites` is given, only those clients count that then still have one of them in reach.
    """
    near = nearest_sites(model, sites, _most_failures(model) + 1, clock)
    exposed = model.clients & (near.counts <= model.failures)
    if spare_sites is not None and exposed.any():
        exposed &= nearest_sites(model, spare_sites, 1, clock).counts > 0
    owners = np.repeat(np.arange(len(sites)), near.counts)
    stopped, owners = near.sites[exposed[owners]], owners[exposed[owners]]
    return Cuts(np.flatnonzero(exposed), near.counts[exposed], stopped[np.lexsort((stopped, owners))])


def _most_failures(model: Model) -> int:
    return int(model.failures[model.clients].max(initial=0))
