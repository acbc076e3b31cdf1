"""The ways in which a scenario names its topology."""

import os
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import (
    BeforeValidator,
    Field,
    PlainSerializer,
    ValidationInfo,
    WithJsonSchema,
    field_validator,
    model_validator,
)
from pydantic_core import to_jsonable_python

from centerplace.errors import InputError, did_you_mean
from centerplace.files.reading import STANDARD_INPUT
from centerplace.scenario.keys.values import Section, Text, WrongValue, will_not_do
from centerplace.topology.options import ReadOptions
from centerplace.topology.sources.builtin import PREFIX

_INLINE_KEYS = ("nodes", "links", "edges", "directed")
_WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


class TopologyFile(Section):
    """A file, and whatever it leaves unclear."""

    path: Text
    format: Text | None = Field(default=None, description="Such as csv or graphml; found from the content if left out.")
    nodes: Text | None = Field(
        default=None, description="A table of node attributes: a file, or a sheet of the workbook."
    )
    node_column: Text | None = Field(default=None, description="The column of that table which holds the nodes.")
    source: Text | None = Field(
        default=None, description="The column of a link's one end, by heading or by number from 1."
    )
    target: Text | None = Field(default=None, description="The column of a link's other end.")
    sheet: Text | None = Field(default=None, description="The workbook's sheet of links.")
    header: bool | None = Field(default=None, description="Whether a table starts with a row of headings.")
    delimiter: str | None = None
    decimal: Text | None = Field(default=None, description='The decimal mark: "." or ",".')
    encoding: Text | None = None
    directed: bool | None = Field(default=None, description="Whether a-b and b-a are the two directions of one link.")
    length_unit: Text | None = Field(default=None, description="The unit of lengths that name none.")
    latency_unit: Text | None = Field(default=None, description="The unit of latencies that name none.")
    transpose: bool | None = Field(default=None, description="Whether a table of distances has a row for each site.")
    trace_panels: bool | None = Field(default=None, description="Whether to follow cables through patch panels.")

    @field_validator("path", "nodes", mode="before")
    @classmethod
    def _anchored(cls, typed: Any, info: ValidationInfo) -> Any:
        if not isinstance(typed, str | os.PathLike):
            return typed
        path = located(typed, info)
        in_workbook = info.field_name == "nodes" and info.data.get("path", "").lower().endswith(_WORKBOOKS)
        return typed if in_workbook and not os.path.isfile(path) else path  # noqa: PTH113 (it never raises)

    @model_validator(mode="after")
    def _readable(self) -> Self:
        try:
            ReadOptions(**self.options)
        except InputError as error:
            raise WrongValue(error.message, str(error.source)) from None
        return self

    @property
    def options(self) -> dict[str, Any]:
        """The keywords for `load_topology`."""
        return self.model_dump(exclude={"path"}, exclude_none=True)


def located(typed: str | os.PathLike[str], info: ValidationInfo) -> str:
    """Make a path from the scenario's folder absolute, so that the report can be run again from anywhere."""
    path = os.fspath(typed)
    if path == STANDARD_INPUT or path.startswith(PREFIX):
        return path
    if not path.strip() or "\0" in path:
        raise will_not_do(path.replace("\0", " "), "a file's path, or a name such as topohub:sndlib/germany50")
    folder = (info.context or Path()).resolve()
    found = folder / os.path.expanduser(path)  # noqa: PTH111 (it never raises)
    if "\\" in path and not os.path.exists(found):  # noqa: PTH110 (a scenario that was written on Windows)
        found = folder / path.replace("\\", "/")
    return str(Path(os.path.realpath(found.parent), found.name))


def _read_source(typed: Any, info: ValidationInfo) -> Any:
    if isinstance(typed, str | os.PathLike):
        return located(typed, info)
    if isinstance(typed, TopologyFile):
        return typed
    if not isinstance(typed, dict):
        raise will_not_do(typed, "a path, a topohub: name, {path: ...} with options, or {nodes: [...], links: [...]}")
    if "path" in typed or not any(isinstance(typed.get(key), list | tuple | dict) for key in _INLINE_KEYS):
        return TopologyFile.model_validate(typed, context=info.context)
    for key in map(str, typed):
        if key not in _INLINE_KEYS:
            hint = did_you_mean(key, _INLINE_KEYS) or "; an inline topology has nodes and links"
            raise WrongValue(f"unknown key{hint}", key)
    return typed


def _write_source(source: Any) -> Any:
    if isinstance(source, TopologyFile):
        return source.model_dump(exclude_none=True)
    return to_jsonable_python(source, fallback=str, inf_nan_mode="null")


class InlineTopology(Section):
    """A network that is written out in the scenario."""

    # Only the JSON Schema is made from this; the topology layer reads the mapping itself.

    nodes: list[Any] | dict[str, Any] = Field(default=[], description="Names, or a mapping from names to attributes.")
    links: list[Any] | dict[str, Any] = Field(default=[], description="Such as [a, b] or [a, b, {length_km: 12}].")
    edges: list[Any] | dict[str, Any] = Field(default=[], description="Another word for links.")
    directed: bool = False


_Location = Annotated[str, WithJsonSchema({"type": "string", "examples": ["net.graphml", "topohub:sndlib/germany50"]})]

# A path or `topohub:` name, a `TopologyFile`, or an inline network as a dict.
TopologySource = Annotated[
    Any,
    BeforeValidator(_read_source, json_schema_input_type=_Location | TopologyFile | InlineTopology),
    PlainSerializer(_write_source),
]
