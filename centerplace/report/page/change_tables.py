"""The tables that set placements against each other: alternatives, and the two sides of a comparison."""

import numpy as np

from centerplace.analysis.comparison import Comparison
from centerplace.errors import listed
from centerplace.planning.placement import Placement
from centerplace.report.page.tables import MOST_ROWS, Column, Table, cut_short, table_of
from centerplace.report.questions.alternatives import shared_line, standing_of
from centerplace.report.scores import words_for

_MOST_NAMES = 12


def alternatives_table(placement: Placement) -> Table:
    others, name_of = placement.alternatives, placement.model.names.name_of
    audits, unit = [placement.audit, *(each.audit for each in others)], placement.distances.unit
    figures: dict[str, tuple[str | None, list[float]]] = {}
    for scores in zip(placement.scores, *(each.objectives for each in others), strict=True):
        figures[words_for(scores[0].name).label] = scores[0].unit, [score.value for score in scores]
    if placement.scenario.cost:
        figures.setdefault("cost", (None, [audit.cost for audit in audits]))
    figures.setdefault("mean distance", (unit, [audit.distances.mean or 0 for audit in audits]))
    moves = {"Adds": [each.added for each in others], "Drops": [each.removed for each in others]}
    columns = [
        Column(
            "Placement", "text", ["Chosen", *(f"Alternative\N{NO-BREAK SPACE}{rank}" for rank in range(1, len(audits)))]
        ),
        Column("Standing", "text", [None, *map(standing_of, others)]),
        *(
            Column(label.capitalize() + (f" ({unit})" if unit else ""), "number", values)
            for label, (unit, values) in figures.items()
        ),
        *(
            Column(label, "text", [None, *(listed(list(map(name_of, nodes)), _MOST_NAMES) for nodes in lists)])
            for label, lists in moves.items()
        ),
    ]
    return table_of("alternatives", "Alternatives", columns, remark=str(shared_line(placement)))


def changes_table(comparison: Comparison) -> Table:
    changes, model = comparison.changes, comparison.b.model
    sites = np.concatenate(list(changes.values()))
    kinds = [kind for kind, nodes in changes.items() for _ in nodes][:MOST_ROWS]
    columns = [
        Column("Site", "node", model.names_of(sites[:MOST_ROWS])),
        Column("Change", "text", kinds),
        Column("In A", "tick", [None if kind == "added" else "●" for kind in kinds]),
        Column("In B", "tick", [None if kind == "removed" else "●" for kind in kinds]),
    ]
    return table_of("changes", "Centers", columns, remark=cut_short(len(sites), "comparison.json").strip())
