"""Lists of nodes and links, as JSON, YAML or a scenario holds them."""

import numbers
import re
from collections.abc import Callable, Hashable, Iterator, Mapping
from typing import Any

from centerplace.errors import InputError, did_you_mean, listed
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.parsing.entries import end_keys, key_among, neighbours, scalars, sorted_elements, unwrapped
from centerplace.topology.parsing.numerals import is_number
from centerplace.topology.parsing.plain import Numeral, flatten
from centerplace.topology.parsing.vocabulary import NAMED_BY_ID, pop_label

Place = tuple[str | int, ...]

CURE = 'write the network as {"links": [["a", "b"], ...]}, or as a table with the columns source and target'

_NODE_LISTS = ("nodes", "vertices", "devices")
_LINK_LISTS = ("links", "edges", "connections", "adjacency")
_NEIGHBOUR_LISTS = (*_LINK_LISTS, "neighbors", "neighbours", "peers", "uplinks", "connected_to", "connects_to")
_ID_KEYS = ("id", "key", "name", "label", "hostname")
_MOST_LEVELS = 4


def draft_of_mapping(
    document: Any, source: str, *, typed: bool, line_of: Callable[[Place], int | None] = lambda place: None
) -> Draft:
    """Read `{nodes: ..., links: ...}`, in the shapes that people and graph libraries write it."""
    return _Reader(Draft(source, typed=typed), line_of).read(document)


