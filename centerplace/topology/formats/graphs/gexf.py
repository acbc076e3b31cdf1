"""GEXF, the format of Gephi, in any version."""

from typing import Any

from centerplace.topology.content import Content
from centerplace.topology.draft import Draft
from centerplace.topology.formats.directions import Link, add_links
from centerplace.topology.model import X, Y
from centerplace.topology.parsing.markup import typed_value
from centerplace.topology.parsing.xml_tree import Element, parse_xml

_Declared = dict[str | None, Element]


def read(content: Content) -> Draft:
    graph = parse_xml(content, "gexf").first("graph")
    if graph is None:
        raise content.error("there is no <graph> in it")
    draft = Draft(content.source, typed=True)
    for_nodes, for_links = _declared(graph, "node"), _declared(graph, "edge")
    links = []
    for element in graph.descendants():  # nodes may nest, and links with them
        given = element.attributes
        if element.tag == "node":
            values = _values(element, for_nodes)
            if position := element.first("position"):
                values = {axis: position.attributes.get(axis) for axis in (X, Y)} | values
            draft.declare_node(element.required("id", content), values, given.get("label"), element.line)
        elif element.tag == "edge":
            values = {key: given.get(key) for key in ("label", "kind")} | _values(element, for_links)
            values.setdefault("weight", typed_value(given.get("weight", ""), "double"))
            values.pop("networkx_key", None)
            directed = given.get("type", graph.attributes.get("defaultedgetype")) == "directed"
            links.append(
                Link(element.required("source", content), element.required("target", content), values, directed)
            )
    add_links(draft, links)
    if graph.attributes.get("mode") == "dynamic":
        draft.notes.append("The graph changes over time; took every node and link that it ever has.")
    draft.note_undeclared()
    return draft


def _declared(graph: Element, owner: str) -> _Declared:
    sections = [section for section in graph.all("attributes") if section.attributes.get("class") == owner]
    return {attribute.attributes.get("id"): attribute for section in sections for attribute in section.all("attribute")}


def _values(element: Element, declared: _Declared) -> dict[str, Any]:
    texts = {key: default for key, attribute in declared.items() if (default := attribute.text_of("default"))}
    for value in (*element.all("attvalues", "attvalue"), *element.all("attvalue")):  # scripts omit the wrapper
        texts[value.attributes.get("for") or value.attributes.get("id")] = value.attributes.get("value", "")
    values = {}
    for key, text in texts.items():
        about = declared[key].attributes if key in declared else {}
        values[about.get("title") or str(key)] = typed_value(text, about.get("type", "string"))
    return values
