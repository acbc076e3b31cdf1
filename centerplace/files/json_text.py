"""Writes a report as JSON."""

import json
from contextlib import suppress
from typing import Any

from centerplace.files.controls import spell_controls


def indented_json(report: Any) -> bytes:
    """Return JSON in ASCII, which every pipe carries unchanged.

    The standard library indents in plain Python, which takes seconds on a large network's report.
    """
    from pydantic_core import PydanticSerializationError, to_json

    with suppress(PydanticSerializationError):  # such as for a file name that is not UTF-8
        text = to_json(report, indent=2, ensure_ascii=True, inf_nan_mode="constants")
        if b"NaN" not in text and b"Infinity" not in text:  # the standard library refuses these, unless in a name
            return spell_controls(text, rb"\u%04x")
    return json.dumps(report, indent=2, allow_nan=False).encode()
