"""Kernels that keep a flow from clients to centers maximal as pairs are lost, by shortest augmenting paths."""

from typing import NamedTuple

import numpy as np

from centerplace.jit.arrays import Flags, Longs


class Bipartite(NamedTuple):
    """The pairs of a client with load and a site in its reach, by client and by site. Both are node numbers."""

    starts: Longs
    sites: Longs
    clients: Longs
    site_starts: Longs
    site_pairs: Longs
    loads: Longs


class Flow(NamedTuple):
    usable: Flags  # of each pair: whether it is in reach, and its site is a working center
    amounts: Longs
    spare: Longs  # each site's unused capacity


class Tree(NamedTuple):
    """The last breadth-first search. It reached the sites `queue[:counters[REACHED]]`."""

    site_marks: Longs
    client_marks: Longs
    gaining: Longs  # for each site, the pair by which it was reached
    losing: Longs  # and the pair of the same client that would give up load, or -1 at the root
    queue: Longs
    counters: Longs


MARK, REACHED, STEPS = range(3)

Trail = list[tuple[int, int]]  # pairs, each with the amount that it gained


def new_tree(size: int) -> Tree:
    return Tree(*(np.zeros(length, np.int64) for length in (size, size, size, size, size, 3)))


def shift(graph: Bipartite, flow: Flow, pair: int, amount: int, trail: Trail) -> None:
    flow.amounts[pair] += amount
    flow.spare[graph.sites[pair]] -= amount
    trail.append((pair, amount))


def undo(graph: Bipartite, flow: Flow, trail: Trail, length: int) -> None:
    while len(trail) > length:
        pair, amount = trail.pop()
        flow.amounts[pair] -= amount
        flow.spare[graph.sites[pair]] += amount


def send(graph: Bipartite, flow: Flow, tree: Tree, client: int, amount: int, trail: Trail) -> bool:
    """Send `amount` more from the client. If it does not fit, `tree` is left with the full centers in the way.

    A client with no working center sends nothing. That is for the rows of the promise to notice.
    """
    while amount:
        end = _find_room(graph, flow, tree, client)
        if end < 0:
            return tree.counters[REACHED] == 0
        step, site = min(amount, flow.spare[end]), end
        while tree.losing[site] >= 0:
            step, site = min(step, flow.amounts[tree.losing[site]]), graph.sites[tree.losing[site]]
        shift(graph, flow, tree.gaining[end], step, trail)
        while tree.losing[end] >= 0:
            shift(graph, flow, tree.losing[end], -step, trail)
            end = graph.sites[tree.losing[end]]
            shift(graph, flow, tree.gaining[end], step, trail)
        amount -= step
    return True


def _find_room(graph: Bipartite, flow: Flow, tree: Tree, client: int) -> int:
    starts, sites, usable, marks, queue = graph.starts, graph.sites, flow.usable, tree.site_marks, tree.queue
    mark, reached, done, steps = tree.counters[MARK] + 1, 0, 0, 0
    end, losing, place, last = -1, -1, 0, 0  # `place` runs to `last` through the pairs of the site being left
    while client >= 0 and end < 0:
        tree.client_marks[client] = mark
        steps += starts[client + 1] - starts[client]
        for pair in range(starts[client], starts[client + 1]):
            if usable[pair] and marks[sites[pair]] != mark:
                site = sites[pair]
                marks[site], tree.gaining[site], tree.losing[site], queue[reached] = mark, pair, losing, site
                reached += 1
                if flow.spare[site] > (flow.spare[end] if end >= 0 else 0):
                    end = site
        client = -1
        while end < 0 and client < 0 and (place < last or done < reached):
            if place == last:
                place, last, done = graph.site_starts[queue[done]], graph.site_starts[queue[done] + 1], done + 1
            losing, place = graph.site_pairs[place], place + 1
            if flow.amounts[losing] and tree.client_marks[graph.clients[losing]] != mark:
                client = graph.clients[losing]
    tree.counters[MARK], tree.counters[REACHED] = mark, reached
    tree.counters[STEPS] += steps
    return end


