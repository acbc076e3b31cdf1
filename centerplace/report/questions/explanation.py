"""An explanation in a few lines."""

from collections.abc import Hashable, Iterator, Sequence

from centerplace.analysis.needs import Needs, limits_reached
from centerplace.audit.values import VALUES
from centerplace.errors import counted
from centerplace.objectives.base import Score
from centerplace.planning.explanation import Explanation
from centerplace.planning.replanning import Replanned
from centerplace.report.scores import amount, words_for
from centerplace.report.statements import Line, Summary, promise_of, when_failing

_MOST_LINES, _MOST_NAMES, _MOST_CENTERS = 8, 20, 5


def summarize_explanation(found: Explanation) -> Summary:
    lines = [Line("Promise", _promise(found))]
    if found.needs:
        lines += _center_lines(found, found.needs)
    lines += [*_replanned_lines(found), *_client_lines(found), *_short_lines(found)]
    return Summary(_headline(found), (*lines, *(Line("Note", note, role="note") for note in found.plan.notes)))


def _name(found: Explanation, node: Hashable) -> str:
    return found.audit.model.names.name_of(node)


def _naming(found: Explanation, label: str, text: str, nodes: Sequence[Hashable], warns: bool = False) -> Line:
    names = [_name(found, node) for node in nodes[:_MOST_NAMES]]
    return Line(label, text, names, len(nodes) - len(names), warns)


def _headline(found: Explanation) -> str:
    name, model = _name(found, found.node), found.audit.model
    if not found.needs:
        return f"{name} is not a center" + (", and is a short client" if found.shortfall else "")
    kind = "an existing center" if model.existing[found.number] else "a center"
    if found.needed_by:
        return f"{name} is {kind}, needed by {counted(len(found.needed_by), 'client')}"
    return f"{name} is {kind}, the primary of {counted(len(found.serves), 'client')}"


def _promise(found: Explanation) -> str:
    units = {"radius": found.audit.distances.unit}
    limits = [f"its {name} of {amount(value, units.get(name))}" for name, value in limits_reached(found.audit).items()]
    return promise_of(found.audit) + f" The placement is also held to {' and '.join(limits)}." * bool(limits)


def _center_lines(found: Explanation, needs: Needs) -> Iterator[Line]:
    if found.serves:
        yield _naming(
            found, "Serves", f"It is the primary center of {counted(len(found.serves), 'client')}:", found.serves
        )
    for client in needs.stranded[:_MOST_LINES]:
        fate = f"is stranded {when_failing(client.failures)}" if client.failures else "has no center in reach"
        yield Line("Needed by", f"{_name(found, client.node)}, which without it {fate}.")
    if rest := needs.stranded[_MOST_LINES:]:
        yield _naming(found, "Needed by", f"{len(rest):,} more:", [client.node for client in rest])
    if overload := needs.overload:
        when = when_failing(overload.failures) if overload.failures else "even while nothing fails"
        excess = f"a load of {overload.load:,} for a capacity of {overload.capacity:,}"
        text = f"Without it, {when}, these clients have {excess}:"
        yield _naming(found, "Needed by", text, overload.clients)
    if not needs.all_clients_checked:
        yield Line("Needed by", "There was no time to check every client.", warns=True)
    elif not found.needed_by:
        yield Line("Needed by", "No client: the other centers keep the promise without it.")
    before, mean = found.audit.distances, needs.mean_distance
    if before.mean is not None and mean is not None and mean > before.mean:
        change = f"from {amount(before.mean, before.unit)} to {amount(mean, before.unit)}"
        yield Line("Distance", f"With nothing in its place, the mean distance rises {change}.")
    if found.needed_by:
        yield _replacement_line(found, needs)


