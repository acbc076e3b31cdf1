"""GraphML, with the labels, positions and group boxes that yEd keeps in its own markup."""

from dataclasses import dataclass
from typing import Any

from centerplace.topology.content import Content
from centerplace.topology.draft import Draft
from centerplace.topology.formats.directions import Link, add_links
from centerplace.topology.formats.graphs.boxes import GROUP, Boxes
from centerplace.topology.model import X, Y
from centerplace.topology.parsing.markup import label_text, typed_value
from centerplace.topology.parsing.vocabulary import NAMED_BY_ID, pop_label
from centerplace.topology.parsing.xml_tree import Element, parse_xml
from centerplace.topology.sources.osmnx import name_osmnx_units

_LABEL_TAGS = ("NodeLabel", "EdgeLabel", "Label", "Label.Text")


@dataclass(frozen=True)
class _Key:
    name: str
    kind: str = "string"


def read(content: Content) -> Draft:
    root = parse_xml(content, "graphml")
    graphs = list(root.all("graph"))
    if not graphs:
        raise content.error("there is no <graph> in it", root.line)
    reader = _Reader(content, root, graphs[0])
    if len(graphs) > 1:
        reader.draft.notes.append(f"Read only the first of its {len(graphs):,} graphs.")
    return reader.read()


class _Reader:
    def __init__(self, content: Content, root: Element, graph: Element) -> None:
        self.content, self.graph = content, graph
        self.draft = Draft(content.source, typed=True)
        self.boxes = Boxes(self.draft)
        self.links: list[tuple[Element, bool]] = []  # each with whether it is directed
        self.keys: dict[str | None, _Key] = {}
        self.defaults: dict[str, dict[str, Any]] = {"node": {}, "edge": {}}
        for element in root.all("key"):
            self.add_key(element)
        self.labelled = not self.values(graph).get(NAMED_BY_ID)

    def add_key(self, element: Element) -> None:
        given = element.attributes
        key = _Key(given.get("attr.name") or given.get("id", ""), given.get("attr.type", "string"))
        self.keys[given.get("id")] = key
        if default := element.text_of("default"):
            for owner, defaults in self.defaults.items():
                if given.get("for", "all") in (owner, "all"):
                    defaults[key.name] = typed_value(default, key.kind)

    def read(self) -> Draft:
        self.add_graph(self.graph, None)
        links, wide = [], []
        for link, directed in self.links:
            if link.tag == "edge":
                ends = [link.required(end, self.content) for end in ("source", "target")]
            else:
                ends = [end.required("node", self.content) for end in link.all("endpoint")]
            if len(ends) != 2:
                wide.append(f"line {link.line}")
            elif self.boxes.admits(ends[0], ends[1], link.line):
                links.append(Link(ends[0], ends[1], self.values(link), directed, link.line))
        add_links(self.draft, links)
        self.boxes.add_notes()
        self.draft.note_of("Left out {} without exactly two ends", "hyperedge", wide)
        self.draft.note_undeclared()
        name_osmnx_units(self.draft, self.values(self.graph))
        return self.draft

    def add_graph(self, graph: Element, group: str | None) -> None:
        for element in graph.children:
            if element.tag == "node":
                self.add_node(element, group)
            elif element.tag in ("edge", "hyperedge"):
                directed = element.attributes.get("directed", graph.attributes.get("edgedefault", ""))
                self.links.append((element, directed.strip().lower() in ("true", "1", "directed")))

    def add_node(self, element: Element, group: str | None) -> None:
        node, values = element.required("id", self.content), self.values(element)
        label = pop_label(values) if self.labelled else None
        inner = element.first("graph")
        is_drawn = any(data.children for data in element.all("data"))
        if "yfiles.foldertype" in element.attributes or (inner and is_drawn):
            self.boxes.add(node, label)
        else:
            self.draft.declare_node(node, {GROUP: group} | values, label, element.line)
        if inner:
            self.add_graph(inner, str(label or node))

    def values(self, element: Element) -> dict[str, Any]:
        values = dict(self.defaults.get(element.tag, ()))
        drawn: dict[str, Any] = {}
        for data in element.all("data"):
            if data.children:
                drawn = _drawn_values(data) | drawn
            else:
                key = self.keys.get(data.attributes.get("key")) or _Key(data.attributes.get("key", "data"))
                values[key.name] = typed_value(data.text, key.kind)
        return drawn | {name: value for name, value in values.items() if value != ""}


def _drawn_values(data: Element) -> dict[str, Any]:
    """Return the first label and the position in yEd's markup."""
    values: dict[str, Any] = {}
    for part in data.descendants():
        if part.tag in _LABEL_TAGS and (text := label_text(part.attributes.get("Text", part.text))):
            values.setdefault("label", text)
        elif part.tag in ("Geometry", "RectD"):
            for axis in (X, Y):
                values.setdefault(axis, part.attributes.get(axis) or part.attributes.get(axis.upper()))
    return values
