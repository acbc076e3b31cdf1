"""A data-center fabric drawn as its engineers draw it: a row for each tier, and a box for each pod.

A fabric is recognised by its links alone. They join neighbouring tiers, and switches of the lowest tier share their
uplinks with others, as leaves share their spines.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from centerplace.numeric import Floats, Integers, Mask
from centerplace.report.page.map.projection import Points

_FEWEST_SWITCHES, _MOST_TIERS = 5, 5
_LEAST_BETWEEN_TIERS = 0.8  # of the links; the rest join pairs of switches within a tier
_LEAST_SHARING = 0.7  # of the lowest tier, whose uplinks are the same as another switch's
_LEAST_IN_LOWEST = 0.2  # of the switches
_POD_GAP = 1.0  # in the distances between switches, like all lengths here
_ASPECT = 2.1  # width over height
_HOST_STEP = 0.5


Pod = tuple[float, float, float, float, str]  # its box's left, top, right and bottom, and its label


@dataclass(frozen=True)
class Fabric:
    points: Points
    pods: list[Pod]


def fabric_of(adjacency: sparse.csr_array, names: Sequence[str]) -> Fabric | None:
    """Return the drawing in tiers, or None if the network is no fabric."""
    if csgraph.connected_components(adjacency, directed=False)[0] > 1:
        return None
    is_host = np.diff(adjacency.indptr) == 1
    switches = np.flatnonzero(~is_host)
    if len(switches) < _FEWEST_SWITCHES:
        return None
    graph = adjacency[switches][:, switches]
    has_hosts = (adjacency @ is_host.astype(int))[switches] > 0
    tiers = next((found for seeds in _guesses(graph, has_hosts) if (found := _tiers(graph, seeds)) is not None), None)
    if tiers is None:
        return None
    order = sorted(range(len(switches)), key=lambda switch: _natural(names[int(switches[switch])]))
    x, pods = _across(graph, tiers, np.argsort(order))
    rise = max((np.ptp(x) + 1) / _ASPECT / tiers.max(), 1.5)
    points = np.zeros(len(names), np.complex128)
    points[switches] = x - 1j * rise * tiers
    depth = _hang_hosts(points, adjacency, np.flatnonzero(is_host), 0.2 * rise)
    top = -rise * (tiers.max() - 1) - 0.7
    labels = _labels([[names[switch] for switch in switches[pod].tolist()] for pod in pods])
    boxes = [(float(x[pod].min()) - 0.7, top, float(x[pod].max()) + 0.7, depth + 0.7) for pod in pods]
    return Fabric(points, [(*box, label) for box, label in zip(boxes, labels, strict=True)])


def _labels(pods: list[list[str]]) -> list[str]:
    """Number the pods as their switches' names do, if each has a number of its own there, and else from 1."""
    common = [set.intersection(*(set(re.findall(r"\d+", name)) for name in pod)) for pod in pods]
    own = [numbers - set.intersection(*common) for numbers in common]
    numbers = [min(each) for each in own if len(each) == 1]
    return [f"Pod {number}" for number in (numbers if len(set(numbers)) == len(pods) else range(1, len(pods) + 1))]


def _guesses(graph: sparse.csr_array, has_hosts: Mask) -> Iterator[Mask]:
    """Yield sets of switches that may be the lowest tier: those with hosts, and those of one degree."""
    degrees = np.diff(graph.indptr)
    for seeds in (has_hosts, *(degrees == degree for degree in np.unique(degrees))):
        if seeds.sum() >= _LEAST_IN_LOWEST * len(degrees):
            yield seeds


