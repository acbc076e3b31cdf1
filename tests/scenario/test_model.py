import json

import networkx as nx
import numpy as np
import pytest

from centerplace import InputError, load_topology
from centerplace.planning.planner import plan
from centerplace.scenario.loading import scenario_from
from centerplace.scenario.resolving import resolve
from tests.helpers import EVERYTHING, by_name, links_of, model_of, picked

SITES = {
    "nodes": {
        "core-1": {"role": "core", "floor": 1, "ups": True, "code": "010", "rent": 5},
        "core-2": {"role": "core", "floor": 2, "ups": False, "code": "10"},
        "core-*": {"role": "spare", "floor": 2, "rent": 0},
        "[red]": {"role": "access", "floor": 2.5, "rent": 7},
    },
    "links": [["core-1", "core-2", {"duct": "a; b"}], ["core-2", "core-1", {"duct": "b"}], ["core-2", "[red]"]],
}


@pytest.mark.parametrize(
    ("selector", "names"),
    [
        ("core-1", {"core-1"}),
        ("core-?", {"core-1", "core-2", "core-*"}),
        (["core-*"], {"core-*"}),
        ("[red]", {"[red]"}),
        ({"core-1", "core-2"}, {"core-1", "core-2"}),
        ({"role": "core"}, {"core-1", "core-2"}),
        ({"role": ["s*", "access"]}, {"core-*", "[red]"}),
        ({"role": "core", "floor": "2.0"}, {"core-2"}),
        ({"ups": "yes"}, {"core-1"}),
        ({"ups": False}, {"core-2"}),
        ({"code": "010"}, {"core-1"}),
        (["[red]", {"floor": 1}], {"[red]", "core-1"}),
    ],
)
def test_selectors(selector, names):
    model = model_of(SITES, clients=selector)
    assert picked(model, model.clients) == names


def test_selectors_hold_a_graphs_own_nodes_and_reports_their_names():
    keywords = {
        "existing": [(0, 0)],
        "cost": {"nodes": {(1, 1): 9}},
        "groups": {"duct": {"links": [((0, 0), (0, 1))]}},
        "ignore": iter([(2, 2)]),
    }
    placement = plan(scenario_from(keywords), load_topology(nx.grid_2d_graph(3, 3)))
    assert placement.existing == [(0, 0)]
    written = json.loads(json.dumps(placement.to_dict()))["scenario"]
    assert (written["existing"], written["cost"]["nodes"]) == (["(0, 0)"], {"(1, 1)": 9})
    assert written["groups"]["duct"]["links"] == [["(0, 0)", "(0, 1)"]]


def test_a_number_and_its_text_are_different_nodes():
    topology = load_topology(nx.Graph([(1, "1"), ("1", 2)]))
    assert plan(scenario_from({"existing": np.array([1])}), topology).existing == [1]
    assert plan(scenario_from({"existing": ["1"]}), topology).existing == ["1"]


def test_a_cost_is_the_name_then_the_glob_then_the_attribute_then_the_default():
    model = model_of(SITES, cost={"attribute": "rent", "default": 3, "nodes": {"core-1": 1, "c*1": 2, "*e-[*]": 4}})
    assert by_name(model, model.costs) == {"core-1": 1, "core-2": 3, "core-*": 4, "[red]": 7}
    assert model.notes == ("For 1 node with no rent, the cost is the default, 3.",)


def test_a_number_whose_mark_is_in_doubt_names_the_option_that_settles_it():
    sites = {"nodes": {"a": {"rent": "1,234"}, "b": {"rent": 5}}, "links": [["a", "b"]]}
    with pytest.raises(InputError, match=r"rent of a.*--decimal"):
        model_of(sites, cost="rent")


def test_only_new_sites_need_a_cost_and_existing_ones_are_candidates():
    model = model_of(SITES, cost="rent", existing="core-2", candidates="core-1")
    assert by_name(model, model.costs) == {"core-1": 5, "core-2": 0, "core-*": 0, "[red]": 0}
    assert picked(model, model.candidates) == {"core-1", "core-2"}


def test_a_client_survives_the_most_that_applies():
    critical = [{"nodes": "a", "failures": 4}, {"nodes": ["a", "b"], "failures": 3}, {"nodes": "c", "failures": 0}]
    model = model_of(links_of("a-b b-c"), failures=2, critical=critical)
    assert by_name(model, model.failures) == {"a": 4, "b": 3, "c": 2}


