"""One way to pick nodes everywhere: names, globs, attribute values and files."""

import fnmatch
import os
import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, PlainSerializer, SerializationInfo, ValidationInfo, WithJsonSchema

from centerplace.errors import did_you_mean, listed
from centerplace.files import FILE_ENDINGS
from centerplace.numeric import Integers, Mask
from centerplace.scenario.keys.sources import located
from centerplace.scenario.keys.values import WrongValue, as_list, at, number_in, will_not_do
from centerplace.topology.model import Topology, Value
from centerplace.topology.normalize.naming import ORIGINAL_ID

_TRUTHS = {"true": True, "yes": True, "false": False, "no": False}
_NAME = {"type": ["string", "number", "boolean"]}
_ATTRIBUTES = {"type": "object", "additionalProperties": {"anyOf": [_NAME, {"type": "array", "items": _NAME}]}}


def read_node(typed: Any) -> Hashable:
    if typed is None or not isinstance(typed, Hashable):
        raise will_not_do(typed, "a node's name")
    return typed.item() if isinstance(typed, np.generic) else typed


def write_node(node: Hashable, info: SerializationInfo) -> str:
    """A graph's own node is written as its name, when the context holds the `Names` that know it."""
    return info.context.name_of(node) if info.context else str(node)


def read_attributes(typed: dict[Any, Any]) -> dict[str, tuple[Any, ...]]:
    if not typed:
        raise WrongValue("name an attribute and its value, as in {role: access}")
    wanted = {str(attribute): tuple(as_list(values)) for attribute, values in typed.items()}
    for attribute, values in wanted.items():
        if not values or not all(isinstance(value, str | int | float) for value in values):
            raise will_not_do(typed.get(attribute), "a value, or a list of values", attribute)
    return wanted


class FileItem(dict[str, tuple[Any, ...]]):
    """`{file: ...}`: files of names, unless nodes have an attribute of that name, which is known only later."""

    KEY = "file"
    paths: tuple[str, ...] = ()


def _read_item(typed: Any, info: ValidationInfo) -> Any:
    if isinstance(typed, FileItem):
        return typed
    if isinstance(typed, os.PathLike):
        typed = {FileItem.KEY: typed}
    if isinstance(typed, dict) and list(typed) == [FileItem.KEY]:
        values = [os.fspath(each) if isinstance(each, os.PathLike) else each for each in as_list(typed[FileItem.KEY])]
        item = FileItem(read_attributes({FileItem.KEY: values}))
        item.paths = tuple(located(str(value), info) for value in values)
        return item
    return read_attributes(typed) if isinstance(typed, dict) else read_node(typed)


def _write_item(item: Any, info: SerializationInfo) -> Any:
    if isinstance(item, FileItem) and not (info.context and FileItem.KEY in info.context.topology.node_attributes):
        return {FileItem.KEY: item.paths[0] if len(item.paths) == 1 else item.paths}
    return item if isinstance(item, dict) else write_node(item, info)


Node = Annotated[Any, BeforeValidator(read_node), PlainSerializer(write_node), WithJsonSchema(_NAME)]
_Item = Annotated[Any, BeforeValidator(_read_item), PlainSerializer(_write_item)]
Selector = Annotated[
    tuple[_Item, ...],
    BeforeValidator(as_list),
    WithJsonSchema({"anyOf": [_NAME, _ATTRIBUTES, {"type": "array", "items": {"anyOf": [_NAME, _ATTRIBUTES]}}]}),
]


