"""JSON with nodes and links: networkx's node-link form, NetJSON, d3, Cytoscape and their like."""

from typing import Any

from centerplace.topology.content import Content
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.parsing.documents import json_of
from centerplace.topology.parsing.plain import Numeral
from centerplace.topology.parsing.records import CURE, draft_of_mapping


def read(content: Content) -> Draft:
    document = json_of(content)
    _refuse_numbers(document, content)
    if isinstance(document, dict) and document.get("type") == "NetworkCollection":
        document = _only_graph(document.get("collection"), content)
    elif isinstance(document, dict) and "graphs" in document:
        document = _only_graph(document["graphs"], content)
    draft = draft_of_mapping(document, content.source, typed=True)
    if isinstance(document, dict) and document.get("type") == "NetworkGraph":
        draft.opposites = Opposites.DIRECTIONS  # routing daemons report a link from each of its ends
    return draft


def _only_graph(graphs: Any, content: Content) -> Any:
    if not isinstance(graphs, list) or len(graphs) != 1:
        raise content.error("this collection does not hold exactly one network; save the one you want on its own")
    return graphs[0]


def _refuse_numbers(rows: Any, content: Content) -> None:
    """Refuse a bare list of coordinates, or a small matrix, whose rows would pass for links."""
    if not (isinstance(rows, list) and rows and all(isinstance(row, list) and len(row) > 1 for row in rows)):
        return
    ends = [end for row in rows for end in row[:2]]
    if all(isinstance(end, Numeral) for end in ends) and len(set(ends)) == len(ends):
        raise content.error("this seems to be a list of coordinates; save it as a table with the columns lat and lon")
    if len(rows) > 2 and all(len(row) == len(rows) and row[place] in (0, "0.0") for place, row in enumerate(rows)):
        raise content.error(f"this seems to be a matrix; save it as CSV, or {CURE}")
