"""The key `solver`."""

from typing import Annotated, Any, Self

from pydantic import (
    BeforeValidator,
    Field,
    WithJsonSchema,
    model_validator,
)

from centerplace.errors import InputError
from centerplace.multicover.settings import METHODS, RND_VARIANTS, Settings
from centerplace.scenario.keys.values import (
    Section,
    Whole,
    WrongValue,
    number_in,
    one_of,
)


def _read_number(typed: Any) -> Any:
    """Turn text into the number that it spells. `Settings` judges the result."""
    number = number_in(typed)
    return typed if number is None else int(number) if number.is_integer() and abs(number) < 2**53 else number


_Positive = Annotated[Any, BeforeValidator(_read_number), WithJsonSchema({"type": "number", "exclusiveMinimum": 0})]


class Solver(Section):
    """How to solve."""

    method: Annotated[str, one_of(*METHODS), WithJsonSchema({"enum": list(METHODS)})] = Settings.method
    time_limit: _Positive = Field(
        default=Settings.time_limit, description="Seconds for the whole run, reading included."
    )
    seed: Whole = Settings.seed
    threads: Whole | None = Field(default=None, description="One for each core if left out.")
    iterations: Whole | None = Field(
        default=None, description="Stop after this much work, so that a run repeats exactly."
    )
    gamma: _Positive = Field(default=Settings.gamma, description="RND's safety probability.")
    variant: Annotated[str, one_of(*RND_VARIANTS), WithJsonSchema({"enum": list(RND_VARIANTS)})] = Settings.variant
    tie_break: bool = Field(
        default=True, description="Among equally good placements, prefer fewer changes and then nearer centers."
    )

    @property
    def settings(self) -> Settings:
        """The settings that the multicover solver takes. It checks them."""
        return Settings(**{key: value for key, value in self if key != "tie_break"})

    @model_validator(mode="after")
    def _accepted(self) -> Self:
        try:
            _ = self.settings
        except InputError as error:
            raise WrongValue(error.message, str(error.source)) from None
        return self
