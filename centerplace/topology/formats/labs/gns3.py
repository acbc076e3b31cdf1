"""GNS3 projects, from version 1 on."""

from typing import Any

from centerplace.topology.content import Content
from centerplace.topology.draft import Draft
from centerplace.topology.parsing.documents import first_record, json_of, mapping, records, text_at
from centerplace.topology.parsing.plain import flatten

_KEPT = ("node_type", "type", "x", "y")  # the rest says how to boot a node


def recognises(document: Any) -> bool:
    lab = mapping(document, "topology")
    link = first_record(lab.get("links"))
    return "source_node_id" in link or ("node_id" in first_record(lab.get("nodes")) and (not link or "nodes" in link))


def read(content: Content) -> Draft:
    lab = mapping(json_of(content), "topology")
    draft = Draft(content.source, typed=True)
    for node in records(lab.get("nodes"), "nodes", content):
        name = text_at(node, "name") or text_at(mapping(node, "properties"), "name")
        values = flatten({key: node[key] for key in _KEPT if key in node})
        draft.declare_node(text_at(node, "node_id", "id"), values, name)
    suspended = []
    for number, link in enumerate(records(lab.get("links"), "links", content), 1):
        ends = records(link.get("nodes"), "nodes", content)
        if "source_node_id" in link:  # version 1
            ends = [{"node_id": link.get(f"{side}_node_id")} for side in ("source", "destination")]
        if len(ends) != 2:
            raise content.error(f"link {number} does not have two ends; delete it in GNS3, or draw it again")
        values = {"source_port": _port(ends[0]), "target_port": _port(ends[1])}
        if link.get("suspend") is True:
            values["status"] = "suspended"
            suspended.append(f"link {number}")
        draft.add_link(text_at(ends[0], "node_id"), text_at(ends[1], "node_id"), values)
    draft.refuse_undeclared()
    draft.note_of("Kept {}", "suspended link", suspended)
    return draft


def _port(end: dict[str, Any]) -> str:
    numbers = (text_at(end, key) for key in ("adapter_number", "port_number"))
    return text_at(mapping(end, "label"), "text") or "/".join(filter(None, numbers))
