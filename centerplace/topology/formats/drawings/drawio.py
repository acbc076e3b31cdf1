"""draw.io diagrams. Shapes are nodes and connectors are links; titles, notes and frames are neither."""

import re
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from centerplace.topology.content import Content
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.formats.drawings.cells import Cell, pages
from centerplace.topology.formats.graphs.boxes import GROUP
from centerplace.topology.model import LATENCY_MS, LENGTH_KM, X, Y

_TOUCHING = 10  # pixels, one step of the grid, between a shape and the end of a connector that is not attached to it
_CAPTION_GAP = 20  # pixels between an icon and the text that names it
_NEAR_END = 1 / 3  # a connector's labels lie from -1 to 1, and one beyond this is a port's name
_AMOUNTS = {
    LENGTH_KM: re.compile(r"(?<![\w.,/-])(?<!\d )\d[\d.,]*+ ?(?:km|mi|miles|m|ft)(?![\w/])"),
    LATENCY_MS: re.compile(r"(?<![\w.,/-])(?<!\d )\d[\d.,]*+ ?(?:ms|us|µs)(?![\w/])"),
}


def read(content: Content) -> Draft:
    drawn = [(name, cells) for name, cells in pages(content) if any(cell.flag("edge") for cell in cells.values())]
    if not drawn:
        raise content.error("there are no connectors in this diagram; join its shapes with lines")
    draft = Draft(content.source, opposites=Opposites.UNCLEAR)
    unread = [name for name, _ in drawn[1:]]
    draft.note_of("Read only the first page that has connectors; to read one of {}, move it first", "other", unread)
    _Page(drawn[0][1], draft).read()
    if not draft.link_rows:
        raise content.error("no connector in this diagram joins two shapes; drag the ends of each onto its shapes")
    return draft


class _Page:
    def __init__(self, cells: dict[str, Cell], draft: Draft) -> None:
        self.cells, self.draft = cells, draft
        shown = [cell for cell in cells.values() if not cell.is_hidden]
        self.connectors = [cell for cell in shown if cell.flag("edge")]
        vertices = [cell for cell in shown if cell.flag("vertex") and not _is_on_connector(cell)]
        self.texts = [cell for cell in vertices if cell.is_text and cell.label]
        shapes = [cell for cell in vertices if not cell.is_text and not cell.is_port]
        bounds = _bounds(shapes)
        self.shapes = [cell for cell, box in zip(shapes, bounds, strict=True) if not _encloses_any(box, bounds)]
        self.shape_bounds, self.text_bounds = _bounds(self.shapes), _bounds(self.texts)
        self.unattached: list[str] = []  # the shapes that a connector only touches

    def read(self) -> None:
        ends = {line: (self.end(line, "source"), self.end(line, "target")) for line in self.connectors}
        linked = dict.fromkeys(end for pair in ends.values() for end in pair if end)
        frames = {frame for cell in linked for frame in cell.ancestors()}
        nodes = dict.fromkeys(cell for cell in linked if cell not in frames)
        kinds = {_kind(cell) for cell in nodes}
        loose = [cell for cell in self.shapes if cell.label and nodes.keys().isdisjoint((cell, *cell.ancestors()))]
        nodes |= dict.fromkeys(cell for cell in loose if _kind(cell) in kinds or _kind(cell).startswith("mxgraph."))
        for cell in self.cells.values():
            if cell in nodes:
                self.add_node(cell)
        dropped = []
        for connector, (one, other) in ends.items():
            if one and other and one in nodes and other in nodes:
                self.draft.add_link(one.id, other.id, _link_values(connector))
            else:
                dropped.append(" - ".join((end.label or end.id) if end else "nothing" for end in (one, other)))
        hidden = [cell.label or cell.id for cell in self.cells.values() if cell.flag("edge") and cell.is_hidden]
        self.draft.note_of("Left out {} without a node at each end", "connector", dropped)
        self.draft.note_of("Left out {}", "hidden connector", hidden)
        self.draft.note_of("Took {} as attached to the shape under it", "loose end", self.unattached)
        self.draft.note_of("Left out {} without a connector", "shape", [c.label for c in loose if c not in nodes])

    def end(self, connector: Cell, side: str) -> Cell | None:
        """Return the shape at the "source" or "target" of a connector, if there is one."""
        cell = self.cells.get(connector.element.attributes.get(side, ""))
        if cell is None and (point := connector.loose_end(side)):
            cell = _nearest(self.shapes, self.shape_bounds, (*point, *point), _TOUCHING)
            self.unattached += [cell.label or cell.id] if cell else []
        if cell is None or not cell.flag("vertex") or cell.is_hidden or _is_on_connector(cell):
            return None
        while cell.parent and cell.parent.flag("vertex") and (cell.is_port or _is_one_symbol(cell.parent)):
            cell = cell.parent
        return cell

    def add_node(self, cell: Cell) -> None:
        left, top, right, bottom = box = cell.bounds()
        label = cell.label or next((child.label for child in cell.children if child.label), "")
        if not label and (caption := _nearest(self.texts, self.text_bounds, box, _CAPTION_GAP)):
            label = caption.label
        group = next((frame.label for frame in cell.ancestors() if frame.flag("vertex") and frame.label), None)
        values = {X: (left + right) / 2, Y: (top + bottom) / 2, GROUP: group}
        self.draft.add_node(cell.id, values | cell.data, label)


def _is_on_connector(cell: Cell) -> bool:
    return bool(cell.parent and cell.parent.flag("edge"))


def _is_one_symbol(cell: Cell) -> bool:
    """Return whether a cell is a group of one shape and its captions."""
    return "group" in cell.style and sum(child.flag("vertex") and not child.is_text for child in cell.children) == 1


def _kind(cell: Cell) -> str:
    """Return which shape a cell is drawn as, such as `ellipse` or `mxgraph.cisco.routers.router`; "" is a rectangle."""
    return cell.style.get("shape") or next((word for word, value in cell.style.items() if not value), "")


def _bounds(cells: list[Cell]) -> NDArray[np.float64]:
    return np.array([cell.bounds() for cell in cells], float).reshape(-1, 4)


def _encloses_any(box: NDArray[np.float64], boxes: NDArray[np.float64]) -> bool:
    inside = (boxes[:, 0] >= box[0]) & (boxes[:, 1] >= box[1]) & (boxes[:, 2] <= box[2]) & (boxes[:, 3] <= box[3])
    return bool((boxes[inside] != box).any())


def _nearest(cells: list[Cell], boxes: NDArray[np.float64], box: Iterable[float], most_gap: float) -> Cell | None:
    """Return the cell nearest to a box, if it is within `most_gap` pixels."""
    left, top, right, bottom = box
    gaps = np.maximum(boxes[:, :2] - (right, bottom), (left, top) - boxes[:, 2:]).max(axis=1)
    return cells[gaps.argmin()] if len(cells) and gaps.min() <= most_gap else None


def _link_values(connector: Cell) -> dict[str, str]:
    """Return a connector's data, its ports and its label, with any length or latency that the label gives."""
    values, labels = {}, [connector.label]
    for child in connector.children:
        if abs(along := child.geometry("x")) > _NEAR_END and not any(a.search(child.label) for a in _AMOUNTS.values()):
            values["source_port" if along < 0 else "target_port"] = child.label
        else:
            labels.append(child.label)
    values["label"] = " ".join(filter(None, labels))
    for name, pattern in _AMOUNTS.items():
        if len(amounts := pattern.findall(values["label"])) == 1:
            values[name] = amounts[0]
    return values | connector.data
