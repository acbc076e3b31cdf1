import math
import random
import re

import networkx as nx
import pytest

from centerplace import InfeasibleError, InputError, LimitError
from centerplace.problems import cycles, dominating_set, feedback_edge_set, vertex_cover
from tests.problems.brute_force import cheapest


def cycle_edges(graph, max_length):
    found = nx.simple_cycles(graph, max_length)
    return [frozenset(map(frozenset, nx.utils.pairwise(cycle, cyclic=True))) for cycle in found]


def rows_of(problem):
    instance = problem.instance
    return [frozenset(frozenset(problem.labels[j]) for j in instance.row(i)) for i in range(instance.row_count)]


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("method", ["auto", "gavril", "primal-dual", "rnd"])
def test_vertex_cover_matches_brute_force(seed, method):
    graph = nx.relabel_nodes(nx.gnm_random_graph(10, 13, seed), lambda node: ("site", node))
    costs = {node: random.Random(f"{seed}{node}").randint(1, 4) if seed % 2 else 1 for node in graph}
    best = cheapest(graph, costs, lambda chosen: all(chosen & {*edge} for edge in graph.edges))
    moments = []
    solution = vertex_cover(graph, costs=costs).solve(method, progress=moments.append)
    assert all({*solution.chosen} & {*edge} for edge in graph.edges)
    assert solution.cost == sum(costs[node] for node in solution.chosen)
    assert solution.lp_bound <= solution.lower_bound <= best <= solution.cost == moments[-1].cost
    assert solution.cost <= (1 if solution.status == "optimal" else solution.ratio or math.inf) * best
    assert method != "auto" or solution.status == "optimal"


def test_nemhauser_trotter_settles_a_star_before_any_method():
    solution = vertex_cover(nx.star_graph(5)).solve("gavril")
    assert (solution.chosen, solution.status, solution.lp_bound) == ((0,), "optimal", 1)
    assert "settled 6 of 6" in solution.notes[0]


def test_known_optima_of_the_petersen_graph():
    graph = nx.petersen_graph()
    assert vertex_cover(graph).solve().cost == 6
    assert vertex_cover(graph, demand=2).solve().cost == 10
    assert [dominating_set(graph, demand=demand).solve().cost for demand in (1, 2, 4)] == [3, 6, 10]
    assert feedback_edge_set(graph, max_length=4).solve().chosen == ()
    assert feedback_edge_set(graph, max_length=99).solve().cost == 15 - 9  # all but a spanning tree


def test_triangles_of_a_clique_follow_mantels_theorem():
    graph = nx.complete_graph(7)
    graph.remove_edges_from(feedback_edge_set(graph, max_length=3).solve().chosen)
    assert (graph.number_of_edges(), sum(nx.triangles(graph).values())) == (7**2 // 4, 0)


@pytest.mark.parametrize("seed", range(6))
def test_cycles_are_those_of_networkx(seed, monkeypatch):
    monkeypatch.setattr(cycles, "_BATCH", 500)
    graph, max_length = nx.gnm_random_graph(14, 26, seed), 3 + seed
    rows, expected = rows_of(feedback_edge_set(graph, max_length=max_length)), cycle_edges(graph, max_length)
    assert (set(rows), len(rows)) == (set(expected), len(expected))


def test_a_large_hub_does_not_square_the_work():
    wheel = {"links": [[0, n] for n in range(1, 30_001)] + [[n, n % 30_000 + 1] for n in range(1, 30_001)]}
    assert feedback_edge_set(wheel, max_length=4).instance.row_count == 60_000


def test_too_many_cycles_are_refused_with_about_their_count():
    with pytest.raises(LimitError) as refusal:
        feedback_edge_set(nx.complete_graph(60), max_length=6)
    told = int(re.search(r"about ([\d,]+) cycles", str(refusal.value))[1].replace(",", ""))
    assert told == pytest.approx(sum(math.perm(60, length) / (2 * length) for length in range(3, 7)), rel=0.2)


def test_costs_by_attribute_add_up_over_parallel_links():
    graph = nx.MultiGraph([("a", "b", {"w": 2}), ("a", "b", {"w": 2}), ("b", "c", {"w": 3}), ("a", "c", {"w": 5})])
    assert feedback_edge_set(graph, max_length=3, costs="w").solve().chosen == (("b", "c"),)
    nx.set_node_attributes(graph, {"a": 4, "b": 2.5, "c": 3}, "rent")
    assert dominating_set(graph, costs="rent").solve().chosen == ("b",)


def test_an_edge_may_be_priced_either_way_round():
    problem = feedback_edge_set(nx.cycle_graph(3), max_length=3, costs={(1, 0): 5, (1, 2): 4})
    assert problem.solve().chosen == ((0, 2),)


def test_a_graph_without_edges():
    graph = nx.empty_graph(3)
    assert vertex_cover(graph).solve().chosen == feedback_edge_set(graph, max_length=3).solve().chosen == ()
    assert dominating_set(graph).solve().chosen == (0, 1, 2)


@pytest.mark.parametrize(
    ("build", "error", "message"),
    [
        (lambda graph: vertex_cover(graph, demand=3), InfeasibleError, "the edge 'a', 'b' has 2 ends"),
        (lambda graph: dominating_set(graph, demand=3), InfeasibleError, "node 'd' has 2 nodes in reach"),
        (lambda graph: feedback_edge_set(graph, max_length=3, demand=4), InfeasibleError, "'a', 'b', 'c' has 3"),
        (lambda graph: feedback_edge_set(graph, max_length=2), InputError, "max_length: 2 will not do"),
        (lambda graph: vertex_cover(graph, costs="rnet"), InputError, 'did you mean "rent"'),
        (lambda graph: vertex_cover(graph, costs="rent"), InputError, "node 'b' has none"),
    ],
)
def test_refusals_name_the_users_objects(build, error, message):
    graph = nx.Graph(["ab", "bc", "ca", "cd"])
    graph.nodes["a"]["rent"] = 2
    with pytest.raises(error, match=message):
        build(graph)


def test_points_are_no_graph(tmp_path):
    (tmp_path / "sites.csv").write_text("name,lat,lon\na,50,8\nb,51,9\n")
    with pytest.raises(InputError, match="points without links"):
        dominating_set(tmp_path / "sites.csv")
