"""The audit's compiled search for a cut: a set of failures that leaves a client no site in reach.

A cut breaks every route, so the search takes one route and tries each failure on it in turn, to the depth allowed.
It gives up on a set that leaves more separate routes than there are failures to come.
"""

from typing import NamedTuple

import numpy as np

from centerplace.audit.routes import Targets, Trail, Wiring, find_route, set_failed
from centerplace.jit.arrays import Flags, Ints, Longs, Reals
from centerplace.jit.compiler import allocation_free

NO_CUT, IN_DOUBT = -1, -2  # outcomes, beside the size of a cut
QUERY, WRITTEN, _DEPTH, _TOP = range(4)
_JUST_BELOW = 1 - 1e-15


class Queries(NamedTuple):
    clients: Ints
    most: Ints  # failures
    skipped: Ints  # a site that does not count for this query, or -1
    outcomes: Ints


class Question(NamedTuple):
    limits: Reals  # on the distance to a site, and to a spare site
    needs_spare: bool  # whether a cut must leave a spare site in reach
    # Try a node in place of its center and of the links to it. That finds a cut if there is one, but it may be one that
    # takes the spare sites too, and then the outcome is in doubt.
    nodes_only: bool
    lists_sites: bool  # write down the site of every route, and not the cuts
    stretches: bool  # at a cut, raise the first limit to the distance of the nearest spare site, and go on


class Progress(NamedTuple):
    """Where the search stands, so that it can be resumed."""

    untried: Ints  # a stack of failures. Until its turn, each is left out of all deeper sets.
    is_untried: Flags
    levels: Ints  # the depth at which each of them is to be tried
    cut: Ints  # the failures so far
    on_route: Longs  # the number of the latest search whose route each failure breaks
    neighbour_of: Ints
    written: Ints  # pairs of a query and a failure or site
    at: Longs


@allocation_free
def find_cuts(
    wiring: Wiring,
    trail: Trail,
    sites: Targets,
    spares: Targets,
    queries: Queries,
    question: Question,
    progress: Progress,
    steps: int,
) -> None:
    """Answer the queries in order, until the steps are used or `progress.written` may have no room."""
    at, trail.tally[1] = progress.at, 0
    while at[QUERY] < len(queries.clients) and trail.tally[1] < steps:
        if at[WRITTEN] + 2 * len(progress.cut) + 2 > len(progress.written):
            return
        query, top = at[QUERY], at[_TOP]
        client, to_come = queries.clients[query], queries.most[query] - at[_DEPTH]
        routes = _count_routes(wiring, trail, sites, question, progress, client, queries.skipped[query], to_come)
        if routes <= to_come:
            wants_distance = question.stretches and routes == 0
            distance = 0.0
            if question.needs_spare:
                distance = _distance(wiring, trail, spares, client, question.limits[1], wants_distance)
            if distance == np.inf:
                _drop_to(progress, top)
                queries.outcomes[query] = IN_DOUBT if question.nodes_only else NO_CUT
            elif wants_distance:
                question.limits[0] = distance
                continue
            elif routes == 0:
                queries.outcomes[query] = at[_DEPTH]
                for level in range(at[_DEPTH]):
                    _write(progress, progress.cut[level])
                _drop_to(progress, 0)
        _advance(wiring, trail, progress)


def _advance(wiring: Wiring, trail: Trail, progress: Progress) -> None:
    """Move on to the next set of failures, or if there is none to the next query."""
    at = progress.at
    level = progress.levels[at[_TOP] - 1] if at[_TOP] > 0 else 0
    for undone in range(level, at[_DEPTH]):
        set_failed(wiring, trail, progress.cut[undone], -1)
    if at[_TOP] == 0:
        at[QUERY], at[_DEPTH] = at[QUERY] + 1, 0
    else:
        _drop_to(progress, at[_TOP] - 1)
        progress.cut[level], at[_DEPTH] = progress.untried[at[_TOP]], level + 1
        set_failed(wiring, trail, progress.cut[level], 1)


