"""Apply a scenario to its topology, to give the `Model`."""

import math
from collections.abc import Iterator

import numpy as np

from centerplace.errors import counted, listed
from centerplace.numeric import Floats, Integers, Mask
from centerplace.scenario.keys.groups import Group, find_groups
from centerplace.scenario.keys.objective import NEEDS
from centerplace.scenario.keys.radius import Radius
from centerplace.scenario.keys.selectors import Names
from centerplace.scenario.keys.values import WrongValue, at
from centerplace.scenario.measures.choosing import measures_of
from centerplace.scenario.model import Model
from centerplace.scenario.names_files import names_with_files, previous_centers
from centerplace.scenario.scenario import Scenario
from centerplace.topology import Topology, load_topology


def resolve(scenario: Scenario, topology: Topology | None = None) -> Model:
    """Apply `scenario` to `topology`, or to the topology that it names. Errors give the scenario's file and line."""
    given = scenario.load_topology() if topology is None else load_topology(topology, **scenario.reading_options)
    names = names_with_files(scenario, given)
    with scenario.located():
        kept = ~_selected(scenario, "ignore", names)
        if not kept.any():
            raise WrongValue("this leaves no node; ignore fewer", "ignore")
        clients = _among(kept, scenario, "clients", names)
        candidates, existing = _sites(scenario, names, kept)
        failures = _failures(scenario, names, clients)
        costs, cost_notes = _amounts(scenario, "cost", names, candidates & ~existing)
        weights, weight_notes = _amounts(scenario, "weight", names, clients)
        loads, load_notes = _amounts(scenario, "load", names, clients)
        capacities, capacity_notes = _amounts(scenario, "capacity", names, candidates)
        topology, groups = _without_ignored(names.topology, _groups(scenario, names), kept)
        measures = measures_of(scenario, topology)
    scenario, previous, previous_notes = previous_centers(scenario, names, kept)
    wanted = clients[kept]
    clients, excuse_notes = _excuse_unlinked(scenario, topology, wanted)
    notes = [*scenario.notes, *measures.notes, *cost_notes, *weight_notes, *load_notes, *capacity_notes]
    notes += [*previous_notes, *excuse_notes, *_caveats(scenario, topology, measures.radius)]
    if "protected" in scenario.objectives and (weightless := int((clients & (weights[kept] == 0)).sum())):
        notes.append(f"Nothing is spent on the clients of weight 0, of which there are {weightless:,}.")
    return Model(
        scenario=scenario,
        topology=topology,
        names=names,
        clients=clients,
        candidates=candidates[kept],
        existing=existing[kept],
        failures=failures[kept],
        costs=costs[kept],
        weights=weights[kept] * clients,
        loads=loads[kept] * clients,
        capacities=capacities[kept] if scenario.capacity else None,
        previous=previous,
        radius=measures.radius,
        limit=measures.radius.limit if measures.radius else math.inf,
        measure=measures.of_radius,
        metric=measures.of_metric,
        groups=groups,
        notes=tuple(notes),
        unlinked=tuple(np.flatnonzero(wanted & ~clients).tolist()),
    )


def _selected(scenario: Scenario, key: str, names: Names) -> Mask:
    with at(key):
        return names.select(getattr(scenario, key))


def _among(kept: Mask, scenario: Scenario, key: str, names: Names) -> Mask:
    """Return the kept nodes that the topology lists in this role, narrowed by the selector if there is one."""
    if (in_role := getattr(names.topology, key)) is not None:
        kept = kept & in_role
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
    if scenario.isolated == "serve" or topology.kind == "points":
        return clients, []
    unlinked = clients & (np.bincount(topology.links.ravel(), minlength=len(clients)) == 0)
    excused = [topology.names[node] for node in np.flatnonzero(unlinked).tolist()]
    notes = [f"Excused for having no link at all, and so not served: {listed(excused)}."] if excused else []
    return clients & ~unlinked, notes


def _caveats(scenario: Scenario, topology: Topology, radius: Radius | None) -> Iterator[str]:
    """Yield what the scenario's author might take for granted, but is not promised."""
    beyond_one_hop = radius is None or not radius.in_hops or radius.max > 1
    if beyond_one_hop and topology.kind == "network" and scenario.survive == ("centers",):
        yield "Failures that cut paths are not covered; survive: [centers, nodes, links] covers them."
    if scenario.groups and (scenario.groups.by or scenario.groups.named) and "groups" not in scenario.survive:
        yield "Failures of the groups are not covered; add groups to survive to cover them."
    if scenario.isolated == "excuse" and topology.kind != "points" and scenario.survive != ("centers",):
        yield "A client is not served while failures leave it no link at all (isolated: excuse)."
    if scenario.weight and not any(NEEDS[name].uses_weights for name in scenario.objectives):
        yield "The weights only break ties here; they decide with objective: distance, or under a budget."
