"""Nested Python values as flat attributes of text, numbers and booleans."""

import math
import numbers
from collections.abc import Mapping, Sequence
from typing import Any

from centerplace.topology.model import Value, X, Y

WRAPPERS = ("data", "attributes", "properties", "metadata")  # of Cytoscape, graphology, NetJSON and JSON Graph
_MOST_LEVELS = 4


class Numeral(str):
    """A decimal number kept as its text, because it may be a node's name: 1.10 and 1.1 are different names."""


def flatten(values: Mapping[Any, Any], prefix: str = "", level: int = 1) -> dict[str, Value]:
    """Return attributes as plain values: `{"a": {"b": 1}}` gives `a.b`, and a `pos` gives `x` and `y`."""
    flat: dict[str, Value] = {}
    for key, value in values.items():
        if isinstance(value, Mapping):
            if level < _MOST_LEVELS:
                inner = prefix if key in (*WRAPPERS, "position") else f"{prefix}{key}."
                flat = flatten(value, inner, level + 1) | flat
        elif isinstance(value, str) or not hasattr(value, "__len__") or getattr(value, "ndim", 1) == 0:
            flat[f"{prefix}{key}"] = _plain(value)
        elif key in ("pos", "position") and len(value) == 2:
            flat.update(zip((X, Y), map(_plain, value), strict=True))
        else:
            flat[f"{prefix}{key}"] = ", ".join(str(item) for item in value if isinstance(item, str | numbers.Real))
    return flat


def shared_values(parts: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """Return the attributes on which all parts of a link agree."""
    return {key: value for key, value in parts[0].items() if all(part.get(key) == value for part in parts)}


def _plain(value: Any) -> Value:
    if isinstance(value, Numeral):
        value = float(value)
    elif hasattr(value, "item"):  # a numpy scalar
        value = value.item()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, int) else str(value)
