"""A topology as GraphML, node-link JSON or CSV, each of which reads back as the same topology."""

import json
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from html import escape
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from centerplace.errors import InputError
from centerplace.files.spreadsheet import render_csv
from centerplace.topology.model import Topology, Value
from centerplace.topology.normalize.coordinates import with_unit_in_headings
from centerplace.topology.normalize.direct import as_values
from centerplace.topology.normalize.hostnames import longer_names
from centerplace.topology.normalize.roles import full_masks, with_role_attribute
from centerplace.topology.parsing.vocabulary import NAMED_BY_ID
from centerplace.topology.tables.links import fits_a_cell
from centerplace.topology.tables.matrices.pairs import ROLE_HEADINGS
from centerplace.topology.tables.nodes import companion_path

_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LOST_IN_XML = {9: "&#9;", 10: "&#10;", 13: "&#13;"}  # a parser turns these into spaces unless they are escaped


def check_output(path: Path) -> None:
    """Refuse a path whose extension names no format that can be written."""
    if path.suffix.lower() not in (".graphml", ".json", ".csv"):
        raise InputError("end the name in .graphml, .json or .csv, to say which format to write", path)


def render_files(topology: Topology, path: Path) -> dict[Path, bytes]:
    """Return the content for `path`, in the format of its extension, and for any table of nodes beside it."""
    check_output(path)
    if path.suffix.lower() == ".csv":
        return _csv_files(topology, path)
    return {path: render_json(topology) if path.suffix.lower() == ".json" else render_graphml(topology)}


def render_graphml(topology: Topology) -> bytes:
    """Return GraphML in which each node's id is its name."""
    return "\n".join(_graphml_lines(_as_graph(topology))).encode()


def render_json(topology: Topology) -> bytes:
    """Return node-link JSON as networkx reads it, a node or link to a line."""
    has_parallels = len(topology.links) > topology.link_count
    about = {"directed": topology.kind == "distances", "multigraph": has_parallels, "graph": {NAMED_BY_ID: True}}
    topology = _as_graph(topology)
    node_keys = _beside(topology.node_attributes, "id")
    link_keys = _beside(topology.link_attributes, "source", "target", "key")
    nodes = [{"id": name, **_renamed(values, node_keys)} for name, values in topology.node_records()]
    links = [{"source": a, "target": b, **_renamed(values, link_keys)} for a, b, values in topology.link_records()]
    parts = [json.dumps(about)[1:-1]]
    for key, records in (("nodes", nodes), ("edges", links)):
        lines = ",".join(f"\n  {json.dumps(record, ensure_ascii=False)}" for record in records)
        parts.append(f'"{key}": [{lines}\n ]')
    return ("{" + ",\n ".join(parts) + "}\n").encode(errors="backslashreplace")


def _as_graph(topology: Topology) -> Topology:
    """Put what a graph format has no place for into attributes, and give each ordered pair a link of its own."""
    if topology.kind == "network":
        return topology
    return with_role_attribute(with_unit_in_headings(_link_for_each_pair(topology)))


def _link_for_each_pair(topology: Topology) -> Topology:
    pairs = topology.pairs
    if pairs is None:
        return topology
    columns = {name: as_values(numbers) for name, numbers in pairs.values.items()}
    for name, column in topology.link_attributes.items():
        if name not in columns and any(isinstance(value, str | bool) for value in column):
            columns[name] = [None if link < 0 else column[link] for link in pairs.links.tolist()]
    return replace(topology, links=np.column_stack([pairs.clients, pairs.sites]), link_attributes=columns)


def _csv_files(topology: Topology, path: Path) -> dict[Path, bytes]:
    if unfit := [name for name in topology.names if not fits_a_cell(name)]:
        raise InputError(f'the name "{unfit[0]}" would not read back from CSV; write .graphml or .json', path)
    if topology.kind == "points":
        has_roles = topology.clients is not None or topology.candidates is not None
        return {path: _nodes_csv(_as_graph(topology) if has_roles else with_unit_in_headings(topology))}
    files = {path: _pairs_csv(topology, path) if topology.kind == "distances" else _links_csv(topology)}
    nodes = companion_path(path)
    would_merge = bool(longer_names(topology.names)[0])
    has_old = os.path.lexists(nodes)  # which would be read with the new links
    if topology.node_attributes or not topology.degrees.all() or would_merge or has_old:
        files[nodes] = _nodes_csv(topology)
    return files


def _nodes_csv(topology: Topology) -> bytes:
    header = ["node", *_beside(topology.node_attributes, "node").values()]
    return render_csv(header, zip(topology.names, *topology.node_attributes.values(), strict=True))


