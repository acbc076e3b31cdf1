"""How far a center may be from its client, and how long each link is by that measure."""

import math
import re
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, WithJsonSchema, model_serializer, model_validator

from centerplace.errors import counted, listed
from centerplace.numeric import Floats, Mask
from centerplace.scenario.amounts import numbers_of
from centerplace.scenario.selectors import column_of
from centerplace.scenario.values import Amount, Section, Text, WrongValue, at, number_in, one_of, will_not_do
from centerplace.topology.model import LATENCY_MS, LATITUDE, LENGTH_KM, LONGITUDE, Topology
from centerplace.topology.normalize.quantities import respelling_of
from centerplace.topology.parsing.units import KILOMETRES, MILLISECONDS

KM_PER_MS = 200  # light in fibre
_EARTH_RADIUS_KM = 6371.0088
_SLACK = 1e-9  # relative, so that 0.1 + 0.2 is within 0.3
_WITH_UNIT = re.compile(r"\s*(\S+?)\s*([^\W\d]*)\s*")
_UNITS = {  # each spelling's unit, and its size in that
    "hop": ("hops", 1.0),
    "hops": ("hops", 1.0),
    **{spelling: ("km", size) for spelling, size in KILOMETRES.items()},
    **{spelling: ("ms", size) for spelling, size in MILLISECONDS.items()},
}
_FORMS = 'a number of hops, "400 km", "5 ms", or {attribute: metric, max: 30}'

_Length = Annotated[Amount, WithJsonSchema({"anyOf": [{"type": "number", "minimum": 0}, {"type": "string"}]})]


class Radius(Section):
    """The longest path from a client to a center that serves it."""

    max: _Length = Field(description='The longest path: a number, or one with its unit, such as "400 km".')
    unit: Annotated[Literal["hops", "km", "ms"], one_of("hops", "km", "ms")] | None = None
    attribute: Text | None = Field(default=None, description="The link attribute to add up along a path.")
    default: _Length | None = Field(default=None, description="The length of a link that has none.")

    @classmethod
    def spelled_out(cls, typed: Any) -> Any:
        keys = dict(typed) if isinstance(typed, dict) else {"max": typed}
        if keys.get("max") is None:
            return keys
        number, unit, size = _read_length(keys["max"])
        if unit and keys.get("unit") not in (None, unit):
            raise WrongValue(f"max is in {unit}, but unit says {keys['unit']}; keep one", "unit")
        if size != 1 and keys.get("attribute"):
            raise will_not_do(keys["max"], "a bare number, in the attribute's own unit", "max")
        keys["max"] = _scaled(number, size)
        keys["unit"] = unit or keys.get("unit") or (None if keys.get("attribute") else "hops")
        if keys.get("default") is not None:
            with at("default"):
                number, unit, own_size = _read_length(keys["default"])
                if unit not in (None, keys["unit"]):
                    raise will_not_do(keys["default"], "a length of the same kind as max")
            keys["default"] = _scaled(number, own_size if unit else size)
        return keys

    @model_validator(mode="after")
    def _fits_its_unit(self) -> Self:
        if self.unit == "hops" and not float(self.max).is_integer():
            raise will_not_do(self.max, f'a whole number of hops, or a unit, as in "{self.max} ms"')
        if self.unit == "hops" and (self.default is not None or self.attribute):
            raise WrongValue('hops need no default or attribute; give max a unit, as in "400 km"')
        return self

    @model_serializer
    def as_typed(self) -> Any:
        """The shortest form that reads back as this radius."""
        if self.attribute or self.default is not None:
            return {key: value for key, value in self if value is not None}
        return self.max if self.in_hops else str(self)

    @property
    def in_hops(self) -> bool:
        return self.unit == "hops"

    @property
    def measure(self) -> str:
        """What distances are counted in: hops, km, ms, or the attribute's name."""
        return self.unit or str(self.attribute)

    @property
    def limit(self) -> float:
        """The longest path that is in reach, with an allowance for round-off."""
        return self.max if self.in_hops else self.max * (1 + _SLACK)

    def __str__(self) -> str:
        return counted(int(self.max), "hop") if self.in_hops else f"{self.max} {self.measure}"


def _read_length(typed: Any) -> tuple[float, str | None, float]:
    """The number, whether it counts hops, km or ms if it says so, and the size of its own unit in those."""
    found = _WITH_UNIT.fullmatch(str(typed).lower())
    number = number_in(found[1]) if found else None
    if found is None or number is None or number < 0 or (found[2] and found[2] not in _UNITS):
        raise will_not_do(typed, _FORMS)
    unit, size = _UNITS.get(found[2], (None, 1.0))
    return number, unit, size


