"""Find the sets of clients that overload a placement after some failures."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from typing import Any

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.capacity.augmenting import STEPS, Bipartite, Flow, have_room, new_tree, try_losses
from centerplace.constraints.capacity.losses import Losses, OutOfTime, Parts, PathLosses
from centerplace.jit.arrays import Longs
from centerplace.jit.compiler import Kernel
from centerplace.jit.tiers import runnable
from centerplace.numeric import Floats, Integers, Mask
from centerplace.reach.base import zero_one
from centerplace.reach.registry import reach_of
from centerplace.scenario.keys.amounts import WholeUnits
from centerplace.scenario.model import Model

_INTERPRETED_STEPS = 30_000  # up to so many, plain Python is done before numba has loaded


@dataclass(frozen=True, eq=False)
class Outage:
    """Failed nodes, links and groups, after which `centers_failing` centers may fail as well."""

    parts: Parts
    reachable: Mask  # of each pair, and only for the clients that are promised a center after so many failures
    centers_failing: int


@dataclass(frozen=True, eq=False)
class Overload:
    """After the outage and the failure of `centers`, the load of `clients` is more than their centers can take."""

    outage: Outage
    centers: tuple[int, ...]
    clients: Integers


class Overloads:
    """Checks placements that are among `sites`, against the model's capacities."""

    def __init__(self, model: Model, sites: Mask, clock: Clock) -> None:
        size, clients = len(sites), np.flatnonzero(model.clients & (model.loads > 0))
        reach, counts = reach_of(model).within(clients, sites, model.limit, clock=clock), np.zeros(size, int)
        counts[clients] = np.diff(reach.indptr)
        self.model, self.matrix, self._tree = model, zero_one(counts, reach.indices, size), new_tree(size)
        self._take_capacities(np.full(size, np.inf) if model.capacities is None else model.capacities)
        starts, columns = self.matrix.indptr.astype(np.int64), self.matrix.indices.astype(np.int64)
        site_starts = np.append(0, np.cumsum(np.bincount(columns, minlength=size)))
        owners, by_site = np.repeat(np.arange(size), counts), np.argsort(columns, kind="stable")
        self.graph = Bipartite(starts, columns, owners, site_starts, by_site, self.units.loads)
        self.losses = PathLosses(model, self.graph) if model.cuts_paths else None

    def with_capacities(self, capacities: Floats) -> "Overloads":
        """Return a check against other capacities, which shares this one's pairs and losses."""
        other = copy(self)
        other._take_capacities(capacities)
        other.graph = self.graph._replace(loads=other.units.loads)
        return other

    def _take_capacities(self, capacities: Floats) -> None:
        self.capacities, self.units = capacities, WholeUnits.of(self.model.loads, capacities)

    def pairs_of(self, clients: Integers) -> Integers:
        firsts, sizes = self.graph.starts[clients], self.graph.starts[clients + 1] - self.graph.starts[clients]
        return np.repeat(firsts + sizes - np.cumsum(sizes), sizes) + np.arange(sizes.sum())

    def sites_of(self, found: Overload) -> Integers:
        """Return the working sites that the overload's clients reach."""
        pairs = self.pairs_of(found.clients)
        return np.setdiff1d(self.graph.sites[pairs[found.outage.reachable[pairs]]], found.centers)

    def intact_outages(self, clients: Mask) -> Iterator[tuple[Outage, int]]:
        """Yield the intact network for each number of failures that some clients must survive, with that number."""
        model = self.model
        for most in np.unique(model.failures[clients])[::-1].tolist():
            counted = (clients & (model.failures >= most))[self.graph.clients]
            yield Outage((), counted, most * ("centers" in model.scenario.survive)), most

    def find(self, chosen: Mask, clients: Mask, clock: Clock) -> Iterator[Overload]:
        """Yield overloads of mostly different clients, and at least one if there is any. Raises `OutOfTime`."""
        named = np.zeros(len(chosen), bool)
        for outage, most in self.intact_outages(clients):
            flow, nothing = self.maximum_flow(outage.reachable & chosen[self.graph.sites]), np.zeros(2, np.int64)
            for _, members in self._try(flow, nothing, nothing, named, clock, keep=True, afresh=True):
                yield Overload(outage, (), members)
            yield from self._after(outage, flow, None, (), most, named, clock)

    def maximum_flow(self, usable: Mask) -> Flow:
        from ortools.graph.python import max_flow

        graph, size, pairs, solver = self.graph, len(self.graph.loads), np.flatnonzero(usable), max_flow.SimpleMaxFlow()
        owners, sites, capacities = graph.clients[pairs], graph.sites[pairs], self.units.capacities
        clients, centers, source, sink = np.unique(owners), np.unique(sites), 2 * size, 2 * size + 1
        solver.add_arcs_with_capacity(
            np.concatenate([owners, np.full(len(clients), source), size + centers]).astype(np.int32),
            np.concatenate([size + sites, clients, np.full(len(centers), sink)]).astype(np.int32),
            np.concatenate([graph.loads[owners], graph.loads[clients], capacities[centers]]),
        )
        amounts, spare = np.zeros(len(usable), np.int64), capacities.copy()
        if len(pairs) and solver.solve(source, sink) == solver.OPTIMAL:  # or the augmenting paths do it all
            amounts[pairs] = solver.flows(np.arange(len(pairs), dtype=np.int32))
            np.subtract.at(spare, sites, amounts[pairs])
        return Flow(usable, amounts, spare)

    def runnable(self, kernel: Kernel, clock: Clock) -> Kernel:
        """Return the kernel's machine code, unless there has been too little work to wait for it."""
        steps = self._tree.counters[STEPS] + 10 * len(self.graph.sites)
        return runnable(kernel, clock, is_large=steps > _INTERPRETED_STEPS)

    def _after(
        self, outage: Outage, flow: Flow, before: Losses | None, tried: Parts, most: int, named: Mask, clock: Clock
    ) -> Iterator[Overload]:
        """Try up to `most` more failures of any kind, but for the parts that have been `tried`."""
        if outage.centers_failing:
            yield from self._after_centers(outage, flow, (), np.unique(self.graph.clients[flow.usable]), named, clock)
        if self.losses is None or not most:
            return
        losses = self.losses.after(outage.parts, before, clock)
        parts, starts, pairs = losses.lists

        def worsened(case: int) -> Outage:
            reachable = outage.reachable.copy()
            reachable[pairs[starts[case] : starts[case + 1]]] = False
            return Outage((*outage.parts, int(parts[case])), reachable, max(outage.centers_failing - 1, 0))

        for case, members in self._try(flow, starts, pairs, named, clock):
            yield Overload(worsened(case), (), members)
        for case in np.flatnonzero(~np.isin(parts, (*tried, *outage.parts))).tolist() if most > 1 else ():
            mended, earlier = self._without(flow, starts[case : case + 2], pairs, named, clock), parts[:case].tolist()
            yield from self._after(worsened(case), mended, losses, (*tried, *earlier), most - 1, named, clock)

    def _after_centers(
        self, outage: Outage, flow: Flow, failed: tuple[int, ...], clients: Longs, named: Mask, clock: Clock
    ) -> Iterator[Overload]:
        """Try more center failures, of higher numbers than `failed`. Only `clients` can be in an overload.

        A client with room for as much again as the failing centers could take away is in none.
        """
        graph, most = self.graph, outage.centers_failing - len(failed)
        centers = self._centers_of(clients, flow, failed)
        if most > 1:
            lost = int(np.sort(self.units.capacities[centers])[-most:].sum())
            clients = clients[~self.runnable(have_room, clock)(graph, flow, self._tree, clients, lost)]
            centers = self._centers_of(clients[~named[clients]], flow, failed)
        sizes = graph.site_starts[centers + 1] - graph.site_starts[centers]
        starts = np.append(0, np.cumsum(sizes))
        pairs = graph.site_pairs[np.repeat(graph.site_starts[centers] - starts[:-1], sizes) + np.arange(starts[-1])]
        for case, members in self._try(flow, starts, pairs, named, clock):
            yield Overload(outage, (*failed, int(centers[case])), members)
        for case, center in enumerate(centers.tolist() if most > 1 else ()):
            mended = self._without(flow, starts[case : case + 2], pairs, named, clock)
            yield from self._after_centers(outage, mended, (*failed, center), clients, named, clock)

    def _centers_of(self, clients: Integers, flow: Flow, failed: tuple[int, ...]) -> Integers:
        pairs = self.pairs_of(clients)
        centers = np.unique(self.graph.sites[pairs[flow.usable[pairs]]])
        return centers[centers > max(failed, default=-1)]

    def _without(self, flow: Flow, span: Integers, pairs: Integers, named: Mask, clock: Clock) -> Flow:
        if clock.expired:
            raise OutOfTime
        mended = Flow(flow.usable.copy(), flow.amounts.copy(), flow.spare.copy())
        self._try(mended, span, pairs, named.copy(), clock, keep=True)
        return mended

    def _try(
        self,
        flow: Flow,
        starts: Any,
        pairs: Any,
        named: Mask,
        clock: Clock,
        *,
        keep: bool = False,
        afresh: bool = False,
    ) -> list[tuple[int, Integers]]:
        """Return the number of each list of pairs whose loss overloads some clients, with those clients."""
        kernel = self.runnable(try_losses, clock)
        members, cuts = kernel(self.graph, flow, self._tree, starts, pairs, named, keep, afresh)
        sets = np.split(members, np.cumsum(cuts[1::2])[:-1]) if len(cuts) else []
        return list(zip(cuts[::2].tolist(), sets, strict=True))
