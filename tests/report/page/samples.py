"""Small placements with chosen centers, and ways to read their pages."""

import json
import re

import networkx as nx

from centerplace.audit.auditor import audit
from centerplace.multicover.solution import Solution
from centerplace.objectives.base import Score
from centerplace.planning.placement import Placement
from centerplace.scenario.loading import scenario_from
from centerplace.topology import load_topology


def placed(graph, centers, **keywords):
    """The placement with just these centers, whether or not they keep the promise."""
    found = audit(scenario_from(keywords), load_topology(graph), list(centers))
    return Placement(found, Solution((), found.cost, 0, "feasible"), (Score("cost", found.cost, 0, None, False),))


def ladder():
    """Two rows, a b c above d e f, with two links from a to b. The link from b to e crosses the middle."""
    graph = nx.MultiGraph()
    for rank, name in enumerate("abcdef"):
        graph.add_node(name, x=1000 * (rank % 3), y=-1000 * (rank // 3))
    graph.add_edges_from(["ab", "ab", "bc", "de", "ef", "ad", "be", "cf"])
    return graph


def embedded(html, key):
    return json.loads(re.search(f'<script type="application/json" id="{key}">(.*?)</script>', html)[1])


def rows(page, selector):
    """The texts of the cells of each row of a list or table."""
    return page.eval_on_selector_all(
        f"{selector} :is(li, tbody tr)", "rows => rows.map(row => [...row.children].map(cell => cell.textContent))"
    )


def fate(page, name):
    return [row[0] for row in rows(page, f"#fate-{name}")]


def find(page, text):
    page.fill("#search", text)
    page.keyboard.press("Enter")


def click_middle(page, right=0, down=0):
    box = page.locator("#canvas").bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2 + right, box["y"] + box["height"] / 2 + down)


def sweep_case(centers, settings, *, error=None, bound=None, **keys):
    """A case of a sweep whose centers cost 1 each. It has failed if there are None."""
    report = centers is not None and {
        "status": "optimal",
        "centers": list(centers),
        "cost": len(centers),
        "lower_bound": len(centers),
        "objectives": [{"name": "cost", "value": len(centers), "bound": bound or len(centers), "unit": "centers"}],
        "gap": 0,
        "shortfall": [],
        "interrupted": False,
        "scenario": {"failures": 1, "radius": 1, "survive": ["centers"], **settings},
        "notes": [],
        **keys,
    }
    folder = " ".join(f"{key}={value}" for key, value in settings.items())
    return {"folder": folder, "settings": settings, "report": report or None, "error": error}