def confined_clients(graph: Bipartite, flow: Flow, tree: Tree) -> list[int]:
    """Return the clients whose working centers are all among those that the last search reached."""
    mark, confined = tree.counters[MARK], [0][:0]
    for site in tree.queue[: tree.counters[REACHED]]:
        for pair in graph.site_pairs[graph.site_starts[site] : graph.site_starts[site + 1]]:
            client = graph.clients[pair]
            if flow.usable[pair] and tree.client_marks[client] != -mark:
                tree.client_marks[client], outside = -mark, 0
                for other in range(graph.starts[client], graph.starts[client + 1]):
                    outside += flow.usable[other] and tree.site_marks[graph.sites[other]] != mark
                if not outside:
                    confined.append(client)
    return confined


def try_losses(
    graph: Bipartite, flow: Flow, tree: Tree, starts: Longs, pairs: Longs, named: Flags, keep: bool, afresh: bool
) -> tuple[Longs, Longs]:
    """Take away each list of pairs in turn, send their load elsewhere, and unless told to `keep` that, undo it.

    Where a client's load does not fit, and it is not `named` yet, name the clients of the minimum cut. Return those
    clients, and for each cut its list's number and its size, in one flat array. If `afresh`, send all unsent load.
    """
    members, cuts, trail, lost = [0][:0], [0][:0], [(0, 0)][:0], [0][:0]
    for case in range(len(starts) - 1):
        displaced = _unsent(graph, flow) if afresh else [(0, 0)][:0]
        for pair in pairs[starts[case] : starts[case + 1]]:
            if flow.usable[pair]:
                flow.usable[pair] = False
                lost.append(pair)
                if flow.amounts[pair]:
                    displaced.append((graph.clients[pair], flow.amounts[pair]))
                    shift(graph, flow, pair, -flow.amounts[pair], trail)
        for client, amount in displaced:
            if not named[client] and not send(graph, flow, tree, client, amount, trail):
                confined = confined_clients(graph, flow, tree)
                for member in confined:
                    named[member] = True
                members.extend(confined)
                cuts.extend([case, len(confined)])
        if not keep:
            undo(graph, flow, trail, 0)
            while len(lost) > 0:
                flow.usable[lost.pop()] = True
    return np.array(members), np.array(cuts)


def _unsent(graph: Bipartite, flow: Flow) -> list[tuple[int, int]]:
    unsent = [(0, 0)][:0]
    for client in range(len(graph.loads)):
        amount = graph.loads[client] - flow.amounts[graph.starts[client] : graph.starts[client + 1]].sum()
        if amount:
            unsent.append((client, amount))
    return unsent


def have_room(graph: Bipartite, flow: Flow, tree: Tree, clients: Longs, amount: int) -> Flags:
    """Return whether each client, on its own, could send `amount` more."""
    fits, trail = np.zeros(len(clients), np.bool_), [(0, 0)][:0]
    for place in range(len(clients)):
        fits[place] = send(graph, flow, tree, clients[place], amount, trail)
        undo(graph, flow, trail, 0)
    return fits


def tight_sets(graph: Bipartite, flow: Flow, tree: Tree, clients: Longs, amount: int, work: int) -> tuple[Longs, Longs]:
    """Return sets of clients that have no room for `amount` more, one after the other, and their sizes.

    It tries `clients` in turn until the steps that `tree` counts have reached `work`.
    """
    members, sizes, trail, named = [0][:0], [0][:0], [(0, 0)][:0], np.zeros(len(graph.loads), np.bool_)
    for client in clients:
        if tree.counters[STEPS] > work:
            break
        if not named[client] and not send(graph, flow, tree, client, amount, trail):
            confined = confined_clients(graph, flow, tree)
            for member in confined:
                named[member] = True
            members.extend(confined)
            sizes.append(len(confined))
        undo(graph, flow, trail, 0)
    return np.array(members), np.array(sizes)
