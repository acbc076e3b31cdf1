"""The one way in: from whatever names or holds a network to its `Topology`."""

import os
from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

from centerplace.errors import InputError, did_you_mean
from centerplace.topology import formats
from centerplace.topology.content import Content
from centerplace.topology.draft import Draft
from centerplace.topology.model import Topology
from centerplace.topology.normalize.assembly import assemble
from centerplace.topology.options import ReadOptions
from centerplace.topology.parsing.records import draft_of_mapping
from centerplace.topology.sources import builtin
from centerplace.topology.sources.graphs import draft_of_graph

_TABLE_OPTIONS = ("source", "target", "sheet", "header", "delimiter")


def load_topology(location: Any, /, **options: Any) -> Topology:
    """Read a network from a file, `-` for standard input, a `topohub:` name, a networkx graph or a mapping.

    The keywords are for what a file leaves unclear: `format`, `nodes`, `node_column`, `source`, `target`, `sheet`,
    `header`, `delimiter`, `decimal`, `encoding`, `directed`, `length_unit` and `latency_unit`. Whatever was changed
    or assumed on the way is in the result's `notes`.

    >>> load_topology({"links": [["a", "b"], ["b", "c"]]}).names
    ['a', 'b', 'c']
    """
    if isinstance(location, Topology):
        return location
    settings = _read_options(options)
    if isinstance(location, str) and location.startswith(builtin.PREFIX):
        return _finished(builtin.read(location), "topohub", settings)
    if isinstance(location, str | os.PathLike):
        return _finished(*_parsed(Content.of(location, settings)), settings)
    if isinstance(location, Mapping):
        return _finished(draft_of_mapping(location, "", typed=False), "inline", settings)
    if hasattr(location, "is_directed"):  # asking networkx itself would import it
        draft = draft_of_graph(location)
        return replace(_finished(draft, "networkx", settings), objects=draft.ids)
    kinds = "a path, a topohub: name, a networkx graph, or a mapping of nodes and links"
    raise InputError(f"a topology is {kinds}, not {type(location).__name__}")


def topology_in(content: Content) -> Topology:
    """Read a file that has been opened already."""
    return _finished(*_parsed(content), content.options)


def _read_options(options: dict[str, Any]) -> ReadOptions:
    known = [option.name for option in fields(ReadOptions)]
    for name in options:
        if name not in known:
            raise InputError(f'no reading option "{name}"{did_you_mean(name, known)}')
    return ReadOptions(**options)


def _parsed(content: Content) -> tuple[Draft, str]:
    found = formats.named(content.options.format) if content.options.format else formats.detect(content)
    draft = found.read(content)
    draft.notes[:0] = content.notes
    return draft, found.name


def _finished(draft: Draft, format_name: str, options: ReadOptions) -> Topology:
    if options.nodes is not None and format_name not in formats.TABLES:
        from centerplace.topology.tables.nodes import add_node_file

        add_node_file(draft, options.nodes, options)
    if format_name not in (*formats.TABLES, "edgelist"):
        unused = [name for name in _TABLE_OPTIONS if getattr(options, name) is not None]
        draft.note_of(f"Did not use {{}} for tables, as this is {format_name}", "option", unused)
    return assemble(draft, format_name, options)
