"""A network as a reader found it, before the rules that all formats share are applied."""

import itertools
from array import array
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from enum import Enum, auto
from typing import Any

import numpy as np
from numpy.typing import NDArray

from centerplace import limits
from centerplace.errors import InputError, counted, did_you_mean, listed
from centerplace.topology.model import Kind
from centerplace.topology.parsing.decimals import NumberStyle
from centerplace.topology.parsing.lines import shortened


class Opposites(Enum):
    """What a link from a to b and another from b to a are."""

    PARALLEL = auto()  # two links: the file is undirected
    DIRECTIONS = auto()  # one link: the file is directed
    SAME = auto()  # one link, seen from each of its ends
    UNCLEAR = auto()  # one link if every link is listed both ways, else two

    @classmethod
    def of(cls, directed: object) -> "Opposites":
        return cls.DIRECTIONS if directed else cls.PARALLEL


class Columns:
    """Attribute values by name and row. A column ends at its last value, and is filled up with None when read."""

    def __init__(self, source: str) -> None:
        self._source = source
        self._columns: dict[str, list[Any]] = {}

    def set(self, row: int, values: Mapping[str, Any]) -> None:
        for name, value in values.items():
            if value is not None and value != "":
                column = self._column(name, row)
                column[row : row + 1] = [value]

    def extend(self, name: str, first_row: int, values: Iterable[Any]) -> None:
        self._column(name, first_row).extend(values)

    def __contains__(self, name: str) -> bool:
        return name in self._columns

    def values(self) -> list[list[Any]]:
        """Return the columns as they stand, which may end before the last row."""
        return list(self._columns.values())

    def rename(self, old: str, new: str) -> None:
        self._columns = {new if name == old else name: column for name, column in self._columns.items()}

    def merge_rows(self, new_rows: Sequence[int]) -> None:
        """Move each row's values to its new row. Where several rows become one, the first value is kept."""
        for name, column in self._columns.items():
            merged = self._columns[name] = [None] * (max(new_rows) + 1)
            for row, value in zip(new_rows, column, strict=False):
                if merged[row] is None or merged[row] == "":
                    merged[row] = value

    def filled(self, rows: int) -> dict[str, list[Any]]:
        return {name: self._column(name, rows) for name in self._columns}

    def _column(self, name: str, least_rows: int) -> list[Any]:
        column = self._columns.setdefault(name, [])
        if (missing := least_rows - len(column)) > 0:
            if missing > 1000 or len(self._columns) > 1000:  # a new attribute on every row would square the size
                limits.ENTRIES.check(least_rows * len(self._columns), self._source)
            column += [None] * missing
        return column


