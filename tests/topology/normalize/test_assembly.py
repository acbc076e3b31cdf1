"""The rules that hold for every format: names, links, attributes and the notes on them."""

import itertools
import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest

from centerplace.topology import load_topology
from tests.topology.helpers import nodes, noted, pairs, read


def link_values(values, **options):
    """Load a path whose links have the given attributes."""
    return load_topology({"links": [[n, n + 1, each] for n, each in enumerate(values)]}, **options)


def test_twins_get_names_that_do_not_depend_on_their_order():
    entries = [{"id": "1", "label": "Hub"}, {"id": "2", "label": "Hub"}, {"id": "3", "label": "Hub (1)"}, {"id": "Hub"}]
    for order in itertools.permutations(entries):
        found = nodes(load_topology({"nodes": list(order)}))
        ids = {name: values.get("original_id") for name, values in found.items()}
        assert ids == {"Hub (1) 2": "1", "Hub (2)": "2", "Hub (1)": "3", "Hub": None}


@pytest.mark.parametrize("seed", range(20))
def test_a_directed_pair_keeps_the_links_of_its_fuller_direction(seed):
    chance = random.Random(seed)
    arcs = [(chance.choice("abcd"), chance.choice("abcd")) for _ in range(15)]
    count = Counter(arcs)
    expected = [f"{a}-{b}" for a, b in itertools.combinations("abcd", 2) for _ in range(max(count[a, b], count[b, a]))]
    assert pairs(load_topology(nx.MultiDiGraph(arcs))) == expected
    assert len(load_topology(nx.MultiGraph(arcs)).links) == sum(a != b for a, b in arcs)


def test_joined_directions_keep_the_longer_length_and_every_attribute():
    links = [["a", "b", {"length_km": 3, "id": 1}], ["b", "a", {"length_km": 5, "id": 2, "owner": "x"}]]
    topology = load_topology({"links": links}, directed=True)
    assert list(topology.link_records()) == [("a", "b", {"length_km": 5.0, "id": 1, "owner": "x"})]
    assert noted(topology, "the larger length_km", "the first id")


@pytest.mark.parametrize(
    ("heading", "value", "spelling", "amount"),
    [
        ("Length (km)", "18,5", "length_km", 18.5),
        ("fibreLengthM", "1 500", "length_km", 1.5),
        ("DISTANCE [miles]", 10, "length_km", 16.09344),
        ("km", "1,234.5", "length_km", 1234.5),
        ("km", "1.234,5", "length_km", 1234.5),
        ("length", "250 m", "length_km", 0.25),
        ("Delay", "2.5ms", "latency_ms", 2.5),
        ("latency_us", 1500, "latency_ms", 1.5),
    ],
)
def test_lengths_and_latencies_get_one_spelling_and_unit(heading, value, spelling, amount):
    topology = link_values([{heading: value}])
    assert topology.link_attributes == {spelling: [amount]}
    assert noted(topology, heading, spelling)


def test_a_length_without_a_unit_is_a_noted_guess():
    guessed = link_values([{"length": "1200"}])
    assert guessed.link_attributes == {"length": [1200], "length_km": [1200.0]}
    assert noted(guessed, "took it as km", "length_unit")
    assert link_values([{"length": "1200"}], length_unit="m").link_attributes == {"length_km": [1.2]}


def test_a_comma_that_could_mean_two_things_is_not_guessed():
    unclear = link_values([{"km": "1,234"}, {"km": "12"}])
    assert unclear.link_attributes == {"km": ["1,234", "12"]}
    assert noted(unclear, "1,234", "set decimal")
    assert link_values([{"km": "1,234"}], decimal=",").link_attributes == {"length_km": [1.234]}
    assert link_values([{"km": "1,234"}, {"km": "2.5"}]).link_attributes == {"length_km": [1234, 2.5]}


def test_values_that_are_no_amounts_are_left_out_by_name():
    topology = link_values([{"km": "4"}, {"km": "tbd"}, {"km": "-3"}, {}])
    assert topology.link_attributes == {"length_km": [4.0, None, None, None]}
    assert noted(topology, '"tbd", "-3"')


def test_coordinates():
    given = {"a": {"Latitude": "52,375", "LNG": "4.9° W"}, "b": {"Latitude": "33.9 S", "LNG": 999}}
    assert nodes(load_topology({"nodes": given})) == {"a": {"lat": 52.375, "lon": -4.9}, "b": {"lat": -33.9}}


def test_only_a_column_of_plain_numbers_becomes_numbers():
    rows = [{"n": "1e3", "zip": "01067", "mixed": "7", "ok": "TRUE"}, {"n": "2", "zip": "9", "mixed": "x", "ok": ""}]
    expected = {"n": [1000.0, 2], "zip": ["01067", "9"], "mixed": ["7", "x"], "ok": [True, None]}
    assert link_values(rows).link_attributes == expected


def test_components_and_lookalikes_are_noted():
    topology = load_topology({"links": [["Köln", "b"], ["b", "c"], ["KO\u0308LN ", "d"]], "nodes": ["z"]})
    assert noted(topology, "3 separate components", "z, KO\u0308LN , d")
    assert noted(topology, "1 isolated node: z")
    assert noted(topology, "case or spacing", '"Köln" and')


def test_the_zoos_external_and_junction_nodes_are_noted(tmp_path):
    text = 'graph [ node [ id 0 label "Peer" Internal 0 ] node [ id 1 label "None" Internal 1 hyperedge 1 ] ]'
    topology = read(tmp_path, "zoo.gml", text)
    assert noted(topology, "other networks: Peer.", "{Internal: 0}")
    assert noted(topology, "junctions", ": None.")


def test_a_management_switch_is_noted_by_its_wiring_or_its_name():
    assert noted(load_topology(nx.wheel_graph(9)), "management switch: 0.")
    ring = nx.cycle_graph(20)
    ring.add_edges_from(("oob-1", node) for node in range(4))
    assert noted(load_topology(ring), "management switch: oob-1.")


@pytest.mark.parametrize("graph", [nx.star_graph(9), nx.complete_graph(9), nx.petersen_graph()])
def test_a_plain_network_has_no_notes(graph):
    assert load_topology(graph).notes == ()


def test_without_drops_nodes_with_their_links_and_attributes():
    graph = nx.Graph([(7, 8, {"cost": 1}), (8, 9, {"cost": 2}), (9, 7, {"cost": 3})])
    nx.set_node_attributes(graph, {7: "x", 9: "z"}, "role")
    rest = load_topology(graph).without(np.array([True, False, False]))
    assert (rest.objects, nodes(rest)) == ([8, 9], {"8": {}, "9": {"role": "z"}})
    assert list(rest.link_records()) == [("8", "9", {"cost": 2})]


def test_to_networkx_is_a_multigraph_only_when_it_must_be():
    single = load_topology({"nodes": {"a": {"rent": 2}, "b": None}, "links": [["a", "b"]]}).to_networkx()
    assert (type(single), dict(single.nodes(data=True))) == (nx.Graph, {"a": {"rent": 2}, "b": {}})
    assert load_topology({"links": [["a", "b"], ["b", "a"]]}).to_networkx().number_of_edges("a", "b") == 2
