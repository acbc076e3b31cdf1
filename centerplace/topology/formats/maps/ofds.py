"""The Open Fibre Data Standard: nodes and spans, in its own JSON or as GeoJSON features."""

from typing import Any

from centerplace.topology.content import Content
from centerplace.topology.draft import Draft
from centerplace.topology.formats.maps.features import Line, Map, Site, length_km
from centerplace.topology.formats.maps.geometry import shapes_of
from centerplace.topology.formats.maps.network import draft_of_map
from centerplace.topology.model import LENGTH_KM
from centerplace.topology.parsing.documents import first_record, json_of, mapping, records, text_at
from centerplace.topology.parsing.numerals import parse_number
from centerplace.topology.parsing.plain import flatten

# The standard gives fibreLength in km, yet files give metres. No fibre is this many times as long as its route.
_MOST_SLACK = 100


def recognises(document: Any) -> bool:
    network = first_record(mapping(document).get("networks")) or mapping(document)
    is_described = "rel" in first_record(network.get("links"))  # its "links" are web addresses
    return isinstance(network.get("spans"), list) or (is_described and "location" in first_record(network.get("nodes")))


def is_feature(properties: dict[str, Any]) -> bool:
    """Return whether a GeoJSON feature with these properties is one of the standard's nodes or spans."""
    return properties.get("featureType") in ("node", "span") or "id" in mapping(properties, "network")


def read(content: Content) -> Draft:
    document = mapping(json_of(content))
    reader = Reader(Map(), content)
    for network in records(document.get("networks", [document]), "networks", content):
        about = {"network": {key: network.get(key) for key in ("id", "name")}}
        for kind, geometry in (("node", "location"), ("span", "route")):
            for number, entry in enumerate(records(network.get(f"{kind}s"), f"{kind}s", content), 1):
                reader.add_feature(entry | about | {"featureType": kind}, entry.get(geometry), f"{kind} {number}")
    draft = draft_of_map(reader.found, content, typed=True)
    if mapping(document, "links").get("next"):
        draft.notes.insert(0, "This is only part of the data: it links to a next page.")
    return draft


class Reader:
    """Adds nodes and spans to a map. Their ids are unique only within one network, and a file may hold several."""

    def __init__(self, found: Map, content: Content) -> None:
        self.found, self.content = found, content
        self.networks: dict[str, int] = {}  # each network's number, by its id

    def add_feature(self, properties: dict[str, Any], geometry: Any, what: str) -> None:
        network = mapping(properties, "network")
        number = self.networks.setdefault(text_at(network, "id"), len(self.networks) + 1)
        prefix = f"{number}/" if number > 1 else ""
        points, paths = shapes_of(geometry, self.content, what)
        if properties.get("featureType") == "node" or points:
            self.found.sites.append(self.site(properties | {"location": geometry}, prefix, network, what))
            return
        values = _values(properties, network, "start", "end", "route", "directed")
        stated, route = parse_number(text_at(properties, "fibreLength")), sum(map(length_km, paths))
        if stated and 0 < route * _MOST_SLACK < stated:
            self.found.mismeasured.append(text_at(properties, "name") or what)
        elif stated:
            values[LENGTH_KM] = stated
        one, other = (self.site(properties.get(end), prefix, network, what) for end in ("start", "end"))
        ends = (one, other) if one.id and other.id else None
        self.found.lines.append(Line(paths, values, ends, directed=properties.get("directed") is True))

    def site(self, node: Any, prefix: str, network: dict[str, Any], what: str) -> Site:
        """Return the site for a node that is given whole, or by its id."""
        node = node if isinstance(node, dict) else {"id": node}
        points, _ = shapes_of(node.get("location"), self.content, what)
        key, values = text_at(node, "id"), _values(node, network, "id", "name", "location")
        return Site(key and prefix + key, text_at(node, "name"), points[0] if points else None, values)


def _values(entry: dict[str, Any], network: dict[str, Any], *used: str) -> dict[str, Any]:
    values = {key: value for key, value in entry.items() if key not in (*used, "network", "featureType")}
    return flatten(values) | {"network": text_at(network, "name", "id")}
