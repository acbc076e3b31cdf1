"""Runs the compiled searches in slices, minding the clock, and turns what they find into rows."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from centerplace import limits
from centerplace.clock import Clock
from centerplace.constraints.path_failures.branching import CASES, POSITION, find_cases, tree_for
from centerplace.constraints.path_failures.network import Goal, labels_for, network_of, part_count
from centerplace.constraints.path_failures.routes import BOUND_SLACK, list_reach
from centerplace.constraints.rows import Rows, demands_of
from centerplace.jit.tiers import run_kernel, run_slice
from centerplace.numeric import Floats, Integers, Mask
from centerplace.reach.base import zero_one
from centerplace.reach.shortest_paths import Graph, spread_from_sites, workspace_for
from centerplace.scenario.model import Model

_LARGE_ARCS = 1500  # with more, interpreting the searches would take longer than loading their machine code
_BATCH_ENTRIES = 250_000


@dataclass(frozen=True, eq=False)
class Cases:
    """Clients, each with a row of failed parts as `Network` numbers them. -1 stands for none."""

    clients: Integers
    failed: Integers

    @classmethod
    def intact(cls, clients: Integers) -> "Cases":
        return cls(clients, np.zeros((len(clients), 0), np.int32))

    def __len__(self) -> int:
        return len(self.clients)

    def __getitem__(self, picked: Mask | Integers | slice) -> "Cases":
        return Cases(self.clients[picked], self.failed[picked])


class FailureSearch:
    """Finds the failures that strand clients of one model, and the candidates that these can still reach.

    Its searches share scratch arrays, so it serves one thread at a time.
    """

    def __init__(self, model: Model) -> None:
        self.model, self.network = model, network_of(model)
        self.size, self._is_large = len(self.network.own), len(self.network.heads) > _LARGE_ARCS
        self._failures = np.minimum(model.failures, part_count(self.network)).astype(np.int64)
        self._labels = labels_for(self.network)
        self._candidates: Goal | None = None

    def goal(self, sites: Mask, clock: Clock, fewer: Goal | None = None) -> Goal:
        """Return the goal of reaching `sites`. That of some `fewer` of them saves work."""
        limit = float(self.model.limit)
        if not self.model.arcs.relays:
            return Goal(sites.copy(), np.where(sites, 0, np.inf), limit)
        bounds = np.full(self.size, np.inf) if fewer is None else fewer.bounds.copy()
        new = np.flatnonzero(sites if fewer is None else sites & ~fewer.sites)
        origins = np.random.default_rng(0).permutation(new).astype(np.int32)  # in file order, each would undo much
        if sites.all():
            bounds[:] = 0
        else:
            lists = np.empty(self.size, np.int32), bounds
            given = self._graph, workspace_for(self._graph), origins, limit * BOUND_SLACK, 1, *lists
            run_kernel(spread_from_sites, clock, *given, is_large=self._is_large)
        return Goal(sites.copy(), bounds, limit)

    def candidates(self, clock: Clock) -> Goal:
        if self._candidates is None:
            self._candidates = self.goal(self.model.candidates, clock)
        return self._candidates

    def stranding(
        self, centers: Goal, clients: Integers, most: int, clock: Clock, spares: Goal | None = None
    ) -> tuple[Cases, int]:
        """Find failures that leave a client none of `centers` but one of `spares`, by default the other candidates.

        Clients are searched in order, until `most` have such failures or the clock ends. Return a case for each of
        those, and how many clients were searched.
        """
        spares = spares or self.candidates(clock)._replace(sites=self.model.candidates & ~centers.sites)
        width, most = int(self._failures[clients].max(initial=0)), min(most, len(clients))
        tree, failing = tree_for(self.network, width), np.empty(most, np.int32)
        failed = np.full(most * width, -1, np.int32)
        given = self.network, self._labels, tree, centers, spares, clients.astype(np.int32), self._failures
        while tree.state[POSITION] < len(clients) and tree.state[CASES] < most and not clock.expired:
            run_slice(find_cases, clock, *given, failing, failed, is_large=self._is_large)
        self._labels.down[:] = 0
        return Cases(failing, failed.reshape(most, width))[: tree.state[CASES]], int(tree.state[POSITION])

    def rows(
        self, cases: Cases, clock: Clock, longest: float = math.inf, entries: float = math.inf
    ) -> tuple[Rows, Integers]:
        """Return the rows of the cases, in which no center has failed, and the position of each row's case.

        Rows longer than `longest` are left out, and so are all after the first `entries`, or after the clock ends.
        """
        sizes, sites, _ = self._lists(cases, self.candidates(clock), longest, entries, clock)
        built = np.flatnonzero(sizes >= 0)
        clients, sizes = cases.clients[built], sizes[built]
        left = self.model.failures[clients] - (cases.failed[built] >= 0).sum(axis=1)
        matrix = zero_one(sizes, sites, self.size)
        matrix.sort_indices()
        return Rows(matrix, demands_of(self.model, sizes, left), clients), built

    def distance(self, case: Cases, goal: Goal, clock: Clock) -> float:
        """Return how far the one case leaves its client from the nearest working site."""
        return float(self._lists(case, goal, math.inf, math.inf, clock)[2].min(initial=math.inf))

    def _lists(
        self, cases: Cases, goal: Goal, longest: float, entries: float, clock: Clock
    ) -> tuple[Integers, Integers, Floats]:
        """Return the lists' sizes, -1 for those left out, their sites, and the distances of the last batch."""
        most = int(min(longest, goal.sites.sum()))
        room = most + int(min(_BATCH_ENTRIES, most * len(cases), entries))
        sizes, sites, distances = np.full(len(cases), -1, np.int64), np.empty(room, np.int32), np.empty(room)
        clients, failed = cases.clients.astype(np.int32), np.array(cases.failed, np.int32, order="C")
        found, done, total, filled = [sites[:0]], 0, 0, 0
        while done < len(cases) and (not done or (total < entries and not clock.expired)):
            given = self.network, self._labels, goal, clients[done:], failed[done:].ravel(), most, sizes[done:]
            count = run_slice(list_reach, clock, *given, sites, distances, is_large=self._is_large)
            filled = int(np.maximum(sizes[done : done + count], 0).sum())
            found.append(sites[:filled].copy())
            done, total = done + count, total + filled
            limits.ENTRIES.check(total, "survive")
        ends = np.cumsum(np.maximum(sizes, 0))
        sizes[ends - np.maximum(sizes, 0) >= entries] = -1  # so that the size of a slice does not show in the result
        return sizes, np.concatenate(found)[: np.maximum(sizes, 0).sum()], distances[:filled]

    @cached_property
    def _graph(self) -> Graph:
        lengths = self.network.lengths
        return Graph(self.network.starts, self.network.heads, lengths, bool((lengths == lengths[:1]).all()))
