"""The one form that every source is read into: a network, a table of distances, or a set of points."""

import itertools
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

from centerplace.topology.components import number_components

if TYPE_CHECKING:
    from scipy import sparse

Value = str | int | float | bool | None
Kind = Literal["network", "distances", "points"]
_Item = TypeVar("_Item")

# Whatever a file calls them, these attributes have one spelling and hold floats.
LATITUDE, LONGITUDE = "lat", "lon"  # degrees
X, Y = "x", "y"  # plane coordinates; in a network they are a drawing's, and say nothing of distance
LENGTH_KM, LATENCY_MS = "length_km", "latency_ms"
WEIGHT = "weight"  # a link's number, or a matrix's cell, that has neither a name nor a unit


@dataclass(frozen=True, eq=False)
class Pairs:
    """Direct distances: one entry for each ordered pair of a client and a site that has a value.

    A value on a matrix's diagonal is a pair whose client is its site.
    """

    clients: NDArray[np.int32]  # node numbers
    sites: NDArray[np.int32]
    links: NDArray[np.int32]  # the pair's row in `Topology.links`, or -1 where the client is the site
    values: Mapping[str, NDArray[np.float64]]  # by the name that a link attribute would have; NaN where absent

    def __len__(self) -> int:
        return len(self.clients)

    def among(self, nodes: NDArray[np.bool_], links: NDArray[np.bool_]) -> "Pairs":
        """Return the pairs between the given nodes, renumbered for a topology of only these nodes and links."""
        kept = nodes[self.clients] & nodes[self.sites]
        node_numbers = _new_numbers(nodes)
        link_numbers = np.append(_new_numbers(links), np.int32(-1))  # so that -1 stays -1
        return Pairs(
            node_numbers[self.clients[kept]],
            node_numbers[self.sites[kept]],
            link_numbers[self.links[kept]],
            {name: column[kept] for name, column in self.values.items()},
        )


@dataclass(frozen=True, eq=False, repr=False)
class Topology:
    """An undirected network without self-loops. Nodes are numbered by their place in `names`.

    `links` has a row of two node numbers for every link, so parallel links repeat a pair. Each attribute is a
    column with a value for every node or link, None where the source gave none.

    `kind` says how far apart two nodes are:

    - `network`: as far as the shortest path of links.
    - `distances`: as far as `pairs` says, and out of reach if it has no entry. `links` has one row for each
      unordered pair of different nodes that has an entry.
    - `points`: as far as the great circle between their `lat` and `lon`, or the straight line between their `x` and
      `y`. Every node has one of these two pairs of attributes, and there are no links.
    """

    names: Sequence[str]
    links: NDArray[np.int32]
    node_attributes: Mapping[str, Sequence[Value]] = field(default_factory=dict)
    link_attributes: Mapping[str, Sequence[Value]] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    source: str = ""  # the path or `topohub:` name that it was read from
    format: str = ""
    objects: Sequence[Hashable] | None = None  # a networkx graph's own nodes, in the order of `names`
    kind: Kind = "network"
    pairs: Pairs | None = None  # set exactly when `kind` is "distances"
    clients: NDArray[np.bool_] | None = None  # the nodes that the source lists as clients; None for all
    candidates: NDArray[np.bool_] | None = None  # and as candidates
    km_per_unit: float | None = None  # the length of one unit of the points' `x` and `y`, if it is known
    aliases: Mapping[str, str] = field(default_factory=dict)  # a node's name, by each other name that it had

    @cached_property
    def index(self) -> dict[str, int]:
        """Each node's number, by name."""
        return {name: number for number, name in enumerate(self.names)}

    @cached_property
    def adjacency(self) -> "sparse.csr_array":
        """The symmetric matrix of how many links join each pair of nodes."""
        from scipy import sparse  # only now, so that its memory does not come on top of a large file's text

        ends = np.concatenate([self.links, self.links[:, ::-1]])
        size = len(self.names)
        return sparse.csr_array((np.ones(len(ends), np.int32), (ends[:, 0], ends[:, 1])), shape=(size, size))

    @property
    def node_count(self) -> int:
        return len(self.names)

    @property
    def link_count(self) -> int:
        """Distinct pairs of linked nodes: parallel links count once."""
        return self.adjacency.nnz // 2

    @property
    def degrees(self) -> NDArray[np.integer]:
        """How many distinct neighbours each node has."""
        return np.diff(self.adjacency.indptr)

    @cached_property
    def components(self) -> NDArray[np.int32]:
        """For each node, the number of the connected component that it is in."""
        return number_components(self.node_count, self.links)

    def without(self, node_mask: NDArray[np.bool_]) -> "Topology":
        """Return the topology without the nodes for which `node_mask` is true, and without their links."""
        nodes = ~np.asarray(node_mask, bool)
        links = nodes[self.links[:, 0]] & nodes[self.links[:, 1]]
        return replace(
            self,
            names=take(self.names, nodes),
            links=_new_numbers(nodes)[self.links[links]],
            node_attributes={name: take(column, nodes) for name, column in self.node_attributes.items()},
            link_attributes={name: take(column, links) for name, column in self.link_attributes.items()},
            objects=None if self.objects is None else take(self.objects, nodes),
            pairs=None if self.pairs is None else self.pairs.among(nodes, links),
            clients=None if self.clients is None else self.clients[nodes],
            candidates=None if self.candidates is None else self.candidates[nodes],
            aliases={alias: name for alias, name in self.aliases.items() if nodes[self.index[name]]},
        )

    def node_records(self) -> Iterator[tuple[str, dict[str, Value]]]:
        """Yield each node's name, and the attributes that it has."""
        for row, name in enumerate(self.names):
            yield name, _record(self.node_attributes, row)

    def link_records(self) -> Iterator[tuple[str, str, dict[str, Value]]]:
        """Yield the names at the ends of each link, and the attributes that it has."""
        for row, (one, other) in enumerate(self.links.tolist()):
            yield self.names[one], self.names[other], _record(self.link_attributes, row)

    def to_networkx(self) -> Any:
        """Return a networkx Graph on the nodes' names, or a MultiGraph if there are parallel links."""
        import networkx as nx

        graph = nx.MultiGraph() if len(self.links) > self.link_count else nx.Graph()
        graph.add_nodes_from(self.node_records())
        graph.add_edges_from(self.link_records())
        return graph

    def __repr__(self) -> str:
        return f"<Topology {self.source or 'in memory'}: {self.node_count:,} nodes, {self.link_count:,} links>"


def take(column: Sequence[_Item], mask: NDArray[np.bool_]) -> list[_Item]:
    """Return the items of `column` for which `mask` is true."""
    return list(itertools.compress(column, mask.tolist()))


def _new_numbers(kept: NDArray[np.bool_]) -> NDArray[np.int32]:
    """Return the number that each kept item has once the others are removed."""
    return np.cumsum(kept, dtype=np.int32) - np.int32(1)


def _record(columns: Mapping[str, Sequence[Value]], row: int) -> dict[str, Value]:
    return {name: column[row] for name, column in columns.items() if column[row] is not None}
