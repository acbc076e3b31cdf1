"""Among placements that tie, find the one that has least in common with the earlier ones."""

import math

import numpy as np

from centerplace.clock import Clock
from centerplace.numeric import Floats, Mask
from centerplace.objectives.base import Effort
from centerplace.objectives.covering.master import cheapest_cover
from centerplace.objectives.feasible import FeasibleSet, SumLimit


def excluding(feasible: FeasibleSet, earlier: list[Mask]) -> FeasibleSet:
    """Return the placements that lack at least one new center of each earlier placement."""
    for number, chosen in enumerate(earlier):
        new = chosen & ~feasible.model.existing
        feasible = feasible.limited(f"placement {number}", SumLimit(new.astype(float), float(new.sum() - 1)))
    return feasible


def most_different(ties: FeasibleSet, member: Mask, earlier: list[Mask], effort: Effort) -> Mask | None:
    """Return a placement of `ties` whose centers the earlier ones use least, or None. `member` is one of `ties`.

    This is set covering again, in which a site costs the more, the more placements use it.
    """
    model, others = ties.model, excluding(ties, earlier)
    uses = np.sum(earlier, axis=0)
    # One use outweighs any number of unused sites, which cost a little so that none is taken for nothing.
    costs = (1.0 + uses * (member.sum() + 1)) * (model.candidates & ~model.existing)
    start = _swapped(ties, member, costs, effort.clock)
    found = cheapest_cover(others, costs, effort, start)
    options = [model.with_existing(found.chosen)] if found.cost < math.inf else []
    options += [start] if others.allows(start) else []
    return min(options, key=lambda chosen: costs[chosen].sum(), default=None)


def _swapped(ties: FeasibleSet, member: Mask, costs: Floats, clock: Clock) -> Mask:
    """Return `member` after all the swaps that lower its costs and keep it in `ties`.

    On a large network the solver seldom finds a second placement as good as the first, but single swaps do.
    """
    pool, clients = ties.pool, np.flatnonzero(ties.model.clients)
    pool.add_initial_rows(clock)
    while not clock.expired:
        known, chosen = len(pool.rows), _swapped_within_rows(ties, member, costs, clock)
        found = pool.separate(chosen, clients, clock)
        if not len(found.failing) and not len(found.unsearched):
            return chosen if ties.allows(chosen) else member
        if len(pool.rows) == known:
            break
    return member


def _swapped_within_rows(ties: FeasibleSet, member: Mask, costs: Floats, clock: Clock) -> Mask:
    rows, model, chosen = ties.pool.rows, ties.model, member.copy()
    by_site, spare = rows.matrix.tocsc(), rows.matrix @ member.astype(np.int32) - rows.demands
    starts, limits = rows.matrix.indptr, list(ties.sum_limits.values())
    room = [limit.allowance - limit.amounts[chosen].sum() for limit in limits]
    for center in np.flatnonzero(member & ~model.existing).tolist():
        own = by_site.indices[by_site.indptr[center] : by_site.indptr[center + 1]]
        tight = [rows.matrix.indices[starts[row] : starts[row + 1]] for row in own[spare[own] <= 0].tolist()]
        if clock.expired or not tight:
            continue
        sites, counts = np.unique(np.concatenate(tight), return_counts=True)
        sites = sites[(counts == len(tight)) & ~chosen[sites] & (costs[sites] < costs[center])]
        for limit, left in zip(limits, room, strict=True):
            sites = sites[limit.amounts[sites] - limit.amounts[center] <= left]
        if len(sites):
            site = sites[costs[sites].argmin()]
            chosen[center], chosen[site] = False, True
            spare[own] -= 1
            spare[by_site.indices[by_site.indptr[site] : by_site.indptr[site + 1]]] += 1
            room = [left + each.amounts[center] - each.amounts[site] for each, left in zip(limits, room, strict=True)]
    return chosen