@dataclass(frozen=True)
class Names:
    """Finds the nodes of one topology."""

    topology: Topology
    files: Mapping[str, Integers] = field(default_factory=dict)  # the nodes that each file of names lists

    @cached_property
    def _by_object(self) -> dict[Hashable, int]:
        return {node: number for number, node in enumerate(self.topology.objects or ())}

    def find(self, node: Hashable) -> int | None:
        """Return the number of a graph's own node, or of the node that goes by exactly this name."""
        number = self._by_object.get(node)
        if number is None:
            number = self.topology.index.get(str(node))
        if number is None and str(node) in self.topology.aliases:
            number = self.topology.index[self.topology.aliases[str(node)]]
        return number

    def name_of(self, node: Hashable) -> str:
        number = self._by_object.get(node)
        return str(node) if number is None else self.topology.names[number]

    def one(self, node: Hashable) -> int:
        number = self.find(node)
        if number is None:
            parts = [part.strip() for part in str(node).split(",")]
            if len(parts) > 1 and all(part in self.topology.index for part in parts):
                raise WrongValue(f'no node "{node}"; several nodes are a list, as in [{node}]')
            if str(node) in (ids := self.topology.node_attributes.get(ORIGINAL_ID, ())):
                name = self.topology.names[ids.index(str(node))]
                raise WrongValue(f'no node "{node}"; nodes go by their labels, and that is the id of "{name}"')
            if str(node).lower().endswith(FILE_ENDINGS):
                raise WrongValue(f'no node "{node}"; for a file of names, write {{file: {node}}}')
            hint = did_you_mean(str(node), self.topology.names) or f"; the names are {listed(self.topology.names, 4)}"
            raise WrongValue(f'no node "{node}"{hint}')
        return number

    def matching(self, item: Any) -> Sequence[int] | Integers:
        """Return the nodes that one item of a selector picks. Only an empty file picks none."""
        if isinstance(item, FileItem) and FileItem.KEY not in self.topology.node_attributes:
            return np.concatenate([self.files[path] for path in item.paths])
        if isinstance(item, dict):
            return np.flatnonzero(having(item, self.topology.node_attributes, "node"))
        if self.find(item) is not None or not _is_glob(item):
            return [self.one(item)]
        fits = re.compile(fnmatch.translate(item)).match
        numbers = [number for number, name in enumerate(self.topology.names) if fits(name)]
        if not numbers:
            raise WrongValue(f'no node matches "{item}"; the names are {listed(self.topology.names, 4)}')
        return numbers

    def select(self, selector: Sequence[Any]) -> Mask:
        """The nodes that any item picks."""
        picked = np.zeros(self.topology.node_count, bool)
        for position, item in enumerate(selector):
            with at(position):
                picked[self.matching(item)] = True
        return picked


def column_of(attribute: str, columns: Mapping[str, Sequence[Value]], noun: str, *below: str) -> Sequence[Value]:
    if attribute not in columns:
        known = f"; the attributes are {listed(sorted(columns))}" if columns else f"; the {noun}s have no attributes"
        raise WrongValue(f'no {noun} has an attribute "{attribute}"{did_you_mean(attribute, columns) or known}', *below)
    return columns[attribute]


def having(wanted: Mapping[str, Sequence[Any]], columns: Mapping[str, Sequence[Value]], noun: str) -> Mask:
    """The nodes or links that have one of the wanted values of every attribute; never none."""
    masks = []
    for attribute, values in wanted.items():
        column = column_of(attribute, columns, noun, attribute)
        present = [value for value in dict.fromkeys(column) if value is not None]
        accepted = {match for value in values for match in _values_like(value, present, attribute, noun)}
        masks.append(np.fromiter((value in accepted for value in column), bool, len(column)))
    picked = np.logical_and.reduce(masks)
    if not picked.any():
        raise WrongValue(f"no {noun} has all of these values; to pick those with any, put each in a list of mappings")
    return picked


def _values_like(typed: Any, present: Sequence[Value], attribute: str, noun: str) -> list[Value]:
    matches = [value for value in present if _same(typed, value)]
    if not matches and _is_glob(typed):
        matches = [value for value in present if fnmatch.fnmatchcase(str(value), typed)]
    if not matches:
        hint = did_you_mean(str(typed), map(str, present)) or f"; its values are {listed(present) or 'all empty'}"
        raise WrongValue(f'no {noun} has {attribute} "{typed}"{hint}', attribute)
    return matches


def _same(typed: Any, value: Value) -> bool:
    """Text matches only as typed, so 010 is not 10; a number or a truth matches however it is spelled."""
    if isinstance(value, bool) or isinstance(typed, bool):
        return _truth(typed) == _truth(value)
    if isinstance(value, str) and isinstance(typed, str):
        return typed == value or (typed.lower() in ("true", "false") and typed.lower() == value.lower())
    return number_in(typed) is not None and number_in(typed) == number_in(value)


def _truth(value: Any) -> bool | float | None:
    return _TRUTHS.get(str(value).lower(), number_in(value))


def _is_glob(item: Any) -> bool:
    return isinstance(item, str) and any(sign in item for sign in "*?[")
