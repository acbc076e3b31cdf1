"""Shorten the assignment by moving one center at a time, or adding one, while every constraint and limit holds."""

import math

import numpy as np
from scipy import sparse

from centerplace.clock import Clock
from centerplace.numeric import Floats, Mask
from centerplace.objectives.capacitated.transport import Transport
from centerplace.objectives.feasible import FeasibleSet

_LEAST_GAIN = 1e-9  # relative
_SITES_PER_CENTER = 6  # that are tried in one pass

_Move = tuple[list[int], int]  # the center that closes, if any, and the site that opens


def descend(feasible: FeasibleSet, transport: Transport, start: Mask, clock: Clock, tries: float = math.inf) -> Mask:
    """Try the moves that promise most first, until a pass finds none or so many `tries` have been made."""
    pool, clients = feasible.pool, np.flatnonzero(feasible.model.clients)
    best = _filled(feasible, transport, start, clock)
    total, improved = transport.total(best), True
    while improved and not clock.expired:
        improved = False
        for closing, opening in _moves(feasible, transport, best):
            if clock.expired or tries <= 0:
                return best
            if best[opening] or not best[closing].all():
                continue
            moved = best.copy()
            moved[closing], moved[opening] = False, True
            if (pool.rows.matrix @ moved.astype(np.int32) < pool.rows.demands).any():
                continue
            tries -= 1
            if (shorter := transport.total(moved)) < total * (1 - _LEAST_GAIN) and feasible.allows(moved):
                found = pool.separate(moved, clients, clock)
                if not len(found.failing) and not len(found.unsearched):
                    best, total, improved = moved, shorter, True
    return best


def _filled(feasible: FeasibleSet, transport: Transport, start: Mask, clock: Clock) -> Mask:
    """Spend what the limits leave on the sites that bring clients nearest for their cost. That breaks no constraint."""
    chosen, size, shares = start.copy(), len(start), transport.shares(start)
    if shares is None:
        return start
    clients, sites, costs, prices = transport.clients, transport.sites, transport.costs, feasible.model.costs
    now = np.bincount(clients, shares * costs, size)
    while not clock.expired:
        gains = np.bincount(sites, np.maximum(now[clients] - costs, 0), size)
        worth = gains / np.maximum(prices, _LEAST_GAIN * (prices.max() or 1))
        ranked = _best_sites(feasible, chosen, [], ~chosen & (gains > _LEAST_GAIN * now.sum()), worth)
        if not ranked:
            break
        site = ranked[0][1][1]
        chosen[site], reached = True, sites == site
        now[clients[reached]] = np.minimum(now[clients[reached]], costs[reached])
    return chosen if transport.total(chosen) < shares @ costs and feasible.allows(chosen) else start


def _moves(feasible: FeasibleSet, transport: Transport, chosen: Mask) -> list[_Move]:
    """List moves that the known rows and the sums allow, by their gain if the other centers had room for anyone."""
    model, rows, size, shares = feasible.model, feasible.pool.rows, len(chosen), transport.shares(chosen)
    if shares is None:
        return []
    clients, sites, costs, used = transport.clients, transport.sites, transport.costs, np.flatnonzero(shares)
    now, standby = np.bincount(clients, shares * costs, size), np.full(size, 2 * costs.max())
    np.minimum.at(standby, clients[chosen[sites] & (shares == 0)], costs[chosen[sites] & (shares == 0)])
    standby = np.maximum(standby, now)
    of_opening = np.bincount(sites, np.maximum(now[clients] - costs, 0), size).astype(float)
    served = sparse.csr_array((shares[used], (sites[used], clients[used])), shape=(size, size))
    spared = np.maximum(standby[clients] - np.maximum(costs, now[clients]), 0)
    of_closing, of_both = served @ (now - standby), served @ sparse.csr_array((spared, (clients, sites)), (size, size))
    tight = rows.matrix[rows.matrix @ chosen.astype(np.int32) <= rows.demands]
    by_site, closed = sparse.csr_array(tight.T), model.candidates & ~chosen
    ranked = _best_sites(feasible, chosen, [], closed & (of_opening > 0), of_opening)
    for center in np.flatnonzero(chosen & ~model.existing).tolist():
        own_rows = by_site.indices[by_site.indptr[center] : by_site.indptr[center + 1]]
        in_all = np.bincount(tight[own_rows].indices, minlength=size) == len(own_rows)
        gains, span = of_opening + of_closing[center], slice(*of_both.indptr[center : center + 2])
        gains[of_both.indices[span]] += of_both.data[span]
        ranked += _best_sites(feasible, chosen, [center], closed & in_all, gains)
    return [move for _, move in sorted(ranked, reverse=True)]


def _best_sites(
    feasible: FeasibleSet, chosen: Mask, closing: list[int], allowed: Mask, gains: Floats
) -> list[tuple[float, _Move]]:
    for limit in feasible.sum_limits.values():
        allowed = allowed & (limit.amounts <= limit.allowance - limit.amounts @ chosen + limit.amounts[closing].sum())
    sites = np.flatnonzero(allowed)
    sites = sites[np.argsort(-gains[sites], kind="stable")[:_SITES_PER_CENTER]]
    return [(float(gains[site]), (closing, site)) for site in sites.tolist()]
