"""The promise, spelled out naively over every failure set, and small random cases to hold the planner to it."""

import itertools
import math
import random
from dataclasses import dataclass

import networkx as nx

KINDS = ("centers", "nodes", "links", "groups")


@dataclass
class Case:
    graph: nx.MultiGraph  # as given
    keywords: dict

    def __post_init__(self):
        keys = self.keywords
        self.network = self.graph.subgraph(set(self.graph) - set(keys.get("ignore", [])))
        nodes = set(self.network)
        self.existing = set(keys.get("existing", []))
        self.candidates = (nodes & set(keys.get("candidates", nodes)) - set(keys.get("forbidden", []))) | self.existing
        self.clients = nodes & set(keys.get("clients", nodes))
        self.failures = dict.fromkeys(self.clients, keys["failures"])
        for entry in keys.get("critical", []):
            for node in self.clients & set(entry["nodes"]):
                self.failures[node] = max(self.failures[node], entry["failures"])
        self.outcomes = list(self._outcomes())

    def parts(self):
        kinds = self.keywords["survive"]
        yield from (("center", node) for node in self.network if "centers" in kinds)
        yield from (("node", node) for node in self.network if "nodes" in kinds)
        yield from (("link", link) for link in self.network.edges(keys=True) if "links" in kinds)
        yield from (("group", name) for name in self.keywords.get("groups", {}) if "groups" in kinds)

    def sites_after(self, failed):
        """The working sites in reach of each client that is still promised one."""
        radius = self.keywords.get("radius")
        by_metric = radius is None or isinstance(radius, dict)
        limit = math.inf if radius is None else radius["max"] if by_metric else radius
        for client, distances in self.distances_after(failed, by_metric):
            yield client, {site for site, distance in distances.items() if distance <= limit}

    def distances_after(self, failed, by_metric=True):
        """How far each working site is from each client that is still promised one."""
        groups = [self.keywords["groups"][name] for kind, name in failed if kind == "group"]
        gone = {node for kind, node in failed if kind == "node"}.union(*(group["nodes"] for group in groups))
        cut_pairs = [set(pair) for group in groups for pair in group["links"]]
        links = [
            (one, other, length if by_metric else 1)
            for one, other, key, length in self.links
            if not {one, other} & gone and {one, other} not in cut_pairs and ("link", (one, other, key)) not in failed
        ]
        links += [(other, one, length) for one, other, length in links]
        for client in self.clients - gone:
            if self.keywords["isolated"] == "excuse" and all(one != client for one, _, _ in links):
                continue
            distances, changed = {client: 0}, True
            while changed:
                changed = False
                for one, other, length in links:
                    if one in distances and distances[one] + length < distances.get(other, math.inf):
                        distances[other], changed = distances[one] + length, True
            yield client, {site: distance for site, distance in distances.items() if ("center", site) not in failed}

    def _outcomes(self):
        self.links = list(self.network.edges(keys=True, data="metric"))
        for failed in self.failure_sets():
            for client, sites in self.sites_after(failed):
                if len(failed) <= self.failures[client]:
                    yield client, len(failed), frozenset(sites)

    def failure_sets(self):
        for size in range(max(self.failures.values()) + 1):
            yield from itertools.combinations(self.parts(), size)

    def _fewest(self, condition):
        return {client: size for client, size, sites in reversed(self.outcomes) if condition(sites)}

    def short(self):
        """The fewest failures that leave each short client no candidate."""
        return self._fewest(lambda sites: not sites & self.candidates)

    def unprotected(self, centers):
        """The fewest failures that leave each unprotected client a candidate but no center."""
        return self._fewest(lambda sites: sites & self.candidates and not sites & centers)

    def cut_off(self, centers):
        return self._fewest(lambda sites: not sites & centers)

    def cost_of(self, centers):
        rents = "cost" in self.keywords
        return sum(self.graph.nodes[node]["rent"] if rents else 1 for node in centers - self.existing)

    def optimum(self):
        rows = {sites & self.candidates for _, _, sites in self.outcomes} - {frozenset()}
        free = self.candidates - self.existing
        choices = (self.existing | set(new) for n in range(len(free) + 1) for new in itertools.combinations(free, n))
        return min(self.cost_of(centers) for centers in choices if all(row & centers for row in rows))


def random_case(seed):
    rng = random.Random(seed)
    size = rng.randint(2, 8)
    graph = nx.MultiGraph()
    graph.add_nodes_from((node, {"rent": rng.choice([0, 1, 1.5, 2, 3, 7])}) for node in range(size))
    for _ in range(rng.randint(size - 1, 2 * size - 1)):
        graph.add_edge(*rng.sample(range(size), 2), metric=rng.randint(0, 4))
    anchor, *others = rng.sample(range(size), size)  # one node stays a client and a candidate, so the case is valid

    def some(nodes, share):
        return [node for node in nodes if rng.random() < share]

    ignored = some(others, rng.choice([0, 0.2]))
    existing = some([node for node in others if node not in ignored], 0.3)
    pairs = sorted(set(graph.edges()))
    optional = {
        "clients": [anchor, *some(others, 0.7)],
        "candidates": [anchor, *some(others, 0.6)],
        "existing": existing,
        "forbidden": some([node for node in others if node not in existing], 0.3),
        "cost": {"attribute": "rent"},
        "critical": [{"nodes": [anchor, *some(others, 0.2)], "failures": rng.choice([1, 2, 2, 3 if size < 6 else 2])}],
    }
    keywords = {key: value for key, value in optional.items() if rng.random() < 0.4} | {
        "ignore": ignored,
        "failures": rng.choice([0, 1, 1, 1, 2]),
        "radius": rng.choice([1, 2, 2, 3, {"attribute": "metric", "max": rng.randint(0, 7)}]),
        "survive": some(KINDS, 0.5) or ["centers"],
        "isolated": rng.choice(["serve", "serve", "excuse"]),
        "groups": {
            f"g{n}": {"nodes": some(graph, 0.15), "links": [rng.choice(pairs), *some(pairs, 0.2)]} for n in range(3)
        },
    }
    return Case(graph, keywords)
