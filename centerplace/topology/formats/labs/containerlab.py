"""containerlab topology files, with links in the brief form or the extended one."""

import re
from typing import Any

from centerplace.errors import InputError
from centerplace.files.yaml_text import Document
from centerplace.topology.content import Content
from centerplace.topology.draft import Draft
from centerplace.topology.parsing.documents import mapping, yaml_of
from centerplace.topology.parsing.plain import flatten

_TEMPLATE = re.compile(r"^[ \t]*+\{\{", re.MULTILINE)
_OUTSIDE = ("host", "mgmt-net", "macvlan")  # ends on the machine that runs the lab
_SECTIONS = {"nodes", "kinds", "groups", "defaults"}  # of a topology, beside its links
_KEPT = ("kind", "type", "image", "group", "mgmt-ipv4", "mgmt-ipv6")  # the rest says how to boot a node


def read(content: Content) -> Draft:
    try:
        return _read_lab(yaml_of(content), content)
    except InputError:
        if template := _TEMPLATE.search(content.text):  # in a lab that can be read, it is in a node's configuration
            message = "this lab is a template; use the rendered file that containerlab writes from it"
            raise content.error(message, content.line_at(template.start())) from None
        raise


def recognises(document: Any) -> bool:
    """Return whether a YAML document has a lab's nodes, and either links with endpoints or kinds and no links."""
    lab = mapping(document, "topology")
    if not isinstance(lab.get("nodes"), dict):
        return False
    if isinstance(links := lab.get("links"), list) and links:
        return any(_ends(mapping(link)) for link in links)
    has_kinds = "kinds" in lab or "defaults" in lab or any("kind" in mapping(node) for node in lab["nodes"].values())
    return has_kinds and not any(lab.get(key) for key in lab.keys() - _SECTIONS)


def _read_lab(document: Document, content: Content) -> Draft:
    lab = mapping(document.value, "topology")
    if not isinstance(lab.get("nodes"), dict) or not isinstance(lab.get("links") or [], list):
        message = "a lab's topology needs a mapping of nodes and a list of links"
        raise content.error(message, document.line_of(("topology",)))
    draft = Draft(content.source)
    for name, node in lab["nodes"].items():
        draft.declare_node(name, _node_values(mapping(node), lab))
    outward = []
    for number, link in enumerate(lab.get("links") or []):
        line = document.line_of(("topology", "links", number))
        ends = _ends(mapping(link))
        if not ends:
            raise content.error('a link needs two endpoints, such as ["r1:e1", "r2:e1"]', line)
        if len(ends) == 1 or any(node in _OUTSIDE and node not in lab["nodes"] for node, _ in ends):
            outward.append(" - ".join(f"{node}:{port}" for node, port in ends))
            continue
        values = {key: value for key, value in link.items() if key != "endpoints"}
        values |= {"source_port": ends[0][1], "target_port": ends[1][1]}
        draft.add_link(ends[0][0], ends[1][0], flatten(values), line)
    draft.refuse_undeclared()
    draft.note_of("Left out {} with an end outside the lab", "link", outward)
    return draft


def _node_values(node: dict[str, Any], lab: dict[str, Any]) -> dict[str, Any]:
    """Return a node's own settings over those of its group, its kind and the lab."""
    defaults = mapping(lab.get("defaults"))
    group = mapping(mapping(lab.get("groups")).get(str(node.get("group"))))
    kind = mapping(mapping(lab.get("kinds")).get(str((defaults | group | node).get("kind"))))
    values: dict[str, Any] = {}
    for layer in (defaults, kind, group, node):
        values |= flatten(mapping(layer.get("labels"))) | flatten({key: layer[key] for key in _KEPT if key in layer})
    return values


def _ends(link: dict[str, Any]) -> list[tuple[str, str]]:
    """Return the node and port of each end, or nothing if the link is malformed."""
    written = [link["endpoint"]] if "endpoint" in link else link.get("endpoints")
    if not isinstance(written, list) or ("endpoint" not in link and len(written) != 2):
        return []
    ends = [
        end.partition(":")[::2] if isinstance(end, str) else (mapping(end).get("node"), mapping(end).get("interface"))
        for end in written
    ]
    named = [(node.strip(), str(port or "")) for node, port in ends if isinstance(node, str)]
    return named if len(named) == len(ends) else []
