"""A comparison in a few lines and a table, which the terminal and the page share."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from centerplace.analysis.comparison import Comparison
from centerplace.analysis.plans import Plan
from centerplace.audit.result import Audit
from centerplace.errors import counted
from centerplace.numeric import Floats, plain_number
from centerplace.report.loads import overload_lines
from centerplace.report.scores import amount, percent
from centerplace.report.statements import Line, Summary, naming, promise_of

Measured = tuple[float | None, str | None]  # a figure and its unit

# The rows of figures that two placements are compared by.
FIGURES: dict[str, Callable[[Audit], Measured]] = {
    "Centers": lambda audit: (int(audit.chosen.sum()), None),
    "Cost": lambda audit: (audit.cost, None),
    "Mean distance": lambda audit: (audit.distances.mean, audit.distances.unit),
    "Worst distance": lambda audit: (audit.distances.worst, audit.distances.unit),
    "Worst after failures": lambda audit: (audit.distances.worst_after_failures, audit.distances.unit),
    "Highest load": lambda audit: (_highest(audit.load_columns[0]), None),
    "Highest after failures": lambda audit: (_highest(audit.load_columns[1]), None),
    "Unprotected clients": lambda audit: (len(audit.stranded) + len(audit.uncarried), None),
    "Short clients": lambda audit: (len(audit.short), None),
}


def summarize_comparison(comparison: Comparison) -> Summary:
    (a, b), model, changes = comparison.plans, comparison.b.model, comparison.changes
    lines = [
        *_promises(comparison),
        *naming("Added", "Only in B:", model, changes["added"]),
        *naming("Removed", "Only in A:", model, changes["removed"]),
        *naming("Kept", "In both:", model, changes["kept"]),
        *_findings("A", a.audit),
        *_findings("B", b.audit),
        *(Line("Note", note, role="note") for note in comparison.notes),
    ]
    return Summary(f"From {a.label} (A) to {b.label} (B): {moves_of(comparison)}", tuple(lines))


def moves_of(comparison: Comparison) -> str:
    added, removed, kept = map(len, comparison.changes.values())
    if not added and not removed:
        return f"the same {counted(kept, 'center')}"
    return f"{counted(added, 'center')} added, {removed:,} removed, {kept:,} kept"


def side_by_side(comparison: Comparison) -> list[list[str]]:
    """Return a heading, and a row for each figure: its name, its value for A and for B, and the change."""
    rows = [["", "A", "B", "change"]]
    for label, figure in FIGURES.items():
        before, after = figure(comparison.a), figure(comparison.b)
        if before[0] is not None or after[0] is not None:
            is_comparable = comparison.has_same_loads or not label.startswith("Highest")
            rows.append([label, _shown(before), _shown(after), _change(before, after) * is_comparable])
    return [*rows, ["Proof", *map(_proof, comparison.plans), ""]]


def _highest(loads: Floats | None) -> float | None:
    return None if loads is None else plain_number(loads.max(initial=0))


def _shown(figure: Measured) -> str:
    return "-" if figure[0] is None else amount(figure[0], figure[1])


def _change(before: Measured, after: Measured) -> str:
    if before[0] is None or after[0] is None or before[1] != after[1]:
        return ""
    change = plain_number(round(after[0] - before[0], 9))
    return f"{'+' if change > 0 else '-'}{amount(abs(change), after[1])}" if change else ""


def _proof(plan: Plan) -> str:
    return "none" if plan.gap is None else f"gap {percent(plan.gap)}" if plan.gap else "optimal"


def _promises(comparison: Comparison) -> Iterator[Line]:
    if comparison.has_one_promise:
        yield Line("Promise", promise_of(comparison.a), role="promise")
        return
    yield Line("Promise of A", promise_of(comparison.a), role="promise")
    yield Line("Promise of B", promise_of(comparison.b), role="promise")
    crossed = comparison.a_under_b
    if not crossed.ok:
        count = len(crossed.stranded)
        fate = f"leave {counted(count, 'client')} unprotected" if count else "do not keep it"
        yield Line("Promise of B", f"The centers of A {fate}.", role="promise")
    else:
        yield Line("Promise of B", "The centers of A keep it too.", role="promise")


def _findings(letter: str, audit: Audit) -> Iterator[Line]:
    model = audit.model
    yield from naming(
        "Unprotected", f"In {letter}:", model, np.union1d(audit.stranded.clients, audit.uncarried), warns=True
    )
    for line in () if audit.fitted else overload_lines(audit):
        yield replace(line, text=f"In {letter}: {line.text}")
    misplaced = np.flatnonzero(audit.chosen & ~model.candidates)
    yield from naming("Forbidden", f"{letter} has centers where none may be:", model, misplaced, warns=True)