def _replacement_line(found: Explanation, needs: Needs) -> Line:
    within = "" if found.audit.model.scenario.budget is None else " within the budget"
    tried = "every site was tried" if needs.all_sites_tried else "there was no time to try every site"
    if not found.replacements:
        return Line(
            "Instead",
            f"No one site {'can' if needs.all_sites_tried else 'was found to'} take its place{within} ({tried}).",
        )
    sites = "This site" if len(found.replacements) == 1 else "Any one of these sites"
    return _naming(found, "Instead", f"{sites} can take its place{within} ({tried}):", found.replacements)


def _replanned_lines(found: Explanation) -> Iterator[Line]:
    label, replanned = "Without it" if found.is_center else "With it", found.replanned
    if replanned is None:
        yield Line(label, f"No placement: {found.obstacle}.")
        return
    yield from (Line(label, _score_change(found, score)) for score in replanned.objectives)
    yield from _moves(found, replanned, label)
    if short := replanned.newly_short:
        text = f"That placement promises less, as {counted(len(short), 'client')} can no longer be protected as well:"
        yield _naming(found, label, text, short, warns=True)


def _score_change(found: Explanation, score: Score) -> str:
    words, now = words_for(score.name), VALUES[score.name](found.audit)
    value, before = amount(score.value, score.unit), amount(now, score.unit)
    change = f"stays at {value}" if value == before else f"goes from {before} to {value}"
    if score.optimal:
        proof = "proved optimal"
    elif score.bound:
        bound = amount(score.bound, score.unit, round_down=not score.maximised)
        proof = f"not proved; no placement {words.better.format(bound)}"
    else:
        proof = "not proved"
    return f"{words.label.capitalize()} {change} ({proof})."


def _moves(found: Explanation, replanned: Replanned, label: str) -> Iterator[Line]:
    if replanned.added == (found.node,) and not replanned.removed:
        yield Line(label, "In that placement it joins the present centers, and replaces none.")
    for verb, nodes in (("adds", replanned.added), ("drops", replanned.removed)):
        if others := [node for node in nodes if node != found.node]:
            yield _naming(found, label, f"That placement {verb}:", others)


def _client_lines(found: Explanation) -> Iterator[Line]:
    model, near = found.audit.model, found.served_by
    if not model.clients[found.number]:
        yield Line("Served by", "It is not a client, and needs no center.")
        return
    names = [
        f"{_name(found, each.site)} ({amount(each.distance, model.measure.unit)})" for each in near[:_MOST_CENTERS]
    ]
    yield Line("Served by", "" if near else "No center is in its reach.", names, len(near) - len(names))
    if found.unprotected and found.unprotected.failures:
        yield Line("Unprotected", f"It is stranded {when_failing(found.unprotected.failures)}.", warns=True)


def _short_lines(found: Explanation) -> Iterator[Line]:
    short, cure, unit = found.shortfall, found.cure, found.audit.model.measure.unit
    if short is None:
        return
    fate = f"loses every candidate {when_failing(short.failures)}" if short.failures else "has no candidate in reach"
    yield Line("Short", f"It {fate}, so no placement can protect it.", warns=True)
    if cure:
        size = "" if cure.km is None else f" of {amount(cure.km, 'km')}"
        if unit != "hops" and (cure.km is None or unit not in ("km", "ms")):
            size += f" (at most {amount(cure.length, unit, round_down=True)})"
        gain = f"survive {counted(cure.survives, 'failure')}" if cure.survives else "be served while nothing fails"
        centers = "with more centers" if cure.needs_center else "with the present centers"
        rank = "No shorter link helps." if cure.is_shortest else "It is not proved to be the shortest."
        ends = " - ".join(_name(found, end) for end in cure.link)
        yield Line("Cure", f"A new link {ends}{size} lets it {gain}, {centers}, as the audit confirms. {rank}")
    elif "cure" in found.proved:
        yield Line("Cure", "No one new link helps." if found.all_links_tried else "There was no time to find a link.")
    if beyond := found.next_candidate:
        text = f"The nearest candidate out of reach is {_name(found, beyond.site)}, at {amount(beyond.distance, unit)}."
        yield Line("Radius", text)
