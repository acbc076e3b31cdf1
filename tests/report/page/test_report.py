"""What the report says, read from its HTML."""

import html
import re
from dataclasses import replace

import networkx as nx
import pytest

from centerplace.multicover.solution import Solution, Stage
from centerplace.objectives.base import Score
from centerplace.planning.planner import plan
from centerplace.report.page import placement_tables, render_page, tables
from centerplace.report.page.proof import proof_of
from centerplace.scenario.loading import load_scenario, scenario_from
from tests.report.page.samples import embedded, ladder, placed


def text_of(page, pattern):
    return " ".join(html.unescape(re.sub("<[^>]+>", "", re.search(pattern, page, re.DOTALL)[1])).split())


def table(page, key):
    return next(each for each in embedded(page, "tables") if each["id"] == key)


def test_the_answer_gives_count_cost_proof_promise_and_short_clients():
    topology = {"nodes": ["a", "b", "c", "lone"], "links": [["a", "b"], ["b", "c"], ["c", "a"]]}
    page = render_page(plan(scenario_from({"topology": topology, "cost": 5, "method": "exact"})))
    answer = text_of(page, '<div id="answer">(.*?)</div>')
    assert answer.startswith("3 centers at cost 15 protect 3 of 4 clients.")
    for part in ("costs less than 15", "1 short client", "1 hop", "1 center failure"):
        assert part in answer
    assert "lone" in text_of(page, 'id="notes">(.*?)</ul>')
    assert table(page, "short")["rows"] == [["lone", 1, 0, "center lone"]]


def figures(page):
    boxes = re.findall("<dt>(.*?)</dt>\\s*<dd><b>(.*?)</b>(.*?)</dd>", page)
    return {label: (value, "".join(re.findall("<em>(.*?)</em>", rest))) for label, value, rest in boxes}


def test_the_figures_are_a_managers_and_the_proof_goes_to_the_one_that_was_optimised():
    links = [{"source": a, "target": b, "latency_ms": ms} for a, b, ms in [("a", "b", 2), ("b", "c", 4), ("c", "a", 5)]]
    keys = {"topology": {"links": links}, "objective": "radius", "budget": 2}
    assert figures(render_page(plan(scenario_from(keys)))) == {
        "Centers": ("2", ""),
        "Cost": ("2", ""),
        "Mean latency": ("0.6667 ms", ""),
        "Worst latency": ("5 ms", "proved optimal"),
        "Highest load": ("3", ""),
        "Survives": ("1 failure", ""),
    }


def test_a_score_that_the_page_has_never_heard_of_is_worded_too():
    page = render_page(replace(placed(ladder(), "abcdef"), scores=(Score("power", 40, 30, "kW", False),)))
    assert figures(page)["Power"] == ("40 kW", "proved gap 25%")


@pytest.mark.parametrize("file", ["west coast.csv", "west coast.TSV"])
def test_the_title_has_no_ending_and_paths_and_yaml_are_technical_details(file, tmp_path):
    (tmp_path / file).write_text("source,target\na,b\nb,c\nc,a\n")
    page = render_page(plan(scenario_from({"topology": tmp_path / file, "radius": 2})))
    front, details = page[page.index("<main>") : page.index("</main>")].split("<details")
    assert text_of(page, "<h1>(.*?)</h1>") == "west coast"
    assert [(text in front, text in details) for text in (tmp_path.name, "survive: [")] == [(False, True)] * 2


def test_a_promise_that_is_weaker_than_it_looks_is_flagged():
    page = render_page(placed(ladder(), "be", radius=2))
    assert "cut paths are not covered" in text_of(page, 'id="notes">(.*?)</ul>')


def test_the_settings_read_back_as_the_scenario(tmp_path):
    keywords = {
        "topology": {"links": [["no", "007"], ["007", "1e3"], ["1e3", "a: b"]]},
        "existing": ["007"],
        "groups": {"duct": {"links": [["no", "007"]]}},
        "survive": "links,groups",
        "method": "greedy",
        "seed": 4,
    }
    scenario = scenario_from(keywords)
    settings = html.unescape(re.search("<pre[^>]*>(.*?)</pre>", render_page(plan(scenario)), re.DOTALL)[1])
    (tmp_path / "scenario.yaml").write_text(settings, encoding="utf-8")
    assert load_scenario(tmp_path / "scenario.yaml").to_dict() == scenario.to_dict() | {"name": "scenario"}


def test_the_chart_runs_from_the_lp_bound_through_rnd_to_the_final_cost():
    stages = Stage("lp", 2.5, 0.1), Stage("rnd", 5, 0.2), Stage("search", 4, 0.3)
    solution, score = Solution((), 4, 3, "feasible", 2.5, stages), Score("cost", 4, 3, None, False)
    proof = proof_of(replace(placed(ladder(), "abef"), solution=solution, scores=(score,)))
    bars = [(bar.label, proof.percent(bar.value)) for bar in proof.bars]
    assert bars == [("LP bound", 50), ("Proved bound", 60), ("RND", 100), ("Search", 80), ("Final cost", 80)]


def test_a_budget_shows_who_is_left_out_and_the_ceiling():
    placement = replace(placed(ladder(), "ab", budget=2), scores=(Score("protected", 2, 3, "clients", False, True),))
    page = render_page(placement)
    assert [row[:4] for row in table(page, "left-out")["rows"]] == [
        ["c", 1, 1, 0],
        ["d", 1, 1, 0],
        ["e", 1, 1, 0],
        ["f", 1, 1, None],
    ]
    assert [(bar.label, bar.value) for bar in proof_of(placement).bars] == [
        ("Proved bound", 3),
        ("This placement", 2),
    ]


def test_centers_kept_from_the_previous_placement_are_told_from_new_ones():
    page = render_page(placed(nx.path_graph("abcdef"), "be", failures=0, previous=["b", "f"]))
    assert {row[0]: row[1] for row in table(page, "centers")["rows"]} == {"b": "kept", "e": "new"}


def test_existing_centers_are_told_from_new_ones_and_from_those_no_longer_needed():
    page = render_page(placed(nx.path_graph("abcdefg"), "abdfg", failures=0, existing=["a", "d"]))
    kinds = {row[0]: row[1] for row in table(page, "centers")["rows"]}
    assert kinds == {"a": "existing, no longer needed", "b": "new", "d": "existing", "f": "new", "g": "new"}


def test_a_long_table_says_where_the_rest_is(monkeypatch):
    for module in (tables, placement_tables):
        monkeypatch.setattr(module, "MOST_ROWS", 4)
    clients = table(render_page(placed(ladder(), "be")), "clients")
    assert [row[:2] for row in clients["rows"]] == [["a", "b"], ["b", "b"], ["c", "b"], ["d", "e"]]
    assert "first 4 of 6; coverage.csv" in clients["remark"]


def test_only_a_geographic_network_carries_outlines_and_their_credit():
    graph = ladder()
    drawn = render_page(placed(graph, "be"))
    for _, values in graph.nodes(data=True):
        values |= {"lon": values["x"] / 500, "lat": 51 + values["y"] / 500}
    mapped = render_page(placed(graph, "be"))
    assert embedded(drawn, "network")["outlines"] is None
    assert embedded(mapped, "network")["outlines"]["borders"]
    assert ("Natural Earth" in drawn, "Natural Earth" in mapped) == (False, True)
