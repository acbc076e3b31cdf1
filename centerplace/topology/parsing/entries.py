"""The forms that a single node or link takes in JSON and YAML."""

from collections.abc import Iterator, Mapping
from typing import Any

from centerplace.topology.parsing.plain import WRAPPERS
from centerplace.topology.parsing.vocabulary import END_PAIRS, squeezed


def sorted_elements(document: Any) -> Any:
    """Split Cytoscape's single list of elements into nodes and links. Return any other document as it is."""
    elements = document.get("elements") if isinstance(document, Mapping) else document
    if not isinstance(elements, list) or not all(isinstance(each, Mapping) and "data" in each for each in elements):
        return document
    links = [each for each in elements if end_keys(unwrapped(each))]
    return {"nodes": [each for each in elements if not end_keys(unwrapped(each))], "links": links}


def scalars(value: Any) -> Iterator[str]:
    """Yield every value inside nested lists and mappings, as text."""
    if isinstance(value, Mapping | list):
        for inner in value.values() if isinstance(value, Mapping) else value:
            yield from scalars(inner)
    else:
        yield str(value)


def key_among(values: Mapping[Any, Any], wanted: tuple[str, ...]) -> str | None:
    """Return the first of the `wanted` keys that `values` has, in the case in which it is written there."""
    keys = {key.lower(): key for key in values if isinstance(key, str)}
    return next((key if key in values else keys[key] for key in wanted if key in keys), None)


def end_keys(values: Mapping[Any, Any]) -> tuple[str, str] | None:
    """Return the two keys that name a link's ends, such as `from` and `to`, if there are such keys."""
    if "source" in values and "target" in values:
        return "source", "target"
    keys = {squeezed(str(key)): key for key in values}
    return next(((keys[one], keys[other]) for one, other in END_PAIRS if one in keys and other in keys), None)


def unwrapped(entry: Mapping[Any, Any]) -> dict[Any, Any]:
    """Return an entry with the values under keys such as `data` moved to its top level."""
    values = dict(entry)
    for key in WRAPPERS:
        if isinstance(values.get(key), Mapping):
            values = {**values.pop(key), **values}
    return values


def neighbours(entry: Any) -> Iterator[tuple[Any, Mapping[Any, Any]]]:
    """Yield each neighbour in one node's adjacency list, with the attributes of the link to it."""
    if isinstance(entry, Mapping):
        for other, values in entry.items():
            yield other, values if isinstance(values, Mapping) else {"weight": values}
    elif entry is not None:
        for other in entry if isinstance(entry, list | tuple) else [entry]:
            values = other if isinstance(other, Mapping) else {}
            yield other, {key: value for key, value in values.items() if key not in ("id", "key")}
