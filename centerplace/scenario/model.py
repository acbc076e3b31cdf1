"""A scenario resolved against its topology: every setting as an array over the nodes or links."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from centerplace.errors import counted, listed
from centerplace.numeric import Floats, Integers, Mask
from centerplace.scenario.groups import Group, find_groups
from centerplace.scenario.radius import link_lengths
from centerplace.scenario.scenario import Scenario
from centerplace.scenario.selectors import Names
from centerplace.scenario.values import WrongValue, at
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
    lengths: Floats  # one for each row of `topology.links`, in the radius's measure
    groups: tuple[Group, ...] = ()  # those that can fail
    notes: tuple[str, ...] = ()

    @property
    def limit(self) -> float:
        """The longest path that is in reach."""
        return self.scenario.radius.limit

    @cached_property
    def cuts_paths(self) -> bool:
        """Whether anything but centers can fail. If not, a client just needs enough centers in reach."""
        return self.scenario.survive != ("centers",) and bool(self.failures[self.clients].any())

    @cached_property
    def open_sites(self) -> Integers:
        """The candidates that are not centers yet."""
        return np.flatnonzero(self.candidates & ~self.existing)

    def nodes(self, numbers: Integers) -> tuple[Hashable, ...]:
        """These nodes as the caller knows them: a graph's own objects, or else names."""
        labels = self.topology.names if self.topology.objects is None else self.topology.objects
        return tuple(map(labels.__getitem__, numbers.tolist()))

    def with_existing(self, new: Sequence[int] | Integers) -> Mask:
        """Return the mask of the `new` centers and the existing ones."""
        chosen = self.existing.copy()
        chosen[np.asarray(new, int)] = True
        return chosen

    def names_of(self, numbers: Integers) -> list[str]:
        return list(map(self.topology.names.__getitem__, numbers.tolist()))


def resolve(scenario: Scenario, topology: Topology | None = None) -> Model:
    """Apply `scenario` to `topology`, or to the topology that it names. Errors give the scenario's file and line."""
    names = Names(scenario.load_topology() if topology is None else topology)
    with scenario.located():
        kept = ~_selected(scenario, "ignore", names)
        if not kept.any():
            raise WrongValue("this leaves no node; ignore fewer", "ignore")
        clients = _among(kept, scenario, "clients", names)
        candidates, existing = _sites(scenario, names, kept)
        failures = _failures(scenario, names, clients)
        costs, cost_notes = _amounts(scenario, "cost", names, candidates & ~existing)
        weights, weight_notes = _amounts(scenario, "weight", names, clients)
        topology, groups = _without_ignored(names.topology, _groups(scenario, names), kept)
        with at("radius"):
            lengths, length_notes = link_lengths(scenario.radius, topology)
    clients, excuse_notes = _excuse_unlinked(scenario, topology, clients[kept])
    notes = (*scenario.notes, *length_notes, *cost_notes, *weight_notes, *excuse_notes, *_caveats(scenario))
    if "protected" in scenario.objectives and (weightless := int((clients & (weights[kept] == 0)).sum())):
        notes += (f"Nothing is spent on the clients of weight 0, of which there are {weightless:,}.",)
    per_node = candidates[kept], existing[kept], failures[kept], costs[kept], weights[kept] * clients
    return Model(scenario, topology, names, clients, *per_node, lengths, groups, notes)


def _selected(scenario: Scenario, key: str, names: Names) -> Mask:
    with at(key):
        return names.select(getattr(scenario, key))


def _among(kept: Mask, scenario: Scenario, key: str, names: Names) -> Mask:
    """The kept nodes that a selector picks, or all of them if there is none."""
    picked = kept if getattr(scenario, key) is None else kept & _selected(scenario, key, names)
    if not picked.any():
        raise WrongValue("this picks no node, or only ignored ones; name some, or leave the key out for all", key)
    return picked


