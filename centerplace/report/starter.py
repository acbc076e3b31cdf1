"""A starter scenario, with examples drawn from the topology so that each works once its `#` is taken away."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import yaml

from centerplace.errors import InputError, counted
from centerplace.numeric import plain_number
from centerplace.scenario.amounts import numbers_of
from centerplace.scenario.measures.links import measure_links
from centerplace.scenario.measures.measure import KM_PER_MS
from centerplace.scenario.metric import Metric
from centerplace.scenario.values import WrongValue
from centerplace.topology.model import Topology, Value

_TEMPLATE = """\
# yaml-language-server: $schema={schema}
#
# A scenario for {size}. To use a setting, take away the # in front of it.

name: {name}  # the reports go to results/<name>/
topology: {source}

## The promise: every client has a center within the radius after any failures.
failures: 1
radius: 1  # in hops{distances}
survive: [centers]  # beyond one hop, add nodes and links: their failures cut paths
shortfall: cap  # a client with too few sites in reach gets them all; `error` refuses instead
# critical: [{{nodes: [{busiest}], failures: 2}}]
# groups: {{duct-1: {group}}}  # these fail together, once survive lists groups
# isolated: excuse  # a client needs no center while it has no link left

## Sites and clients: by name, by glob as in "core-*", or by attribute as in {selector}.
# existing: [{busiest}]  # these stay, and cost nothing more
# forbidden: [{quietest}]
# candidates: ["*"]
# clients: ["*"]
# ignore: [{quietest}]  # dropped from the topology

## Money. Unless cost says otherwise, each center costs 1.
# cost: {cost}  # the default is for sites without a figure
# budget: {budget}  # in the unit of cost: spend no more, and protect as many clients as that buys
# weight: {weight}  # what a client counts for under a budget

## Compare: plan every combination, each into a folder of its own.
# sweep: {{failures: [0, 1, 2], radius: [1, 2]}}

solver: {{time_limit: 10, seed: 0}}
"""
_COST_WORDS = ("cost", "rent", "price", "capex", "opex")
_WEIGHT_WORDS = ("weight", "customer", "user", "subscriber", "population", "demand", "traffic")
_MOST_KINDS = 12


def render_starter(name: str, source: Any, topology: Topology, schema: str) -> str:
    busiest, quietest = (topology.names[int(pick(topology.degrees))] for pick in (np.argmax, np.argmin))
    links = [[topology.names[end] for end in link] for link in topology.links[:2].tolist()]
    cost = _amounts(topology.node_attributes, _COST_WORDS, busiest)
    return _TEMPLATE.format(
        schema=schema,
        size=f"{counted(topology.node_count, 'node')} and {counted(topology.link_count, 'link')}",
        name=_flow(name),
        source=_flow(source),
        distances=_distances(topology),
        busiest=_flow(busiest),
        quietest=_flow(quietest),
        group=_flow({"links": links} if links else {"nodes": [busiest]}),
        selector=_flow(_selector(topology.node_attributes)),
        cost=_flow(cost),
        budget=plain_number(max(topology.node_count // 3, 1) * cost["default"]),
        weight=_flow(_amounts(topology.node_attributes, _WEIGHT_WORDS, busiest)),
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
