"""Labs exported from Cisco Modeling Labs 2."""

from typing import Any

from centerplace.topology.content import Content
from centerplace.topology.draft import Draft
from centerplace.topology.parsing.documents import first_record, mapping, records, text_at, yaml_of
from centerplace.topology.parsing.plain import flatten

_KEPT = ("node_definition", "tags", "x", "y")  # not the configuration, which may hold passwords


def recognises(document: Any) -> bool:
    lab = mapping(document)
    if link := first_record(lab.get("links")):
        return link.keys() >= {"n1", "n2"}
    return "lab" in lab and "node_definition" in first_record(lab.get("nodes"))


def read(content: Content) -> Draft:
    document = yaml_of(content)
    lab = mapping(document.value)
    draft = Draft(content.source)
    ports = {}
    for number, node in enumerate(records(lab.get("nodes"), "nodes", content)):
        key, values = text_at(node, "id", "label"), flatten({key: node[key] for key in _KEPT if key in node})
        draft.declare_node(key, values, text_at(node, "label"), document.line_of(("nodes", number)))
        for port in records(node.get("interfaces"), "interfaces", content):
            ports[key, text_at(port, "id")] = text_at(port, "label")
    for number, link in enumerate(records(lab.get("links"), "links", content)):
        one, other, line = text_at(link, "n1"), text_at(link, "n2"), document.line_of(("links", number))
        if not (one and other):
            raise content.error("a link needs the ids of its two nodes, as n1 and n2", line)
        values = {
            "source_port": ports.get((one, text_at(link, "i1"))),
            "target_port": ports.get((other, text_at(link, "i2"))),
            "latency_ms": text_at(mapping(link, "conditioning"), "latency"),
        }
        draft.add_link(one, other, values, line)
    draft.refuse_undeclared()
    return draft
