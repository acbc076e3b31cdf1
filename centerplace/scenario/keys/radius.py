"""How far a center may be from its client."""

from typing import Any, Self

from pydantic import Field, PrivateAttr, SerializationInfo, model_serializer, model_validator

from centerplace.errors import counted
from centerplace.scenario.keys.metric import UNITS, Length, Metric, Unit, read_default, read_length, scaled
from centerplace.scenario.keys.values import Section, Text, WrongValue, will_not_do

_SLACK = 1e-9  # relative, so that 0.1 + 0.2 is within 0.3


class Radius(Section):
    """The longest path from a client to a center that serves it."""

    max: Length = Field(description='The longest path: a number, or one with its unit, such as "400 km".')
    unit: Unit | None = None
    attribute: Text | None = Field(default=None, description="The link attribute to add up along a path.")
    default: Length | None = Field(default=None, description="The length of a link that has none.")

    _spelling: str | None = PrivateAttr(None)  # the unit as it was written, unless that was km or ms

    @classmethod
    def spelled_out(cls, typed: Any) -> Any:
        keys = dict(typed) if isinstance(typed, dict) else {"max": typed}
        if keys.get("max") is None:
            return keys
        number, spelling = read_length(keys["max"])
        unit, size = UNITS.get(spelling or "", (None, 1.0))
        if unit and keys.get("unit") not in (None, unit):
            raise WrongValue(f"max is in {unit}, but unit says {keys['unit']}; keep one", "unit")
        if size != 1 and keys.get("attribute"):
            raise will_not_do(keys["max"], "a bare number, in the attribute's own unit", "max")
        keys["max"] = scaled(number, size)
        keys["unit"] = unit or keys.get("unit") or (None if keys.get("attribute") else "hops")
        keys["default"] = read_default(keys.get("default"), keys["unit"], size)
        return keys

    @model_validator(mode="wrap")
    @classmethod
    def _checked(cls, typed: Any, read: Any) -> Self:
        radius = read(typed)
        if radius.unit == "hops" and not float(radius.max).is_integer():
            raise will_not_do(radius.max, f'a whole number of hops, or a unit, as in "{radius.max} ms"')
        if radius.unit == "hops" and (radius.default is not None or radius.attribute):
            raise WrongValue('hops need no default or attribute; give max a unit, as in "400 km"')
        if not isinstance(typed, cls):
            spelling = read_length(typed["max"] if isinstance(typed, dict) else typed)[1]
            radius._spelling = spelling if spelling and (UNITS[spelling][1] != 1 or radius.in_hops) else None
        return radius

    @model_serializer
    def as_typed(self, info: SerializationInfo) -> Any:
        """Return the shortest form that reads back as this radius."""
        keys = {key: value for key, value in self if value is not None}
        if self.unit_size != 1 and not (info.context and info.context.topology.kind == "network"):
            # Cells and coordinates without a unit are in this one, so it must survive.
            lengths = (key for key in ("max", "default") if key in keys)
            keys |= {key: f"{scaled(keys[key], 1 / self.unit_size):.12g} {self._spelling}" for key in lengths}
        if self.attribute or self.default is not None:
            return keys
        return keys["max"] if self.in_hops or isinstance(keys["max"], str) else str(self)

    @property
    def in_hops(self) -> bool:
        return self.unit == "hops"

    @property
    def names_hops(self) -> bool:
        """Whether it was written with the word, and not as a bare number."""
        return self.in_hops and self._spelling is not None

    @property
    def metric(self) -> Metric:
        """What the radius is counted in."""
        return Metric(unit=self.unit, attribute=self.attribute, default=self.default)

    @property
    def unit_size(self) -> float:
        """The size, in km or ms, of the unit that the radius was written in."""
        return UNITS[self._spelling][1] if self._spelling else 1.0

    @property
    def limit(self) -> float:
        """The longest path that is in reach, with an allowance for round-off."""
        return self.max if self.in_hops else self.max * (1 + _SLACK)

    def __str__(self) -> str:
        return counted(int(self.max), "hop") if self.in_hops else f"{self.max} {self.metric}"


ONE_HOP = Radius(max=1)
