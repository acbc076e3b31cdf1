"""YAML with every scalar kept as typed, and with the line that each value came from.

YAML's own typing would turn the names NO, 010 and 12:30 into False, 8 and 750, so values are built here from
PyYAML's events, and whoever knows what a value means converts it.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import yaml

from centerplace import limits
from centerplace.errors import InputError

_NULLS = frozenset({"", "~", "null", "Null", "NULL"})
_MERGE_KEY = "<<"
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)

_WIDE_SPACES = "\u00a0\u202f\u3000"  # no-break and full-width spaces, from web pages and input methods
_SPACES = f"[ {_WIDE_SPACES}]"
# Quoted text, which stays as it is, or a stretch of YAML's own punctuation with the spaces around it.
_QUOTED_OR_PUNCTUATION = re.compile(
    r"""(?<![^\s\[{,])(?:"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
    rf"|^(?P<indent>(?:{_SPACES}|-(?={_SPACES}))++)"
    rf"|(?P<mark>(?<!{_SPACES}){_SPACES}*+:(?:{_SPACES}++|$)|[\[{{,]{_SPACES}*+|[\]}}]{_SPACES}*+)"
)

_Lines = dict[int, Any]  # a mapping's or list's id -> the line of each of its keys or items


@dataclass(frozen=True)
class Document:
    """A YAML file's content as dicts, lists, text and None."""

    value: Any
    _first_line: int = 1
    _lines: _Lines = field(default_factory=dict, repr=False)

    def line_of(self, path: tuple[str | int, ...]) -> int:
        """Return the line of the deepest part of `path`, a series of keys and positions, that exists."""
        value, line = self.value, self._first_line
        for step in path:
            try:
                value, line = value[step], self._lines[id(value)][step]
            except (LookupError, TypeError):
                break
        return line


def load_yaml(text: str, source: str) -> Document:
    """Parse one YAML document. Only an empty value, or an unquoted `~` or `null`, is not text: it is None."""
    if any(space in text for space in _WIDE_SPACES):
        text = "\n".join(map(_with_plain_spaces, text.split("\n")))
    try:
        return _Builder(yaml.parse(text, _LOADER), source).document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, source) from None
    except (yaml.YAMLError, UnicodeError) as error:
        line = text.count("\n", 0, getattr(error, "position", 0)) + 1
        raise InputError("not valid YAML: it holds a control character; remove it", source, line) from None
    except RecursionError:
        raise InputError("nested too deeply to read", source) from None


def _with_plain_spaces(line: str) -> str:
    """Replace the no-break spaces that indent a line or stand beside a key's colon, and keep those inside values.

    YAML takes them for letters, so that `radius:` and its value would become one word.
    """
    in_value, brackets = False, 0

    def replaced(found: re.Match[str]) -> str:
        nonlocal in_value, brackets
        mark = (found["mark"] or "").strip()
        if mark in ("[", "{") and line[: found.start()].rstrip()[-1:] in ("", ":", "-", ",", "[", "{"):
            brackets += 1
        elif mark in ("]", "}") and brackets:
            brackets -= 1
        elif not (found["indent"] or (mark == ":" and not in_value) or (mark == "," and brackets)):
            return found[0]
        in_value = mark == ":"
        return re.sub(_SPACES, " ", found[0])

    return _QUOTED_OR_PUNCTUATION.sub(replaced, line)


def _syntax_error(error: yaml.MarkedYAMLError, text: str, source: str) -> InputError:
    lines = text.split("\n")
    line = min(error.problem_mark.line + 1, len(text.rstrip("\n").split("\n"))) if error.problem_mark else 1
    message = f"not valid YAML: {error.problem}"
    if error.context and error.context_mark and error.context_mark.line + 1 < line:
        message += f", {error.context} that starts on line {error.context_mark.line + 1}"
    if lines[line - 1].lstrip(" ").startswith("\t"):
        message += "; indent with spaces, not tabs"
    elif error.context_mark and re.match(r"\s*\w+:\S", lines[min(error.context_mark.line, len(lines) - 1)]):
        message += "; put a space after the colon"
    elif "alias" in (error.context or ""):
        message += "; put quotes around text that starts with *"
    return InputError(message, source, line)


class _Builder:
    def __init__(self, events: Iterator[Any], source: str) -> None:
        self.events, self.source = events, source
        self.lines: _Lines = {}
        self.containers: list[object] = []  # kept alive, so that no id in `lines` is used twice
        self.anchors: dict[str, tuple[Any, int, int]] = {}  # the value, how many values it holds, and their depth
        self.values = self.repeated = self.deepest = 0
        self.most_depth = limits.DEPTH.value

    def document(self) -> Document:
        found = Document(None)
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                first = next(self.events)
                value = self.build(first, 1)
                if value is not None and found.value is not None:
                    raise self.error("a second YAML document starts here; keep one to a file", event)
                if value is not None:
                    found = Document(value, _line(first), self.lines)
        return found

    def build(self, event: Any, depth: int) -> Any:
        if isinstance(event, yaml.AliasEvent):
            return self.alias(event, depth)
        values_before, deepest_before, self.deepest = self.values, self.deepest, depth - 1
        self.values += 1
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = None if event.implicit[0] and event.value in _NULLS else event.value
        else:
            self.descend(depth, event)
            value = self.sequence(depth) if isinstance(event, yaml.SequenceStartEvent) else self.mapping(depth)
            self.containers.append(value)
        if event.anchor:
            self.anchors[event.anchor] = value, self.values - values_before, self.deepest - depth
        self.deepest = max(self.deepest, deepest_before)
        return value

    def descend(self, depth: int, event: Any) -> None:
        self.deepest = max(self.deepest, depth)
        if depth > self.most_depth:
            limits.DEPTH.check(depth, self.source, _line(event))

    def alias(self, event: Any, depth: int) -> Any:
        if event.anchor not in self.anchors:
            message = f'no anchor "&{event.anchor}" is complete before this; if "*{event.anchor}" is text, quote it'
            raise self.error(message, event)
        value, size, height = self.anchors[event.anchor]
        self.values += size
        self.repeated += size
        limits.YAML_ALIASES.check(self.repeated, self.source, _line(event))
        self.descend(depth + height, event)
        return value

    def sequence(self, depth: int) -> list[Any]:
        items, lines = [], []
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            items.append(self.build(event, depth + 1))
            lines.append(_line(event))
        self.lines[id(items)] = lines
        return items

    def mapping(self, depth: int) -> dict[str, Any]:
        entries: dict[str, Any] = {}
        lines: dict[str, int] = {}
        merged: list[dict[str, Any]] = []
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key, value = self.key(event, depth), self.build(next(self.events), depth + 1)
            if key == _MERGE_KEY and getattr(event, "implicit", (False,))[0]:
                merged += self.merged_mappings(value, event)
            elif key in entries:
                raise self.error(f'"{key}" is given twice, first on line {lines[key]}; keep one', event)
            else:
                entries[key], lines[key] = value, _line(event)
        for other in merged:
            for key in other:
                entries.setdefault(key, other[key])
                lines.setdefault(key, self.lines[id(other)][key])
        self.lines[id(entries)] = lines
        return entries

    def key(self, event: Any, depth: int) -> str:
        key = self.build(event, depth + 1)
        if isinstance(event, yaml.ScalarEvent):
            return event.value  # a node may be called null
        if not isinstance(key, str):
            raise self.error("a key must be plain text; put quotes around text that holds { or [", event)
        return key

    def merged_mappings(self, value: Any, event: Any) -> list[dict[str, Any]]:
        mappings = value if isinstance(value, list) else [value]
        if not all(isinstance(mapping, dict) for mapping in mappings):
            raise self.error("<< merges only mappings; give it one, or a list of them", event)
        return mappings

    def error(self, message: str, event: Any) -> InputError:
        return InputError(message, self.source, _line(event))


def _line(event: Any) -> int:
    return event.start_mark.line + 1
