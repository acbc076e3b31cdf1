"""What is left to clients when parts of the network fail, for many clients and failure sets at once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from centerplace.constraints.path_failures.paths import Arcs, Blocked, Quota, Trees, explore, firsts, spans
from centerplace.constraints.rows import Rows, demands_of
from centerplace.numeric import Integers, Mask
from centerplace.reach.base import zero_one
from centerplace.scenario.model import Model


@dataclass(frozen=True, eq=False)
class Cases:
    """Clients, each with a row of as many failed parts. Nodes are numbered first, then links, then groups."""

    clients: Integers
    failed: Integers

    @classmethod
    def intact(cls, clients: Integers) -> "Cases":
        return cls(clients, np.zeros((len(clients), 0), np.int64))

    def __getitem__(self, picked: slice) -> "Cases":
        return Cases(self.clients[picked], self.failed[picked])

    def with_failed(self, cases: Integers, parts: Integers) -> "Cases":
        """The distinct cases that come of failing one more part in each of `cases`."""
        table = np.column_stack([self.clients[cases], np.sort(np.column_stack([self.failed[cases], parts]), axis=1)])
        table = table[np.lexsort(table.T[::-1])]
        table = table[np.logical_or.reduce([firsts(column) for column in table.T])]
        return Cases(table[:, 0], table[:, 1:])


@dataclass(frozen=True, eq=False)
class Outcomes:
    """What a batch of cases leaves to their clients."""

    cases: Cases
    trees: Trees
    candidates: Mask  # over the trees' entries
    sizes: Integers
    demands: Integers  # 0 where nothing is promised
    failures_left: Integers

    def rows(self, picked: Mask, node_count: int) -> Rows:
        sites = self.trees.nodes[self.candidates & picked[self.trees.searches]]
        return Rows(zero_one(self.sizes[picked], sites, node_count), self.demands[picked], self.cases.clients[picked])


class Parts:
    """The nodes, links and groups that can fail, and what their failure does."""

    def __init__(self, model: Model) -> None:
        self.model, self.arcs = model, Arcs.of(model)
        self.first_link = model.topology.node_count
        self.first_group = self.first_link + len(model.topology.links)

    def failures_left(self, cases: Cases) -> Integers:
        return self.model.failures[cases.clients] - cases.failed.shape[1]

    def outcomes(self, cases: Cases, quotas: Sequence[Quota]) -> Iterator[Outcomes]:
        blocked = self._blocked_in(cases)
        for trees in explore(self.arcs, cases.clients, blocked, quotas):
            batch = cases[trees.batch]
            candidates = self.model.candidates[trees.nodes]
            sizes, left = trees.tally(candidates), self.failures_left(batch)
            demands = demands_of(self.model, sizes, left)
            if self.model.scenario.isolated == "excuse":
                owners, own = self.arcs.leaving(batch.clients)
                linked = owners[~blocked(owners + trees.batch.start, own)]
                demands[np.bincount(linked, minlength=trees.count) == 0] = 0
            yield Outcomes(batch, trees, candidates, sizes, demands, left)

    def cutting(self, outcomes: Outcomes, entries: Integers, kinds: tuple[str, ...]) -> Cases:
        """The cases that follow when anything on the last step to one of `entries` fails."""
        trees, cases = outcomes.trees, outcomes.trees.searches[entries]
        nodes, links = trees.nodes[entries], self.first_link + self.arcs.links[trees.arrivals[entries]]
        choices = [(cases, parts) for kind, parts in (("nodes", nodes), ("links", links)) if kind in kinds]
        for parts in (nodes, links) if "groups" in kinds else ():
            owners, groups = self._groups_of(parts)
            survivable = ~self._holds(groups, outcomes.cases.clients[cases[owners]])  # a client that is gone needs none
            choices.append((cases[owners][survivable], groups[survivable]))
        return outcomes.cases.with_failed(*map(np.concatenate, zip(*choices, strict=True)))

    def _blocked_in(self, cases: Cases) -> Blocked:
        def blocked(searches: Integers, arcs: Integers) -> Mask:
            nodes, links = self.arcs.heads[arcs], self.first_link + self.arcs.links[arcs]
            down = np.zeros(len(arcs), bool)
            for column in cases.failed.T:
                parts = column[searches]
                down |= (parts == nodes) | (parts == links)
                if self.model.groups:
                    at = np.flatnonzero(parts >= self.first_group)
                    down[at] |= self._holds(parts[at], nodes[at]) | self._holds(parts[at], links[at])
            return down

        return blocked

    @cached_property
    def _memberships(self) -> Integers:
        """Every pair of a node or link and a group that holds it, as sorted keys, and a last key above them all."""
        groups = self.model.groups
        keys = [np.append(g.nodes, self.first_link + g.links) * len(groups) + number for number, g in enumerate(groups)]
        return np.sort(np.concatenate([*keys, [self.first_group * len(groups)]]))

    def _holds(self, groups: Integers, parts: Integers) -> Mask:
        keys = parts * len(self.model.groups) + (groups - self.first_group)
        return self._memberships[np.searchsorted(self._memberships, keys)] == keys

    def _groups_of(self, parts: Integers) -> tuple[Integers, Integers]:
        count = len(self.model.groups)
        owners, places = spans(*np.searchsorted(self._memberships, [parts * count, (parts + 1) * count]))
        return owners, self.first_group + self._memberships[places] % count
