"""A placement's alternatives in a few lines."""

from collections.abc import Iterator

import numpy as np

from centerplace.analysis.alternatives import Alternative
from centerplace.errors import counted, listed
from centerplace.planning.placement import Placement
from centerplace.report.scores import amount, words_for
from centerplace.report.statements import Line, naming

_MOST_LINES, _MOST_NAMES = 10, 12


def alternative_lines(placement: Placement) -> Iterator[Line]:
    others, name_of = placement.alternatives, placement.model.names.name_of
    for rank, other in enumerate(others[:_MOST_LINES], 1):
        scores = ", ".join(f"{words_for(each.name).label} {amount(each.value, each.unit)}" for each in other.objectives)
        scores += _tie_figures(other, placement)
        moves = [
            f"{verb} {listed(list(map(name_of, nodes)), _MOST_NAMES)}."
            for verb, nodes in (("Adds", other.added), ("Drops", other.removed))
            if nodes
        ]
        yield Line(f"Other {rank}", " ".join([f"{standing_of(other).capitalize()}: {scores}.", *moves]))
    if len(others) > _MOST_LINES:
        yield Line("Others", more=len(others) - _MOST_LINES)
    if others:
        yield shared_line(placement)


def _tie_figures(other: Alternative, placement: Placement) -> str:
    """Return what chose the first placement among its equals, on which an alternative may do worse."""
    model, listed_names, figures = placement.model, [score.name for score in other.objectives], ""
    if other.distances.mean is not None and "distance" not in listed_names:
        figures += f", mean distance {amount(other.distances.mean, other.distances.unit)}"
    if model.previous is not None and "changes" not in listed_names:
        previous = set(model.nodes(np.flatnonzero(model.previous)))
        figures += f", {len(previous.intersection(other.centers)):,} of {len(previous):,} previous centers kept"
    return figures


def standing_of(alternative: Alternative) -> str:
    """Say how an alternative ranks against the first placement."""
    if alternative.as_good:
        return "as good"
    return "proved next best" if alternative.is_proved else "next best found"


def shared_line(placement: Placement) -> Line:
    shared, count = np.flatnonzero(placement.shared_mask), len(placement.alternatives) + 1
    text = f"All {count:,} placements have {counted(len(shared), 'center')} in common:"
    return next(
        naming("Shared", text, placement.model, shared), Line("Shared", f"No center is in all {count:,} placements.")
    )
