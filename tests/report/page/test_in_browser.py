"""The report and the sweep's page as their readers use them, in Chromium."""

import itertools

import networkx as nx
import pytest

from centerplace.report.page import render_page, render_sweep_page
from centerplace.topology import load_topology
from tests.report.page.samples import click_middle, fate, find, ladder, placed, rows, sweep_case

MARKUP = ["</script><img src=x>", "<!--<script>", "<b id=bold>&amp;\"'", "{{ 7 * 7 }}", "__proto__"]

# Records the box of every name in one painting. A page that has just opened paints more than once, so the record
# starts again whenever the whole canvas is cleared.
PAINTED_NAMES = """async () => {
  const canvas = document.getElementById("canvas");
  const [boxes, pen] = [[], canvas.getContext("2d")];
  pen.fillRect = (x, y, width) => width >= canvas.clientWidth && boxes.splice(0);
  pen.strokeText = (text, x, y) => boxes.push({text, left: x, right: x + pen.measureText(text).width, y});
  canvas.dispatchEvent(new KeyboardEvent("keydown", {key: "-"}));
  while (!boxes.length) await new Promise(requestAnimationFrame);
  delete pen.fillRect;
  delete pen.strokeText;
  return boxes;
}"""


@pytest.fixture(scope="module")
def germany():
    topology = load_topology("topohub:sndlib/germany50")
    return render_page(placed(topology, topology.names[::2], existing=["Aachen"]))


def selected(page):
    return page.locator("#selection h3").all_text_contents()


def test_selecting_shows_a_clients_centers_and_a_centers_clients(show):
    page = show(render_page(placed(ladder(), "be")))
    find(page, "a")
    assert (rows(page, "#its-centers"), rows(page, "#its-clients")) == ([["b", "primary, 1 hop"]], [])
    page.click("#its-centers .name")
    assert rows(page, "#its-clients") == [
        ["b", "primary, here"],
        ["a", "primary, 1 hop"],
        ["c", "primary, 1 hop"],
        ["e", "standby, 1 hop"],
    ]


def test_search_centres_a_node_and_dragging_and_zooming_move_it(show, germany):
    page = show(germany)
    find(page, "KÄSS")
    page.keyboard.press("Escape")
    assert selected(page) == []
    click_middle(page)
    assert selected(page) == ["Kassel"]
    box = page.locator("#canvas").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.down()
    page.mouse.move(x + 40, y + 20, steps=2)
    page.mouse.up()
    page.click("#zoom-in")
    page.click("#selection .close")
    click_middle(page, 40 * 1.6, 20 * 1.6)
    assert selected(page) == ["Kassel"]


def test_the_keyboard_alone_fails_a_center_and_restores_it(show):
    page = show(render_page(placed(ladder(), "be")))
    page.keyboard.press("Tab")
    page.keyboard.type("b\n")
    stop = page.get_by_role("button", name="Stop center")
    for _ in range(10):
        if not page.evaluate("document.activeElement.textContent === 'Stop center'"):
            page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert (stop.get_attribute("aria-pressed"), fate(page, "stranded")) == ("true", ["a", "c"])
    page.keyboard.press("Space")
    assert (stop.get_attribute("aria-pressed"), fate(page, "stranded")) == ("false", [])


def test_names_on_the_map_never_overlap(show, germany):
    boxes = show(germany).evaluate(PAINTED_NAMES)
    assert len(boxes) >= 30
    for one, other in itertools.combinations(boxes, 2):
        assert one["right"] <= other["left"] or other["right"] <= one["left"] or abs(one["y"] - other["y"]) >= 12


def test_nodes_on_one_spot_can_each_be_clicked(show):
    graph = nx.Graph([("west", "one"), ("one", "two"), ("two", "east")])
    nx.set_node_attributes(graph, {"west": 8, "one": 9, "two": 9, "east": 10}, "lon")
    nx.set_node_attributes(graph, 50, "lat")
    page, clicked = show(render_page(placed(graph, graph))), []
    for right in (-9, 9):
        click_middle(page, right)
        clicked += selected(page)
    assert sorted(clicked) == ["one", "two"]


