"""XML as a light tree with line numbers and no namespaces, which real files omit or misspell."""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from centerplace import limits
from centerplace.topology.content import Content

_REFERENCE = re.compile(r"&([^\s&;#]+);")
_CUT_OFF = (
    expat.errors.XML_ERROR_NO_ELEMENTS,
    expat.errors.XML_ERROR_UNCLOSED_TOKEN,
    expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
)


@dataclass(slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    line: int
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    def all(self, tag: str, *deeper: str) -> Iterator["Element"]:
        """Yield the children with this tag, or their children along a path of further tags."""
        for child in self.children:
            if child.tag == tag:
                yield from child.all(*deeper) if deeper else [child]

    def first(self, *path: str) -> "Element | None":
        return next(self.all(*path), None)

    def text_of(self, *path: str) -> str | None:
        found = self.first(*path)
        return found.text.strip() if found else None

    def descendants(self) -> Iterator["Element"]:
        for child in self.children:
            yield child
            yield from child.descendants()

    def required(self, attribute: str, content: Content) -> str:
        if not self.attributes.get(attribute):
            raise content.error(f'this <{self.tag}> has no "{attribute}"; add one', self.line)
        return self.attributes[attribute]


def parse_xml(content: Content, *root_tags: str) -> Element:
    """Return the root element, which must have one of these tags. Nothing outside the file is ever opened."""
    root = _Builder(content).build()
    if root.tag not in root_tags:
        message = f"this XML starts with <{root.tag}>, where <{root_tags[0]}> was expected; check the file's format"
        raise content.error(message, root.line)
    return root


class _Builder:
    def __init__(self, content: Content) -> None:
        self.content = content
        self.text = content.text.lstrip()  # XML allows nothing before its declaration, but editors add it
        self.lines_skipped = content.line_at(len(content.text) - len(self.text)) - 1
        self.open: list[tuple[Element, list[str]]] = [(Element("", {}, 0), [])]
        self.entities: dict[str, str] = {}
        self.most_depth = limits.DEPTH.value
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = self.parser.specified_attributes = True
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = lambda text: self.open[-1][1].append(text)
        self.parser.EntityDeclHandler = self.declare_entity
        self.parser.EndDoctypeDeclHandler = self.check_entities

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self.lines_skipped

    def build(self) -> Element:
        try:
            self.parser.Parse(self.text, True)
        except expat.ExpatError as error:
            problem = expat.ErrorString(error.code)
            if problem in _CUT_OFF:
                raise self.content.cut_off("the XML ends before it is complete") from None
            hint = "; write & as &amp; and < as &lt;" if problem == expat.errors.XML_ERROR_INVALID_TOKEN else ""
            raise self.content.error(f"not valid XML: {problem}{hint}", error.lineno + self.lines_skipped) from None
        return self.open[0][0].children[0]

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self.open) > self.most_depth:
            limits.DEPTH.check(len(self.open), self.content.source, self.line)
        element = Element(sys.intern(tag.rpartition(":")[2]), attributes, self.line)
        self.open[-1][0].children.append(element)
        self.open.append((element, []))

    def end(self, tag: str) -> None:
        element, texts = self.open.pop()
        text = "".join(texts)
        element.text = text.strip() if element.children else text

    def declare_entity(self, name: str, is_parameter: bool, value: str | None, *origin: str | None) -> None:
        if value is None:
            raise self.content.error(f'the entity "{name}" names another file; put its text here instead', self.line)
        self.entities[name] = value

    def check_entities(self) -> None:
        """Refuse entities whose expansion would pass the size limit, before the parser expands any."""
        sizes: dict[str, int] = {}

        def expanded(text: str, depth: int) -> int:
            limits.DEPTH.check(depth, self.content.source, self.line)
            uses = Counter(name for name in _REFERENCE.findall(text) if name in self.entities)
            for name in uses.keys() - sizes.keys():
                sizes[name] = len(self.entities[name]) + expanded(self.entities[name], depth + 1)
            size = sum(sizes[name] * count for name, count in uses.items())
            limits.XML_ENTITIES.check(size, self.content.source, self.line)
            return size

        if self.entities:
            expanded(self.text, 0)
