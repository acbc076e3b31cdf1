"""Direct distances: links taken as measured pairs, through which no path is relayed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from centerplace.errors import counted, listed
from centerplace.topology.model import Pairs, Topology, Value
from centerplace.topology.normalize.links import is_label

Floats = NDArray[np.float64]
_Rows = NDArray[np.intp]


class Arcs:
    """Ordered pairs of nodes with their numbers, on the way from a source's rows to a topology's `pairs`.

    `topology` has a row of `links` for each of the source's rows, in its direction, self-loops included.
    """

    def __init__(self, topology: Topology, numbers: Mapping[str, Floats] | None = None) -> None:
        self._topology = topology
        self.ends = topology.links
        self.rows = np.arange(len(self.ends))  # where each arc's other attributes are
        self.numbers = dict(numbers) if numbers else _numeric_columns(topology.link_attributes)
        self.notes: list[str] = []

    def add_missing_directions(self, *, noted: bool) -> None:
        """Give each arc that has no opposite one, with the same numbers."""
        lone = np.flatnonzero(~np.isin(self._keys(self.ends[:, ::-1]), self._keys(self.ends)))
        if noted and len(lone):
            pairs = f"{counted(len(lone), 'pair')} listed one way only, such as {self._named(lone[0])},"
            self.notes.append(f"Took {pairs} to count both ways.")
        count = len(self.ends)
        self._take(np.concatenate([np.arange(count), lone]))
        self.ends[count:] = self.ends[count:, ::-1]

    def merge_repeats(self, *, parallel: bool) -> None:
        """Make one arc of several with the same ends: the shortest of `parallel` links, or the longest measurement."""
        _, first, group = np.unique(self._keys(self.ends), return_index=True, return_inverse=True)
        if len(first) == len(self.ends):
            return
        repeated = first[np.bincount(group) > 1]
        self.notes.append(
            f"Kept the {'smallest' if parallel else 'largest'} value of {counted(len(repeated), 'pair')} listed more "
            f"than once, such as {self._named(repeated.min())}."
        )
        for name, column in self.numbers.items():
            if not is_label(name):
                merged = np.full(len(first), np.nan)
                (np.fmin if parallel else np.fmax).at(merged, group, column)
                self.numbers[name] = merged[group]
        self._take(np.sort(first))

    def drop_gaps(self) -> None:
        """Remove the arcs that have no number, if others have one."""
        measures = [column for name, column in self.numbers.items() if not is_label(name)]
        if measures and len(gaps := np.flatnonzero(np.isnan(measures).all(axis=0))):
            self.notes.append(
                f"Took {counted(len(gaps), 'pair')} without a value, such as {self._named(gaps[0])}, as out of reach."
            )
            self._take(np.delete(np.arange(len(self.ends)), gaps))

    def note_shared_numbers(self) -> None:
        """Note a numbered node at a distance from itself, as when origins and destinations each count from 1."""
        measures = [column for name, column in self.numbers.items() if not is_label(name)]
        if measures:
            own = np.flatnonzero((self.ends[:, 0] == self.ends[:, 1]) & (measures[0] > 0))
            if len(own) and self._topology.names[self.ends[own[0], 0]].isdecimal():
                self.notes.append(
                    f"Took both ends of a pair such as {self._named(own[0])} as one node. If the origins and the "
                    "destinations are numbered separately, put a letter before the numbers of one of them."
                )

    def to_topology(self, kept: Sequence[str] | None = None) -> Topology:
        """Return the distances, with one link for each unordered pair. `kept` are the numbers that `pairs` gets."""
        apart = np.flatnonzero(self.ends[:, 0] != self.ends[:, 1])
        keys = self._keys(np.sort(self.ends[apart], axis=1))
        _, first, group = np.unique(keys, return_index=True, return_inverse=True)
        order = np.argsort(first)  # links stay in the order of the source
        link_of = np.full(len(self.ends), -1, np.int32)
        link_of[apart] = np.argsort(order)[group]
        firsts = apart[first[order]]
        attributes = {
            name: self._link_column(name, firsts, link_of)
            for name in dict.fromkeys([*self._topology.link_attributes, *self.numbers])
        }
        values = {name: self.numbers[name] for name in kept or self.numbers}
        return replace(
            self._topology,
            kind="distances",
            links=self.ends[firsts],
            link_attributes=attributes,
            pairs=Pairs(self.ends[:, 0].copy(), self.ends[:, 1].copy(), link_of, values),
            notes=(*self._topology.notes, *self.notes),
        )

    def _link_column(self, name: str, firsts: _Rows, link_of: NDArray[np.int32]) -> list[Value]:
        """Return an attribute for each link: the larger number of its two directions, or the first one's text."""
        given = self._topology.link_attributes.get(name)
        if given is not None and (name not in self.numbers or is_label(name)):
            return [given[row] for row in self.rows[firsts].tolist()]
        larger = np.full(len(firsts) + 1, np.nan)  # the last place takes the diagonal
        np.fmax.at(larger, link_of, self.numbers[name])
        return as_values(larger[:-1], floats=name.endswith(("_km", "_ms")))

    def _take(self, arcs: _Rows) -> None:
        self.ends, self.rows = self.ends[arcs], self.rows[arcs]
        self.numbers = {name: column[arcs] for name, column in self.numbers.items()}

    def _keys(self, ends: NDArray[np.int32]) -> NDArray[np.int64]:
        return ends[:, 0].astype(np.int64) * self._topology.node_count + ends[:, 1]

    def _named(self, arc: int) -> str:
        return " to ".join(self._topology.names[node] for node in self.ends[arc])


