"""From a reader's draft to a topology, by the rules that hold for every format."""

from dataclasses import replace

from centerplace import limits
from centerplace.errors import InputError
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.model import Topology
from centerplace.topology.normalize import direct
from centerplace.topology.normalize.attributes import tidy_link_attributes, tidy_node_attributes
from centerplace.topology.normalize.coordinates import as_points
from centerplace.topology.normalize.hostnames import merge_hostnames
from centerplace.topology.normalize.links import two_way_links
from centerplace.topology.normalize.naming import distinct_names
from centerplace.topology.normalize.roles import from_role_attribute, mask_of, settle_roles
from centerplace.topology.normalize.warnings import relay_warning, warnings_for
from centerplace.topology.options import ReadOptions

_TYPED_BY_HAND = ("inline", "yaml")  # undirected by default, yet the order of a link's ends is the writer's own


def assemble(draft: Draft, format_name: str, options: ReadOptions) -> Topology:
    """Name the nodes, standardise the attributes, make the links two-way or direct, and note each such decision."""
    topology = _nodes_of(draft, draft.format or format_name, options)
    if options.directed is not None:
        draft.opposites = Opposites.of(options.directed)
    if topology.kind == "points":
        topology = as_points(replace(topology, notes=tuple(draft.notes)), options)
    elif topology.kind == "distances" or options.paths == "direct":
        topology = _distances(topology, draft, options)
    else:
        topology = _network(topology, draft, options)
    topology = settle_roles(topology)
    return replace(topology, notes=(*topology.notes, *warnings_for(topology)))


def reinterpret(topology: Topology, options: ReadOptions) -> Topology:
    """Apply `paths` and `transpose` to a topology that is loaded already."""
    if topology.kind == "points":
        return as_points(topology, options) if options.paths == "shortest" else topology
    if topology.kind == "network":
        return direct.direct_along_links(topology) if options.paths == "direct" else topology
    if options.transpose:
        topology = direct.transposed(topology)
    return direct.relayed(topology) if options.paths == "shortest" else topology


def _nodes_of(draft: Draft, format_name: str, options: ReadOptions) -> Topology:
    """Return the draft with its nodes finished, and its links still as the source lists them."""
    if draft.kind != "points" and not draft.cells and format_name != "networkx":  # in those, every name is meant
        merge_hostnames(draft)
    ids = draft.ids
    if not ids:
        raise InputError(f"there are no nodes in it, read as {format_name}", draft.source)
    limits.NODES.check(len(ids), draft.source)
    limits.LINKS.check(draft.link_rows, draft.source)
    names = distinct_names(draft)
    name_of = dict(zip(ids, names, strict=True)) if draft.aliases else {}
    topology = Topology(
        names,
        draft.links,
        tidy_node_attributes(draft, len(names), options),
        source=draft.source,
        format=format_name,
        kind=draft.kind,
        clients=mask_of(draft.clients, len(names)),
        candidates=mask_of(draft.candidates, len(names)),
        aliases={alias: name_of[node] for alias, node in draft.aliases.items()},
    )
    return from_role_attribute(topology)


def _network(topology: Topology, draft: Draft, options: ReadOptions) -> Topology:
    attributes = tidy_link_attributes(draft, options)
    links, attributes = two_way_links(draft, topology.names, attributes, by_ports=options.directed is None)
    if draft.is_list and options.paths is None:
        draft.notes += relay_warning(draft.links, topology.node_count)
    if options.transpose:
        draft.notes.append("Did not use transpose, as a network's links are two-way; it needs paths: direct.")
    return replace(topology, links=links, link_attributes=attributes, notes=tuple(draft.notes))


def _distances(topology: Topology, draft: Draft, options: ReadOptions) -> Topology:
    attributes = tidy_link_attributes(draft, options, direct=True)
    topology = replace(topology, link_attributes=attributes, notes=tuple(draft.notes))
    keeps_order = topology.kind == "distances" or (topology.format in _TYPED_BY_HAND and options.directed is None)
    if draft.cells:  # whose reader has turned the matrix already
        topology = direct.Arcs(topology, draft.cells).to_topology(kept=list(draft.cells)[:1])
    elif draft.opposites is Opposites.PARALLEL and not keeps_order:
        topology = direct.direct_along_links(topology)
    else:
        if options.transpose:
            note = "Turned each pair round, so that its destination is the origin."
            links, clients, candidates = topology.links[:, ::-1], topology.candidates, topology.clients
            topology = replace(
                topology, links=links, clients=clients, candidates=candidates, notes=(*draft.notes, note)
            )
        topology = direct.direct_as_listed(topology, is_table=draft.is_list)
    return direct.relayed(topology) if options.paths == "shortest" else topology