class _Reader:
    def __init__(self, draft: Draft, line_of: Callable[[Place], int | None]) -> None:
        self.draft, self.line_of = draft, line_of
        self.labelled = True
        self.has_numbers_as_ids = False
        self.ends_with_ports: list[str] = []

    def read(self, document: Any) -> Draft:
        document = sorted_elements(document)
        if isinstance(document, list):
            self.draft.opposites = Opposites.UNCLEAR
            self.add_links(list(self.link_entries(document, ())))
            return self.draft
        graph, place = self.find_graph(document)
        about = graph.get("graph") or graph.get("options")
        about = about if isinstance(about, Mapping) else {}
        self.labelled = not about.get(NAMED_BY_ID)
        directed = str(graph.get("directed")).lower() == "true" or about.get("type") == "directed"
        says_which = not self.draft.typed or "directed" in graph or "type" in about  # people list a link just once
        self.draft.opposites = Opposites.of(directed) if says_which else Opposites.UNCLEAR
        if key := key_among(graph, _NODE_LISTS):
            self.add_nodes(graph[key], (*place, key))
        if key := key_among(graph, _LINK_LISTS):
            entries = graph[key]
            if key == "adjacency" and isinstance(entries, list):  # networkx's adjacency_data
                entries = dict(zip(self.draft.ids, entries, strict=False))
            if isinstance(entries, Mapping) and "://" in str(entries.get("self") or entries.get("next")):
                raise self.error(f'its "{key}" are web addresses, so it is no network; {CURE}', (*place, key))
            self.add_links(list(self.link_entries(entries, (*place, key))))
        else:
            others = [name for name in map(str, graph) if name.lower() not in _NODE_LISTS]
            if misspelt := next((name for name in others if did_you_mean(name, ["links", "edges"])), None):
                raise self.error(f'no key "{misspelt}"{did_you_mean(misspelt, _LINK_LISTS)}', (*place, misspelt))
            self.refuse_links_elsewhere(graph, place)
        self.draft.note_undeclared()
        return self.draft

    def refuse_links_elsewhere(self, graph: Mapping[Any, Any], place: Place) -> None:
        """Refuse a document that has no list of links, but whose other keys show that its nodes are linked."""
        names = {*self.draft.numbers, *self.draft.labels.values()}
        for key, entries in graph.items():
            is_list = isinstance(entries, list) and str(key).lower() not in _NODE_LISTS
            if is_list and entries and len(names.intersection(scalars(entries[0]))) == 2:
                raise self.error(f'"{key}" seems to hold the links; call it "links"', (*place, key))
        for key, entry in self.items(graph[key_among(graph, _NODE_LISTS)], place, "nodes"):
            inner = key_among(entry, _NEIGHBOUR_LISTS) if isinstance(entry, Mapping) else None
            if inner and isinstance(entry[inner], list | Mapping) and entry[inner]:
                message = f'links are not read from a node\'s "{inner}"; list them under "links", beside the nodes'
                raise self.error(message, (*place, key_among(graph, _NODE_LISTS) or "", key))

    def find_graph(self, document: Any) -> tuple[Mapping[Any, Any], Place]:
        graph: Any = document
        place: Place = ()
        while isinstance(graph, Mapping) and len(place) < _MOST_LEVELS:
            if key_among(graph, _NODE_LISTS + _LINK_LISTS):
                return graph, place
            key = key_among(graph, ("elements", "topology", "network", "graph")) or ""
            graph, place = graph.get(key), (*place, key)
        found = f"; its keys are {listed(list(document))}" if isinstance(document, Mapping) and document else ""
        raise self.error(f'there are no "nodes" or "links" in it{found}; {CURE}', ())

    def add_nodes(self, entries: Any, place: Place) -> None:
        for key, entry in self.items(entries, place, "nodes"):
            here = (*place, key)
            values = unwrapped(entry) if isinstance(entry, Mapping) else {}
            if isinstance(entries, Mapping):
                node = key
                if entry is not None and not isinstance(entry, Mapping):
                    raise self.error(f'"{key}" needs a mapping of attributes, such as {{role: core}}, or nothing', here)
            elif not isinstance(entry, Mapping):
                node = entry
            elif id_key := key_among(values, _ID_KEYS):
                node = values.pop(id_key)
                if id_key in ("name", "label") and str(node) in self.draft.numbers:  # namesakes, linked by position
                    node, values["label"] = f"#{key}", node
            elif len(entry) == 1 and isinstance(inner := next(iter(entry.values())), Mapping | None):
                node, values = next(iter(entry)), dict(inner or {})
            else:
                node = key
            self.has_numbers_as_ids |= isinstance(node, int)
            label = pop_label(values) if self.labelled else None
            self.draft.declare_node(self.name(node, here), flatten(values), label, self.line_of(here))

    def link_entries(self, entries: Any, place: Place) -> Iterator[tuple[Any, Any, Mapping[Any, Any], Place]]:
        for key, entry in self.items(entries, place, "links"):
            here = (*place, key)
            if isinstance(entries, Mapping) and not (isinstance(entry, Mapping) and end_keys(entry)):
                self.draft.opposites = Opposites.SAME
                yield from ((key, other, values, here) for other, values in neighbours(entry))
            else:
                yield (*self.link(entry, here), here)

    def link(self, entry: Any, place: Place) -> tuple[Any, Any, Mapping[Any, Any]]:
        if isinstance(entry, Mapping):
            values = unwrapped(entry)
            if ends := end_keys(values):
                values.pop("key", None)  # networkx's count of parallel links
                return values.pop(ends[0]), values.pop(ends[1]), values
            if key := key_among(values, ("endpoints", "ends", "nodes", "between")):
                pair = values.pop(key)
                if isinstance(pair, list | tuple) and len(pair) == 2:
                    return pair[0], pair[1], values
        elif isinstance(entry, list | tuple) and len(entry) in (2, 3):
            extra = entry[2] if len(entry) == 3 else {}
            if isinstance(extra, Mapping) or is_number(str(extra)):
                return entry[0], entry[1], extra if isinstance(extra, Mapping) else {"weight": extra}
        elif isinstance(entry, str) and len(pair := re.split(r"\s(?:-+>?|<-+>)\s|--|->", entry)) == 2:
            return pair[0].strip(), pair[1].strip(), {}
        raise self.error("a link needs two ends, as in [a, b] or {source: a, target: b}", place)

    def add_links(self, entries: list[tuple[Any, Any, Mapping[Any, Any], Place]]) -> None:
        ids = self.draft.ids
        if self.draft.typed and ids:
            entries = [(self.as_listed(one), self.as_listed(other), values, at) for one, other, values, at in entries]
        by_place = self.are_places([end for entry in entries for end in entry[:2]])
        if by_place:
            self.draft.notes.append("Took the numbers at the ends of links as places in the list of nodes, from 0.")
        known = self.draft.ids_by_label() | {str(node): node for node in ids}
        for *ends, values, place in entries:
            one, other = (ids[end] if by_place else self.node_at(self.name(end, place), known) for end in ends)
            self.draft.add_link(one, other, flatten(values), self.line_of(place))
        self.draft.note_of("Took the part after the colon as a port in {}", "end", self.ends_with_ports)

    def as_listed(self, end: Any) -> Any:
        """Return a whole number as the list of nodes spells it, since tools such as pandas write 3 as 3.0."""
        if type(end) not in (int, Numeral) or str(end) in self.draft.numbers:
            return end
        if type(end) is int:
            return f"{end}.0" if f"{end}.0" in self.draft.numbers else end
        return int(end[:-2]) if re.fullmatch(r"\d{1,18}\.0", end) else end

    def node_at(self, end: str, known: Mapping[str, Hashable]) -> Hashable:
        """Return the node that a link's end names, perhaps by its label, or with a port as in `r1:eth0`."""
        if end not in known and (node := end.partition(":")[0]) in known:
            self.ends_with_ports.append(end)
            return known[node]
        return known.get(end, end)

    def are_places(self, ends: list[Any]) -> bool:
        """Return whether the ends are positions in the list of nodes, as in d3. Ends that all match ids are ids."""
        ids = self.draft.ids
        if not all(type(end) is int and 0 <= end < len(ids) for end in ends):
            return False
        if not all(str(end) in self.draft.numbers for end in ends):
            return True
        if self.draft.typed and not self.has_numbers_as_ids and any(ids[end] != str(end) for end in ends):
            self.draft.notes.append("Took the numbers at the ends of links as ids, not as places in the list of nodes.")
        return False

    def items(self, entries: Any, place: Place, noun: str) -> list[tuple[Any, Any]]:
        if isinstance(entries, Mapping):
            return list(entries.items())
        if entries is None or isinstance(entries, list | tuple):
            return list(enumerate(entries or ()))
        raise self.error(f"the {noun} must be a list", place)

    def name(self, node: Any, place: Place) -> str:
        if isinstance(node, Mapping) and (key := key_among(node, ("node", "device", *_ID_KEYS))):
            node = node[key]  # d3 puts the node itself at a link's end
        if isinstance(node, list | tuple) and all(isinstance(part, str | numbers.Real) for part in node):
            return f"({', '.join(map(str, node))})"  # a networkx grid's node
        if node is None or node == "" or isinstance(node, Mapping | list):
            raise self.error("a node's name is missing; put quotes around a name such as null", place)
        return str(node)

    def error(self, message: str, place: Place) -> InputError:
        line = self.line_of(place)
        if line is None and place:
            steps = (f"item {step + 1}" if isinstance(step, int) else step for step in place)
            message = f"{' '.join(steps)}: {message}"
        return InputError(message, self.draft.source or None, line)
