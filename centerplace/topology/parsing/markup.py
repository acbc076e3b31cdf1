"""Plain values from the text of graph files: typed attributes, character entities and HTML labels."""

import html
import re

from centerplace.topology.model import Value
from centerplace.topology.parsing.numerals import parse_number

_TRUTHS = {"true": True, "1": True, "false": False, "0": False}


def typed_value(text: str, kind: str) -> Value:
    """Return `text` as the type that GraphML or GEXF declares for it, or as it is if it is not of that type."""
    if kind == "boolean":
        return _TRUTHS.get(text.strip().lower(), text)
    if kind not in ("int", "integer", "long", "short", "byte", "float", "double"):
        return text
    if text.strip().lower().lstrip("+-") in ("nan", "inf", "infinity"):
        return None
    number = None if "," in text else parse_number(text)
    return text if number is None else float(number) if kind in ("float", "double") else number


def unescaped(text: str) -> str:
    """Replace `&ouml;` and `&#246;`, but not the bare ampersand of `R&D` or `sales&marketing`."""
    return re.sub(r"&#?\w{1,32};", lambda entity: html.unescape(entity[0]), text) if "&" in text else text


def label_text(label: str) -> str:
    """Return what a drawing shows for a label, which yEd lets people write in HTML."""
    if label.lstrip()[:6].lower() == "<html>":
        label = unescaped(re.sub(r"<[^<>]*>", " ", label))
    return " ".join(label.split())
