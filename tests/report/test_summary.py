from dataclasses import replace

import networkx as nx
import pytest

from centerplace import Placement, place, verify
from centerplace.multicover import Solution
from centerplace.objectives.base import Score
from centerplace.report.audit_summary import summarize_audit
from centerplace.report.scores import percent
from centerplace.report.summary import summarize

RING = nx.cycle_graph(6)


def said(summary, label):
    return [str(line) for line in summary.lines if line.label == label]


def test_an_unproved_answer_gives_its_gap_and_never_says_optimal():
    placement = place(RING, failures=2, cost=2)
    solution = replace(placement.solution, lower_bound=8, status="feasible")
    summary = summarize(replace(placement, solution=solution, scores=(Score("cost", 12, 8, None, False),)))
    assert summary.headline == "network: 6 centers at cost 12, proved gap 33.4%"
    assert "costs less than 8, so at most 4 could be saved" in said(summary, "Proof")[0]


@pytest.mark.parametrize(("share", "text"), [(0.07, "7%"), (0.07001, "7.1%"), (1e-7, "0.01%"), (0.008, "0.8%")])
def test_a_gap_is_rounded_up(share, text):
    assert percent(share) == text


def test_new_existing_and_unneeded_centers_are_told_apart():
    summary = summarize(place(nx.Graph([(0, 1), (0, 2), (3, 4), (3, 5)]), failures=0, existing=[0, 1]))
    assert summary.headline == "network: 3 centers (1 new), proved optimal"
    assert [said(summary, label)[0][-1] for label in ("New", "Existing", "Unneeded")] == ["3", "0", "1"]


def test_short_clients_are_named_with_what_cuts_them_off():
    summary = summarize(place(nx.path_graph("abc"), clients=["a"], candidates=["c"], radius=2, survive=["nodes"]))
    assert summary.headline.endswith("; 1 short client")
    assert said(summary, "Promise")[0].startswith("Every client but the short ones")
    assert said(summary, "Short") in ([f"a loses every candidate if node {node} fails."] for node in "bc")


def test_uncovered_path_failures_are_said_in_one_line():
    [note] = said(summarize(place(RING, radius=2)), "Note")
    assert "cut paths are not covered" in note and "survive" in note


def test_the_promise_has_the_kinds_of_failure_and_the_critical_clients():
    audit = verify(RING, RING, survive="centers,nodes,links", critical=[{"nodes": [0], "failures": 2}])
    [promise] = said(summarize_audit(audit), "Promise")
    assert "after any 1 center, node or link failure; 1 critical client after 2 center, node or link" in promise


def test_under_a_budget_it_says_who_is_left_out_and_the_ceiling():
    audit = verify(RING, [0, 1], budget=2)
    summary = summarize(
        Placement(audit, Solution((0, 1), 2, 0, "feasible"), (Score("protected", 2, 3, "clients", False, True),))
    )
    assert summary.headline == "network: 2 centers, protecting 2 of 6 clients, not proved optimal"
    assert said(summary, "Proof") == [
        "Protected clients: 2 of 6. No placement within the budget of 2 protects more than 3."
    ]
    assert said(summary, "Left out") == [
        "2 clients served only while nothing fails: 2, 5",
        "2 clients with no center in reach: 3, 4",
    ]
    assert not said(summary, "Promise")


def test_a_long_list_is_a_sample_with_a_count():
    assert said(summarize(place(nx.empty_graph(100), failures=0)), "Centers")[0].endswith("10, 11 and 88 more")


def test_rnd_says_whether_the_theorem_applies():
    assert "Theorem 5.1" in said(summarize(place(RING, method="rnd")), "RND")[0]
