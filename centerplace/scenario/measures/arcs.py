"""Any topology as the directed steps that lead from a client towards a site."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from centerplace import limits
from centerplace.numeric import Floats, Integers, Mask
from centerplace.scenario.measures.measure import Measure
from centerplace.topology.model import Topology

_FEW_PAIRS = 2_000_000  # up to so many, all pairs of points are listed, and beyond that only those in reach


@dataclass(frozen=True, eq=False)
class Arcs:
    """The arcs out of node v are `starts[v]` to `starts[v + 1]`.

    In a network each link gives an arc each way, and a path may follow any number of arcs. With direct distances each
    pair of a client and a site gives one arc, and a path is one arc.
    """

    starts: NDArray[np.int64]
    heads: NDArray[np.int32]
    links: NDArray[np.int32]  # whose failure breaks the arc: a row of `Topology.links`, or among points the site
    lengths: Floats
    own: Floats  # each node's distance from a center on itself
    link_count: int  # how many numbers `links` can take
    relays: bool  # whether a path may pass through a third node

    @property
    def node_count(self) -> int:
        return len(self.starts) - 1

    @property
    def tails(self) -> Integers:
        return np.repeat(np.arange(self.node_count, dtype=np.int32), np.diff(self.starts))


def arcs_of(topology: Topology, measure: Measure, clients: Mask, sites: Mask, limit: float) -> Arcs:
    """List the arcs. Only among points are they narrowed to those from `clients` to `sites`, and by `limit`."""
    own, link_count = np.zeros(topology.node_count), len(topology.links)
    columns: tuple[Integers, Integers, Integers, Floats]  # tails, heads, links and lengths
    if topology.kind == "network":
        ends = topology.links
        columns = ends.ravel(), ends[:, ::-1].ravel(), np.arange(ends.size) // 2, np.repeat(measure.lengths, 2)
    elif topology.pairs is not None:
        pairs = topology.pairs
        apart = pairs.clients != pairs.sites
        own[pairs.clients[~apart]] = measure.lengths[~apart]
        columns = pairs.clients[apart], pairs.sites[apart], pairs.links[apart], measure.lengths[apart]
    else:
        tails, heads, lengths = _pairs_of_points(measure, np.flatnonzero(clients), np.flatnonzero(sites), limit)
        columns, link_count = (tails, heads, heads, lengths), topology.node_count
    order = np.argsort(columns[0], kind="stable")
    starts = np.append(0, np.cumsum(np.bincount(columns[0], minlength=topology.node_count)))
    heads, links = (column[order].astype(np.int32) for column in columns[1:3])
    return Arcs(starts, heads, links, columns[3][order].astype(float), own, link_count, topology.kind == "network")


def _pairs_of_points(
    measure: Measure, clients: Integers, sites: Integers, limit: float
) -> tuple[Integers, Integers, Floats]:
    from scipy.spatial import KDTree

    assert measure.points is not None
    chord = math.inf if len(clients) * len(sites) <= _FEW_PAIRS else measure.chord(limit) * (1 + 1e-9)
    of_clients, of_sites = KDTree(measure.points[clients]), KDTree(measure.points[sites])
    limits.ENTRIES.check(of_clients.count_neighbors(of_sites, chord), "survive")
    found = of_clients.sparse_distance_matrix(of_sites, chord, output_type="ndarray")
    found = found[clients[found["i"]] != sites[found["j"]]]
    return clients[found["i"]], sites[found["j"]], measure.arc(found["v"])
