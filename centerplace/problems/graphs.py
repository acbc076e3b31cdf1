"""The three problems on a graph: a networkx graph, a `Topology`, or anything else that `load_topology` reads."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from scipy import sparse

from centerplace.errors import InputError, counted, did_you_mean
from centerplace.multicover.classic.reductions import matrix_of
from centerplace.numeric import Floats, Integers
from centerplace.problems.cycles import short_cycles
from centerplace.problems.problem import Problem, check_whole, checked_cost, costs_by_label, demanding
from centerplace.topology import Topology, load_topology

Costs = Mapping[Any, float] | str | None  # by node or edge, or the name of an attribute


def vertex_cover(graph: Any, *, demand: int = 1, costs: Costs = None) -> Problem:
    """Pose a vertex cover: choose the cheapest nodes so that each edge has `demand` chosen ends.

    Args:
        graph: A networkx graph, a `Topology`, or anything else that `load_topology` reads.
        demand: 1, or 2 for both ends.
        costs: A mapping from nodes to costs, in which one left out costs 1, or the name of a node attribute.

    Returns:
        A `Problem` to solve or to export.

    Raises:
        InputError: The graph cannot be read, or another argument is not of the kind described.
        InfeasibleError: The demand is above 2.

    >>> vertex_cover({"links": [["hub", "a"], ["hub", "b"]]}).solve().chosen
    ('hub',)
    """
    topology = _network(graph)
    nodes, (edges, _) = _nodes(topology), _edges(topology)

    def explain(row: int, size: int) -> str:
        return f"the edge {_joined(nodes, edges[row])} has {size} ends"

    instance = demanding(matrix_of(edges, len(nodes)), demand, _node_costs(topology, costs), explain)
    return Problem("vertex-cover", instance, nodes, "node", topology.notes)


def dominating_set(graph: Any, *, demand: int = 1, costs: Costs = None) -> Problem:
    """Pose a dominating set: choose the cheapest nodes so that each node is, or is next to, `demand` of them.

    Args:
        graph: A networkx graph, a `Topology`, or anything else that `load_topology` reads.
        demand: How many chosen nodes each node needs among itself and its neighbours.
        costs: A mapping from nodes to costs, in which one left out costs 1, or the name of a node attribute.

    Returns:
        A `Problem` to solve or to export.

    Raises:
        InputError: The graph cannot be read, or another argument is not of the kind described.
        InfeasibleError: A node has too few neighbours for the demand.

    >>> dominating_set({"links": [["a", "b"], ["b", "c"]]}).solve().chosen
    ('b',)
    """
    topology = _network(graph)
    nodes = _nodes(topology)

    def explain(row: int, size: int) -> str:
        return f"node {nodes[row]!r} has {counted(size, 'node')} in reach, itself included"

    neighbourhoods = (topology.adjacency + sparse.eye_array(len(nodes), dtype=np.int32, format="csr")) > 0
    instance = demanding(neighbourhoods, demand, _node_costs(topology, costs), explain)
    return Problem("dominating-set", instance, nodes, "node", topology.notes)


def feedback_edge_set(graph: Any, *, max_length: int, demand: int = 1, costs: Costs = None) -> Problem:
    """Pose a feedback edge set: choose the cheapest edges so that each short cycle holds `demand` of them.

    An edge is a pair of nodes, and stands for all the links between them.

    Args:
        graph: A networkx graph, a `Topology`, or anything else that `load_topology` reads.
        max_length: The most edges in a cycle that counts; 3 or more.
        demand: How many chosen edges each such cycle must hold.
        costs: A mapping from edges to costs, in which one left out costs 1, or the name of a link attribute.

    Returns:
        A `Problem` to solve or to export.

    Raises:
        InputError: The graph cannot be read, or another argument is not of the kind described.
        InfeasibleError: A cycle has fewer than `demand` edges.
        LimitError: There are too many cycles.

    >>> feedback_edge_set({"links": [["a", "b"], ["b", "c"], ["c", "a"]]}, max_length=3).solve().cost
    1
    """
    check_whole("max_length", max_length, 3)
    topology = _network(graph)
    nodes, (edges, edge_of_link) = _nodes(topology), _edges(topology)
    labels = [(nodes[first], nodes[second]) for first, second in edges.tolist()]
    if isinstance(costs, str):
        owners = [labels[edge] for edge in edge_of_link]
        amounts = np.bincount(edge_of_link, _attribute(topology.link_attributes, costs, owners, "link")).astype(float)
    else:
        amounts = costs_by_label(_oriented(costs, labels), labels, "edge")
    cycles = short_cycles(edges, len(nodes), max_length)

    def explain(row: int, size: int) -> str:
        return f"the cycle through {_joined(nodes, np.unique(edges[cycles[[row]].indices]))} has {size} edges"

    return Problem("feedback-edge-set", demanding(cycles, demand, amounts, explain), labels, "edge", topology.notes)


def _network(graph: Any) -> Topology:
    topology = load_topology(graph)
    if topology.kind == "points":
        raise InputError(
            "these are points without links; give them to `centerplace place` with a radius", topology.source
        )
    return topology


def _nodes(topology: Topology) -> Sequence[Hashable]:
    return topology.names if topology.objects is None else topology.objects


def _edges(topology: Topology) -> tuple[Integers, Integers]:
    """Return the distinct pairs of linked nodes, and the number of each link's pair."""
    ends = np.sort(topology.links, axis=1).astype(np.int64)
    _, firsts, numbers = np.unique(ends @ [topology.node_count, 1], return_index=True, return_inverse=True)
    return topology.links[firsts], numbers


def _joined(nodes: Sequence[Hashable], numbers: Integers) -> str:
    return ", ".join(repr(nodes[number]) for number in numbers)


def _node_costs(topology: Topology, costs: Costs) -> Floats:
    if isinstance(costs, str):
        return _attribute(topology.node_attributes, costs, _nodes(topology), "node")
    return costs_by_label(costs, _nodes(topology), "node")


def _attribute(attributes: Mapping[str, Sequence[Any]], name: str, owners: Sequence[Hashable], noun: str) -> Floats:
    if name not in attributes:
        cure = did_you_mean(name, attributes) or f"; they have {', '.join(attributes) or 'none'}"
        raise InputError(f'the {noun}s have no attribute "{name}"{cure}', "costs")
    values = zip(attributes[name], owners, strict=True)
    return np.array([checked_cost(value, f"{noun} {owner!r}") for value, owner in values])


def _oriented(costs: Any, labels: Sequence[Hashable]) -> Any:
    """Let an edge be written either way round."""
    if not isinstance(costs, Mapping):
        return costs
    known = set(labels)
    return {(edge[::-1] if isinstance(edge, tuple) and edge[::-1] in known else edge): costs[edge] for edge in costs}
