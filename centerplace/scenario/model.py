"""A scenario resolved against its topology: every setting as an array over the nodes or links."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from centerplace.numeric import Floats, Integers, Mask
from centerplace.scenario.keys.groups import Group
from centerplace.scenario.keys.radius import Radius
from centerplace.scenario.keys.selectors import Names
from centerplace.scenario.measures.arcs import Arcs, arcs_of
from centerplace.scenario.measures.measure import Measure
from centerplace.scenario.scenario import Scenario
from centerplace.topology.model import Topology


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """What the planner, the audit and the reports all read. Arrays have one value for each node of `topology`."""

    scenario: Scenario
    topology: Topology  # without the ignored nodes
    names: Names  # of the topology as given
    clients: Mask
    candidates: Mask  # existing centers included, forbidden sites not
    existing: Mask
    failures: Integers  # how many each client must survive
    costs: Floats  # 0 for existing centers, and where no center may go
    weights: Floats  # 0 for nodes that are not clients
    loads: Floats  # likewise
    capacities: Floats | None  # 0 where no center may go
    previous: Mask | None  # the centers to compare with
    radius: Radius | None  # as reports state it; None for no limit
    limit: float  # the longest distance that is in reach
    measure: Measure  # what `limit` is counted in
    metric: Measure  # what objectives and reports count distances in
    groups: tuple[Group, ...] = ()  # those that can fail
    notes: tuple[str, ...] = ()
    lacks_clients: bool = False  # whether an objective has left out some of the scenario's clients
    unlinked: tuple[int, ...] = ()  # nodes that would be clients, but are excused for having no link at all

    def at_radius(self, limit: float = math.inf) -> "Model":
        """Return the model with another limit on reach, counted in the metric."""
        return replace(self, measure=self.metric, limit=limit, radius=None)

    @cached_property
    def arcs(self) -> Arcs:
        """The steps from clients towards sites, with their lengths in `measure`."""
        return arcs_of(self.topology, self.measure, self.clients, self.candidates, self.limit)

    @property
    def excuses_isolated(self) -> bool:
        """Whether a client needs no center while it has no working link. Points have no links to lose."""
        return self.scenario.isolated == "excuse" and self.topology.kind != "points"

    @cached_property
    def cuts_paths(self) -> bool:
        """Whether failures can do worse than stop centers. If not, a client just needs enough centers in reach."""
        kinds = self.scenario.survive
        # Where no path is relayed, a failed node or link takes one site from a client, as a failed center does.
        as_centers = self.topology.kind != "network" and "centers" in kinds and not self.groups
        only_centers = kinds == ("centers",) or (as_centers and not self.excuses_isolated)
        return not only_centers and bool(self.failures[self.clients].any())

    @cached_property
    def open_sites(self) -> Integers:
        """The candidates that are not centers yet."""
        return np.flatnonzero(self.candidates & ~self.existing)

    def nodes(self, numbers: Integers) -> tuple[Hashable, ...]:
        """Return these nodes as the caller knows them: a graph's own objects, or else names."""
        labels = self.topology.names if self.topology.objects is None else self.topology.objects
        return tuple(map(labels.__getitem__, numbers.tolist()))

    def with_existing(self, new: Sequence[int] | Integers) -> Mask:
        """Return the mask of the `new` centers and the existing ones."""
        chosen = self.existing.copy()
        chosen[np.asarray(new, int)] = True
        return chosen

    def names_of(self, numbers: Integers) -> list[str]:
        return list(map(self.topology.names.__getitem__, numbers.tolist()))