def test_a_link_round_the_globe_does_not_cross_the_map(show):
    graph = nx.cycle_graph(12)
    nx.set_node_attributes(graph, {node: 30 * node - 165 for node in graph}, "lon")
    nx.set_node_attributes(graph, {node: 0 if node in (0, 11) else 40 * (-1) ** (node > 2) for node in graph}, "lat")
    page = show(render_page(placed(graph, graph)))
    page.check("#mode-fail")
    click_middle(page)
    assert page.locator(".chip").count() == 0
    click_middle(page, 3 - page.locator("#canvas").bounding_box()["width"] / 2)
    assert page.locator(".chip").all_text_contents() == ["link 0 – 11"]


def test_tables_sort_filter_turn_pages_and_print_whole(show):
    graph = nx.path_graph(f"r{number}" for number in range(20, 0, -1))
    nx.set_node_attributes(graph, {f"r{number}": (7 * number) % 20 + 1 for number in range(1, 21)}, "rent")
    page = show(render_page(placed(graph, graph, cost={"attribute": "rent"})))
    page.click("#centers th:nth-child(1) button")
    assert [row[0] for row in rows(page, "#centers")] == [f"r{number}" for number in range(1, 16)]
    page.dblclick("#centers th:nth-child(3) button")
    page.click("#centers .pager >> text=Next")
    assert [row[2] for row in rows(page, "#centers")] == ["5", "4", "3", "2", "1"]
    page.fill("#centers input", "R2")
    assert {row[0] for row in rows(page, "#centers")} == {"r2", "r20"}
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert len(rows(page, "#clients")) == 20
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    assert len(rows(page, "#clients")) == 15


def test_names_stay_text_everywhere(show):
    graph = nx.cycle_graph(MARKUP)
    groups = {MARKUP[2]: {"nodes": [MARKUP[1]]}}
    placement = placed(graph, MARKUP[:2], name=MARKUP[0], survive="groups", groups=groups)
    page = show(render_page(placement))
    find(page, MARKUP[0])
    page.click("#groups .switch")
    assert page.text_content("h1") == MARKUP[0]
    assert selected(page) == MARKUP[:1]
    assert [row[0] for row in rows(page, "#clients")] == MARKUP
    assert page.locator("img, #bold").count() == 0
    cases = [sweep_case(MARKUP, {"topology": MARKUP[2]}), sweep_case(None, {"topology": "x"}, error=MARKUP[2])]
    page = show(render_sweep_page(MARKUP[0], cases))
    assert page.locator("#common li").all_text_contents() == MARKUP
    assert page.locator("img, #bold").count() == 0


def test_nothing_sticks_out_at_phone_width(show, germany):
    long_names = render_page(placed(nx.path_graph(["x" * 120, "y" * 120]), ["x" * 120], name="z" * 120))
    sweep = render_sweep_page("sweep", [sweep_case("abc", {"failures": b, "topology": "t" * 99}) for b in range(3)])
    for html in (germany, long_names, sweep):
        assert show(html, width=360).evaluate("document.documentElement.scrollWidth") == 360


def test_a_network_past_the_limit_has_tables_and_says_why_it_has_no_map(show, monkeypatch):
    monkeypatch.setenv("CENTERPLACE_MAX_DRAWN_NODES", "5")
    page = show(render_page(placed(ladder(), "be")))
    assert page.locator("canvas").count() == 0
    assert "6 nodes are more than the 5" in page.text_content("#undrawn")
    assert [row[0] for row in rows(page, "#centers")] == ["b", "e"]


def test_a_single_node_is_drawn(show):
    page = show(render_page(placed(nx.empty_graph(["only"]), ["only"])))
    click_middle(page)
    assert selected(page) == ["only"]
