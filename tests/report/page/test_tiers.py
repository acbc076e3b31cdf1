import itertools

import networkx as nx
import numpy as np
import pytest

from centerplace.report.page.map.positions import positions_of
from centerplace.topology import load_topology


def fat_tree(k, hosts=0):
    graph, half = nx.Graph(), k // 2
    for pod, one, other in itertools.product(range(k), range(half), range(half)):
        graph.add_edge(f"agg{pod}.{one}", f"edge{pod}.{other}")
        graph.add_edge(f"agg{pod}.{one}", f"core{one * half + other}")
        graph.add_edges_from((f"edge{pod}.{other}", f"host{pod}.{other}.{n}") for n in range(hosts))
    return graph


def rows_of(graph):
    """The kinds of node in each row, from the top."""
    topology = load_topology(graph)
    positions = positions_of(topology)
    assert positions.kind == "tiers"
    assert len(np.unique(positions.points)) == len(graph)
    kinds = np.array([name.rstrip("0123456789.") for name in topology.names])
    return ["+".join(sorted(set(kinds[positions.points.imag == y]))) for y in np.unique(positions.points.imag)]


@pytest.mark.parametrize("k", [4, 8])
def test_a_fat_tree_has_its_tiers_and_each_pod_its_box(k):
    assert rows_of(fat_tree(k)) == ["core", "agg", "edge"]
    topology = load_topology(fat_tree(k, hosts=2))
    positions = positions_of(topology)
    assert [pod[4] for pod in positions.pods] == [f"Pod {number}" for number in range(k)]
    for number, (left, top, right, bottom, _) in enumerate(positions.pods):
        inside = {
            n
            for n, p in zip(topology.names, positions.points, strict=True)
            if left < p.real < right and top < p.imag < bottom
        }
        assert inside == {name for name in topology.names if name.lstrip("agedhost").startswith(f"{number}.")}


def test_leaves_stay_in_one_row_with_peer_links_a_lost_uplink_and_no_hosts_on_some():
    graph = nx.Graph(itertools.product([f"spine{n}" for n in range(4)], [f"leaf{n}" for n in range(10)]))
    graph.remove_edge("spine0", "leaf9")
    assert rows_of(graph) == ["spine", "leaf"]
    graph.add_edges_from([("leaf0", "leaf1"), ("leaf2", "leaf3"), *((f"leaf{n}", f"host{n}") for n in range(7))])
    assert rows_of(graph) == ["spine", "leaf", "host"]


@pytest.mark.parametrize(
    "graph",
    [nx.grid_2d_graph(6, 6), nx.cycle_graph(12), nx.balanced_tree(3, 3), nx.hypercube_graph(4), nx.complete_graph(8)],
)
def test_other_networks_are_not_taken_for_fabrics(graph):
    assert positions_of(load_topology(graph)).kind == "layout"
