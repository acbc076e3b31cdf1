"""The ends of lines, where only their coordinates say which nodes they are.

A path is cut wherever it meets a site or the end of another path. Paths that merely cross are not joined.
"""

import itertools
from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from centerplace.topology.formats.maps.features import Line, Path, Position, Site, in_space, length_km
from centerplace.topology.formats.maps.sections import Section

SAME_PLACE_KM = 0.01  # covers coordinates rounded to four decimals
_NEAR_SHARE = 0.02  # of a path's length, by which an end drawn by hand may miss its site
_CLEARLY_NEARER = 2  # times, than the next site, for a miss not to be ambiguous


def cut_into_sections(lines: Sequence[Line], sites: list[Site]) -> tuple[list[Section], dict[int, float]]:
    """Return the sections, and the widest gap in km that was closed at each site. Junctions are added to `sites`."""
    owners = [line for line in lines for _ in line.paths]
    paths = [path for line in lines for path in line.paths]
    placed = {number: site.position for number, site in enumerate(sites) if site.position}
    paths = _with_touching_vertices(paths, list(placed.values()))
    stops = _Stops(paths, sites, placed)
    sections = []
    for line, path, (first, last) in zip(owners, paths, itertools.pairwise(stops.offsets), strict=True):
        at = stops.at[first:last]
        cuts = np.flatnonzero(at >= 0).tolist()
        found = [
            Section(int(at[start]), int(at[end]), length_km(path[start : end + 1]), [line], is_whole=False)
            for start, end in itertools.pairwise(cuts)
            if at[start] != at[end]
        ]
        if len(found) == len(line.paths) == 1:
            found[0].is_whole, found[0].km = True, length_km(path)
        sections += found or [Section(int(at[0]), int(at[0]), 0, [line], is_whole=True)]  # noted later as a self-loop
    return sections, stops.gaps


class _Stops:
    """Works out `at`: for every vertex of every path, the number of the site that it is at, or -1."""

    def __init__(self, paths: list[Path], sites: list[Site], placed: dict[int, Position]) -> None:
        self.offsets = [0, *itertools.accumulate(map(len, paths))]
        self.vertices = [vertex for path in paths for vertex in path]
        self.space = in_space(self.vertices)
        self.tree = KDTree(self.space)
        self.path_of = np.repeat(np.arange(len(paths)), np.diff(self.offsets))
        self.tips = [tip for first, last in itertools.pairwise(self.offsets) for tip in (first, last - 1)]
        self.at = np.full(len(self.vertices), -1)
        self.gaps: dict[int, float] = {}
        if placed:
            self.attach_to_sites(paths, placed)
        for tip in self.tips:
            if self.at[tip] < 0:
                self.at[[vertex for vertex in self.around(tip) if self.at[vertex] < 0]] = len(sites)
                sites.append(Site(position=self.vertices[tip], is_junction=True))

    def around(self, vertex: int) -> list[int]:
        return self.tree.query_ball_point(self.space[vertex], SAME_PLACE_KM)

    def attach_to_sites(self, paths: list[Path], placed: dict[int, Position]) -> None:
        numbers = np.array([*placed, -1])  # the tree answers with one past its last point where it has too few
        distances, nearest = KDTree(in_space(list(placed.values()))).query(self.space, k=[1, 2])
        gaps, nearest = distances[:, 0], numbers[nearest[:, 0]]
        self.at = np.where(gaps <= SAME_PLACE_KM, nearest, -1)
        is_clear = _CLEARLY_NEARER * gaps <= distances[:, 1]
        reach = _NEAR_SHARE * np.array([length_km(path) for path in paths])[self.path_of]
        near = (self.at < 0) & is_clear & (gaps <= reach)
        for tip in self.tips:  # an end that touches another path belongs to that path
            if near[tip] and len(set(self.path_of[self.around(tip)].tolist())) == 1:
                self.attach(tip, nearest[tip], gaps[tip])
        # A site that nothing else reaches may be one at which a path, drawn by hand, turns on its way.
        reached = set(self.at.tolist())
        for vertex in sorted(np.flatnonzero(near).tolist(), key=lambda vertex: gaps[vertex]):
            if nearest[vertex] not in reached and gaps[vertex] <= _NEAR_SHARE * self.shorter_step(vertex):
                reached.add(nearest[vertex])
                for same in self.around(vertex):
                    self.attach(same, nearest[vertex], gaps[vertex])

    def attach(self, vertex: int, site: int, gap: float) -> None:
        self.at[vertex] = site
        self.gaps[int(site)] = max(float(gap), self.gaps.get(int(site), 0))

    def shorter_step(self, vertex: int) -> float:
        """Return the distance in km from a vertex to the nearer of its neighbours along its path."""
        first, last = self.offsets[self.path_of[vertex]], self.offsets[self.path_of[vertex] + 1]
        beside = [other for other in (vertex - 1, vertex + 1) if first <= other < last]
        return min(length_km([self.vertices[vertex], self.vertices[other]]) for other in beside)


def _with_touching_vertices(paths: list[Path], sites: list[Position]) -> list[Path]:
    """Return the paths with a new vertex wherever an unconnected site or end lies on the way between two vertices."""
    vertices = in_space([vertex for path in paths for vertex in path])
    tips = [tip for path in paths for tip in (path[0], path[-1])]
    anchors = sites + tips
    counts = KDTree(np.vstack([vertices, in_space(sites)])).query_ball_point(
        in_space(anchors), SAME_PLACE_KM, return_length=True
    )
    loose = [anchor for anchor, count in zip(anchors, counts, strict=True) if count == 1]  # it finds only itself
    if not loose:
        return paths
    steps = np.linalg.norm(np.diff(vertices, axis=0), axis=1)
    steps[np.cumsum([len(path) for path in paths])[:-1] - 1] = 0  # from the end of one path to the start of the next
    tree = KDTree(in_space(loose))
    crowded = tree.query_ball_point(vertices[:-1], steps, return_length=True)
    touched, first = [], 0
    for path in paths:
        new = [path[0]]
        for step, (start, end) in enumerate(itertools.pairwise(path), first):
            if crowded[step]:
                near = [loose[number] for number in tree.query_ball_point(vertices[step], steps[step])]
                new += _on_the_way(start, end, near)
            new.append(end)
        touched.append(new)
        first += len(path)
    return touched


def _on_the_way(start: Position, end: Position, positions: list[Position]) -> list[Position]:
    """Return the positions on the straight line that a map shows between two vertices, in order."""
    km_per_degree = length_km([(0, 0), (0, 1)]) * np.array([np.cos(np.radians(start[1])), 1])
    step, offsets = np.subtract(end, start) * km_per_degree, np.subtract(positions, start) * km_per_degree
    shares = offsets @ step / (step @ step or 1)
    on = (shares > 0) & (shares < 1) & (np.linalg.norm(offsets - np.outer(shares, step), axis=1) <= SAME_PLACE_KM)
    return [positions[number] for number in sorted(np.flatnonzero(on).tolist(), key=lambda number: shares[number])]
