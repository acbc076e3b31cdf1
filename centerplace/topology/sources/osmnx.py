"""Street networks from OSMnx, whose `length` is in metres and whose `x` and `y` may be degrees."""

from collections.abc import Mapping
from typing import Any

from centerplace.topology.draft import Draft
from centerplace.topology.model import LATITUDE, LONGITUDE, X, Y


def name_osmnx_units(draft: Draft, about: Mapping[str, Any]) -> None:
    """Rename `length`, `x` and `y` to state their units, if the graph's attributes, `about`, show OSMnx made it."""
    crs = str(about.get("crs", "")).lower()
    if "osmnx" not in str(about.get("created_with")).lower() and not (crs and "osmid" in draft.link_attributes):
        return
    draft.link_attributes.rename("length", "length (m)")
    if "epsg:4326" in crs and LATITUDE not in draft.node_attributes:
        draft.node_attributes.rename(X, LONGITUDE)
        draft.node_attributes.rename(Y, LATITUDE)
        draft.notes.append("Took x and y as degrees, as OSMnx writes them.")
