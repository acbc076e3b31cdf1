"""Which nodes are clients and candidates, and the node attribute that records this in a file of ours."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from centerplace.errors import InputError, counted, listed
from centerplace.topology.model import Kind, Topology, Value

# Graph formats have no place for a topology's kind, so the attribute's name carries it.
ROLE_ATTRIBUTES: dict[Kind, str] = {"distances": "role_in_distances", "points": "role_in_points"}
_ROLES = ("neither", "client", "candidate", "both")  # by 1 for a client plus 2 for a candidate


def mask_of(nodes: NDArray[np.integer] | None, count: int) -> NDArray[np.bool_] | None:
    """Return a mask over `count` nodes that is true for the given ones."""
    return None if nodes is None else np.bincount(nodes, minlength=count) > 0


def full_masks(topology: Topology) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Return the masks of the clients and of the candidates, also where these are all nodes."""
    everyone = np.ones(topology.node_count, bool)
    return (
        everyone if topology.clients is None else topology.clients,
        everyone if topology.candidates is None else topology.candidates,
    )


def with_role_attribute(topology: Topology) -> Topology:
    """Record the topology's kind and its nodes' roles in a node attribute, for writing."""
    clients, candidates = full_masks(topology)
    column: list[Value] = [_ROLES[role] for role in (clients + 2 * candidates).tolist()]
    return replace(topology, node_attributes={**topology.node_attributes, ROLE_ATTRIBUTES[topology.kind]: column})


def from_role_attribute(topology: Topology) -> Topology:
    """Undo `with_role_attribute`, if the topology has that attribute."""
    for kind, attribute in ROLE_ATTRIBUTES.items():
        if (column := topology.node_attributes.get(attribute)) is None:
            continue
        for name, role in zip(topology.names, column, strict=True):
            if role not in _ROLES:
                message = f'the {attribute} of "{name}" is missing or unknown; give one of {listed(_ROLES)}'
                raise InputError(message, topology.source or None)
        roles = np.array([_ROLES.index(str(role)) for role in column])
        others = {name: values for name, values in topology.node_attributes.items() if name != attribute}
        return replace(topology, kind=kind, node_attributes=others, clients=roles % 2 == 1, candidates=roles >= 2)
    return topology


def settle_roles(topology: Topology) -> Topology:
    """Replace a mask of all nodes by None, and note the nodes that have no role."""
    if topology.clients is None and topology.candidates is None:
        return topology
    clients, candidates = full_masks(topology)
    notes = topology.notes
    if idle := [topology.names[node] for node in np.flatnonzero(~clients & ~candidates).tolist()]:
        notes += (
            f"Took {counted(len(idle), 'node')} without distances as neither client nor candidate: {listed(idle)}.",
        )
    return replace(
        topology,
        clients=None if clients.all() else clients,
        candidates=None if candidates.all() else candidates,
        notes=notes,
    )
