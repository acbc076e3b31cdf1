"""The types of the keys that a sweep can vary, with the forms that the schema offers for each."""

import os
from typing import Annotated, Any, Literal

from pydantic import (
    BeforeValidator,
    PlainSerializer,
    SerializationInfo,
    ValidationInfo,
    WithJsonSchema,
)

from centerplace.scenario.keys.amounts import Amounts
from centerplace.scenario.keys.metric import Metric, Unit
from centerplace.scenario.keys.objective import NEEDS, read_ranking
from centerplace.scenario.keys.radius import Radius
from centerplace.scenario.keys.selectors import read_node, write_node
from centerplace.scenario.keys.sources import located
from centerplace.scenario.keys.values import (
    Amount,
    Whole,
    as_list,
    one_of,
    will_not_do,
)


def _read_previous(typed: Any, info: ValidationInfo) -> Any:
    """Text is a file's path, and anything else is a list of nodes."""
    if isinstance(typed, dict) and list(typed) == ["file"]:
        typed = typed["file"]
    if isinstance(typed, str | os.PathLike):
        return located(typed, info)
    if isinstance(typed, dict):
        raise will_not_do(typed, "a report.json, a centers.csv, a file of names, or a list of names")
    return tuple(map(read_node, as_list(typed)))


def _write_previous(previous: Any, info: SerializationInfo) -> Any:
    return previous if isinstance(previous, str) else [write_node(node, info) for node in previous]


PreviousField = Annotated[
    Any, BeforeValidator(_read_previous, json_schema_input_type=str | list[str]), PlainSerializer(_write_previous)
]
_Objective = Annotated[str, WithJsonSchema({"enum": list(NEEDS)})]
RankingField = Annotated[tuple[str, ...], BeforeValidator(read_ranking, json_schema_input_type=list[_Objective] | str)]
MetricField = Annotated[Metric, BeforeValidator(lambda typed: typed, json_schema_input_type=Unit | Metric)]
PathsField = Annotated[Literal["direct", "shortest"], one_of("direct", "shortest")]
RadiusField = Annotated[Radius, BeforeValidator(lambda typed: typed, json_schema_input_type=Whole | str | Radius)]
AmountsField = Annotated[Amounts, BeforeValidator(lambda typed: typed, json_schema_input_type=Amount | str | Amounts)]
