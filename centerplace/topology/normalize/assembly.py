"""From a reader's draft to a topology, by the rules that hold for every format."""

from dataclasses import replace

from centerplace import limits
from centerplace.errors import InputError
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.model import Topology
from centerplace.topology.normalize.attributes import tidy_link_attributes, tidy_node_attributes
from centerplace.topology.normalize.hazards import hazards
from centerplace.topology.normalize.links import two_way_links
from centerplace.topology.normalize.naming import distinct_names
from centerplace.topology.options import ReadOptions


def assemble(draft: Draft, format_name: str, options: ReadOptions) -> Topology:
    """Name the nodes, make the links two-way, respell the attributes, and note each such decision."""
    ids = draft.ids
    if not ids:
        raise InputError(f"there are no nodes in it, read as {format_name}", draft.source)
    limits.NODES.check(len(ids), draft.source)
    limits.LINKS.check(draft.link_rows, draft.source)
    names = distinct_names(draft)
    node_attributes = tidy_node_attributes(draft, len(names), options)
    if options.directed is not None:
        draft.opposites = Opposites.of(options.directed)
    links, link_attributes = two_way_links(draft, names, tidy_link_attributes(draft, options))
    topology = Topology(names, links, node_attributes, link_attributes, source=draft.source, format=format_name)
    topology = replace(topology, kind=draft.kind)
    name_of = dict(zip(ids, names, strict=True)) if draft.aliases else {}
    aliases = {alias: name_of[node] for alias, node in draft.aliases.items()}
    return replace(topology, aliases=aliases, notes=(*draft.notes, *hazards(topology)))
