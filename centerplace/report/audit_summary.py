"""An audit in a few lines, the verdict first."""

from collections.abc import Iterator

import numpy as np

from centerplace.audit.result import Audit
from centerplace.errors import counted
from centerplace.report.loads import load_lines, overload_lines
from centerplace.report.scores import change_lines, distance_lines
from centerplace.report.statements import (
    Line,
    Summary,
    naming,
    network_line,
    promise_of,
    short_count,
    short_lines,
    size_and_cost,
    title_of,
    when_failing,
)

_MOST_FINDINGS = 200
_FINDINGS_ON_A_SCREEN = 15


def summarize_audit(audit: Audit) -> Summary:
    model = audit.model
    misplaced = np.flatnonzero(audit.chosen & ~model.candidates)
    lines = [
        network_line(model),
        Line("Promise", promise_of(audit)),
        *distance_lines(audit),
        *load_lines(audit),
        *change_lines(audit),
        *naming("Forbidden", "No center may be at:", model, misplaced, warns=True),
        *_unprotected(audit),
        *overload_lines(audit),
        *short_lines(audit),
        *(Line("Note", note) for note in (*model.notes, *audit.remarks)),
    ]
    if model.scenario.budget is not None and audit.cost > model.scenario.budget:
        lines.append(Line("Budget", f"The cost is above the budget of {model.scenario.budget:,}.", warns=True))
    findings = [f"{counted(len(audit.stranded), 'client')} unprotected"] if len(audit.stranded) else []
    findings += [f"{len(misplaced):,} on forbidden sites"] if len(misplaced) else []
    findings += ["overloaded"] if audit.overload else []
    kept = f"the promise is kept, but for {short_count(audit)}" if len(audit.short) else "every client is protected"
    answer = f"{size_and_cost(model, audit.chosen, audit.cost)}; {', '.join(findings) or kept}"
    if len(audit.stranded) > _FINDINGS_ON_A_SCREEN:  # the headline has scrolled away
        lines.append(Line("Verdict", f"{answer}."))
    return Summary(f"{title_of(model)}: {answer}", tuple(lines))


def _unprotected(audit: Audit) -> Iterator[Line]:
    stranded = audit.stranded
    names = audit.model.names_of(stranded.clients[:_MOST_FINDINGS])
    for name, cut in zip(names, stranded.failure_sets(audit.model), strict=False):
        fate = f"is stranded {when_failing(cut)}" if cut else "has no center in reach"
        yield Line("Unprotected", f"{name} {fate}.", warns=True)
    if len(stranded) > len(names):
        yield Line("Unprotected", more=len(stranded) - len(names), warns=True)
