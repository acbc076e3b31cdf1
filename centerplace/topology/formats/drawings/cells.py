"""The pages of a draw.io file, and the shapes, texts and connectors on each."""

import base64
import html
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from urllib.parse import unquote_to_bytes

from centerplace import limits
from centerplace.topology.content import Content
from centerplace.topology.parsing.numerals import parse_number
from centerplace.topology.parsing.xml_tree import Element, parse_xml

Point = tuple[float, float]

_OWN_ATTRIBUTES = ("id", "label", "placeholders", "link", "tooltip")  # of an <object>; the others are the user's data
_BREAK = re.compile(r"</?(?:br|div|p|li|tr|td|h\d)\b[^<>]*>", re.IGNORECASE)


@dataclass(eq=False)
class Cell:
    """Anything on a page: a layer, a shape, a text or a connector."""

    id: str
    label: str
    style: dict[str, str]  # a bare word, such as `ellipse`, has the value ""
    data: dict[str, str]
    element: Element
    parent: "Cell | None" = None
    children: list["Cell"] = field(default_factory=list)

    def flag(self, name: str) -> bool:
        return self.element.attributes.get(name) in ("1", "true")

    @property
    def is_text(self) -> bool:
        return "text" in self.style or "edgeLabel" in self.style or bool(self.parent and self.parent.flag("edge"))

    @property
    def is_port(self) -> bool:
        """Whether it is fixed to the outline of its parent."""
        geometry = self.element.first("mxGeometry")
        return "port" in self.style or bool(geometry and geometry.attributes.get("relative") == "1")

    @property
    def is_hidden(self) -> bool:
        return any(cell.element.attributes.get("visible") == "0" for cell in (self, *self.ancestors()))

    def ancestors(self) -> Iterator["Cell"]:
        cell = self.parent
        while cell:
            yield cell
            cell = cell.parent

    def geometry(self, name: str) -> float:
        return _number(self.element.first("mxGeometry"), name)

    def on_page(self, x: float, y: float) -> Point:
        """Return where a point is on the page. A cell's coordinates count from the corner of its parent."""
        around = [cell for cell in self.ancestors() if cell.flag("vertex")]
        return x + sum(cell.geometry("x") for cell in around), y + sum(cell.geometry("y") for cell in around)

    def bounds(self) -> tuple[float, float, float, float]:
        """Return its left, top, right and bottom on the page."""
        left, top = self.on_page(self.geometry("x"), self.geometry("y"))
        return left, top, left + self.geometry("width"), top + self.geometry("height")

    def loose_end(self, end: str) -> Point | None:
        """Return where a connector's "source" or "target" is drawn, which counts if it is attached to nothing."""
        for point in self.element.all("mxGeometry", "mxPoint"):
            if point.attributes.get("as") == f"{end}Point":
                return self.on_page(_number(point, "x"), _number(point, "y"))
        return None


def pages(content: Content) -> Iterator[tuple[str, dict[str, Cell]]]:
    """Yield the name of each page, and its cells by id."""
    root = parse_xml(content, "mxfile", "mxGraphModel", "svg")
    if root.tag == "svg":  # a picture that carries its diagram
        root = parse_xml(_inner(content, root.required("content", content).encode()), "mxfile")
    if root.tag == "mxGraphModel":
        yield "", _cells(root, content)
    expanded = 0
    for number, page in enumerate(root.all("diagram"), 1):
        model = page.first("mxGraphModel")
        if model is None and page.text.strip():
            data = _inflated(page, content, expanded)
            expanded += len(data)
            model = parse_xml(_inner(content, data), "mxGraphModel")
        yield page.attributes.get("name", f"page {number}"), _cells(model, content) if model else {}


def _inner(content: Content, data: bytes) -> Content:
    return Content(data, content.source, replace(content.options, encoding="utf-8"))


def _inflated(page: Element, content: Content, already: int) -> bytes:
    """Return the XML of a compressed page, which is URL-encoded, deflated and then written in base 64."""
    inflater, parts = zlib.decompressobj(-zlib.MAX_WBITS), []
    try:
        rest = base64.b64decode(page.text)
        while not inflater.eof and (part := inflater.decompress(rest, 1 << 22)):
            limits.BYTES.check(already := already + len(part), content.source, page.line)
            parts.append(part)
            rest = inflater.unconsumed_tail
    except (ValueError, zlib.error):
        parts = []
    if not (parts and inflater.eof):
        raise content.error("this page's compressed data is damaged; save the diagram again in draw.io", page.line)
    return unquote_to_bytes(b"".join(parts))


def _cells(model: Element, content: Content) -> dict[str, Cell]:
    cells: dict[str, Cell] = {}
    for outer in (child for root in model.all("root") for child in root.children):
        if element := outer if outer.tag == "mxCell" else outer.first("mxCell"):
            style = dict(part.partition("=")[::2] for part in element.attributes.get("style", "").split(";") if part)
            given = {} if outer is element else outer.attributes
            label = given.get("label") or element.attributes.get("value", "")
            key = outer.attributes.get("id") or f"#{len(cells)}"
            if key in cells:
                raise content.error(f'two cells have the id "{key}"; give each its own', outer.line)
            data = {name: value for name, value in given.items() if name not in _OWN_ATTRIBUTES}
            cells[key] = Cell(key, _plain_text(label, style, given), style, data, element)
    most_depth = limits.DEPTH.value
    for cell in cells.values():
        if parent := cells.get(cell.element.attributes.get("parent", "")):
            cell.parent = parent
            parent.children.append(cell)
    for cell in cells.values():
        for depth, _ in enumerate(cell.ancestors(), 1):
            if depth > most_depth:  # also stops a cell that is its own ancestor
                limits.DEPTH.check(depth, content.source, cell.element.line)
    return cells


def _plain_text(label: str, style: dict[str, str], data: dict[str, str]) -> str:
    """Return what the drawing shows for a label, which may be HTML and may name the cell's data as `%name%`."""
    if data.get("placeholders") == "1":
        label = re.sub(r"%([^%\s]+)%", lambda found: data.get(found[1], found[0])[:200], label)
    if style.get("html") == "1" or style.get("whiteSpace") == "wrap":
        label = html.unescape(re.sub(r"</?[a-zA-Z][^<>]*>", "", _BREAK.sub(" ", label)))
    return " ".join(label.split())


def _number(element: Element | None, name: str) -> float:
    return float(parse_number(element.attributes.get(name, "")) or 0) if element else 0