def _count_routes(
    wiring: Wiring,
    trail: Trail,
    sites: Targets,
    question: Question,
    progress: Progress,
    client: int,
    skipped: int,
    to_come: int,
) -> int:
    """Count routes of which no one failure breaks two. Unless they outnumber `to_come`, stack the shortest's."""
    at, bottom = progress.at, progress.at[_TOP]
    routes = 0 if _set_aside(wiring, trail, progress, client) else to_come + 1
    aside, best, size, site = at[_TOP], 0, 0, -1
    while routes <= to_come:
        site = find_route(wiring, trail, sites, client, question.limits[0], skipped)
        if site < 0:
            break
        if question.lists_sites:
            _write(progress, site)
        first = at[_TOP]
        _stack_route(wiring, trail, progress, client, site, question.nodes_only)
        routes = routes + 1 if at[_TOP] > first else to_come + 1
        if size == 0 or at[_TOP] - first < size:
            best, size = first, at[_TOP] - first
        for place in range(first, at[_TOP]):
            set_failed(wiring, trail, progress.untried[place], 1)
    for place in range(aside, at[_TOP]):
        set_failed(wiring, trail, progress.untried[place], -1)
    _drop_to(progress, bottom)
    if to_come == 0 and site >= 0:  # the other choices for the last failure leave this route too, unless they are on it
        kept = bottom
        while kept > 0 and progress.levels[kept - 1] == at[_DEPTH] - 1:
            kept -= 1
        _drop_to(progress, kept)
        for place in range(kept, bottom):
            if progress.on_route[progress.untried[place]] == trail.tally[0]:
                _stack(progress, progress.untried[place], at[_DEPTH] - 1)
    for place in range(best, best + size if routes <= to_come else best):
        _stack(progress, progress.untried[place], at[_DEPTH])
    return routes


def _set_aside(wiring: Wiring, trail: Trail, progress: Progress, client: int) -> bool:
    """Stack the failures after which the client would need nothing. Return whether it still needs a site now."""
    size, link, neighbour = len(wiring.own), -1, -1  # -1 for none, and -2 for several
    for arc in range(wiring.starts[client], wiring.starts[client + 1] if wiring.excuses else 0):
        head = size + wiring.heads[arc]
        progress.neighbour_of[wiring.heads[arc]] = client
        if trail.failed[head] == 0 and trail.failed[wiring.links[arc]] == 0:
            link, neighbour = wiring.links[arc] + 0 if link == -1 else -2, head if neighbour in (-1, head) else -2
    for failure in (size + client, link, neighbour):
        if failure >= 0:
            _stack(progress, failure, 0)
            for place in range(wiring.related_starts[failure], wiring.related_starts[failure + 1]):
                _stack(progress, wiring.related[place], 0)
    return link != -1 or not wiring.excuses


def _stack_route(wiring: Wiring, trail: Trail, progress: Progress, client: int, site: int, nodes_only: bool) -> None:
    """Stack the failures that break the route to `site`, so that the mildest come off first."""
    size = len(wiring.own)
    for kind in range(4):  # groups, links, nodes, and the center
        node = site
        while node != client or kind == 3:
            link = trail.last_links[node] + 0
            if kind == 0 and len(wiring.related) > 0:
                for member in (size + node, link):
                    for place in range(wiring.related_starts[member], wiring.related_starts[member + 1]):
                        progress.on_route[wiring.related[place]] = trail.tally[0]
                        _stack(progress, wiring.related[place], 0)
            failure = link if kind == 1 else size + node if kind == 2 else node
            # A neighbour's failure can excuse the client, so it stands in for no other.
            has_stand_in = nodes_only and kind != 2 and node != client and progress.neighbour_of[node] != client
            if kind > 0 and wiring.can_fail[failure] and not has_stand_in:
                progress.on_route[failure] = trail.tally[0]
                _stack(progress, failure, 0)
            if kind == 3:
                break
            node = trail.previous[node] + 0


def _distance(wiring: Wiring, trail: Trail, targets: Targets, client: int, limit: float, is_exact: bool) -> float:
    """Return the length of a route within `limit`, the shortest if `is_exact`, or infinity if there is none."""
    distance = np.inf
    while distance > 0:
        site = find_route(wiring, trail, targets, client, limit, -1)
        if site < 0:
            break
        distance = trail.distances[site] if is_exact else 0.0
        limit = distance * _JUST_BELOW
    return distance


def _stack(progress: Progress, failure: int, level: int) -> None:
    if not progress.is_untried[failure]:
        top = progress.at[_TOP]
        progress.untried[top], progress.levels[top], progress.is_untried[failure] = failure, level, True
        progress.at[_TOP] = top + 1


def _drop_to(progress: Progress, top: int) -> None:
    for place in range(top, progress.at[_TOP]):
        progress.is_untried[progress.untried[place]] = False
    progress.at[_TOP] = top


def _write(progress: Progress, number: int) -> None:
    at = progress.at
    progress.written[at[WRITTEN]], progress.written[at[WRITTEN] + 1] = at[QUERY], number
    at[WRITTEN] += 2
