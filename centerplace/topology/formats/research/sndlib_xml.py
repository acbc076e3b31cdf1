"""SNDlib's XML networks. Demands have a source and a target too, but are not links."""

from centerplace.topology.content import Content
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.formats.research.sndlib import add_coordinates, note_demands
from centerplace.topology.parsing.xml_tree import parse_xml

_LINK_VALUES = {
    "capacity": ("preInstalledModule", "capacity"),
    "capacity_cost": ("preInstalledModule", "cost"),
    "routing_cost": ("routingCost",),
    "setup_cost": ("setupCost",),
}


def read(content: Content) -> Draft:
    root = parse_xml(content, "network")
    nodes = root.first("networkStructure", "nodes")
    if nodes is None:
        raise content.error("there is no <networkStructure> with <nodes>, as SNDlib has", root.line)
    draft = Draft(content.source, opposites=Opposites.SAME)
    points = {}
    for node in nodes.all("node"):
        name = node.required("id", content)
        draft.declare_node(name, line=node.line)
        points[name] = [node.text_of("coordinates", axis) or "" for axis in "xy"]
    add_coordinates(draft, points, drawn=nodes.attributes.get("coordinatesType") == "pixel")
    for link in root.all("networkStructure", "links", "link"):
        ends = link.text_of("source"), link.text_of("target")
        if not all(ends):
            raise content.error("this <link> needs a <source> and a <target>", link.line)
        values = {name: link.text_of(*path) for name, path in _LINK_VALUES.items()}
        draft.add_link(*ends, {"id": link.attributes.get("id")} | values, link.line)
    draft.refuse_undeclared()
    note_demands(draft, len(list(root.all("demands", "demand"))))
    return draft
