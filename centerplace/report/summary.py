"""A placement in a few lines, the answer first."""

from collections.abc import Iterator

import numpy as np

from centerplace.errors import counted
from centerplace.multicover.solution import RndRecord
from centerplace.numeric import plain_number
from centerplace.planning.placement import Placement
from centerplace.report.loads import load_lines
from centerplace.report.questions.alternatives import alternative_lines
from centerplace.report.scores import change_lines, distance_lines, figure, percent, proof_sentence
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
)
from centerplace.scenario.model import Model

_UNLIKELY_HOPS = 20


def summarize(placement: Placement) -> Summary:
    model, solution = placement.model, placement.solution
    lines = [
        *_interruption(placement),
        network_line(model),
        Line("Goal" if _left_out_count(placement) else "Promise", promise_of(placement.audit), role="promise"),
        *_proofs(placement),
        *distance_lines(placement.audit),
        *load_lines(placement.audit),
        *_centers(placement),
        *change_lines(placement.audit),
        *alternative_lines(placement),
        *_left_out(placement),
        *short_lines(placement.audit),
        *_method(solution.rnd if model.scenario.solver.method == "rnd" else None, solution.ratio),
        *(Line("Note", note, role="note") for note in (*model.notes, *solution.notes, *_unit_hint(model))),
    ]
    return Summary(f"{title_of(model)}: {_answer(placement)}", tuple(lines))


def _answer(placement: Placement) -> str:
    parts = [size_and_cost(placement.model, placement.chosen, placement.cost)]
    if placement.protected is not None:
        clients = int(placement.model.clients.sum()) + len(placement.model.unlinked)
        parts.append(f"protecting {clients - _left_out_count(placement):,} of {counted(clients, 'client')}")
    elif placement.scores[0].name not in _OWN_PROOFS:
        parts.append(figure(placement.scores[0]))
    if placement.status == "optimal":
        parts.append("proved optimal")
    else:
        parts.append(f"proved gap {percent(placement.gap)}" if placement.protected is None else "not proved optimal")
    return ", ".join(parts) + (f"; {short_count(placement.audit)}" if len(placement.audit.short) else "")


def _left_out_count(placement: Placement) -> int:
    return len(placement.left_out)


def _unit_hint(model: Model) -> Iterator[str]:
    if model.radius and model.radius.in_hops and model.topology.kind == "network" and model.limit >= _UNLIKELY_HOPS:
        yield f'A radius without a unit counts hops; for a distance, write "{int(model.limit)} km".'


def _interruption(placement: Placement) -> Iterator[Line]:
    if placement.interrupted:
        yield Line("Stopped", "The run was interrupted; this is the best placement so far.", warns=True)


def _proofs(placement: Placement) -> Iterator[Line]:
    for rank, score in enumerate(placement.scores):
        own = _OWN_PROOFS.get(score.name) if rank == 0 else None
        text = own(placement) if own else proof_sentence(score, placement.model, is_first=rank == 0)
        yield Line("Proof", text, role="proof")


def _proof_of_protection(placement: Placement) -> str:
    model, score = placement.model, placement.scores[0]
    more = "more" if score.optimal else f"more than {score.bound:,}"
    return (
        f"Protected {score.unit}: {score.value:,} of {plain_number(model.weights.sum()):,}. "
        f"No placement within the budget of {model.scenario.budget:,} protects {more}."
    )


def _proof_of_cost(placement: Placement) -> str:
    model, bound = placement.model, placement.lower_bound
    if placement.cost == 0:
        return "Nothing needs to be spent."
    center = "new center" if model.existing.any() else "center"
    least = f"costs less than {bound:,}" if model.scenario.cost else f"has fewer than {counted(int(bound), center)}"
    proof = f"No placement that keeps the promise {least}"
    if placement.status == "optimal":
        return f"{proof}."
    cure = "A longer time limit" if model.scenario.solver.method == "auto" else "The auto method"
    saving = plain_number(round(placement.cost - bound, 9))
    return f"{proof}, so at most {saving:,} could be saved. {cure} may narrow that."


_OWN_PROOFS = {"cost": _proof_of_cost, "protected": _proof_of_protection}  # which say more than a bound


def _centers(placement: Placement) -> Iterator[Line]:
    model, unneeded = placement.model, placement.unneeded_mask
    new = np.flatnonzero(placement.chosen & ~model.existing)
    yield from naming("New" if model.existing.any() else "Centers", "", model, new)
    yield from naming("Existing", "", model, np.flatnonzero(model.existing & ~unneeded))
    yield from naming("Unneeded", "Existing centers that could all be retired:", model, np.flatnonzero(unneeded))


def _left_out(placement: Placement) -> Iterator[Line]:
    stranded = placement.audit.stranded
    for size in np.unique(stranded.sizes)[::-1].tolist():
        clients = stranded.clients[stranded.sizes == size]
        fates = {0: "with no center in reach", 1: "served only while nothing fails"}
        fate = fates.get(size, f"surviving only {counted(size - 1, 'failure')}")
        text = f"{counted(len(clients), 'client')} {fate}:"
        yield from naming("Left out", text, placement.model, clients, warns=True)
    text = f"{counted(len(placement.audit.uncarried), 'client')} whose load is not carried:"
    yield from naming("Left out", text, placement.model, placement.audit.uncarried, warns=True)
    if placement.protected is not None:
        text = f"{counted(len(placement.model.unlinked), 'client')} with no link at all:"
        yield from naming("Left out", text, placement.model, np.array(placement.model.unlinked, int), warns=True)


def _method(rnd: RndRecord | None, ratio: float | None) -> Iterator[Line]:
    if rnd:
        draw = f"draw {rnd.trials:,} was accepted" if rnd.accepted else "no draw was accepted, so the best was repaired"
        premises = "hold" if rnd.theorem_applies else "do not hold"
        text = f"With delta = {rnd.delta:.4g}, {draw}. The premises of Theorem 5.1 {premises}."
        yield Line("RND", text, role="proof")
    elif ratio:
        yield Line("Method", f"Here it is proved never to cost more than {ratio:.4g} times the optimum.", role="proof")
