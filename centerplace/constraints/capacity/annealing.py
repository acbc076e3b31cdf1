"""A kernel for simulated annealing over placements that meet the known rows, and whose load fits.

It keeps a flow. When a center closes, the largest centers of each client that it reached are failed in turn, and their
load must fit too. With equal capacities and no failures that cut paths, that test is exact: a new overload holds one
of those clients, and any of its centers may be the ones that fail. Otherwise the caller's full check has the last word.
"""

import math
from typing import NamedTuple

from centerplace.constraints.capacity.augmenting import STEPS, Bipartite, Flow, Trail, Tree, send, shift
from centerplace.jit.arrays import Flags, Longs, Reals
from centerplace.multicover.kernels.rng import next_random, random_below


class Cover(NamedTuple):
    """The known rows, by row and by site, and how many centers each has to spare."""

    starts: Longs
    sites: Longs
    site_starts: Longs
    site_rows: Longs
    spare: Longs


class Search(NamedTuple):
    chosen: Flags
    movable: Longs  # the candidates that are not existing centers
    energies: Reals  # each site's cost, as the search sees it
    capacities: Longs
    tested: Longs  # for each site, a mark of the last set of failures that began with it
    rng: Longs


def anneal(
    graph: Bipartite, flow: Flow, tree: Tree, cover: Cover, search: Search, failing: int, temperature: float, work: int
) -> None:
    """Open, close and move centers by Metropolis's rule, until the steps that `tree` counts have reached `work`."""
    chosen, energies, rng, trail = search.chosen, search.energies, search.rng, [(0, 0)][:0]
    while tree.counters[STEPS] < work:
        site = search.movable[random_below(rng, len(search.movable))]
        allowance = -temperature * math.log((next_random(rng) + 1) / 2**32)
        tree.counters[STEPS] += 4
        if not chosen[site]:
            if energies[site] < allowance:
                _set_open(graph, flow, cover, search, site, True)
            continue
        row = _tight_row(cover, site)
        tree.counters[STEPS] += 2 * (cover.site_starts[site + 1] - cover.site_starts[site])
        if row < 0 and random_below(rng, 3) == 0:
            _close(graph, flow, tree, cover, search, site, failing, trail)
            continue
        other = _neighbour(graph, cover, site, row, rng)
        if not chosen[other] and energies[other] - energies[site] < allowance and _stands_in(cover, other, site):
            _set_open(graph, flow, cover, search, other, True)
            if not _close(graph, flow, tree, cover, search, site, failing, trail):
                _evict(graph, flow, tree, other, trail)
                _set_open(graph, flow, cover, search, other, False)


def _tight_row(cover: Cover, site: int) -> int:
    """Return the shortest of the site's rows that have no center to spare, or -1."""
    tightest, size = -1, math.inf
    for row in cover.site_rows[cover.site_starts[site] : cover.site_starts[site + 1]]:
        if cover.spare[row] <= 0 and cover.starts[row + 1] - cover.starts[row] < size:
            tightest, size = row, cover.starts[row + 1] - cover.starts[row]
    return tightest


def _neighbour(graph: Bipartite, cover: Cover, site: int, row: int, rng: Longs) -> int:
    """Return a random site of the row or, with none, of one of the clients that `site` reaches."""
    if row >= 0:
        return cover.sites[cover.starts[row] + random_below(rng, cover.starts[row + 1] - cover.starts[row])]
    count = graph.site_starts[site + 1] - graph.site_starts[site]
    if not count:
        return site
    client = graph.clients[graph.site_pairs[graph.site_starts[site] + random_below(rng, count)]]
    return graph.sites[graph.starts[client] + random_below(rng, graph.starts[client + 1] - graph.starts[client])]


def _stands_in(cover: Cover, other: int, site: int) -> bool:
    """Return whether `other` is in every row that cannot spare `site`. Each site's rows are in order."""
    place, last = cover.site_starts[other], cover.site_starts[other + 1]
    for row in cover.site_rows[cover.site_starts[site] : cover.site_starts[site + 1]]:
        if cover.spare[row] <= 0:
            while place < last and cover.site_rows[place] < row:
                place += 1
            if place == last or cover.site_rows[place] != row:
                return False
    return True


def _set_open(graph: Bipartite, flow: Flow, cover: Cover, search: Search, site: int, is_open: bool) -> None:
    search.chosen[site] = is_open
    _set_usable(graph, flow, site, is_open)
    for row in cover.site_rows[cover.site_starts[site] : cover.site_starts[site + 1]]:
        cover.spare[row] += 1 if is_open else -1


def _set_usable(graph: Bipartite, flow: Flow, site: int, is_usable: bool) -> None:
    for pair in graph.site_pairs[graph.site_starts[site] : graph.site_starts[site + 1]]:
        flow.usable[pair] = is_usable


def _evict(graph: Bipartite, flow: Flow, tree: Tree, site: int, trail: Trail) -> bool:
    """Stop using the site, and send its load elsewhere. Return whether it fits; what does not stays where it was."""
    _set_usable(graph, flow, site, False)
    tree.counters[STEPS] += 4 * (graph.site_starts[site + 1] - graph.site_starts[site])
    for pair in graph.site_pairs[graph.site_starts[site] : graph.site_starts[site + 1]]:
        if flow.amounts[pair]:
            first, fits = len(trail), send(graph, flow, tree, graph.clients[pair], flow.amounts[pair], trail)
            sent = 0
            for place in range(first, len(trail)):
                sent += trail[place][1]
            shift(graph, flow, pair, -sent, trail)
            if not fits:
                return False
    return True


def _close(
    graph: Bipartite, flow: Flow, tree: Tree, cover: Cover, search: Search, site: int, failing: int, trail: Trail
) -> bool:
    """Close the center if the load still fits, also after failures nearby. Return whether it did."""
    trail.clear()
    fits, mark = _evict(graph, flow, tree, site, trail), next_random(search.rng) << 24
    pairs = graph.site_pairs[graph.site_starts[site] : graph.site_starts[site + 1]]
    clients, failed = [graph.clients[pair] for pair in pairs[: len(pairs) if fits and failing else 0]], [0][:0]
    while fits and len(clients) > 0:
        _take_largest(graph, flow, tree, search, clients.pop(), failing, failed)
        if len(failed) > 0 and search.tested[failed[0]] != mark + sum(failed):
            search.tested[failed[0]] = mark + sum(failed)
            trail.clear()
            for center in failed:
                fits = fits and _evict(graph, flow, tree, center, trail)
            for pair, _ in trail:  # a larger center that helps out would be a greater loss
                if search.capacities[graph.sites[pair]] > search.capacities[failed[-1]]:
                    clients.append(graph.clients[pair])
        while len(failed) > 0:
            _set_usable(graph, flow, failed.pop(), True)
    if fits:
        _set_open(graph, flow, cover, search, site, False)
    else:
        _set_usable(graph, flow, site, True)
    return fits


def _take_largest(
    graph: Bipartite, flow: Flow, tree: Tree, search: Search, client: int, count: int, failed: list[int]
) -> None:
    """Put the client's `count` largest centers in `failed`, and stop using them."""
    for _ in range(count):
        largest = -1
        tree.counters[STEPS] += graph.starts[client + 1] - graph.starts[client]
        for pair in range(graph.starts[client], graph.starts[client + 1]):
            if flow.usable[pair] and (largest < 0 or search.capacities[graph.sites[pair]] > search.capacities[largest]):
                largest = graph.sites[pair]
        if largest >= 0:
            failed.append(largest)
            _set_usable(graph, flow, largest, False)
