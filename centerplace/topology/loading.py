"""Loads a `Topology` from a file, a built-in name, a networkx graph or a mapping."""

import os
from collections.abc import Mapping
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, Literal, TypedDict, Unpack

from centerplace.errors import InputError, did_you_mean
from centerplace.topology import formats
from centerplace.topology.content import Content
from centerplace.topology.draft import Draft
from centerplace.topology.model import Topology
from centerplace.topology.normalize.assembly import assemble, reinterpret
from centerplace.topology.options import ReadOptions
from centerplace.topology.parsing.records import draft_of_mapping
from centerplace.topology.sources import builtin
from centerplace.topology.sources.graphs import draft_of_graph

_TABLE_OPTIONS = ("source", "target", "sheet", "header", "delimiter")


class ReadKeywords(TypedDict, total=False):
    """The keywords of `load_topology`, for type checkers and editors. They are the fields of `ReadOptions`."""

    format: str | None
    nodes: str | Path | None
    node_column: str | None
    source: str | None
    target: str | None
    sheet: str | None
    header: bool | None
    delimiter: str | None
    decimal: str | None
    encoding: str | None
    directed: bool | None
    length_unit: str | None
    latency_unit: str | None
    transpose: bool | None
    paths: Literal["direct", "shortest"] | None
    trace_panels: bool | None


def load_topology(location: Any, /, **options: Unpack[ReadKeywords]) -> Topology:
    """Read a network, a table of distances or a set of points.

    The keywords are needed only for what a file leaves unclear; one that is left out is worked out from the file.

    Args:
        location: A path, `-` for standard input, a `topohub:` name, a networkx graph, or a mapping of `nodes` and
            `links`. A `Topology` is returned as it is, unless `paths` or `transpose` asks for a change.
        format: The file's format, such as `csv`, `graphml`, `distances` or `points`.
        nodes: A table of node attributes: a file, or a sheet of the same workbook.
        node_column: The column that names the nodes, in that table or in a table of points.
        source: The column of a link's one end, by heading or by number from 1.
        target: The column of its other end.
        sheet: The workbook's sheet to read.
        header: Whether a table starts with a row of headings.
        delimiter: The character that parts a table's cells, or a name such as `tab`.
        decimal: The decimal mark, `.` or `,`.
        encoding: The text's encoding, such as `cp1250`.
        directed: Whether a-b and b-a are one link's two directions, rather than two parallel links.
        length_unit: The unit of lengths, and of points' `x` and `y`, that name none: km, m, mi or ft.
        latency_unit: The unit of latencies that name none: s, ms, us or ns.
        transpose: Whether to exchange the clients and the candidates of a matrix or an origin-destination table.
        paths: `direct` to use each distance as it is given, or `shortest` to relay paths through other nodes.
        trace_panels: Whether to follow NetBox's cables through patch panels.

    Returns:
        The topology. Its `kind` says what was read, and its `notes` list whatever was changed or assumed.

    Raises:
        InputError: If the source is missing, damaged or not recognised, or a keyword is wrong. The message names the
            file, the line where there is one, and what to do.
        LimitError: If the source is past a size limit. It is a kind of `InputError`.

    >>> load_topology({"links": [["a", "b"], ["b", "c"]]}).names
    ['a', 'b', 'c']
    """
    if isinstance(location, Topology):
        return reinterpret(location, ReadOptions(paths=options.get("paths"), transpose=options.get("transpose")))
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


def _read_options(options: Mapping[str, Any]) -> ReadOptions:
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
