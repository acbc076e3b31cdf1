"""The audit when failures cut paths: for one client at a time, look for the fewest failures that strand it.

It shares no code with the planner's search, and finds its routes another way, so that one mistake cannot fool both.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from centerplace.audit.cuts import IN_DOUBT, NO_CUT, QUERY, WRITTEN, Progress, Queries, Question, find_cuts
from centerplace.audit.failures import Cuts
from centerplace.audit.nearest import nearest_sites
from centerplace.audit.routes import ROUND_OFF, Targets, trail_for, wiring_of
from centerplace.clock import Clock
from centerplace.jit.tiers import run_slice
from centerplace.numeric import Integers, Mask
from centerplace.scenario.model import Model

Report = Callable[[int, int], None]  # is told how many clients have been searched, of how many

_LARGE_ARCS = 1500  # with more, interpreting the search would take longer than loading its machine code
_WRITTEN_AT_ONCE = 100_000
_MOST_PAIRS = 10_000_000  # of a point and a center, that are listed just for a figure in the report
_UNSEARCHED = -3  # an outcome


@dataclass(frozen=True, eq=False)
class _Answers:
    outcomes: Integers  # of each query: the size of a cut, or one of the negative codes
    owners: Integers  # the query of each of `numbers`
    numbers: Integers  # the cuts' failures, or the routes' sites


class Search:
    """Looks for failures that leave a client none of `sites`; if `spare_sites` is given, with one of those left."""

    def __init__(
        self, model: Model, sites: Mask, spare_sites: Mask | None, clock: Clock, report: Report | None = None
    ) -> None:
        if model.topology.kind == "points":  # whose arcs lead only to candidates
            model = replace(model, candidates=sites if spare_sites is None else sites | spare_sites)
        self.model, self.clock, self._report, self._wiring = model, clock, report, wiring_of(model)
        self._sites = self._targets(sites)
        self._spares = self._sites if spare_sites is None or spare_sites is sites else self._targets(spare_sites)
        self._failures = np.minimum(model.failures, len(self._wiring.can_fail))
        limits = np.full(2, float(model.limit))
        self._question = Question(limits, spare_sites is not None, "nodes" in model.scenario.survive, False, False)

    def smallest_cuts(self) -> Cuts:
        """Return the clients that can be cut off, each with a smallest cut."""
        clients = np.flatnonzero(self.model.clients)
        first = self._ask(clients, self._failures[clients], self._question, report=self._report)
        sizes, owners, numbers = first.outcomes, first.owners, first.numbers
        asking, is_unsearched = np.flatnonzero((sizes > 0) | (sizes == IN_DOUBT)), sizes == _UNSEARCHED
        most = np.where(sizes > 0, sizes, self._failures[clients])[asking]  # at the same size, for milder failures
        while len(asking):
            found = self._ask(clients[asking], most, self._question._replace(nodes_only=False), report=self._report)
            is_unsearched[asking[found.outcomes == _UNSEARCHED]] = True
            has_cut = found.outcomes >= 0
            sizes[asking[has_cut]], kept = found.outcomes[has_cut], ~np.isin(owners, asking[has_cut])
            owners, numbers = np.append(owners[kept], asking[found.owners]), np.append(numbers[kept], found.numbers)
            asking, most = asking[found.outcomes > 0], found.outcomes[found.outcomes > 0] - 1
        numbers = numbers[np.lexsort((numbers, owners))]
        return Cuts(clients[sizes >= 0], sizes[sizes >= 0].astype(int), numbers, clients[is_unsearched].tolist())

    def sites_needed(self, clients: Integers) -> tuple[Integers, Integers, Integers]:
        """Return the pairs of a client and a site that some failures leave as its only one, as two arrays.

        The third array has the clients that there was no time for. The spare sites must be the sites themselves.
        Only a site on one of the routes that show the client to be protected can be such a site.
        """
        routes = self._settled(clients, self._question._replace(lists_sites=True))
        owners, sites = np.divmod(np.unique(routes.owners * len(self._failures) + routes.numbers), len(self._failures))
        outcomes = self._settled(clients[owners], self._question, sites).outcomes
        unsearched = np.union1d(clients[routes.outcomes == _UNSEARCHED], clients[owners[outcomes == _UNSEARCHED]])
        return clients[owners[outcomes >= 0]], sites[outcomes >= 0], unsearched

    def farthest(self) -> float | None:
        """Return the farthest that failures can put a client from the sites, which must also be the spare sites."""
        clients = np.flatnonzero(self.model.clients)
        clients = clients[np.argsort(-self._sites.intact[clients], kind="stable")]  # so that the limit rises early
        question = self._question._replace(limits=np.array([0, math.inf]), stretches=True)
        return None if (self._settled(clients, question).outcomes == _UNSEARCHED).any() else float(question.limits[0])

    def _settled(self, clients: Integers, question: Question, skipped: Integers | None = None) -> _Answers:
        """Ask, and then ask again with every kind of failure where the outcome is in doubt."""
        first = self._ask(clients, self._failures[clients], question, skipped)
        again, outcomes = np.flatnonzero(first.outcomes == IN_DOUBT), first.outcomes
        question, skipped = question._replace(nodes_only=False), None if skipped is None else skipped[again]
        second = self._ask(clients[again], self._failures[clients[again]], question, skipped)
        outcomes[again] = second.outcomes
        owners = np.append(first.owners, again[second.owners])
        return _Answers(outcomes, owners, np.append(first.numbers, second.numbers))

    def _ask(
        self,
        clients: Integers,
        most: Integers,
        question: Question,
        skipped: Integers | None = None,
        report: Report | None = None,
    ) -> _Answers:
        wiring, count, depth = self._wiring, len(clients), int(most.max(initial=0))
        columns = clients, most, np.full(count, -1) if skipped is None else skipped, np.full(count, NO_CUT)
        queries, parts = Queries(*(column.astype(np.int32) for column in columns)), len(wiring.can_fail)
        progress = Progress(
            np.empty(parts, np.int32),
            np.zeros(parts, bool),
            np.empty(parts, np.int32),
            np.empty(depth, np.int32),
            np.zeros(parts, np.int64),
            np.full(len(wiring.own), -1, np.int32),
            np.empty(2 * depth + _WRITTEN_AT_ONCE, np.int32),
            np.zeros(4, np.int64),
        )
        given = wiring, trail_for(wiring), self._sites, self._spares, queries, question, progress
        at, written = progress.at, [np.zeros(0, int)]
        while at[QUERY] < count and not self.clock.expired:
            run_slice(find_cuts, self.clock, *given, is_large=len(wiring.heads) > _LARGE_ARCS)
            written.append(progress.written[: at[WRITTEN]].astype(int))
            at[WRITTEN] = 0
            if report:
                report(int(at[QUERY]), count)
        queries.outcomes[at[QUERY] :] = _UNSEARCHED
        return _Answers(queries.outcomes, *np.concatenate(written).reshape(-1, 2).T)

    def _targets(self, sites: Mask) -> Targets:
        if not self._wiring.relays or sites.all():
            return Targets(sites.copy(), np.where(sites, 0, math.inf))
        near = nearest_sites(replace(self.model, limit=self.model.limit * ROUND_OFF), sites, 1, self.clock)
        return Targets(sites.copy(), near.distance_at(np.zeros(len(sites), int)))


def worst_distance(model: Model, centers: Mask, clock: Clock) -> float | None:
    """Return the farthest that allowed failures can put a client from its nearest working center, if it has one.

    The model must have no limit on reach. None if the clock ends first, or if there are too many points.
    """
    if model.topology.kind == "points" and int(model.clients.sum()) * int(centers.sum()) > _MOST_PAIRS:
        return None
    return Search(model, centers, centers, clock).farthest()
