"""GeoJSON (RFC 7946), including centerplace's own export and the Open Fibre Data Standard's features."""

from typing import Any

from centerplace.topology.content import Content
from centerplace.topology.draft import Draft
from centerplace.topology.formats.maps import ofds
from centerplace.topology.formats.maps.features import Line, Map, Site
from centerplace.topology.formats.maps.geometry import shapes_of
from centerplace.topology.formats.maps.network import add_feature, draft_of_map
from centerplace.topology.parsing.documents import first_record, json_of, mapping, records, text_at
from centerplace.topology.parsing.plain import flatten

_TYPES = ("FeatureCollection", "Feature", "GeometryCollection", "MultiLineString", "LineString", "MultiPoint")


def recognises(document: Any) -> bool:
    return (first_record(document) or mapping(document)).get("type") in _TYPES


def read(content: Content) -> Draft:
    document, found = json_of(content), Map()
    spans = ofds.Reader(found, content)
    is_own = False  # whether centerplace exported it
    for number, feature in enumerate(_features(document, content), 1):
        properties = dict(mapping(feature, "properties"))
        what = f"feature {number}"
        if ofds.is_feature(properties):
            spans.add_feature(properties, feature.get("geometry"), what)
            continue
        points, paths = shapes_of(feature.get("geometry"), content, what)
        kind = properties.pop("feature") if properties.get("feature") in ("node", "link") else None
        is_own |= kind is not None
        if kind == "node":
            name = str(properties.pop("name", ""))
            found.sites.append(Site(name, name, points[0] if points else None, flatten(properties)))
        elif kind == "link" and text_at(properties, "source") and text_at(properties, "target"):
            ends = Site(str(properties.pop("source"))), Site(str(properties.pop("target")))
            found.lines.append(Line(paths, flatten(properties), ends, directed=False))
        else:
            add_feature(found, points, paths, properties, text_at(feature, "id"), what)
    draft = draft_of_map(found, content, typed=is_own)  # GIS tools often keep numbers as text
    has_more = mapping(document, "properties").get("exceededTransferLimit") or mapping(document, "links").get("next")
    if has_more or mapping(document).get("exceededTransferLimit"):
        draft.notes.insert(0, "This is only part of the map: the server that sent it says that there is more.")
    return draft


def _features(document: Any, content: Content) -> list[dict[str, Any]]:
    """Return the features of a collection, of a list of collections, or of a bare geometry."""
    features = []
    for part in records(document if isinstance(document, list) else [document], "features", content):
        if "features" in part:
            features += records(part["features"], "features", content)
        else:
            features.append(part if "geometry" in part else {"geometry": part})
    return features
