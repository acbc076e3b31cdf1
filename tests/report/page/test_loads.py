"""Loads in the what-if, and the pages of audits, comparisons and alternatives, in Chromium."""

import itertools

import networkx as nx
import pytest

import centerplace
from centerplace.report.page import render_audit_page, render_comparison_page, render_page
from tests.brute_force_load import random_load_case
from tests.report.page.samples import fate, find, ladder, rows
from tests.report.page.test_in_browser import MARKUP
from tests.report.page.test_what_if import failure_sets

VERDICTS = """sets => sets.map(failures => {
  dispatchEvent(new HashChangeEvent("hashchange", {newURL: "#fail=" + failures}));
  const moves = [...document.querySelectorAll("#load-moves li")].map(row => [...row.children].map(c => c.textContent));
  return {verdict: document.getElementById("verdict").textContent, moves};
})"""

# The colour of the map at this share of its width and height.
COLOUR = """async ([across, down]) => {
  await new Promise(requestAnimationFrame);
  const canvas = document.getElementById("canvas");
  return [...canvas.getContext("2d").getImageData(across * canvas.width, down * canvas.height, 1, 1).data];
}"""


def audits(**keywords):
    for seed in itertools.count():
        case = random_load_case(seed, critical=None, failures=1, **keywords)
        found = centerplace.verify(case.graph, sorted(case.candidates)[::2], **case.keywords)
        if (
            len(found.centers) > 1
            and found.model.clients.any()
            and not (found.overload and not found.overload.failures)
        ):
            yield found


def test_without_capacities_the_greatest_loads_in_the_what_if_are_the_reports_worst(show):
    for found in itertools.islice(audits(capacity=None), 4):
        worst = {str(each.site): each.normal for each in found.loads}
        for outcome in show(render_audit_page(found)).evaluate(VERDICTS, failure_sets(found.model)):
            for center, figures, _ in outcome["moves"]:
                worst[center] = max(worst[center], float(figures.split()[-1]))
        assert worst == pytest.approx({str(each.site): each.worst for each in found.loads}, abs=0.01)


def test_the_what_if_finds_an_overload_just_where_the_audit_does(show):
    for is_overloaded in (True, False):
        for found in itertools.islice((each for each in audits() if bool(each.overload) == is_overloaded), 2):
            outcomes = show(render_audit_page(found)).evaluate(VERDICTS, failure_sets(found.model))
            assert any("does not fit" in outcome["verdict"] for outcome in outcomes) == is_overloaded


def test_stopping_a_center_shows_its_load_move_against_capacity(show):
    page = show(render_audit_page(centerplace.verify(nx.path_graph("abcdef"), list("acf"), radius=5, capacity=3)))
    page.get_by_label("Stop f").click()
    assert sorted(row[1].partition("→ ")[2] for row in rows(page, "#load-moves")) == ["3 of 3"] * len(
        rows(page, "#load-moves")
    )
    assert page.text_content("#verdict").startswith("No client loses service.")
    page.get_by_label("Stop a").click()
    assert page.text_content("#verdict").startswith("A load of 3 does not fit.")


def test_an_audit_lists_its_overload_and_its_unprotected_clients_and_shows_each(show):
    page = show(render_audit_page(centerplace.verify(ladder(), list("be"), capacity=3)))
    assert page.text_content(".lead").startswith("The promise is not kept. 2 centers protect 2 of 6 clients")
    assert {"Overloaded", "Unprotected"} <= set(page.locator("#legend li").all_text_contents())
    page.get_by_label("Show the overload").click()
    assert "A load of 1 does not fit." in page.text_content("#verdict")
    page.get_by_label("Show what cuts off d").click()
    assert fate(page, "stranded") == ["d", "f"]


def test_a_service_area_has_its_centers_colour_until_that_center_stops(show):
    page = show(render_audit_page(centerplace.verify(ladder(), list("af"), radius=3)))

    def sides():
        return [page.evaluate(COLOUR, place) for place in ([0.15, 0.3], [0.85, 0.7])]

    west, east = sides()
    assert west != east
    page.get_by_label("Stop a").click()
    assert sides() == [east, east]
    page.uncheck("#areas")
    assert sides()[0] not in (west, east)


@pytest.mark.parametrize("width", [1280, 360])
def test_the_map_switches_between_the_sides_of_a_comparison_and_between_alternatives(show, width):
    placement = centerplace.place(nx.complete_graph(MARKUP), name=MARKUP[0], existing=MARKUP[:1], alternatives=1)
    (new,), (other,) = placement.new, placement.alternatives[0].added
    pages = {
        "A": render_comparison_page(centerplace.compare([other], placement)),
        "Alternative 1": render_page(placement),
    }
    for view, html in pages.items():
        page = show(html, width=width)
        assert set(page.locator("#busiest .name").all_text_contents()) == {MARKUP[0], new}
        page.get_by_role("radio", name=view, exact=True).click()
        assert set(page.locator("#busiest .name").all_text_contents()) == {MARKUP[0], other}
        assert page.locator("img, #bold").count() == 0
        assert page.evaluate("document.documentElement.scrollWidth") == width
    find(page, new)
    assert page.text_content("#selection p").startswith("Removed center")
    assert {"Added center", "Removed center"} <= set(page.locator("#legend li").all_text_contents())
