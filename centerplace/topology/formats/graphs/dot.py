"""Graphviz DOT, with ports, chains and subgraphs."""

import itertools
import re
from dataclasses import dataclass, field

from centerplace import limits
from centerplace.errors import InputError, counted
from centerplace.topology.content import Content
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.formats.graphs.boxes import GROUP
from centerplace.topology.formats.graphs.dot_tokens import END, HTML, NAME, tokens
from centerplace.topology.model import X, Y
from centerplace.topology.parsing.lines import shortened
from centerplace.topology.parsing.markup import label_text, unescaped

_Ends = list[tuple[str, str | None]]  # nodes, each with its port


@dataclass
class _Scope:
    """A graph or subgraph: the defaults that hold in it, and the nodes named in it."""

    defaults: dict[str, dict[str, str]]
    nodes: dict[str, None] = field(default_factory=dict)


def read(content: Content) -> Draft:
    return _Parser(content).read()


class _Parser:
    def __init__(self, content: Content) -> None:
        self.content, self.draft = content, Draft(content.source)
        self.tokens = tokens(content)
        self.next = next(self.tokens)
        self.nodes: dict[str, dict[str, str]] = {}
        self.subgraphs: dict[str, _Scope] = {}
        self.is_strict = False
        self.rows: dict[tuple[str, str], int] = {}  # in a strict graph, the row of the link from one node to another
        self.repeats = self.invisible = 0

    def read(self) -> Draft:
        self.is_strict = bool(self.take("strict"))
        self.draft.opposites = Opposites.of(self.expect("graph", "digraph").lower() == "digraph")
        if self.next.kind != "{":
            self.name()
        self.body(_Scope({"graph": {}, "node": {}, "edge": {}}), 1)
        self.take(";")
        if self.take("strict", "graph", "digraph"):
            self.draft.notes.append("Read only the first of its graphs.")
        else:
            self.expect(END)
        for node, values in self.nodes.items():
            label = _label(node, values)
            self.draft.add_node(node, _with_position(values), label)
        if self.repeats:
            self.draft.notes.append(f"The graph is strict, so merged {counted(self.repeats, 'repeated link')}.")
        if self.invisible:
            self.draft.notes.append(f"Kept {counted(self.invisible, 'invisible link')}; delete any that only lay out.")
        return self.draft

    def body(self, scope: _Scope, depth: int) -> None:
        limits.DEPTH.check(depth, self.content.source)
        self.expect("{")
        while not self.take("}"):
            if kind := self.take("graph", "node", "edge"):
                scope.defaults[kind.lower()] |= self.attributes()
            elif not self.take(";", ","):
                self.statement(scope, depth)

    def statement(self, scope: _Scope, depth: int) -> None:
        first = None if self.next.kind in ("subgraph", "{") else self.name()
        if first is not None and self.take("="):
            scope.defaults["graph"][first] = self.name()
            return
        chain = [self.ends(scope, depth, first)]
        while self.take("--", "->"):
            chain.append(self.ends(scope, depth, None if self.next.kind in ("subgraph", "{") else self.name()))
        values = self.attributes()
        if len(chain) == 1 and first is not None:
            for node, _ in chain[0]:
                self.nodes[node] |= values
        for ones, others in itertools.pairwise(chain):
            self.add_links(ones, others, scope.defaults["edge"], values)

    def ends(self, scope: _Scope, depth: int, node: str | None) -> _Ends:
        """Read a subgraph, or else the list of nodes that starts with `node`."""
        if node is None:
            return [(member, None) for member in self.subgraph(scope, depth)]
        ends: _Ends = []
        while node is not None:
            ports = []
            while self.take(":"):
                ports.append(self.name())
            ends.append((node, ports[0] if ports else None))
            scope.nodes[node] = None
            if node not in self.nodes:  # a default label would give every node one name
                self.nodes[node] = {key: value for key, value in scope.defaults["node"].items() if key != "label"}
                self.draft.add_node(node)
            node = self.name() if self.take(",") and self.next.kind == NAME else None
        return ends

    def subgraph(self, outer: _Scope, depth: int) -> list[str]:
        name = self.name() if self.take("subgraph") and self.next.kind != "{" else ""
        scope = _Scope({"graph": {}, "node": dict(outer.defaults["node"]), "edge": dict(outer.defaults["edge"])})
        scope = self.subgraphs.setdefault(name, scope) if name else scope
        if self.next.kind == "{" or not name:
            self.body(scope, depth + 1)
        if name.startswith("cluster"):
            title = _label(name, scope.defaults["graph"]) or name
            for node in scope.nodes:
                self.nodes[node].setdefault(GROUP, title)
        outer.nodes |= scope.nodes
        return list(scope.nodes)

    def add_links(self, ones: _Ends, others: _Ends, defaults: dict[str, str], own: dict[str, str]) -> None:
        """Link each of `ones` to each of `others`. In a strict graph, a repeat updates the link that exists."""
        limits.LINKS.check(self.draft.link_rows + len(ones) * len(others), self.content.source)
        own.pop("pos", None)
        values = {key: value for key, value in defaults.items() if key != "pos"} | own
        for (one, one_port), (other, other_port) in itertools.product(ones, others):
            if self.draft.opposites is Opposites.PARALLEL and (other, one) in self.rows:
                one, one_port, other, other_port = other, other_port, one, one_port
            ports = {"source_port": one_port, "target_port": other_port}
            if (one, other) in self.rows:
                self.repeats += 1
                self.draft.link_attributes.set(self.rows[one, other], ports | own)
                continue
            if self.is_strict:
                self.rows[one, other] = self.draft.link_rows
            self.invisible += "invis" in values.get("style", "")
            self.draft.add_link(one, other, ports | values)

    def attributes(self) -> dict[str, str]:
        values = {}
        while self.take("["):
            while not self.take("]"):
                if not self.take(",", ";"):
                    key = self.name()
                    value = ("<html>" * (self.next.kind == HTML) + self.name()) if self.take("=") else "true"
                    if not key.startswith("_"):  # a layout's drawing instructions
                        values[key] = value
        return values

    def name(self) -> str:
        parts = [self.expect(NAME, HTML)]
        while self.take("+"):
            parts.append(self.expect(NAME))
        return "".join(parts)

    def take(self, *kinds: str) -> str | None:
        return self.expect(*kinds) if self.next.kind in kinds else None

    def expect(self, *kinds: str) -> str:
        if self.next.kind not in kinds:
            raise self.unexpected(kinds[0])
        token, self.next = self.next, next(self.tokens)
        return token.text

    def unexpected(self, wanted: str) -> InputError:
        if self.next.kind == END:
            return self.content.cut_off("the graph's closing } is missing")
        wanted = "a name" if wanted == NAME else wanted
        message = f"not valid DOT: expected {wanted}, found {shortened(self.next.text)}"
        return self.content.error(message, self.content.line_at(self.next.offset))


def _label(node: str, values: dict[str, str]) -> str | None:
    """Remove the label from `values` and return its text. A record or a table lists ports, so it gives no name."""
    label = values.pop("label", "")
    if "<table" in label.lower() or ("record" in values.get("shape", "").lower() and re.search(r"[|{<]", label)):
        return None
    text = re.sub(r"\\(.)", lambda escape: {"N": node, "n": " ", "l": " ", "r": " "}.get(escape[1], escape[1]), label)
    return label_text(text if text.startswith("<html>") else unescaped(text))


def _with_position(values: dict[str, str]) -> dict[str, str]:
    point = values.get("pos", "").rstrip("!").split(",")
    if len(point) < 2:
        return values
    return {X: point[0], Y: point[1]} | {key: value for key, value in values.items() if key != "pos"}