def direct_along_links(topology: Topology) -> Topology:
    """Return an undirected network as distances, in which each link counts both ways."""
    arcs = Arcs(replace(topology, links=np.sort(topology.links, axis=1)))
    arcs.merge_repeats(parallel=True)
    arcs.add_missing_directions(noted=False)
    arcs.notes.append("Took each link as a direct distance both ways; no path goes through a third node.")
    return arcs.to_topology()


def direct_as_listed(topology: Topology, *, is_table: bool) -> Topology:
    """Return rows from an origin to a destination as distances, and tell the clients from the candidates.

    Unless the source has named those, a pair that is listed one way counts both ways. Two kinds of list keep their
    direction instead: one in which no origin is a destination, and one that has a row for every origin and destination.
    """
    has_roles = topology.clients is not None
    if not has_roles and (sides := _sides(topology)):
        topology = replace(topology, clients=sides[0], candidates=sides[1])
        note = (
            f"Took the {counted(int(sides[0].sum()), 'origin')} as the clients ({_some(topology, sides[0])}) and the "
            f"{counted(int(sides[1].sum()), 'destination')} as the candidates ({_some(topology, sides[1])}); "
            "set transpose to turn that round."
        )
        topology, has_roles = replace(topology, notes=(*topology.notes, note)), True
    arcs = Arcs(topology)
    arcs.merge_repeats(parallel=not is_table)
    if not has_roles:
        arcs.notes.append("Took each distance as direct, from the client at its origin to the site at its destination.")
        arcs.add_missing_directions(noted=True)
    if is_table:
        arcs.drop_gaps()
        arcs.note_shared_numbers()
    return arcs.to_topology()


def transposed(topology: Topology) -> Topology:
    """Return distances with the clients and the candidates exchanged."""
    pairs = topology.pairs
    if pairs is None:
        return topology
    return replace(
        topology,
        pairs=replace(pairs, clients=pairs.sites, sites=pairs.clients),
        clients=topology.candidates,
        candidates=topology.clients,
    )


def relayed(topology: Topology) -> Topology:
    """Return distances as a network, whose paths may go through other nodes."""
    note = "Took each pair as a two-way link, as long as the longer of its directions, and paths as relayed along them."
    return replace(topology, kind="network", pairs=None, notes=(*topology.notes, note))


def as_values(numbers: Floats, *, floats: bool = False) -> list[Value]:
    """Return numbers as an attribute column: None for NaN, and whole numbers as ints unless `floats` is set."""
    absent = np.isnan(numbers)
    present = np.where(absent, 0, numbers)
    are_whole = not floats and bool(np.all((present == np.rint(present)) & (np.abs(present) < 2**53)))
    values = (present.astype(np.int64) if are_whole else present).tolist()
    for place in np.flatnonzero(absent).tolist():
        values[place] = None
    return values


def _sides(topology: Topology) -> tuple[NDArray[np.bool_], NDArray[np.bool_]] | None:
    """Return the origins and the destinations, if the list shows them to be the clients and the candidates."""
    origins, destinations = (np.bincount(ends, minlength=topology.node_count) > 0 for ends in topology.links.T)
    if not len(topology.links) or np.array_equal(origins, destinations):
        return None
    if (origins & destinations).any():
        cells = int(origins.sum()) * int(destinations.sum())
        if len(topology.links) < cells or len(np.unique(topology.links, axis=0)) < cells:
            return None
    return origins, destinations


def _some(topology: Topology, nodes: NDArray[np.bool_]) -> str:
    return listed([topology.names[node] for node in np.flatnonzero(nodes).tolist()], 3)


def _numeric_columns(attributes: Mapping[str, Sequence[Value]]) -> dict[str, Floats]:
    numeric = {int, float, type(None)}
    return {name: np.array(column, float) for name, column in attributes.items() if set(map(type, column)) <= numeric}