def test_groups_by_attribute_pair_and_link_value():
    named = {"pair": {"links": [["core-2", "core-1"]]}, "one": {"links": {"duct": "b"}}}
    model = model_of(SITES, survive="groups", groups={"by": ["duct", "floor"], "separator": ";", **named})
    assert {group.name: (group.nodes.tolist(), group.links.tolist()) for group in model.groups} == {
        "pair": ([], [0, 1]),
        "one": ([], [1]),
        "duct a": ([], [0]),
        "duct b": ([], [0, 1]),
        "floor 1": ([0], []),
        "floor 2": ([1, 2], []),
        "floor 2.5": ([3], []),
    }


def test_lengths_fall_back_from_stated_to_great_circle_to_default():
    nodes = {"pole": {"lat": 90, "lon": 0}, "equator": {"lat": 0, "lon": 10}}
    links = [["a", "b", {"latency_ms": 7, "length_km": 100}], ["b", "pole", {"length_km": 600}], ["pole", "equator"]]
    network = {"nodes": nodes, "links": [*links, ["equator", "a"]]}
    quarter_meridian = 10007.557
    assert model_of(network, radius={"max": "1 km", "default": 9}).measure.lengths == pytest.approx(
        [100, 600, quarter_meridian, 9]
    )
    model = model_of(network, radius={"max": "5ms", "default": "2 ms"}, survive=EVERYTHING)
    assert model.measure.lengths == pytest.approx([7, 3, quarter_meridian / 200, 2])
    assert [("length, at 200" in note, "great circle" in note, "default" in note) for note in model.notes] == [
        (True, False, False),
        (False, True, False),
        (False, False, True),
    ]
    with pytest.raises(InputError, match=r"for 1 link \(equator - a\).*\{max: 5 ms, default:"):
        model_of(network, radius="5 ms")
    assert len(model_of(network, radius="5 ms", ignore="a").measure.lengths) == 2


def test_a_negative_length_names_its_link():
    with pytest.raises(InputError, match="the metric of a - b: -1 will not do"):
        model_of({"links": [["a", "b", {"metric": -1}]]}, radius={"attribute": "metric", "max": 3})


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"radius": 2}, "survive: [centers, nodes, links] covers them"),
        ({"radius": {"max": "1 km", "default": 1}}, "cut paths are not covered"),
        ({"groups": {"by": "role"}}, "add groups to survive"),
        ({"isolated": "excuse"}, "no link at all, and so not served: core-*"),
        ({"weight": 2}, "only break ties"),
    ],
)
def test_what_is_not_promised_is_said(keywords, words):
    assert any(words in note for note in model_of(SITES, **keywords).notes)


@pytest.mark.parametrize("keywords", [{}, {"radius": 2, "survive": EVERYTHING}])
def test_a_full_promise_needs_no_note(keywords):
    assert model_of(SITES, **keywords).notes == ()


@pytest.mark.parametrize(
    ("radius", "kept"),
    [
        ("500 m", "0.5 km"),
        ("10 Miles", "16.09344 km"),
        ("800us", "0.8 ms"),
        ({"max": "500 m", "default": 20}, {"max": 0.5, "unit": "km", "default": 0.02}),
        ({"max": "2 km", "default": "20 m"}, {"max": 2, "unit": "km", "default": 0.02}),
    ],
)
def test_a_radius_in_another_unit(radius, kept):
    assert scenario_from({"radius": radius}).to_dict(model_of(SITES).names)["radius"] == kept


def test_a_respelt_attribute_answers_to_the_files_name_and_unit():
    topology = load_topology({"links": [["a", "b", {"Length (m)": 250}]]})
    model = resolve(scenario_from({"radius": {"attribute": "Length (m)", "max": 300}}), topology)
    assert model.measure.lengths.tolist() == [250]


def test_a_link_is_as_long_as_its_longer_direction():
    topology = load_topology({"directed": True, "links": [["a", "b", {"metric": 1}], ["b", "a", {"metric": 9}]]})
    assert resolve(scenario_from({"radius": {"attribute": "metric", "max": 2}}), topology).measure.lengths.tolist() == [
        9
    ]


def test_an_id_in_place_of_a_label_is_explained():
    topology = load_topology({"nodes": [{"id": 7, "label": "Oslo"}]})
    with pytest.raises(InputError, match='that is the id of "Oslo"'):
        resolve(scenario_from({"existing": [7]}), topology)
