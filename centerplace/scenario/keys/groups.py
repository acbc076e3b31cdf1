"""Shared-risk groups: nodes and links that fail together."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Self

import numpy as np
from pydantic import (
    BeforeValidator,
    Field,
    PlainSerializer,
    SerializationInfo,
    SerializerFunctionWrapHandler,
    WithJsonSchema,
    model_serializer,
    model_validator,
)

from centerplace.numeric import Integers
from centerplace.scenario.keys.selectors import Names, Selector, column_of, having, read_attributes
from centerplace.scenario.keys.values import Section, Text, WrongValue, as_list, at, one_or_many, will_not_do
from centerplace.topology.model import Topology, Value

_PAIR = {"type": "array", "items": {"type": ["string", "number"]}, "minItems": 2, "maxItems": 2}
_LINKS = {"anyOf": [{"type": "object"}, {"type": "array", "items": {"anyOf": [_PAIR, {"type": "object"}]}}]}


def _read_link(typed: Any) -> Any:
    if isinstance(typed, dict):
        return read_attributes(typed)
    if not isinstance(typed, list | tuple) or len(typed) != 2 or any(isinstance(end, list | dict) for end in typed):
        raise will_not_do(typed, "each link as its two ends, as in [[a, b], [a, c]], or attribute values")
    return tuple(typed)


def _write_link(link: Any, info: SerializationInfo) -> Any:
    return link if isinstance(link, dict) else [info.context.name_of(end) if info.context else str(end) for end in link]


_Link = Annotated[Any, BeforeValidator(_read_link), PlainSerializer(_write_link)]


class Members(Section):
    """What one group holds."""

    nodes: Selector = ()
    links: Annotated[tuple[_Link, ...], BeforeValidator(as_list), WithJsonSchema(_LINKS)] = Field(
        (), description="Pairs of nodes, each standing for all links between the two, or link attribute values."
    )

    @model_validator(mode="after")
    def _not_empty(self) -> Self:
        if not self.nodes and not self.links:
            raise WrongValue("this group is empty; give it nodes or links")
        return self


class Groups(Section):
    """Groups by name, and one group for each value of the attributes under `by`."""

    by: Annotated[tuple[Text, ...], one_or_many(str)] = Field(
        default=(), description="Node or link attributes to group by."
    )
    separator: Text | None = Field(default=None, description="What parts the values where an attribute lists several.")
    named: dict[Text, Members] = Field(default={})

    @classmethod
    def spelled_out(cls, typed: Any) -> Any:
        if not isinstance(typed, dict):
            raise will_not_do(typed, "{by: site}, or groups by name, as in {duct-7: {links: [[a, b], [a, c]]}}")
        settings = {key: typed[key] for key in ("by", "separator") if key in typed and not isinstance(typed[key], dict)}
        return {**settings, "named": {name: members for name, members in typed.items() if name not in settings}}

    @model_serializer(mode="wrap")
    def _as_typed(self, write: SerializerFunctionWrapHandler) -> Any:
        keys = write(self)
        named = keys.pop("named", {})
        return {key: value for key, value in keys.items() if value} | named

    @classmethod
    def __get_pydantic_json_schema__(cls, core_schema: Any, handler: Any) -> Any:
        schema = handler(core_schema)
        keys = handler.resolve_ref_schema(schema)
        if "named" in keys["properties"]:
            keys["additionalProperties"] = keys["properties"].pop("named")["additionalProperties"]
        return schema


@dataclass(frozen=True, eq=False)
class Group:
    """One group's nodes, and its links as rows of `Topology.links`."""

    name: str
    nodes: Integers
    links: Integers


def find_groups(groups: Groups, names: Names) -> list[Group]:
    found = []
    links_between = _links_by_ends(names.topology) if any(members.links for members in groups.named.values()) else {}
    for name, members in groups.named.items():
        with at(name, "nodes"):
            nodes = np.flatnonzero(names.select(members.nodes))
        links: list[int] = []
        for position, item in enumerate(members.links):
            with at(name, "links", position):
                links.extend(_links_matching(item, names, links_between))
        found.append(Group(name, nodes, np.unique(np.array(links, int))))
    for attribute in groups.by:
        with at("by"):
            found.extend(_grouped_by(attribute, groups.separator, names.topology))
    return found


def _links_by_ends(topology: Topology) -> dict[frozenset[int], list[int]]:
    links = defaultdict(list)
    for link, ends in enumerate(topology.links.tolist()):
        links[frozenset(ends)].append(link)
    return links


def _links_matching(item: Any, names: Names, links_between: dict[frozenset[int], list[int]]) -> list[int]:
    if isinstance(item, dict):
        return np.flatnonzero(having(item, names.topology.link_attributes, "link")).tolist()
    ends = frozenset(map(names.one, item))
    if ends not in links_between:
        raise WrongValue(f'no link joins "{item[0]}" and "{item[1]}"; give the two ends of one link')
    return links_between[ends]


def _grouped_by(attribute: str, separator: str | None, topology: Topology) -> Iterator[Group]:
    column_of(attribute, {**topology.node_attributes, **topology.link_attributes}, "node or link")
    nodes = _holders(topology.node_attributes.get(attribute, ()), separator)
    links = _holders(topology.link_attributes.get(attribute, ()), separator)
    if not nodes and not links:
        raise WrongValue(f'"{attribute}" is empty for every node and link; fill it in, or group by another attribute')
    for value in {**nodes, **links}:
        yield Group(f"{attribute} {value}", np.array(nodes.get(value, []), int), np.array(links.get(value, []), int))


def _holders(column: Sequence[Value], separator: str | None) -> dict[str, list[int]]:
    """The nodes or links that hold each value."""
    holders = defaultdict(list)
    for number, value in enumerate(column):
        if value is not None and value == value:
            text = str(int(value) if isinstance(value, float) and value.is_integer() else value)
            for part in dict.fromkeys(map(str.strip, text.split(separator) if separator else [text])):
                if part:
                    holders[part].append(number)
    return holders
