"""A saved reply of NetBox's REST API for /api/dcim/cables/: one page, a list of pages, or a list of cables."""

from typing import Any

from centerplace.errors import counted
from centerplace.topology.content import Content
from centerplace.topology.draft import Draft
from centerplace.topology.formats.netbox.tracing import Cable, End, PortKind, Route, devices_of, trace
from centerplace.topology.model import LENGTH_KM
from centerplace.topology.parsing.documents import first_record, json_of, mapping, records, text_at
from centerplace.topology.parsing.numerals import parse_number
from centerplace.topology.parsing.plain import flatten, shared_values
from centerplace.topology.parsing.units import KILOMETRES

_KINDS: dict[str, PortKind] = {"dcim.frontport": "front", "dcim.rearport": "rear"}


def recognises(document: Any) -> bool:
    first = first_record(document) or mapping(document)
    cable = first_record(first.get("results")) or first
    return "a_terminations" in cable or "termination_a_type" in cable


def read(content: Content) -> Draft:
    document, draft = json_of(content), Draft(content.source, typed=True)
    pages = records(document if isinstance(document, list) else [document], "results", content)
    entries = [entry for page in pages for entry in records(page.get("results", [page]), "results", content)]
    distinct = {text_at(entry, "id") or f"at place {number}": entry for number, entry in enumerate(entries, 1)}
    _note_missing_pages(draft, pages, len(distinct))
    names: dict[str, str] = {}
    cables = [_cable(key, entry, names, content) for key, entry in distinct.items()]
    routes = trace(cables, draft, through_panels=bool(content.options.trace_panels), names=names)
    for end in (*(end for route in routes for end in (route.one, route.other)), *devices_of(cables)):
        draft.add_node(end.device, end.details, names[end.device])
    for route in routes:
        draft.add_link(route.one.device, route.other.device, _link_values(route))
    return draft


def _note_missing_pages(draft: Draft, pages: list[dict[str, Any]], found: int) -> None:
    total = max((page["count"] for page in pages if isinstance(page.get("count"), int)), default=0)
    if total > found or (len(pages) == 1 and (pages[0].get("next") or pages[0].get("previous"))):
        share = f"{found:,} of {total:,} cables" if total > found else counted(found, "cable")
        draft.notes.append(
            f"This is only part of the network: it has {share}, and the rest are on a next or previous page. "
            "Ask NetBox with ?limit=0, or save all of the pages as one JSON list."
        )


def _cable(key: str, entry: dict[str, Any], names: dict[str, str], content: Content) -> Cable:
    sides, types = [], [_choice(entry, "type")]
    for side in "ab":
        ends = records(entry.get(f"{side}_terminations"), f"{side}_terminations", content)
        if f"termination_{side}_type" in entry:  # before NetBox 3.3
            ends = [{"object_type": entry[f"termination_{side}_type"], "object": entry.get(f"termination_{side}")}]
        sides.append([_end(end, key, names, content) for end in ends])
        types += [text_at(end, "object_type") for end in ends]
    title = " - ".join(
        ", ".join(dict.fromkeys(names.get(e.device, e.device) for e in side)) or "nothing" for side in sides
    )
    amount, unit = parse_number(text_at(entry, "length")), KILOMETRES.get(_choice(entry, "length_unit").lower())
    details = {"id": entry.get("id"), "label": entry.get("label"), "type": types[0], "status": _choice(entry, "status")}
    km = None if amount is None or unit is None else amount * unit
    values = flatten(mapping(entry, "custom_fields") | details)
    return Cable((sides[0], sides[1]), title, km, _choice(entry, "status"), " ".join(types), values)


def _end(termination: dict[str, Any], cable: str, names: dict[str, str], content: Content) -> End:
    """Return a cable's end, with the device known by its id, as NetBox lets two sites have devices of one name."""
    port = mapping(termination, "object")
    if circuit := mapping(port, "circuit"):
        provider = text_at(mapping(circuit, "provider"), "name")  # a circuit ID is unique only for its provider
        name = text_at(circuit, "cid", "display", "id")
        return End(f"{name} ({provider})" if provider else name, text_at(port, "term_side"), "circuit")
    device = mapping(port, "device")
    if "powerfeed" in text_at(termination, "object_type"):
        device = {"id": f"feed {text_at(port, 'id')}", "name": text_at(port, "name", "display")}
    name, key = text_at(device, "name", "display", "display_name"), text_at(device, "id", "name")
    if not key:
        raise content.error(
            f"cable {cable} does not say which device it ends at; save /api/dcim/cables/ again, without brief or fields"
        )
    names[key] = name or key
    details = {word: text_at(mapping(device, word), "name") for word in ("site", "rack", "role")}
    return End(key, text_at(port, "name", "display"), _KINDS.get(text_at(termination, "object_type"), "other"), details)


def _choice(entry: dict[str, Any], key: str) -> str:
    """Return a choice such as a status, which NetBox writes as plain text or as a value with a label."""
    return text_at(entry, key) or text_at(mapping(entry, key), "value")


def _link_values(route: Route) -> dict[str, Any]:
    shared = shared_values([cable.details for cable in route.cables])
    own = {"source_port": route.one.port, "target_port": route.other.port, "circuit": ", ".join(route.circuits)}
    return shared | own | {LENGTH_KM: None if route.km is None else round(route.km, 9)}
