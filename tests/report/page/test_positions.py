import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform

from centerplace.report.page.map.positions import positions_of
from centerplace.topology import load_topology


def positions(graph, keys="", **coordinates):
    nx.set_node_attributes(graph, {node: dict(zip(keys.split(), at, strict=True)) for node, at in coordinates.items()})
    return positions_of(load_topology(graph))


def gaps(points):
    return pdist(np.column_stack([points.real, points.imag]))


def test_a_network_around_the_date_line_is_in_one_piece():
    found = positions(nx.path_graph("abc"), "lon lat", a=(174.8, -36.8), b=(-171.8, -13.8), c=(-157.9, 21.3))
    assert found.points.real == pytest.approx([174.8, 188.2, 202.1])
    assert found.points[2].imag < 0 < found.points[0].imag  # north is up


def test_a_network_all_round_the_world_gets_the_usual_map():
    longitudes = {f"n{longitude}": (longitude, 10) for longitude in [-175, *range(-140, 180, 15)]}
    found = positions(nx.empty_graph(longitudes), "lon lat", **longitudes)
    assert found.points.real.tolist() == [longitude for longitude, _ in longitudes.values()]


def test_the_poles_stay_finite():
    assert np.abs(positions(nx.path_graph("ab"), "lon lat", a=(0, 90), b=(0, -90)).points).max() < 200


def test_drawing_coordinates_are_not_projected():
    found = positions(nx.path_graph("abc"), "x y", a=(0, 0), b=(300, 0), c=(300, 400))
    assert (found.kind, gaps(found.points).tolist()) == ("drawing", [300, 500, 400])


def test_nodes_without_coordinates_sit_near_their_neighbours():
    graph = nx.Graph(["aw", "wb", "bx", "xy", "pq"])
    found = positions(graph, "lon lat", a=(0, 0), b=(20, 0))
    at = dict(zip(graph, found.points, strict=True))
    assert found.guessed.tolist() == [node not in "ab" for node in graph]
    assert abs(at["w"] - 10) < 4
    assert max(abs(at["x"] - at["b"]), abs(at["y"] - at["x"])) < 4
    assert min(at["p"].imag, at["q"].imag) > max(at[node].imag for node in "awbxy")
    assert gaps(found.points).min() > 0


def test_one_spot_for_all_is_no_use_as_a_map():
    assert positions(nx.path_graph("ab"), "lon lat", a=(0, 0), b=(0, 0)).kind == "layout"


@pytest.mark.parametrize("graph", [nx.grid_2d_graph(9, 14), nx.cycle_graph(30), nx.balanced_tree(2, 5)])
def test_distance_in_the_layout_follows_distance_in_hops(graph):
    hops = squareform(nx.floyd_warshall_numpy(graph))
    assert np.corrcoef(gaps(positions(graph).points), hops)[0, 1] > 0.8


@pytest.mark.parametrize(
    "graph",
    [
        nx.star_graph(30),
        nx.complete_graph(8),
        nx.complete_bipartite_graph(2, 12),
        nx.empty_graph(9),
        nx.disjoint_union_all([nx.path_graph(size) for size in (1, 2, 3, 4, 20)]),
    ],
)
def test_the_layout_repeats_and_hides_no_node_behind_another(graph):
    points = positions(graph).points
    assert gaps(points).min() > 0.2
    assert points.tolist() == positions(graph).points.tolist()


def test_a_grid_of_ten_thousand_nodes_is_unfolded():
    topology = load_topology(nx.grid_2d_graph(100, 100))
    points = positions_of(topology).points
    lengths = np.abs(np.diff(points[topology.links]))
    assert lengths.max() < 4 * np.median(lengths)
    assert min(np.ptp(points.real), np.ptp(points.imag)) > 70 * np.median(lengths)


def test_a_node_between_two_shores_of_the_pacific_is_put_in_the_pacific():
    longitudes = {f"n{longitude}": (longitude, 40) for longitude in range(-150, 151, 30)}
    graph = nx.empty_graph(longitudes)
    graph.add_edges_from([("n150", "repeater"), ("repeater", "n-120")])
    assert positions(graph, "lon lat", **longitudes).points[-1].real % 360 == pytest.approx(195, abs=25)
