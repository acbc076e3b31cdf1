"""JSON and YAML files as nested values, parsed once for both the detection of their format and their reader."""

import json
import re
from collections import Counter
from typing import TYPE_CHECKING, Any

import numpy as np

from centerplace import limits
from centerplace.topology.content import Content
from centerplace.topology.parsing.plain import Numeral

if TYPE_CHECKING:
    from centerplace.files.yaml_text import Document

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?')


def json_of(content: Content) -> Any:
    """Return a JSON file's value. A number with a decimal point is a `Numeral`, as it may be a name."""
    if "json" not in content.parsed:
        content.parsed["json"] = _parse(content)
    return content.parsed["json"]


def yaml_of(content: Content) -> "Document":
    """Return a YAML file's document, in which every scalar is text."""
    from centerplace.files.yaml_text import load_yaml  # PyYAML is slow to import

    if "yaml" not in content.parsed:
        content.parsed["yaml"] = load_yaml(content.text, content.source)
    return content.parsed["yaml"]


def mapping(value: Any, *path: str) -> dict[str, Any]:
    """Return the mapping that a path of keys leads to, or an empty one if there is none."""
    for key in path:
        value = value.get(key) if isinstance(value, dict) else None
    return value if isinstance(value, dict) else {}


def records(value: Any, what: str, content: Content) -> list[dict[str, Any]]:
    """Return a list of mappings, which may be missing, or refuse the file. `what` names the list in the error."""
    if value is not None and not (isinstance(value, list) and all(isinstance(item, dict) for item in value)):
        raise content.error(f'"{what}" must be a list of objects; export the file again')
    return value or []


def first_record(value: Any) -> dict[str, Any]:
    """Return the mapping that a list starts with, or an empty one."""
    return mapping(value[0]) if isinstance(value, list) and value else {}


def text_at(record: dict[str, Any], *keys: str) -> str:
    """Return the first of these keys' values that is text or a number, as trimmed text, or "" if none is."""
    texts = (str(value).strip() for key in keys if isinstance(value := record.get(key), str | int))
    return next(filter(None, texts), "")


def _parse(content: Content) -> Any:
    _check_depth(content)

    def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(mapping := dict(pairs)) < len(pairs):
            key = Counter(key for key, _ in pairs).most_common(1)[0][0]
            raise content.error(f'"{key}" is given twice in one object; keep one')
        return mapping

    try:
        return json.loads(content.text, parse_float=Numeral, object_pairs_hook=unique_keys, strict=False)
    except json.JSONDecodeError as error:
        if error.pos >= len(content.text.rstrip()) or error.msg.startswith("Unterminated"):
            raise content.cut_off("the JSON ends before it is complete") from None
        raise content.error(f"not valid JSON: {error.msg} at column {error.colno}", error.lineno) from None
    except (ValueError, RecursionError):
        raise content.error("the JSON holds a number too long, or nesting too deep, to read") from None


def _check_depth(content: Content) -> None:
    outside_strings = np.frombuffer(_STRING.sub("", content.text).encode(errors="replace"), np.uint8)
    brackets = outside_strings[np.isin(outside_strings, list(b"[]{}"))]
    depths = np.cumsum(np.where(np.isin(brackets, list(b"[{")), 1, -1))
    limits.DEPTH.check(depths.max(initial=0), content.source)