def _sites(scenario: Scenario, names: Names, kept: Mask) -> tuple[Mask, Mask]:
    existing, forbidden = _selected(scenario, "existing", names), _selected(scenario, "forbidden", names)
    for other, clash in (("forbidden", forbidden), ("ignored", ~kept)):
        for position, item in enumerate(scenario.existing if (existing & clash).any() else ()):
            if both := [names.topology.names[node] for node in names.matching(item) if clash[node]]:
                message = f"{listed(both)} cannot be both existing and {other}; take it out of one of the two"
                raise WrongValue(message, "existing", position)
    candidates = (_among(kept, scenario, "candidates", names) & ~forbidden) | existing
    if not candidates.any():
        raise WrongValue("this leaves no site for a center; forbid fewer, or add candidates", "forbidden")
    return candidates, existing


def _failures(scenario: Scenario, names: Names, clients: Mask) -> Integers:
    failures = np.full(len(clients), scenario.failures, np.int32)
    for position, critical in enumerate(scenario.critical):
        with at("critical", position, "nodes"):
            picked = names.select(critical.nodes) & clients
            if not picked.any():
                raise WrongValue("this picks no client; only clients need centers, so add these nodes to clients")
        failures[picked] = np.maximum(failures[picked], critical.failures)
    return failures


def _amounts(scenario: Scenario, key: str, names: Names, needed: Mask) -> tuple[Floats, list[str]]:
    amounts = getattr(scenario, key)
    if amounts is None:
        return needed.astype(float), []
    with at(key):
        numbers, defaulted = amounts.per_node(names, needed)
    lacking = f"{counted(defaulted, 'node')} with no {amounts.attribute}"
    return numbers, [f"For {lacking}, the {key} is the default, {amounts.default}."] if defaulted else []


def _groups(scenario: Scenario, names: Names) -> list[Group]:
    with at("groups"):
        groups = find_groups(scenario.groups, names) if scenario.groups else []
    if "groups" not in scenario.survive:
        return []
    if not groups:
        raise WrongValue("groups can fail, but there are none; define them, as in groups: {by: site}", "survive")
    return groups


def _without_ignored(topology: Topology, groups: list[Group], kept: Mask) -> tuple[Topology, tuple[Group, ...]]:
    if kept.all():
        return topology, tuple(groups)
    kept_links = kept[topology.links[:, 0]] & kept[topology.links[:, 1]]
    node_numbers, link_numbers = np.cumsum(kept) - 1, np.cumsum(kept_links) - 1
    return topology.without(~kept), tuple(
        Group(
            group.name, node_numbers[group.nodes[kept[group.nodes]]], link_numbers[group.links[kept_links[group.links]]]
        )
        for group in groups
    )


def _excuse_unlinked(scenario: Scenario, topology: Topology, clients: Mask) -> tuple[Mask, list[str]]:
    if scenario.isolated == "serve":
        return clients, []
    unlinked = clients & (np.bincount(topology.links.ravel(), minlength=len(clients)) == 0)
    excused = [topology.names[node] for node in np.flatnonzero(unlinked).tolist()]
    notes = [f"Excused for having no link at all, and so not served: {listed(excused)}."] if excused else []
    return clients & ~unlinked, notes


def _caveats(scenario: Scenario) -> Iterator[str]:
    """What the scenario's author might take for granted, but is not promised."""
    beyond_one_hop = not scenario.radius.in_hops or scenario.radius.max > 1
    if beyond_one_hop and scenario.survive == ("centers",):
        yield "Failures that cut paths are not covered; survive: [centers, nodes, links] covers them."
    if scenario.groups and (scenario.groups.by or scenario.groups.named) and "groups" not in scenario.survive:
        yield "Failures of the groups are not covered; add groups to survive to cover them."
    if scenario.isolated == "excuse" and scenario.survive != ("centers",):
        yield "A client is not served while failures leave it no link at all (isolated: excuse)."
    if scenario.weight and scenario.budget is None and not (scenario.sweep and scenario.sweep.budget):
        yield "The weights have no effect without a budget."
