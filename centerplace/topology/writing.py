"""A topology as GraphML, node-link JSON or CSV, each of which reads back as the same topology."""

import json
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from centerplace.errors import InputError
from centerplace.files.spreadsheet import render_csv
from centerplace.topology.model import Topology, Value
from centerplace.topology.parsing.vocabulary import NAMED_BY_ID
from centerplace.topology.tables.links import fits_a_cell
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
    return "\n".join(_graphml_lines(topology)).encode()


def render_json(topology: Topology) -> bytes:
    """Return node-link JSON as networkx reads it, a node or link to a line."""
    about = {"directed": False, "multigraph": len(topology.links) > topology.link_count, "graph": {NAMED_BY_ID: True}}
    node_keys = _beside(topology.node_attributes, "id")
    link_keys = _beside(topology.link_attributes, "source", "target", "key")
    nodes = [{"id": name, **_renamed(values, node_keys)} for name, values in topology.node_records()]
    links = [{"source": a, "target": b, **_renamed(values, link_keys)} for a, b, values in topology.link_records()]
    parts = [json.dumps(about)[1:-1]]
    for key, records in (("nodes", nodes), ("edges", links)):
        lines = ",".join(f"\n  {json.dumps(record, ensure_ascii=False)}" for record in records)
        parts.append(f'"{key}": [{lines}\n ]')
    return ("{" + ",\n ".join(parts) + "}\n").encode(errors="backslashreplace")


def _csv_files(topology: Topology, path: Path) -> dict[Path, bytes]:
    if unfit := [name for name in topology.names if not fits_a_cell(name)]:
        raise InputError(f'the name "{unfit[0]}" would not read back from CSV; write .graphml or .json', path)
    header = ["source", "target", *_beside(topology.link_attributes, "source", "target").values()]
    ends = [[topology.names[node] for node in side] for side in _unlike_header(_one_way(topology), topology).T.tolist()]
    files = {path: render_csv(header, zip(*ends, *topology.link_attributes.values(), strict=True))}
    nodes = companion_path(path)
    if topology.node_attributes or not topology.degrees.all() or os.path.lexists(nodes):  # an old one would be read
        header = ["node", *_beside(topology.node_attributes, "node").values()]
        files[nodes] = render_csv(header, zip(topology.names, *topology.node_attributes.values(), strict=True))
    return files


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
    yield '  <graph edgedefault="undirected">'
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
