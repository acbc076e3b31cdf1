"""The top of a page, in a manager's words: its title, the answer, and the caveats that bear on a decision."""

import re
from pathlib import PurePath

from centerplace.audit.result import Audit
from centerplace.errors import counted
from centerplace.report.statements import Line, given_name, size_and_cost
from centerplace.scenario.model import Model

_FILE_ENDING = re.compile(r"(\.clab)?\.[A-Za-z][A-Za-z0-9]{0,7}(\.(gz|bz2|xz|zip|zst))?$")
_ADVICE = re.compile(r"; (\w+: \[|add |set |for a distance).*")  # the end of a note that says which key to type


def page_title(model: Model) -> str:
    """Return the scenario's name, or else the network's, without a file's ending."""
    if name := given_name(model):
        return name
    is_unnamed = model.topology.source in ("", "topology") or model.topology.source.startswith("<")
    return "Placement of centers" if is_unnamed else without_ending(PurePath(model.topology.source).name)


def without_ending(name: str) -> str:
    return _FILE_ENDING.sub("", name) or name


def answer_of(audit: Audit) -> str:
    """Say how many centers protect how many clients."""
    model, stranded, short = audit.model, len(audit.stranded) + len(audit.uncarried), len(audit.short)
    clients, s = int(model.clients.sum()), "s" * (int(audit.chosen.sum()) == 1)
    centers, everyone = size_and_cost(model, audit.chosen, audit.cost), counted(clients, "client")
    if stranded:
        return f"{centers} protect{s} {clients - stranded:,} of {everyone}, and leave{s} {stranded:,} unprotected."
    if audit.overload:
        when = "after some failures" if audit.overload.failures else "even while nothing fails"
        return f"{centers} cannot carry the load of {everyone} {when}."
    if short:
        rest = f"No placement can fully protect the {counted(short, 'short client')}."
        return f"{centers} protect{s} {clients - short:,} of {everyone}. {rest}"
    return f"{centers} protect{s} {'all ' + everyone if clients > 1 else 'the one client'}."


def caveats_of(audit: Audit) -> list[Line]:
    """Return what is assumed or not promised. How files were read, and which keys to type, are technical details."""
    technical = {*audit.model.topology.notes, *audit.model.scenario.notes}
    return [Line("Note", _ADVICE.sub(".", note)) for note in audit.notes if note not in technical]
