"""Loads and overloads in words."""

from collections.abc import Iterator

import numpy as np

from centerplace.audit.result import Audit
from centerplace.errors import counted, listed
from centerplace.report.scores import amount
from centerplace.report.statements import MOST_NAMES, Line, when_failing


def load_lines(audit: Audit) -> Iterator[Line]:
    model, (normal, worst) = audit.model, audit.load_columns
    if not normal.any():
        return
    span = " to ".join(dict.fromkeys(amount(load, None) for load in (normal.min(), normal.max())))
    noun = "" if model.scenario.load else " client" if span == "1" else " clients"
    text = f"{span}{noun} per center"
    if model.capacities is not None and not audit.fitted:
        text += " if each client goes to its nearest"
    if worst is None:
        text += "; there are too many sets of failures to find the worst"
    elif model.failures[model.clients].any():
        busiest = model.names_of(np.flatnonzero(audit.chosen)[[worst.argmax()]])[0]
        text += f", and up to {amount(worst.max(), None)} after failures (at {busiest})"
    yield Line("Load", f"{text}.")


def overload_lines(audit: Audit) -> Iterator[Line]:
    if (found := audit.overload) is None:
        return
    clients, centers = (list(map(audit.model.names.name_of, nodes)) for nodes in (found.clients, found.centers))
    when = when_failing(found.failures) if found.failures else "even while nothing fails"
    text = (
        f"A load of {found.load:,} has a capacity of only {found.capacity:,} in reach (at {listed(centers)}) {when}. "
        f"It is that of {counted(len(clients), 'client')}:"
    )
    yield Line("Overload", text, clients[:MOST_NAMES], max(len(clients) - MOST_NAMES, 0), warns=True)