class Draft:
    """Nodes, known by the ids that the file gives them, and links between those ids.

    A reader of points sets `kind` to "points", adds no links, and gives every node `lat` and `lon`, or `x` and `y`.
    """

    def __init__(self, source: str, *, opposites: Opposites = Opposites.PARALLEL, typed: bool = False) -> None:
        self.source = source
        self.kind: Kind = "network"
        self.opposites = opposites
        self.typed = typed  # whether the format tells numbers from text itself
        self.format: str | None = None  # what the file turned out to be, if that says more than the reader's name
        self.is_list = False  # whether it is a table or an edge list, whose rows could be measured pairs
        self.link_style: NumberStyle | None = None  # of the table that the links' attributes came from
        self.node_style: NumberStyle | None = None  # and the nodes'
        self.clients: NDArray[np.int32] | None = None  # node numbers, if the source names the clients
        self.candidates: NDArray[np.int32] | None = None
        self.cells: dict[str, NDArray[np.float64]] = {}  # a matrix's distances, one a link; `pairs` gets the first
        self.numbers: dict[Hashable, int] = defaultdict(itertools.count().__next__)  # asking for a node adds it
        self.bulk_ids: Sequence[Hashable] = ()  # instead of `numbers`, from a reader that numbers the nodes itself
        self.labels: dict[int, str] = {}
        self.aliases: dict[str, Hashable] = {}  # another name for a node -> its id
        self.node_attributes, self.link_attributes = Columns(source), Columns(source)
        self.notes: list[str] = []
        self._ends = array("i")
        self.declared: set[Hashable] = set()  # the nodes that have an entry in a list of nodes
        self._first_use: dict[Hashable, int | None] = {}  # the line of the first link to a node not yet declared

    @property
    def ids(self) -> Sequence[Hashable]:
        return self.bulk_ids or list(self.numbers)

    @property
    def links(self) -> NDArray[np.int32]:
        return np.frombuffer(self._ends, np.int32).reshape(-1, 2)

    @property
    def link_rows(self) -> int:
        return len(self._ends) // 2

    def add_node(self, node: Hashable, values: Mapping[str, Any] | None = None, label: object = None) -> None:
        """Add a node, or add attributes and a label to one that is there."""
        number = self.numbers[node]
        if label is not None and (text := " ".join(str(label).splitlines()).strip()):
            self.labels[number] = text
        if values:
            self.node_attributes.set(number, values)

    def declare_node(
        self, node: Hashable, values: Mapping[str, Any] | None = None, label: object = None, line: int | None = None
    ) -> None:
        """Add a node from a list of nodes, and refuse an id that the list has had already."""
        if node in self.declared:
            raise InputError(f'two nodes have the id "{node}"; give each its own', self.source, line)
        self.declared.add(node)
        self.add_node(node, values, label)

    def add_link(
        self, one: Hashable, other: Hashable, values: Mapping[str, Any] | None = None, line: int | None = None
    ) -> None:
        """Add a link, and any of its ends that is new. `line` is for errors about such an end."""
        if values:
            self.link_attributes.set(self.link_rows, values)
        for end in (one, other):
            if end not in self.numbers:
                self._first_use[end] = line
            self._ends.append(self.numbers[end])

    def add_links(self, ones: Sequence[Hashable], others: Sequence[Hashable]) -> None:
        """Add many links at once, several times faster than one by one."""
        ends: list[Hashable] = [None] * (2 * len(ones))
        ends[::2], ends[1::2] = ones, others
        self.add_numbered_links(np.fromiter(map(self.numbers.__getitem__, ends), np.int32, len(ends)))

    def add_numbered_links(self, ends: NDArray[np.integer]) -> None:
        """Add links between nodes given by their places, from 0."""
        limits.LINKS.check(self.link_rows + ends.size // 2, self.source)
        limits.NODES.check(len(self.bulk_ids or self.numbers), self.source)
        self._ends.frombytes(ends.astype(np.int32, copy=False).tobytes())

    def ids_by_label(self) -> dict[str, Hashable]:
        """Return the id for each label that only one node has."""
        ids, uses = self.ids, Counter(self.labels.values())
        return {label: ids[number] for number, label in self.labels.items() if uses[label] == 1}

    def index_bulk_ids(self) -> None:
        """Move the nodes from `bulk_ids` to `numbers`, so that they can be looked up by id."""
        nodes, self.bulk_ids = self.bulk_ids, ()
        for node in nodes:
            self.add_node(node)

    def merge_nodes(self, kept_for: Mapping[str, str]) -> None:
        """Replace each key's node by the node that is its value, which gains its links, attributes and name."""
        self.index_bulk_ids()
        ids = self.ids
        self.numbers = defaultdict(itertools.count().__next__)
        renumbered = [self.numbers[kept_for.get(node, node) if isinstance(node, str) else node] for node in ids]
        new = np.array(renumbered, np.int32)
        self.links[:] = new[self.links]
        self.clients, self.candidates = (None if old is None else new[old] for old in (self.clients, self.candidates))
        self.labels = {renumbered[number]: label for number, label in self.labels.items()}
        self.node_attributes.merge_rows(renumbered)
        self.aliases = {alias: kept_for.get(str(node), node) for alias, node in self.aliases.items()} | dict(kept_for)

    def refuse_undeclared(self) -> None:
        """Refuse a link to a node that the list of nodes lacks."""
        for node in self._undeclared():
            hint = did_you_mean(str(node), map(str, self.declared)) or "; add the node, or remove the link"
            message = f"a link ends at {shortened(str(node))}, which is no node{hint}"
            raise InputError(message, self.source, self._first_use[node])

    def note_undeclared(self) -> None:
        """Note the nodes that links name but the list of nodes, if there is one, lacks."""
        if self.declared:
            self.note_of("Added {} that only links name, so check the spelling", "node", self._undeclared())

    def note_of(self, phrase: str, noun: str, things: Sequence[object]) -> None:
        """Note `phrase`, with a count for its `{}` and the first few of `things` after it, if there are any."""
        if things:
            self.notes.append(f"{phrase.format(counted(len(things), noun))}: {listed(things)}.")

    def _undeclared(self) -> list[Hashable]:
        return [node for node in self._first_use if node not in self.declared]
