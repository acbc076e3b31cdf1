"""What distances are counted in."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import Field, WithJsonSchema, model_serializer, model_validator

from centerplace.scenario.keys.values import Amount, Section, Text, WrongValue, at, number_in, one_of, will_not_do
from centerplace.topology.parsing.units import KILOMETRES, MILLISECONDS

UNITS = {  # each spelling's unit, and its size in that
    "hop": ("hops", 1.0),
    "hops": ("hops", 1.0),
    **{spelling: ("km", size) for spelling, size in KILOMETRES.items()},
    **{spelling: ("ms", size) for spelling, size in MILLISECONDS.items()},
}
_WITH_UNIT = re.compile(r"\s*(\S+?)\s*([^\W\d]*)\s*")
_FORMS = 'a number of hops, "400 km", "5 ms", or {attribute: metric, max: 30}'

Length = Annotated[Amount, WithJsonSchema({"anyOf": [{"type": "number", "minimum": 0}, {"type": "string"}]})]
Unit = Annotated[Literal["hops", "km", "ms"], one_of("hops", "km", "ms")]


class Metric(Section):
    """Hops, km, ms, or a link attribute that is added up along a path."""

    unit: Unit | None = None
    attribute: Text | None = Field(default=None, description="The link attribute to add up along a path.")
    default: Length | None = Field(default=None, description="The length of a link that has none.")

    @classmethod
    def spelled_out(cls, typed: Any) -> Any:
        if not isinstance(typed, dict):
            if not isinstance(typed, str) or typed.strip().lower() not in ("hops", "km", "ms"):
                raise will_not_do(typed, "hops, km, ms, or a link attribute, as in {attribute: metric, default: 10}")
            return {"unit": typed}
        return typed | {"default": read_default(typed.get("default"), typed.get("unit"), 1.0)}

    @model_validator(mode="after")
    def _is_one_measure(self) -> Self:
        if not self.unit and not self.attribute:
            raise WrongValue("give a unit or an attribute, as in {unit: km, default: 10} or {attribute: metric}")
        if self.unit == "hops" and (self.default is not None or self.attribute):
            raise WrongValue("hops need no default or attribute; take those out, or choose km or ms")
        return self

    @model_serializer
    def as_typed(self) -> Any:
        """Return the shortest form that reads back as this metric."""
        keys = {key: value for key, value in self if value is not None}
        return self.unit if list(keys) == ["unit"] else keys

    def __str__(self) -> str:
        return self.unit or str(self.attribute)


def read_length(typed: Any) -> tuple[float, str | None]:
    """Return the number in a length such as `400 km`, and its unit as one of `UNITS`, if it has one."""
    found = _WITH_UNIT.fullmatch(str(typed).lower())
    number = number_in(found[1]) if found else None
    if found is None or number is None or number < 0 or (found[2] and found[2] not in UNITS):
        raise will_not_do(typed, _FORMS)
    return number, found[2] or None


def read_default(typed: Any, unit: str | None, size: float) -> float | None:
    """Return a default length in `unit`. A bare number counts in steps of `size`."""
    if typed is None:
        return None
    with at("default"):
        number, spelling = read_length(typed)
        if spelling and UNITS[spelling][0] != unit:
            raise will_not_do(typed, "a length in the same kind of unit as the others")
    return scaled(number, UNITS[spelling][1] if spelling else size)


def scaled(number: float, size: float) -> float:
    """Multiply without leaving round-off in the last digits."""
    return number if size == 1 else float(f"{number * size:.12g}")