def _tiers(graph: sparse.csr_array, seeds: Mask) -> Integers | None:
    """Return each switch's tier, from 0 for the `seeds` and their like, if that makes a fabric."""
    tiers, alike = _hops_from(graph, seeds), defaultdict(list)
    for switch in np.flatnonzero(seeds).tolist():
        neighbours = graph.indices[graph.indptr[switch] : graph.indptr[switch + 1]]
        alike[frozenset(neighbours[tiers[neighbours] == 1].tolist())].append(switch)
    sharing = [switches for uplinks, switches in alike.items() if len(uplinks) > 1 and len(switches) > 1]
    if sum(map(len, sharing)) < _LEAST_SHARING * seeds.sum():
        return None
    # A leaf that has no hosts, or lacks an uplink, hangs from the same switches as some seed, and from no others.
    above, linked, seeds = np.flatnonzero(tiers == 2), graph.astype(bool).astype(int), seeds.copy()
    common = (linked[above] @ linked[:, [switches[0] for switches in sharing]]).tocoo()
    seeds[above[common.row[common.data == np.diff(graph.indptr)[above][common.row]]]] = True
    tiers, (ends, others) = _hops_from(graph, seeds), graph.nonzero()
    is_layered = (tiers[ends] != tiers[others]).mean() >= _LEAST_BETWEEN_TIERS
    return tiers if is_layered and 1 <= tiers.max() < _MOST_TIERS else None


def _hops_from(graph: sparse.csr_array, seeds: Mask) -> Integers:
    return csgraph.dijkstra(graph, indices=np.flatnonzero(seeds), unweighted=True, min_only=True).astype(int)


def _across(graph: sparse.csr_array, tiers: Integers, ranks: Integers) -> tuple[Floats, list[Integers]]:
    """Return each switch's x, and the switches of each pod: a part that is left when the top tier is taken away."""
    below = np.flatnonzero(tiers < tiers.max())
    parts = csgraph.connected_components(graph[below][:, below], directed=False)[1] * (tiers.max() > 1)
    x, pods, left = np.zeros(len(tiers)), [], 0.0
    for pod in sorted((below[parts == part] for part in np.unique(parts)), key=lambda pod: ranks[pod].min()):
        width = int(np.bincount(tiers[pod]).max())
        for tier in np.unique(tiers[pod]).tolist():
            _spread(x, graph, tiers, ranks, pod[tiers[pod] == tier], left, width)
        pods.append(pod)
        left += width + _POD_GAP
    top, whole = np.flatnonzero(tiers == tiers.max()), left - _POD_GAP
    span = max(0.8 * whole, len(top))
    _spread(x, graph, tiers, ranks, top, (whole - span) / 2, span)
    return x, pods if len(pods) > 1 else []


def _spread(
    x: Floats, graph: sparse.csr_array, tiers: Integers, ranks: Integers, row: Integers, left: float, width: float
) -> None:
    """Space one row evenly: each switch over the mean of its downlinks, or in the lowest tier by its first uplink."""
    links, tier = graph[row].tocoo(), tiers[row[0]]
    if tier:
        down = tiers[links.col] < tier
        key = np.bincount(links.row[down], x[links.col[down]], len(row)) / np.bincount(links.row[down], None, len(row))
    else:
        key, up = np.full(len(row), np.inf), tiers[links.col] > 0
        np.minimum.at(key, links.row[up], ranks[links.col[up]])
    x[row[np.lexsort((ranks[row], np.round(key, 6)))]] = left + (np.arange(len(row)) + 0.5) * width / len(row)


def _hang_hosts(points: Points, adjacency: sparse.csr_array, hosts: Integers, drop: float) -> float:
    """Set each switch's hosts under it, two abreast. Return the y of the lowest node."""
    switches = adjacency.indices[adjacency.indptr[hosts]]
    counts, placed = Counter(switches.tolist()), Counter[int]()
    for host, switch in zip(hosts.tolist(), switches.tolist(), strict=True):
        columns = min(counts[switch], max(2, math.isqrt(counts[switch] // 4)))
        row, column = divmod(placed[switch], columns)
        step = 2 * _HOST_STEP / max(columns, 2)
        points[host] = points[switch] + complex(step * (column - (columns - 1) / 2), drop + 1.3 * step * row)
        placed[switch] += 1
    return float(points.imag.max())


def _natural(name: str) -> list[tuple[int, str]]:
    """Return a key by which `leaf2` sorts before `leaf10`."""
    return [(len(part.lstrip("0")) if part.isdigit() else 0, part.lstrip("0")) for part in re.split(r"(\d+)", name)]
