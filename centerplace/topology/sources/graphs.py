"""networkx graphs, read without importing networkx."""

from typing import Any

from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.parsing.plain import flatten
from centerplace.topology.sources.osmnx import name_osmnx_units


def draft_of_graph(graph: Any) -> Draft:
    """Read a networkx graph of any class. A node's name is its own text, whatever attributes it has."""
    draft = Draft("", opposites=Opposites.of(graph.is_directed()), typed=True)
    for node, values in graph.nodes(data=True):
        draft.add_node(node, values and flatten(values))
    for one, other, values in graph.edges(data=True):
        draft.add_link(one, other, values and flatten(values))
    name_osmnx_units(draft, graph.graph)
    return draft
