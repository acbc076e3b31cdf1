"""Files for other programs, written on request. Each has a module here whose `render(placement)` returns its bytes."""

from collections.abc import Iterable
from importlib import import_module

from centerplace.errors import InputError
from centerplace.planning.placement import Placement
from centerplace.scenario.keys.values import WrongValue, as_list, read_choice
from centerplace.topology.model import LATITUDE, LONGITUDE, Topology

EXPORTS = ("xlsx", "geojson", "graphml")


def read_exports(typed: str | Iterable[str]) -> tuple[str, ...]:
    """The exports that `typed` asks for, as a list or with commas between them."""
    words = [word for item in as_list(typed) for word in str(item).replace(",", " ").split()]
    try:
        wanted = {read_choice(word, EXPORTS) for word in words}
    except WrongValue as wrong:
        raise InputError(str(wrong), "export") from None
    return tuple(export for export in EXPORTS if export in wanted)


def require_exportable(exports: Iterable[str], topology: Topology) -> None:
    """Refuse now what could only fail after solving."""
    if "geojson" in exports and not {LATITUDE, LONGITUDE} <= topology.node_attributes.keys():
        message = "geojson needs places on Earth, but no node has any; add lat and lon to the nodes, or export graphml"
        raise InputError(message, "export")


def render_export(export: str, placement: Placement) -> bytes:
    return import_module(f"{__name__}.{export}").render(placement)
