"""Go through every allowed set of failures, and see whether the load still fits."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from centerplace.audit.capacity.bottlenecks import Bottleneck, bottlenecks
from centerplace.audit.capacity.outages import Failed, Outages
from centerplace.audit.capacity.pairs import Pairs, lengths_in_metric, pairs_of, ranges, runnable
from centerplace.audit.capacity.rerouting import Changes, Flow, Transport, reroute
from centerplace.audit.failures import Failure, Numbering
from centerplace.clock import Clock
from centerplace.jit.arrays import Longs
from centerplace.numeric import Floats, Integers, Mask
from centerplace.scenario.keys.amounts import WholeUnits
from centerplace.scenario.model import Model

_LEAST_WEIGHT = 1e-9  # of the greatest; so that a client of weight 0 still goes to the nearest center that is left
_STEPS_PER_PAIR = 10  # in mending a flow, and one more for each center that a path may have to pass


@dataclass(frozen=True, eq=False)
class State:
    """Some failures, and the length of each pair after them. It is infinite if the pair is lost, or does not count."""

    failed: Failed
    lengths: Floats


class Service:
    """The pairs in reach of one placement, with their lengths in the metric, and what failures do to them."""

    def __init__(self, model: Model, chosen: Mask, clock: Clock) -> None:
        found = pairs_of(model, chosen, clock)
        self.model, self.chosen, self.clock = model, chosen, clock
        self.pairs = Pairs(found.starts, found.centers, lengths_in_metric(model, found, chosen, clock))
        self.by_center, self.steps = self.pairs.by_center(len(chosen)), 0  # the steps tell when compiling pays
        self.outages = Outages(model, chosen, clock, nearest_only=False) if model.cuts_paths else None

    def failures(self, failed: Failed) -> tuple[Failure, ...]:
        return tuple(map((self.outages or Numbering(self.model)).failure, sorted(failed)))

    def center_failures(self, centers: Integers) -> Changes:
        starts, numbers = self.by_center
        sizes = starts[centers + 1] - starts[centers]
        lost = numbers[ranges(starts[centers], sizes)]
        return Changes(np.append(0, np.cumsum(sizes)), lost, np.full(len(lost), math.inf))

    def next_failures(
        self, failed: Failed, spared: Failed, clients: Mask, among: Integers | None
    ) -> tuple[Integers, Changes]:
        """Return the further failures that would change some pair, and their changes.

        They are `among` those given or, with none, any but the `spared`.
        """
        if self.outages is None:
            parts = np.setdiff1d(np.flatnonzero(self.chosen), (*failed, *spared)) if among is None else among
            return parts, self.center_failures(parts)
        pairs, size = self.pairs, len(clients)
        found = self.outages.after_one_more(failed, np.flatnonzero(clients), spared if among is None else (), among)
        sizes, after = pairs.sizes[found.clients], found.after
        changed, firsts = ranges(pairs.starts[found.clients], sizes), np.append(0, np.cumsum(sizes))
        keys = np.repeat(np.arange(len(sizes)), sizes) * size + pairs.centers[changed]
        wanted = after.rows * size + after.centers
        places = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        known = keys[places] == wanted  # a search from the client can differ in the last digit at the edge of reach
        lengths, places = np.full(len(changed), math.inf), places[known]
        lengths[places] = pairs.lengths[changed[places]]
        if self.model.measure.unit == self.model.metric.unit:
            is_longer = ~np.isclose(after.lengths[known], lengths[places], rtol=1e-12, atol=0)
            lengths[places[is_longer]] = after.lengths[known][is_longer]
        parts, first_rows = np.unique(found.parts, return_index=True)
        return parts, Changes(np.append(firsts[first_rows], len(changed)), changed, lengths)


class Trial:
    """Tries to carry the load of `clients` within these capacities, over pairs no longer than `radius`.

    Once `overloads` has run to its end and found none, `least_spare` and `longest` cover every allowed failure.
    """

    def __init__(self, service: Service, capacities: Floats, clients: Mask, radius: float = math.inf) -> None:
        model, pairs = service.model, service.pairs
        self.service, self.clients, self.radius = service, clients, radius
        self.units = units = WholeUnits.of(model.loads, capacities)
        weights = np.maximum(model.weights, _LEAST_WEIGHT * (model.weights.max() or 1))
        rates = weights / np.maximum(units.loads, 1)
        self.transport = Transport(pairs.starts, pairs.centers, pairs.rows, *service.by_center, units.loads, rates)
        self.least_spare, self.longest, self.is_finished = units.capacities.copy(), 0.0, False
        self._lengths = np.where(clients[pairs.rows], pairs.lengths, math.inf)

    @cached_property
    def intact(self) -> tuple[Flow, bool]:
        """The flow of least distance while nothing has failed, and whether it carries all the load."""
        count, spare = len(self._lengths), self.units.capacities.copy()
        flow = Flow(np.full(count, math.inf), np.zeros(count, np.int64), spare, np.zeros(len(spare)))
        return flow, self._keep(flow, np.arange(count), self._lengths)

    def flow_of(self, clients: Mask) -> Flow:
        """Return the intact flow without the other clients."""
        flow, others = self.intact[0].copy(), np.flatnonzero(~clients[self.transport.clients])
        self._keep(flow, others, np.full(len(others), math.inf))
        return flow

    def overloads(self, clock: Clock) -> Iterator[State]:
        """Yield the states in which the load does not fit. The clock can end the search for two failures or more."""
        model = self.service.model
        if not self.intact[1]:
            yield State((), self._lengths)
            return
        self.is_finished = True
        for most in np.unique(model.failures[self.clients & (model.failures > 0)]).tolist():
            covered = self.clients & (model.failures >= most)
            state = State((), np.where(covered[self.transport.clients], self._lengths, math.inf))
            yield from self._after(state, self.flow_of(covered), covered, (), most, clock)

    def bottlenecks(self, state: State) -> list[Bottleneck]:
        usable, transport = np.isfinite(state.lengths) & (state.lengths <= self.radius), self.transport
        return bottlenecks(transport.clients[usable], transport.centers[usable], transport.loads, self.units.capacities)

    def mend(self, flow: Flow, changes: Changes, *, keep: bool = False, record: bool = False) -> tuple[Mask, Integers]:
        """Return whether the load fits after each case of `changes`, and the moves if they are recorded."""
        self.service.steps += (_STEPS_PER_PAIR + int(self.service.chosen.sum())) * len(changes.pairs)
        changes = changes._replace(lengths=np.where(changes.lengths <= self.radius, changes.lengths, math.inf))
        least_spare = self.least_spare.copy() if record else self.least_spare  # a record may go beyond the promise
        kernel = runnable(reroute, self.service.steps, self.service.clock)
        fits, longest, moves = kernel(self.transport, flow, changes, least_spare, keep, record)
        self.longest = self.longest if record else max(self.longest, longest)
        return fits, moves.astype(np.int64).reshape(-1, 3)

    def _keep(self, flow: Flow, pairs: Longs, lengths: Floats) -> bool:
        return bool(self.mend(flow, Changes(np.array([0, len(pairs)]), pairs, lengths), keep=True)[0][0])

    def _after(
        self,
        state: State,
        flow: Flow,
        clients: Mask,
        spared: Failed,
        most: int,
        clock: Clock,
        among: Integers | None = None,
    ) -> Iterator[State]:
        """Try up to `most` more failures. The next is `among` those given or, with none, any but the `spared`."""
        outages, (parts, changes) = (
            self.service.outages,
            self.service.next_failures(state.failed, spared, clients, among),
        )
        fits = self.mend(flow, changes)[0]
        meeting = self._meeting(flow, changes) if most == 2 else None
        for case in [*np.flatnonzero(~fits).tolist(), *(np.flatnonzero(fits).tolist() if most > 1 else ())]:
            span, lengths = slice(*changes.starts[case : case + 2]), state.lengths.copy()
            lengths[changes.pairs[span]] = changes.lengths[span]
            worse = State((*state.failed, int(parts[case])), lengths)
            if not fits[case]:
                yield worse
            elif clock.expired:
                self.is_finished = False
                return
            else:
                mended = flow.copy()
                self._keep(mended, changes.pairs[span], changes.lengths[span])
                later = None if meeting is None else parts[meeting.indices[slice(*meeting.indptr[case : case + 2])]]
                if outages and later is not None:  # and whatever lies on the detours, which only now can do harm
                    moved = np.unique(self.transport.clients[changes.pairs[span]])
                    later = np.union1d(later, outages.threats(worse.failed, moved))
                earlier = (*spared, *parts[:case].tolist())
                yield from self._after(worse, mended, clients, earlier, most - 1, clock, later)

    def _meeting(self, flow: Flow, changes: Changes) -> sparse.csr_array:
        """Return for each case the later ones that change a client, or move load at a center, that it does too.

        For any other two, the moves can be made together, so the load fits when both fail.
        """
        count, size = len(changes.starts) - 1, len(flow.spare)
        cases, pairs, _ = self.mend(flow, changes, record=True)[1].T
        rows = np.append(cases, np.repeat(np.arange(count), np.diff(changes.starts)))
        columns = np.append(self.transport.centers[pairs], size + self.transport.clients[changes.pairs])
        rows, columns = np.append(rows, cases), np.append(columns, size + self.transport.clients[pairs])
        touched = sparse.csr_array((np.ones(len(rows)), (rows, columns)), shape=(count, 2 * size))
        return sparse.csr_array(sparse.triu(touched @ touched.T, 1))
