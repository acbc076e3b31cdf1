"""GNPy optical networks. The nodes are the ROADMs, and a chain of fibres and amplifiers between two is one link."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from centerplace.errors import did_you_mean
from centerplace.topology.content import Content
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.model import LATITUDE, LENGTH_KM, LONGITUDE
from centerplace.topology.parsing.documents import first_record, json_of, mapping, records, text_at
from centerplace.topology.parsing.numerals import parse_number
from centerplace.topology.parsing.plain import flatten
from centerplace.topology.parsing.units import KILOMETRES

_Elements = dict[str, dict[str, Any]]

_YANG_WRAPPER = "gnpy-network-topology:topology"
_TERMINALS = ("Roadm", "Transceiver")
_INLINE = ("Fiber", "RamanFiber", "Edfa", "Multiband_amplifier", "Fused")


def recognises(document: Any) -> bool:
    return "uid" in first_record(_network(document).get("elements"))


def read(content: Content) -> Draft:
    network = _network(json_of(content))
    elements: _Elements = {}
    for element in records(network.get("elements"), "elements", content):
        if (uid := text_at(element, "uid")) in elements:
            raise content.error(f'two elements have the uid "{uid}"; give each its own')
        if _type(element) not in (types := _TERMINALS + _INLINE):
            hint = did_you_mean(_type(element), types) or f"; give one of {', '.join(types)}"
            raise content.error(f'"{uid}" has the unknown type "{_type(element)}"{hint}')
        elements[uid] = element
    if "connections" not in network:
        raise content.error('there are no "connections" in it; save the whole network from GNPy')
    chains = list(_chains(elements, _successors(network, elements, content), content))
    roadm_of = {}  # of each transceiver that reaches one without any fibre
    for one, other, length in chains:
        if other and not length and {_type(elements[one]), _type(elements[other])} == set(_TERMINALS):
            roadm, transceiver = (one, other) if _type(elements[one]) == "Roadm" else (other, one)
            roadm_of[transceiver] = roadm
    draft = Draft(content.source, opposites=Opposites.DIRECTIONS, typed=True)
    _add_nodes(
        draft, {uid: each for uid, each in elements.items() if _type(each) in _TERMINALS and uid not in roadm_of}
    )
    for one, other, length in chains:
        if other and (length or not (one in roadm_of or other in roadm_of)):
            draft.add_link(roadm_of.get(one, one), roadm_of.get(other, other), {LENGTH_KM: round(length, 6)})
    draft.note_of(
        "Left out {} of fibres with no far end, starting at", "chain", [one for one, other, _ in chains if not other]
    )
    draft.notes.append("Took each ROADM with its transceivers as a node, and each chain of fibres as a link.")
    return draft


def _network(document: Any) -> dict[str, Any]:
    return mapping(document, _YANG_WRAPPER) or mapping(document)


def _type(element: dict[str, Any]) -> str:
    return text_at(element, "type").rpartition(":")[2]


def _successors(network: dict[str, Any], elements: _Elements, content: Content) -> dict[str, list[str]]:
    successors = defaultdict(list)
    connections = records(network["connections"], "connections", content)
    for ends in dict.fromkeys((text_at(each, "from_node"), text_at(each, "to_node")) for each in connections):
        for uid in ends:
            if uid not in elements:
                hint = did_you_mean(uid, elements) or "; add the element, or remove the connection"
                raise content.error(f'a connection ends at "{uid}", which is no element{hint}')
        successors[ends[0]].append(ends[1])
    return successors


def _chains(
    elements: _Elements, successors: dict[str, list[str]], content: Content
) -> Iterator[tuple[str, str | None, float]]:
    """Yield each chain's first and last terminal, and its length in km. The last is None if the chain breaks off."""
    passed = set()
    for start in [uid for uid, element in elements.items() if _type(element) in _TERMINALS]:
        for first in successors[start]:
            uid: str | None = first
            length = 0.0
            while uid is not None and _type(elements[uid]) not in _TERMINALS:
                if uid in passed or len(successors[uid]) > 1:
                    raise content.error(f'paths branch or join at "{uid}", which is no ROADM; give each its own fibre')
                passed.add(uid)
                length += _length(elements[uid], content)
                uid = next(iter(successors[uid]), None)
            yield start, uid, length


def _length(element: dict[str, Any], content: Content) -> float:
    if not _type(element).endswith("Fiber"):
        return 0.0
    params = mapping(element, "params")
    amount, unit = parse_number(text_at(params, "length")), text_at(params, "length_units").rpartition(":")[2].lower()
    if amount is None or amount < 0 or unit not in KILOMETRES:
        raise content.error(f'the fibre "{text_at(element, "uid")}" needs a length, and length_units of km or m')
    return amount * KILOMETRES[unit]


def _add_nodes(draft: Draft, terminals: _Elements) -> None:
    """Add the nodes, each named by its city unless another is in the same city."""
    locations = {uid: mapping(element, "metadata", "location") for uid, element in terminals.items()}
    cities = Counter(text_at(location, "city") for location in locations.values())
    for uid, location in locations.items():
        values, city = flatten(location), text_at(location, "city")
        position = values.pop("latitude", None), values.pop("longitude", None)
        if any(position):  # GNPy writes 0, 0 for a place that it does not know
            values[LATITUDE], values[LONGITUDE] = position
        draft.declare_node(uid, values, city if cities[city] == 1 else None)
