"""Find the rows that a placement breaks, when failures cut paths.

A failure set that strands a client must hit its shortest path to a center. So take that path, branch on which of its
nodes, links or groups fails, and repeat. Failing centers are never branched on: they raise a row's demand instead.
All clients are searched at once, one depth at a time.
"""

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.path_failures.cases import Cases, Outcomes, Parts
from centerplace.constraints.path_failures.paths import Quota
from centerplace.constraints.rows import Rows, demands_of
from centerplace.numeric import Integers, Mask


def broken_rows(parts: Parts, chosen: Mask, clients: Integers, clock: Clock | None = None) -> tuple[Rows, Integers]:
    """At least one unmet row for each of `clients` that `chosen` leaves unprotected.

    Also returns the clients that were not searched to the end because `clock` ran out.
    """
    clock, found, waiting = clock or Clock(), [], [Cases.intact(clients)]
    while waiting and not clock.expired:
        cases = waiting.pop()
        for outcomes in parts.outcomes(cases, _enough(parts, cases, chosen)):
            served = outcomes.trees.tally(chosen[outcomes.trees.nodes])
            broken = served < outcomes.demands
            if broken.any():
                found.append(outcomes.rows(broken, len(chosen)))
            at_risk = ~broken & (outcomes.demands > 0) & (outcomes.failures_left > 0) & (served < outcomes.sizes)
            if at_risk.any():
                waiting.append(_branches(parts, outcomes, chosen, at_risk))
            if clock.expired:
                waiting.append(cases[outcomes.trees.batch.stop :])
                break
    unsearched = np.unique(np.concatenate([clients[:0], *(cases.clients for cases in waiting)]))
    return Rows.joined(found, len(chosen)).distinct(), unsearched


def _enough(parts: Parts, cases: Cases, chosen: Mask) -> list[Quota]:
    """A search need not go on once it has the centers that any row could demand, and a site that could be left."""
    left = parts.failures_left(cases)
    return [(chosen, demands_of(parts.model, left + 1, left)), (parts.model.candidates & ~chosen, np.minimum(left, 1))]


def _branches(parts: Parts, outcomes: Outcomes, chosen: Mask, at_risk: Mask) -> Cases:
    """Branch along the paths to just so many of the nearest centers that no broken row can hold them all."""
    trees, kinds = outcomes.trees, parts.model.scenario.survive
    parents = trees.parents(parts.arcs)
    centers = np.flatnonzero(chosen[trees.nodes] & at_risk[trees.searches])
    if not parts.model.groups:  # then centers behind different neighbours take a failure each
        routes = trees.tally(np.unique(_first_steps(centers, parents)))
        centers = centers[(routes <= outcomes.failures_left)[trees.searches[centers]]]
    centers = centers[np.lexsort((trees.distances[centers], trees.searches[centers]))]
    searches = trees.searches[centers]
    ranks = np.arange(len(centers)) - np.searchsorted(searches, searches)
    entries: Integers = centers[ranks < (outcomes.failures_left[searches] if "centers" in kinds else 1)]
    on_paths = np.zeros(len(parents), bool)
    while len(entries := entries[~on_paths[entries]]):
        on_paths[entries] = True
        entries = parents[entries]
    return parts.cutting(outcomes, np.flatnonzero(on_paths & (trees.arrivals >= 0)), kinds)


def _first_steps(entries: Integers, parents: Integers) -> Integers:
    """The entry next to the origin on the path to each of `entries`."""
    while (deep := parents[entries] != parents[parents[entries]]).any():
        entries = np.where(deep, parents[entries], entries)
    return entries
