"""EPANET water networks: junctions, reservoirs and tanks, joined by pipes, pumps and valves."""

import re
from collections import defaultdict

from centerplace.topology.content import Content
from centerplace.topology.draft import Draft
from centerplace.topology.model import X, Y
from centerplace.topology.parsing.lines import numbered_lines, shortened
from centerplace.topology.tables.delimited import split_spaced

_Sections = dict[str, list[tuple[int, list[str]]]]

_NODES = {"junction": ("elevation", "demand"), "reservoir": ("head",), "tank": ("elevation",)}
_LINKS = {"pipe": ("length", "diameter", "roughness"), "pump": (), "valve": ("diameter", "valve_type")}
_METRIC_FLOWS = ("LPS", "LPM", "MLD", "CMH", "CMD", "CMS", "SI")  # with any other unit of flow, lengths are in feet


def read(content: Content) -> Draft:
    sections = _sections(content)
    draft = Draft(content.source)
    for kind, columns in _NODES.items():
        for line, (node, *cells) in sections[f"{kind.upper()}S"]:
            draft.declare_node(node, {"type": kind, **dict(zip(columns, cells, strict=False))}, line=line)
    for _, (node, *point) in sections["COORDINATES"]:
        if node in draft.numbers:
            draft.add_node(node, dict(zip((X, Y), point, strict=False)))
    _add_links(draft, sections, content)
    if not draft.link_rows:
        raise content.cut_off("it has no pipes, pumps or valves")
    draft.refuse_undeclared()
    if "END" not in sections:  # the line is optional, but EPANET itself refuses a node without a link
        if len(set(draft.links.ravel().tolist())) < len(draft.numbers):
            raise content.cut_off("it has no [END] line, and some nodes have no link")
        draft.notes.append("It has no [END] line, so check that it is complete.")
    return draft


def _add_links(draft: Draft, sections: _Sections, content: Content) -> None:
    # EPANET compares only the start of a word, so UNIT and UNITS are the same keyword.
    flow = [cells[-1].upper() for _, cells in sections["OPTIONS"] if cells[0].upper().startswith("UNIT")]
    length = "length (m)" if flow and flow[-1].startswith(_METRIC_FLOWS) else "length (ft)"
    statuses = {cells[0]: cells[-1].lower() for _, cells in sections["STATUS"]}
    closed = []
    for kind, columns in _LINKS.items():
        for line, cells in sections[f"{kind.upper()}S"]:
            if len(cells) < 3:
                raise content.error(f"{shortened(' '.join(cells))} is no {kind}: it needs an id and two nodes", line)
            values = {"id": cells[0], "type": kind, **dict(zip(columns, cells[3:], strict=False))}
            values[length] = values.pop("length", "0")  # pumps and valves have none
            if statuses.get(cells[0], cells[-1].lower()) == "closed":
                values["status"] = "closed"
                closed.append(cells[0])
            draft.add_link(cells[1], cells[2], values, line)
    draft.note_of("Kept {} closed at the start", "link", closed)


def _sections(content: Content) -> _Sections:
    sections: _Sections = defaultdict(list)
    rows: list[tuple[int, list[str]]] = []
    for number, line in numbered_lines(content.text):
        if heading := re.match(r"\[(\w+)\]", line):
            rows = sections[heading[1].upper()]
            if "END" in sections:
                break
        elif cells := split_spaced(line.partition(";")[0]):
            rows.append((number, cells))
    return sections
