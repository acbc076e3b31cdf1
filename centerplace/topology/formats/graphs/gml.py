"""GML as the Topology Zoo, yEd, Gephi and igraph write it, with repeated labels, parallel links and any characters."""

import re
import sys
from collections.abc import Iterator
from typing import Any

from centerplace import limits
from centerplace.topology.content import Content
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.formats.graphs.boxes import GROUP, Boxes
from centerplace.topology.model import X, Y
from centerplace.topology.parsing.lines import shortened
from centerplace.topology.parsing.markup import label_text, typed_value, unescaped
from centerplace.topology.parsing.vocabulary import pop_label

_SKIP = r"(?:\s++|#.*+)*+"
_STRING = r'"(?:[^"\\]++|\\"(?![ \t]*+[\n\]])|\\)*+"'  # a backslash escapes a quote, except at the end of a value
_ENTRY = re.compile(rf'{_SKIP}(?:(\])|([^\s\[\]"]++){_SKIP}(\[|{_STRING}|[^\s\[\]"]++))')
_NOTHING_MORE = re.compile(rf'{_SKIP}(?:[^\s\[\]"]++\s*+(?:"[^"]*+)?)?\Z')
_DRAWING = ("graphics", "LabelGraphics")


class _Record(list[tuple[str, Any]]):
    """The entries between two brackets. A value is another record, or a word or quoted string as it was written."""

    line = 0

    def all(self, key: str) -> Iterator["_Record"]:
        return (value for name, value in self if name.lower() == key and isinstance(value, _Record))

    def text(self, key: str) -> str | None:
        return next((_text(value) for name, value in self if name.lower() == key and isinstance(value, str)), None)


def read(content: Content) -> Draft:
    graphs = list(_parse(content).all("graph"))
    if not graphs:
        raise content.error('there is no "graph [" in it')
    graph = graphs[0]
    draft = Draft(content.source, opposites=Opposites.of(graph.text("directed") == "1"), typed=True)
    if len(graphs) > 1:
        draft.notes.append(f"Read only the first of its {len(graphs):,} graphs.")
    boxes = Boxes(draft)
    for record in graph.all("node"):
        if record.text("isgroup") == "1":
            boxes.add(record.text("id") or "", record.text("label"))
    for record in graph.all("node"):
        if record.text("isgroup") != "1":
            _add_node(record, boxes, content)
    for record in graph.all("edge"):
        one, other = record.text("source"), record.text("target")
        if one is None or other is None:
            raise content.error("this edge needs a source and a target", record.line)
        boxes.add_link(one, other, _values(record, "source", "target", "key"), record.line)
    boxes.add_notes()
    draft.refuse_undeclared()
    return draft


def _add_node(record: _Record, boxes: Boxes, content: Content) -> None:
    values = _values(record, "id", "gid")
    values |= {key: _text(value) for key, value in record if key.lower() in ("label", "name") and key in values}
    label = pop_label(values) or next((part.text("text") for part in record.all("labelgraphics")), None)
    node = record.text("id") or label
    if node is None:
        raise content.error("this node has no id; add one", record.line)
    drawn = {axis: part.text(axis) for part in record.all("graphics") for axis in (X, Y)}
    values = drawn | {GROUP: boxes.names.get(record.text("gid") or "")} | values
    boxes.draft.declare_node(
        node, values, label and label_text(label) if "<html>" in str(label) else label, record.line
    )


def _values(record: _Record, *left_out: str) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for key, value in record:
        if key.lower() in left_out or key in _DRAWING:
            continue
        if isinstance(value, _Record):
            values |= {f"{key}.{inner}": item for inner, item in _values(value).items()}
            continue
        item = _text(value) if value.startswith('"') else typed_value(value, "int")
        if key == "pos" and key in values:  # networkx writes a list as a repeated key
            values[X], values[Y] = values.pop(key), item
        else:
            values[key] = f"{values[key]}, {item}" if key in values else item
    return values


def _text(value: object) -> str:
    text = str(value)
    return unescaped(text[1:-1].replace('\\"', '"')) if text.startswith('"') else text


def _parse(content: Content) -> _Record:
    text, opened = content.text, [_Record()]
    position, counted_to, line, most_depth = 0, 0, 1, limits.DEPTH.value
    while entry := _ENTRY.match(text, position):
        closing, key, value = entry.groups()
        if closing and len(opened) == 1:
            break
        position = entry.end()
        if closing:
            opened.pop()
        elif value == "[":
            line, counted_to = line + text.count("\n", counted_to, position), position
            if len(opened) > most_depth:
                limits.DEPTH.check(len(opened), content.source, line)
            opened[-1].append((key, record := _Record()))
            record.line = line
            opened.append(record)
        else:
            opened[-1].append((sys.intern(key), value))
    if not _NOTHING_MORE.match(text, position):
        rest = text[position:].lstrip()
        message = f"not valid GML at {shortened(rest)}; check the quotes and brackets"
        raise content.error(message, content.line_at(len(text) - len(rest)))
    if len(opened) > 1:
        raise content.cut_off(f"the bracket opened on line {opened[-1].line} is not closed")
    return opened[0]
