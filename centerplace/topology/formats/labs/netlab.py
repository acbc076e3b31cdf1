"""netlab topologies, whose links are written as `a-b`, as lists of nodes, or as mappings with nodes for keys."""

from collections.abc import Collection, Iterator
from typing import Any

from centerplace.errors import did_you_mean
from centerplace.topology.content import Content
from centerplace.topology.draft import Draft
from centerplace.topology.formats.segments import SEGMENT, note_segments, pairs_on
from centerplace.topology.parsing.documents import mapping, text_at, yaml_of
from centerplace.topology.parsing.entries import end_keys
from centerplace.topology.parsing.numerals import is_number
from centerplace.topology.parsing.plain import flatten
from centerplace.topology.parsing.records import Place

_OWN_KEYS = ("defaults", "module", "provider", "addressing", "plugin")  # which plain YAML with links does not have
_MEMBER_KEYS = ("members", "lag", "lag.members")  # under which a group or a bundle lists its links
_GENERATORS = ("components", "fabric")  # netlab expands these into more nodes and links


def recognises(document: Any) -> bool:
    """Return whether some link has a form that only netlab uses. Plain pairs of nodes are left to the YAML reader."""
    lab = mapping(document)
    nodes = _auto_created(lab) | _nodes(lab.get("nodes"))
    has_own_key = any(key.partition(".")[0] in _OWN_KEYS for key in lab)
    if has_own_key and any(key.partition(".")[0] in _GENERATORS for key in lab):
        return True
    for link, _, place in _all_links(lab, nodes):
        members = _members(link, nodes)
        if isinstance(link, list):
            is_own = len(place) > 2 or (len(members) > 2 and not is_number(members[2]))
        else:
            is_spaced = isinstance(link, str) and " - " in link  # which plain YAML has too
            is_own = (len(members) > 1 and not is_spaced) or (has_own_key and bool(members))
        if is_own and nodes.keys() >= set(members):
            return True
    return False


def read(content: Content) -> Draft:
    document = yaml_of(content)
    lab = mapping(document.value)
    if generator := next((key for key in lab if key.partition(".")[0] in _GENERATORS), None):
        message = f'netlab makes nodes from "{generator}"; use the clab.yml that "netlab create -p clab" writes'
        raise content.error(message, document.line_of((generator,)))
    draft = Draft(content.source)
    nodes = _auto_created(lab) | _nodes(lab.get("nodes"))
    for name, values in nodes.items():
        draft.declare_node(name, flatten(values))
    segments, stubs = [], []
    for link, shared, place in _all_links(lab, nodes):
        line, members = document.line_of(place), _members(link, nodes)
        own = {key: value for key, value in mapping(link).items() if key not in nodes and key != "interfaces"}
        # An empty value is how a node is attached, so such a key is a misspelt node rather than an attribute.
        for name in (*members, *(key for key, value in own.items() if value is None)):
            if name not in nodes:
                hint = did_you_mean(name, nodes) or "; add the node, or remove the link"
                raise content.error(f'a link ends at "{name}", which is no node{hint}', line)
        if not members:
            raise content.error("a link needs its nodes, as in r1-r2", line)
        values = flatten(shared | own)
        if len(members) == 1:
            stubs.append(f"{members[0]} (line {line})")
        elif len(members) > 2:
            segments.append(text_at(own, "name") or "-".join(members))
            values[SEGMENT] = segments[-1]
        for one, other in pairs_on(members, draft):
            draft.add_link(one, other, values, line)
    draft.note_of("Left out {} with only one node", "link", stubs)
    note_segments(draft, segments)
    return draft


def _nodes(entries: Any) -> dict[str, dict[str, Any]]:
    """Return each node's attributes by its name. A key such as `r1.bgp.as` is an attribute of `r1`."""
    nodes: dict[str, dict[str, Any]] = {}
    if isinstance(entries, dict):
        for key, value in entries.items():
            name, _, rest = key.partition(".")
            is_attribute = rest and (name in entries or isinstance(value, str | list))
            nodes.setdefault(name if is_attribute else key, {}).update(
                {rest: value} if is_attribute else mapping(value)
            )
    for entry in entries if isinstance(entries, list) else ():
        values = dict(mapping(entry))
        nodes[str(values.pop("name", "")) if values else str(entry)] = values
    return nodes


def _auto_created(lab: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """Return the members of groups with `_auto_create`, which are nodes without being listed."""
    groups = mapping(lab, "groups")
    for_all = text_at(groups, "_auto_create") or text_at(lab, "groups._auto_create")
    nodes: dict[str, dict[str, Any]] = {}
    for name, group in groups.items():
        members = group if isinstance(group, list) else mapping(group).get("members")
        is_created = (text_at(mapping(group), "_auto_create") or for_all).lower() in ("true", "yes")
        if is_created and isinstance(members, list) and text_at(mapping(group), "type") in ("", "node"):
            nodes |= {str(member): {"group": name} for member in members if str(member) not in groups}
    return nodes


def _all_links(lab: dict[str, Any], nodes: Collection[str]) -> Iterator[tuple[Any, dict[str, Any], Place]]:
    yield from _links(lab.get("links"), nodes, ("links",))
    for section in ("vlans", "vrfs"):  # each may bring links of its own
        for name, settings in mapping(lab, section).items():
            yield from _links(mapping(settings).get("links"), nodes, (section, name, "links"))


def _links(entries: Any, nodes: Collection[str], place: Place) -> Iterator[tuple[Any, dict[str, Any], Place]]:
    """Yield each link, the attributes that it takes from its group, and its place in the document."""
    if isinstance(entries, dict) and not any(name in nodes for name in entries):  # lists of links under headings
        for heading, inner in entries.items():
            yield from _links(inner, nodes, (*place, heading))
    for number, link in enumerate(entries if isinstance(entries, list) else ()):
        bundled = mapping(link).get("lag.members") or mapping(link, "lag").get("members")
        if members := bundled or ("group" in mapping(link) and link.get("members")):
            shared = {key: value for key, value in link.items() if key not in _MEMBER_KEYS and key not in nodes}
            for member, own, inner in _links(members, nodes, (*place, number, "members")):
                yield member, shared | own, inner
        else:
            yield link, {}, (*place, number)


def _members(link: Any, nodes: Collection[str]) -> list[str]:
    """Return the names of the nodes that a link joins."""
    if isinstance(link, str):
        return [link] if link in nodes else [name.strip() for name in link.split("-")]
    if isinstance(link, list):
        return [text_at(end, "node") if isinstance(end, dict) else str(end) for end in link]
    if isinstance(mapping(link).get("interfaces"), list):
        return _members(link["interfaces"], nodes)
    if (ends := end_keys(mapping(link))) and isinstance(link[ends[0]], str):  # as in {a: r1, b: r2}
        return []
    names = (key if key in nodes else key.partition(".")[0] for key in mapping(link))
    return list(dict.fromkeys(name for name in names if name in nodes))