def _scaled(number: float, size: float) -> float:
    return number if size == 1 else float(f"{number * size:.12g}")


def link_lengths(radius: Radius, topology: Topology) -> tuple[Floats, list[str]]:
    """Each link's length in the radius's measure, and notes on the lengths that were worked out."""
    if radius.in_hops:
        return np.ones(len(topology.links)), []
    lengths, notes = np.full(len(topology.links), np.nan), []
    for found, remark in _sources(radius, topology):
        taken = np.isnan(lengths) & ~np.isnan(found)
        lengths = np.where(taken, found, lengths)
        if remark and taken.any():
            notes.append(f"For {taken.sum():,} of {counted(len(lengths), 'link')}, {remark}.")
    if np.isnan(lengths).any():
        raise _unmeasured(radius, topology, np.isnan(lengths))
    return _adding_exactly(lengths, radius.limit), notes


def _sources(radius: Radius, topology: Topology) -> list[tuple[Floats | float, str]]:
    """Where a length may come from, best first, each with what the report says of it."""
    fallback = np.nan if radius.default is None else radius.default, f"the default of {radius.default} was used"
    if radius.attribute:
        return [_from_attribute(radius.attribute, topology), fallback]
    stated, direct = _stated(topology, LENGTH_KM), _great_circles(topology)
    if radius.unit == "km":
        return [
            (stated, ""),
            (direct, "the length is the great circle between the ends; real routes are longer"),
            fallback,
        ]
    return [
        (_stated(topology, LATENCY_MS), ""),
        (stated / KM_PER_MS, f"the latency comes from the length, at {KM_PER_MS} km per ms"),
        (direct / KM_PER_MS, f"the latency comes from the great circle between the ends, at {KM_PER_MS} km per ms"),
        fallback,
    ]


def _from_attribute(attribute: str, topology: Topology) -> tuple[Floats, str]:
    """An attribute may be asked for as the file calls it, although reading has respelt it."""
    spelling, unit_size = respelling_of(attribute) or (attribute, 1)
    if attribute not in topology.link_attributes and spelling in topology.link_attributes:
        return _stated(topology, spelling) / unit_size, f"{attribute} comes from {spelling}"
    if len(topology.links):
        column_of(attribute, topology.link_attributes, "link", "attribute")
    return _stated(topology, attribute), ""


def _stated(topology: Topology, attribute: str) -> Floats:
    if attribute not in topology.link_attributes:
        return np.full(len(topology.links), np.nan)
    return numbers_of(topology.link_attributes[attribute], lambda link: f"{attribute} of {_named(topology, link)}")


def _great_circles(topology: Topology) -> Floats:
    if LATITUDE not in topology.node_attributes or LONGITUDE not in topology.node_attributes:
        return np.full(len(topology.links), np.nan)
    degrees = np.array([topology.node_attributes[LATITUDE], topology.node_attributes[LONGITUDE]], float)
    (lat, other_lat), (lon, other_lon) = np.radians(degrees)[:, topology.links.T]
    haversine = (
        np.sin((other_lat - lat) / 2) ** 2 + np.cos(lat) * np.cos(other_lat) * np.sin((other_lon - lon) / 2) ** 2
    )
    return 2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(haversine, 0, 1)))


def _unmeasured(radius: Radius, topology: Topology, missing: Mask) -> WrongValue:
    links = np.flatnonzero(missing)
    names = listed([_named(topology, link) for link in links[:5]])
    lack = radius.attribute or f"{'latency, ' if radius.unit == 'ms' else ''}length or coordinates"
    hint = f"attribute: {radius.attribute}, max: {radius.max}" if radius.attribute else f"max: {radius}"
    return WrongValue(
        f"no {lack} for {counted(len(links), 'link')} ({names}{', ...' if len(links) > 5 else ''}); "
        f"add them to the topology, or give a default, as in radius: {{{hint}, default: {radius.max / 4:g}}}"
    )


def _named(topology: Topology, link: int) -> str:
    return " - ".join(topology.names[end] for end in topology.links[link])


def _adding_exactly(lengths: Floats, limit: float) -> Floats:
    """Round to a binary grid so fine that nobody sees it, on which a path is equally long from either end."""
    grid = math.ldexp(1, max(math.frexp(limit)[1] - 50, -900))
    return np.where(lengths > 0, np.maximum(np.round(lengths / grid), 1), 0) * grid
