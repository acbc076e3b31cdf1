import json
import re

import pytest

import centerplace
from centerplace.report.page import render_sweep_page
from tests.report.page.samples import embedded, sweep_case


def common_sites(page):
    return [re.findall("<li>(.*?)</li>", sites) for sites in re.findall('class="sites">(.*?)</ul>', page, re.DOTALL)]


def curve(page):
    """The chart's title, and the label and place of each point."""
    points = page.eval_on_selector_all(
        ".point",
        "all => all.map(p => [p.ariaLabel, ...['x', 'y'].map(a => Math.round(parseFloat(p.getAttribute(a))))])",
    )
    return page.text_content("#plot-title"), {label: (x, 100 - y) for label, x, y in points}


def test_the_key_with_the_most_values_runs_across_and_the_reader_can_change_that(show):
    sizes = {(0, 1): 4, (0, 2): 2, (0, 5): 1, (2, 1): 10, (2, 2): 6, (2, 5): 3}
    cases = [sweep_case("x" * size, {"failures": b, "radius": r}) for (b, r), size in sizes.items()]
    page = show(render_sweep_page("s", cases))
    title, points = curve(page)
    assert (title, points["failures 2, radius 2 hops: 6"]) == ("Centers by radius", (33, 60))
    assert page.locator("#key li:not(.quiet)").all_text_contents() == ["failures 0", "failures 2"]
    page.select_option("#across", label="failures")
    title, points = curve(page)
    assert (title, points["failures 2, radius 2 hops: 6"]) == ("Centers by failures", (75, 60))
    assert page.locator("#key li:not(.quiet)").count() == 3


def test_the_line_takes_the_best_seed_and_an_unproved_plan_shows_its_bound(show):
    sizes = {(0, 0): 2, (1, 0): 10, (1, 1): 8}
    cases = [
        sweep_case("x" * size, {"failures": b, "seed": seed}, bound=min(size, 6)) for (b, seed), size in sizes.items()
    ]
    page = show(render_sweep_page("s", cases))
    ends = page.eval_on_selector_all(".trend, .gap", "all => all.map(l => [l.classList[0], l.getAttribute('y2')])")
    assert ends == [["trend", "20%"], ["gap", "80%"], ["gap", "40%"], ["gap", "40%"]]


def test_latency_is_plotted_against_centers_and_a_click_shows_that_cases_map(show, tmp_path):
    links = [{"source": f"n{n}", "target": f"n{n + 1}", "latency_ms": 2} for n in range(8)]
    scenario = {"topology": {"links": links}, "objective": "radius", "failures": 0, "sweep": {"budget": [1, 2, 3]}}
    (tmp_path / "line.json").write_text(json.dumps(scenario))
    centerplace.run(tmp_path / "line.json", out=tmp_path / "out")
    page = show("")
    page.goto((tmp_path / "out/summary.html").as_uri())
    title, points = curve(page)
    assert title == "Worst latency after failures (ms) by budget (new centers)"
    assert points == {"budget 1: 8": (17, 100), "budget 2: 4": (50, 50), "budget 3: 2": (83, 25)}
    page.select_option("#up", label="Mean latency (ms)")
    page.select_option("#across", label="number of centers")
    assert curve(page)[0] == "Mean latency (ms) by number of centers"
    page.get_by_label("budget 3: 1.33").click()
    frame = page.frame_locator("#case iframe")
    frame.locator("#busiest .name").first.wait_for()
    assert frame.locator("#busiest .name").all_text_contents() == ["n1", "n4", "n7"]
    assert (frame.locator("#canvas").is_visible(), frame.locator("h1").is_visible()) == (True, False)


def test_files_go_by_their_names_unless_two_share_one():
    for paths, labels in [("/x/a.gml /x/b.gml", ["a", "b"]), ("/x/a.gml /y/a.gml", ["/x/a.gml", "/y/a.gml"])]:
        page = render_sweep_page("s", [sweep_case("a", {"topology": path}) for path in paths.split()])
        assert embedded(page, "chart")["settings"][0]["texts"] == labels


def test_each_topology_has_its_own_common_sites():
    plans = [("one", "ab"), ("one", "bc"), ("two", "abc"), ("two", "acd")]
    page = render_sweep_page("s", [sweep_case(c, {"topology": t, "seed": n % 2}) for n, (t, c) in enumerate(plans)])
    assert common_sites(page) == [["b"], ["a", "c"]]
    assert embedded(page, "tables")[1]["rows"] == [["b", 2, "●", "●"], ["a", 1, "●", None], ["c", 1, None, "●"]]


def test_a_failed_case_is_named_and_does_not_count_as_a_plan():
    cases = [sweep_case("ab", {"failures": 0}), sweep_case(None, {"failures": 9}, error="too many")]
    page = render_sweep_page("s", cases)
    assert "<b>failures 9:</b> too many" in page
    assert common_sites(page) == [["a", "b"]]
    links = [row[-1] for row in embedded(page, "tables")[0]["rows"]]
    assert links == [{"text": "open", "href": "./failures%3D0/report.html"}, None]


@pytest.mark.parametrize(
    ("cases", "answer"),
    [
        ([sweep_case(None, {"seed": 0}, error="no file")], "No case gave a plan."),
        ([sweep_case("", {})], "1 plan at a cost of 0, 1 proved optimal."),
        ([sweep_case("a", {"seed": 0}, status="feasible"), sweep_case("ab", {"seed": 1})], "1 to 2, 1 proved optimal."),
    ],
)
def test_the_answer_claims_no_more_than_the_cases_prove(cases, answer):
    assert answer in render_sweep_page("s", cases)


def test_a_caveat_of_any_case_is_said_once():
    cases = [
        sweep_case("a", {"radius": radius}, notes=["Paths are not covered."] * (radius > 1)) for radius in (1, 2, 3)
    ]
    assert render_sweep_page("s", cases).count("Paths are not covered.") == 1
