"""A starter scenario, with examples drawn from the topology so that each works once its `#` is taken away."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import yaml

from centerplace.clock import Clock
from centerplace.errors import InputError, counted
from centerplace.numeric import plain_number
from centerplace.reach.registry import reach_of
from centerplace.scenario.keys.amounts import numbers_of
from centerplace.scenario.keys.metric import Metric
from centerplace.scenario.keys.values import WrongValue
from centerplace.scenario.loading import scenario_from
from centerplace.scenario.measures.links import measure_links
from centerplace.scenario.measures.measure import KM_PER_MS, PLAIN_UNIT
from centerplace.scenario.resolving import resolve
from centerplace.topology.model import Topology, Value

_TEMPLATE = """\
# yaml-language-server: $schema={schema}
#
# A scenario for {size}. To use a setting, take away the # in front of it.

name: {name}  # the reports go to results/<name>/
topology: {source}{paths}

## The promise: every client has a center within the radius after any failures.
failures: 1
{reach}
shortfall: cap  # a client with too few sites in reach gets them all; `error` refuses instead
# critical: [{{nodes: [{busiest}], failures: 2}}]
# groups: {{{group_name}: {group}}}  # these fail together, once survive lists groups
# capacity: {capacity}  # the most load that a center carries, even after failures
# load: {weight}  # what each client puts on its center

## Sites and clients: by name, by glob as in "core-*", or by attribute as in {selector}.
# existing: [{busiest}]  # these stay, and cost nothing more
# forbidden: [{quietest}]
# candidates: ["*"]
# clients: ["*"]
# ignore: [{quietest}]  # dropped from the topology

## Money. Unless cost says otherwise, each center costs 1.
# cost: {cost}  # the default is for sites without a figure
# budget: {budget}  # in the unit of cost: spend no more, and protect as many clients as that buys
# weight: {weight}  # what a client counts for under a budget, and in the mean distance

## The question, if it is not the least cost. With a budget, try radius or distance alone, and no radius above.
# objective: [cost, distance]  # in rank: cost, protected, radius, distance, load, changes
# previous: [{busiest}]  # today's centers, or last year's report.json: change as little as possible

## Compare: plan every combination, each into a folder of its own.
# sweep: {{failures: [0, 1, 2]}}

solver: {{time_limit: 10, seed: 0}}
"""
_ALONG_LINKS = """\
radius: 1  # in hops{distances}
survive: [centers]  # beyond one hop, add nodes and links: their failures cut paths
# isolated: excuse  # a client needs no center while it has no link left"""
_DIRECT = """\
radius: {radius}  # only a guess from the distances{hint}; put in your own
survive: [centers]"""
_SITES_IN_REACH = 4  # of the median client, at the radius that is suggested for direct distances
_COST_WORDS = ("cost", "rent", "price", "capex", "opex")
_WEIGHT_WORDS = ("weight", "customer", "user", "subscriber", "population", "demand", "traffic")
_MOST_KINDS = 12


def render_starter(name: str, source: Any, topology: Topology, schema: str, paths: str | None = None) -> str:
    is_network, in_both_roles = topology.kind == "network", np.ones(topology.node_count, bool)
    for role in (topology.clients, topology.candidates):
        in_both_roles &= True if role is None or not (in_both_roles & role).any() else role
    nodes = np.flatnonzero(in_both_roles)
    by_degree = nodes[np.argsort(-topology.degrees[nodes], kind="stable")]
    busiest, quietest = (topology.names[node] for node in by_degree[[0, -1]].tolist())
    weight = _amounts(topology.node_attributes, _WEIGHT_WORDS, busiest)
    links = [[topology.names[end] for end in link] for link in topology.links[:2].tolist()]
    cost = _amounts(topology.node_attributes, _COST_WORDS, busiest)
    return _TEMPLATE.format(
        schema=schema,
        size=counted(topology.node_count, "node") + f" and {counted(topology.link_count, 'link')}" * is_network,
        name=_flow(name),
        source=_flow(source),
        paths=f"\npaths: {paths}" if paths else "",
        reach=_ALONG_LINKS.format(distances=_distances(topology)) if is_network else _direct_reach(topology),
        capacity=plain_number(max(topology.node_count // 2, 2) * weight["default"]),
        group_name="duct-1" if is_network else "region-1",
        busiest=_flow(busiest),
        quietest=_flow(quietest),
        group=_flow({"links": links} if links and is_network else {"nodes": [busiest]}),
        selector=_flow(_selector(topology.node_attributes)),
        cost=_flow(cost),
        budget=plain_number(max(topology.node_count // 3, 1) * cost["default"]),
        weight=_flow(weight),
    )


def _flow(value: Any) -> str:
    """`value` as YAML on one line."""
    style = '"' if any(mark in repr(value) for mark in ("\\n", "\\x", "\\u")) else None
    text = yaml.safe_dump(
        [value], default_flow_style=True, default_style=style, width=math.inf, allow_unicode=True, sort_keys=False
    )
    return text.strip()[1:-1]


def _distances(topology: Topology) -> str:
    try:
        lengths = measure_links(Metric(unit="km"), topology)[0].lengths
    except (WrongValue, InputError):
        return ""
    typical = float(f"{2 * np.median(lengths):.1g}") if len(lengths) else 0
    return f', or a distance such as "{typical:g} km" or "{typical / KM_PER_MS:g} ms"' if typical else ""


def _direct_reach(topology: Topology) -> str:
    """Suggest a radius at which the median client has a few sites in reach."""
    model = resolve(scenario_from({"objective": "distance"}), topology)
    near = reach_of(model).nearest(np.flatnonzero(model.clients), model.candidates, _SITES_IN_REACH, math.inf, Clock())
    farthest = np.where(np.isfinite(near.distances), near.distances, 0).max(axis=1)
    length, unit = plain_number(float(f"{np.median(farthest):.2g}")), model.metric.unit
    if unit == "hops":
        return _DIRECT.format(radius=1, hint=", which lets every listed pair count")
    if unit in ("km", "ms"):
        return _DIRECT.format(radius=f"{length} {unit}", hint="")
    hint = f', which name no unit: "{length} ms" or "{length} km" gives them one' * (unit == PLAIN_UNIT)
    return _DIRECT.format(radius=_flow({"attribute": unit, "max": length}), hint=hint)


def _selector(attributes: Mapping[str, Sequence[Value]]) -> dict[str, Value]:
    for attribute, column in attributes.items():
        kinds = list(dict.fromkeys(value for value in column if isinstance(value, str)))
        if 1 < len(kinds) <= min(_MOST_KINDS, len(column) // 2):
            return {attribute: kinds[0]}
    return {"role": "access"}


def _median(column: Sequence[Value]) -> float | None:
    """What to assume for a node that has no value. A default of 1 among real rents would make its site a bargain."""
    try:
        numbers = numbers_of(column, str)
    except WrongValue:
        return None
    known = np.sort(numbers[~np.isnan(numbers)])
    return plain_number(known[len(known) // 2]) if len(known) else None


def _amounts(attributes: Mapping[str, Sequence[Value]], words: tuple[str, ...], node: str) -> dict[str, Any]:
    for attribute, column in attributes.items():
        if any(word in attribute.lower() for word in words) and (typical := _median(column)) is not None:
            return {"attribute": attribute, "default": typical}
    return {"default": 1, "nodes": {node: 2.5}}
