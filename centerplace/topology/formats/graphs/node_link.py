"""JSON with nodes and links: networkx's node-link form, NetJSON, d3, Cytoscape and their like."""

import json
import re
from collections import Counter
from typing import Any

import numpy as np

from centerplace import limits
from centerplace.topology.content import Content
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.parsing.plain import Numeral
from centerplace.topology.parsing.records import draft_of_mapping

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?')


def read(content: Content) -> Draft:
    document = _parse(content)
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


def _parse(content: Content) -> Any:
    _check_depth(content)

    def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(mapping := dict(pairs)) < len(pairs):
            key = Counter(key for key, _ in pairs).most_common(1)[0][0]
            raise content.error(f'"{key}" is given twice in one object; keep one')
        return mapping

    try:
        return json.loads(content.text, parse_float=Numeral, object_pairs_hook=unique_keys, strict=False)
    except json.JSONDecodeError as error:
        if error.pos >= len(content.text.rstrip()) or error.msg.startswith("Unterminated"):
            raise content.cut_off("the JSON ends before it is complete") from None
        raise content.error(f"not valid JSON: {error.msg} at column {error.colno}", error.lineno) from None
    except (ValueError, RecursionError):
        raise content.error("the JSON holds a number too long, or nesting too deep, to read") from None


def _check_depth(content: Content) -> None:
    outside_strings = np.frombuffer(_STRING.sub("", content.text).encode(errors="replace"), np.uint8)
    brackets = outside_strings[np.isin(outside_strings, list(b"[]{}"))]
    depths = np.cumsum(np.where(np.isin(brackets, list(b"[{")), 1, -1))
    limits.DEPTH.check(depths.max(initial=0), content.source)
