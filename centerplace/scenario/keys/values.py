"""The kinds of value in a scenario. Each is read from what people type, and says what it wants when it is wrong."""

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, WithJsonSchema, model_validator

from centerplace.errors import did_you_mean

KeyPath = tuple[str | int, ...]

_LARGEST_AMOUNT = 1e15  # solvers take larger numbers for infinity
_MOST_FAILURES = 1_000_000
_LONGEST_QUOTE = 60


class WrongValue(ValueError):
    """A value is wrong. `below` leads from the key being read to the part that is at fault."""

    def __init__(self, message: str, *below: str | int) -> None:
        super().__init__(message)
        self.below = below


@contextmanager
def at(*path: str | int) -> Iterator[None]:
    """Say which part of a value is being read, should it turn out wrong."""
    try:
        yield
    except WrongValue as wrong:
        raise WrongValue(str(wrong), *path, *wrong.below) from None


class Section(BaseModel):
    """A frozen mapping of known keys. A key that is left empty keeps its default."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    @classmethod
    def spelled_out(cls, typed: Any) -> Any:
        """Turn a short form, such as `400 km`, into the mapping that it stands for."""
        return typed

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, typed: Any) -> Any:
        if isinstance(typed, cls):
            return typed
        typed = cls.spelled_out(typed)
        known = cls.model_fields
        if not isinstance(typed, Mapping):
            raise will_not_do(typed, f"`key: value` pairs; the keys are {', '.join(known)}")
        for key in typed:
            if key not in known:
                raise WrongValue(f"unknown key{cls.hint_for(str(key))}", str(key))
        return {key: value for key, value in typed.items() if value is not None}

    @classmethod
    def hint_for(cls, key: str) -> str:
        return did_you_mean(key, cls.model_fields) or f"; the keys are {', '.join(cls.model_fields)}"


def will_not_do(typed: object, wanted: str, *below: str | int) -> WrongValue:
    return WrongValue(f"{_described(typed)} will not do; give {wanted}", *below)


def _described(typed: object) -> str:
    if isinstance(typed, Mapping | list):
        return "a mapping" if isinstance(typed, Mapping) else "a list"
    if typed is None:
        return "an empty value"
    text = str(typed) if len(str(typed)) <= _LONGEST_QUOTE else f"{str(typed)[:_LONGEST_QUOTE]}..."
    return f'"{text}"' if isinstance(typed, str) else text


def number_in(typed: Any) -> float | None:
    """The finite number that `typed` is or spells, if any."""
    try:
        number = math.nan if isinstance(typed, bool) else float(typed)
    except (TypeError, ValueError, OverflowError):
        return None
    return number if math.isfinite(number) else None


def read_amount(typed: Any) -> int | float:
    number = number_in(typed)
    if number is None or not 0 <= number <= _LARGEST_AMOUNT:
        raise will_not_do(typed, "a number from 0 to 1e15, such as 12 or 4.5")
    return int(number) if number.is_integer() else number


def read_whole(typed: Any, most: float = math.inf) -> int:
    number = number_in(typed)
    if number is None or not number.is_integer() or not 0 <= number <= most:
        raise will_not_do(typed, "a whole number, 0 or more" if most == math.inf else f"a whole number, 0 to {most:,}")
    return int(typed) if str(typed).isdecimal() else int(number)  # a float would round a long seed


def read_text(typed: Any) -> str:
    if not isinstance(typed, str | int | float) or not str(typed).strip():
        raise will_not_do(typed, "some text")
    return str(typed)


def read_choice(typed: Any, choices: tuple[str, ...], *below: str | int) -> str:
    if not isinstance(typed, str):
        raise will_not_do(typed, f"one of {', '.join(choices)}", *below)
    if typed.strip().lower() not in choices:
        hint = did_you_mean(typed, choices) or f"; choose from {', '.join(choices)}"
        raise WrongValue(f"there is no {_described(typed)}{hint}", *below)
    return typed.strip().lower()


def as_list(typed: Any) -> list[Any]:
    """Any collection as a list, in a repeatable order, and anything else as a list of one."""
    if isinstance(typed, set | frozenset):
        return sorted(typed, key=str)
    return list(typed) if isinstance(typed, Iterable) and not isinstance(typed, str | bytes | dict) else [typed]


def one_of(*choices: str) -> BeforeValidator:
    return BeforeValidator(lambda typed: read_choice(typed, choices))


def one_or_many(item: Any) -> BeforeValidator:
    return BeforeValidator(as_list, json_schema_input_type=item | list[item])


Amount = Annotated[int | float, BeforeValidator(read_amount), WithJsonSchema({"type": "number", "minimum": 0})]
Whole = Annotated[int, BeforeValidator(read_whole), WithJsonSchema({"type": "integer", "minimum": 0})]
Failures = Annotated[Whole, BeforeValidator(lambda typed: read_whole(typed, _MOST_FAILURES))]
Text = Annotated[str, BeforeValidator(read_text, json_schema_input_type=str | float)]
