"""What a summary is made of, and the statements that those of a placement and of an audit share."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import PurePath
from typing import Literal

import numpy as np

from centerplace.audit.result import Audit
from centerplace.errors import counted
from centerplace.numeric import Integers, Mask
from centerplace.scenario.model import Model

MOST_NAMES = 40
_MOST_NAMES_OF_MANY = 12  # a list that cannot be whole is only a sample
_FROM_OUR_FILES = ("report", "audit")  # a scenario without a name that is read from one of these takes the file's


@dataclass(frozen=True)
class Line:
    """A labelled statement, followed by `names` and a count of those that it leaves out."""

    label: str
    text: str = ""
    names: Sequence[str] = ()
    more: int = 0
    warns: bool = False
    role: Literal["fact", "promise", "proof", "note"] = "fact"  # by which the page finds its place

    @property
    def listing(self) -> list[str]:
        """The names with their punctuation, as pieces that a line break must not part."""
        pieces = [*(f"{name}," for name in self.names[:-1]), *self.names[-1:]]
        return [*pieces, f"and {self.more:,} more"] if self.more else pieces

    def __str__(self) -> str:
        return " ".join(filter(None, [self.text, *self.listing]))


@dataclass(frozen=True)
class Summary:
    headline: str
    lines: tuple[Line, ...]


def given_name(model: Model) -> str | None:
    return None if model.scenario.name in _FROM_OUR_FILES else model.scenario.name


def title_of(model: Model) -> str:
    return given_name(model) or PurePath(model.topology.source).name or "network"


def size_and_cost(model: Model, chosen: Mask, cost: float) -> str:
    text = counted(int(chosen.sum()), "center")
    if model.existing.any():
        text += f" ({(chosen & ~model.existing).sum():,} new)"
    return f"{text} at cost {cost:,}" if model.scenario.cost else text


def short_count(audit: Audit) -> str:
    return counted(len(audit.short), "short client")


def network_line(model: Model) -> Line:
    nodes, links = model.topology.node_count, model.topology.link_count
    sizes = {
        "network": [counted(nodes, "node"), counted(links, "link")],
        "distances": [counted(nodes, "site"), f"{counted(links, 'pair')} with a direct distance"],
        "points": [counted(nodes, "point")],
    }[model.topology.kind]
    masks = {"client": model.clients, "candidate": model.candidates}
    sizes += [counted(int(mask.sum()), noun) for noun, mask in masks.items() if not mask.all()]
    return Line("Network", ", ".join(sizes))


def promise_of(audit: Audit) -> str:
    model, scenario = audit.model, audit.model.scenario
    kinds = [kind.removesuffix("s") for kind in scenario.survive]
    failure = f"{', '.join(kinds[:-1])} or {kinds[-1]} failure".removeprefix(" or ")
    when = f"after any {counted(scenario.failures, failure)}" if scenario.failures else "while nothing fails"
    who = "Every client but the short ones" if len(audit.short) else "Every client"
    reach = f"has a center within {model.radius}" if model.radius else "can reach a center"
    promise = f"{who} {reach} {when}"
    if (critical := model.failures[model.clients & (model.failures > scenario.failures)]).size:
        fewest = f"{critical.min()} to " if critical.min() < critical.max() else ""
        promise += f"; {counted(critical.size, 'critical client')} after {fewest}{counted(critical.max(), failure)}"
    return f"{promise}." if model.capacities is None else f"{promise}, with no center over its capacity."


def short_lines(audit: Audit) -> Iterator[Line]:
    model, short = audit.model, audit.short
    if model.cuts_paths and len(short) <= _MOST_NAMES_OF_MANY:
        for name, cut in zip(model.names_of(short.clients), short.failure_sets(model), strict=False):
            fate = f"loses every candidate {when_failing(cut)}" if cut else "has no candidate in reach"
            yield Line("Short", f"{name} {fate}.", warns=True)
        return
    for size in np.unique(short.sizes).tolist():
        clients = short.clients[short.sizes == size]
        if size == 0:
            fate = "with no candidate in reach, and so never served"
        elif model.cuts_paths:
            fate = f"whom {counted(size, 'failure')} can cut off from every candidate"
        else:
            fate = f"with only {counted(size, 'candidate')} in reach, whom {counted(size, 'failure')} can strand"
        yield from naming("Short", f"{counted(len(clients), 'client')} {fate}:", model, clients, warns=True)


def when_failing(cut: Sequence[object]) -> str:
    return f"if {' and '.join(map(str, cut))} {'fails' if len(cut) == 1 else 'fail'}"


def naming(label: str, text: str, model: Model, nodes: Integers, warns: bool = False) -> Iterator[Line]:
    if len(nodes):
        shown = nodes if len(nodes) <= MOST_NAMES else nodes[:_MOST_NAMES_OF_MANY]
        yield Line(label, text, model.names_of(shown), len(nodes) - len(shown), warns)