def _links_csv(topology: Topology) -> bytes:
    header = ["source", "target", *_beside(topology.link_attributes, "source", "target").values()]
    ends = [[topology.names[node] for node in side] for side in _unlike_header(_one_way(topology), topology).T.tolist()]
    return render_csv(header, zip(*ends, *topology.link_attributes.values(), strict=True))


def _pairs_csv(topology: Topology, path: Path) -> bytes:
    """Return a row for each ordered pair, and a row with one name for each client or candidate that is in no pair."""
    pairs = topology.pairs
    if pairs and pairs.values and np.isnan(list(pairs.values.values())).all(axis=0).any():
        raise InputError(
            "a pair without a value would read back from CSV as out of reach; write .graphml or .json", path
        )
    graph = _link_for_each_pair(topology)
    rows: list[Sequence[Value]] = [
        (topology.names[client], topology.names[site], *values)
        for (client, site), *values in zip(graph.links.tolist(), *graph.link_attributes.values(), strict=True)
    ]
    for side, mask in enumerate(full_masks(topology)):
        for node in np.setdiff1d(np.flatnonzero(mask), graph.links[:, side]).tolist():
            ends = (None, topology.names[node]) if side else (topology.names[node], None)
            rows.append((*ends, *[None] * len(graph.link_attributes)))
    return render_csv([*ROLE_HEADINGS, *_beside(graph.link_attributes, *ROLE_HEADINGS).values()], rows)


def _one_way(topology: Topology) -> NDArray[np.int32]:
    """Turn parallel links the same way, if they could otherwise be taken for one link's two directions."""
    forth, back = (np.sort(topology.links[:, side]) for side in (0, 1))
    return np.sort(topology.links, axis=1) if np.array_equal(forth, back) else topology.links


def _unlike_header(links: NDArray[np.int32], topology: Topology) -> NDArray[np.int32]:
    """Turn round a link from a node called source to one called target, if no other link shows them to be nodes."""
    ends = [topology.index.get("source", -1), topology.index.get("target", -1)]
    like_header = (links == ends).all(axis=1) & (topology.degrees[ends] == 1).all()
    return np.where(like_header[:, None], links[:, ::-1], links)


def _beside(attributes: Mapping[str, object], *reserved: str) -> dict[str, str]:
    """Return what to call each attribute where the format itself uses the `reserved` words."""
    names: dict[str, str] = {}
    for name in attributes:
        new = name
        while new in reserved or (new != name and new in attributes):
            new += "_"
        names[name] = new
    return names


def _renamed(values: dict[str, Value], names: dict[str, str]) -> dict[str, Value]:
    return {names[name]: value for name, value in values.items()}


def _graphml_lines(topology: Topology) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    yield f'  <key id="g0" for="graph" attr.name="{NAMED_BY_ID}" attr.type="boolean"/>'
    keys: dict[str, dict[str, str]] = {}
    for owner, columns in (("node", topology.node_attributes), ("edge", topology.link_attributes)):
        keys[owner] = {name: f"{owner[0]}{number}" for number, name in enumerate(columns)}
        for name, key in keys[owner].items():
            yield f'  <key id="{key}" for="{owner}" attr.name="{_xml(name)}" attr.type="{_xml_type(columns[name])}"/>'
    yield f'  <graph edgedefault="{"directed" if topology.kind == "distances" else "undirected"}">'
    yield '    <data key="g0">true</data>'
    for name, values in topology.node_records():
        yield f'    <node id="{_xml(name)}">{_xml_data(values, keys["node"])}</node>'
    for one, other, values in topology.link_records():
        yield f'    <edge source="{_xml(one)}" target="{_xml(other)}">{_xml_data(values, keys["edge"])}</edge>'
    yield "  </graph>\n</graphml>\n"


def _xml_type(column: Sequence[Value]) -> str:
    kinds = {type(value) for value in column if value is not None}
    if kinds == {bool}:
        return "boolean"
    return "long" if kinds == {int} else "double" if kinds <= {int, float} else "string"


def _xml_data(values: dict[str, Value], keys: dict[str, str]) -> str:
    return "".join(f'<data key="{keys[name]}">{_xml(value)}</data>' for name, value in values.items())


def _xml(value: Value) -> str:
    text = str(value).lower() if isinstance(value, bool) else str(value)
    return escape(_NOT_IN_XML.sub(lambda found: ascii(found[0])[1:-1], text)).translate(_LOST_IN_XML)
