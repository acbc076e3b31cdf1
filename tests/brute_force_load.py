"""Capacities spelled out naively: Hall's condition for every set of clients, after every set of failures."""

import itertools
import math
import random
from fractions import Fraction
from functools import cache, cached_property

import numpy as np
from scipy.optimize import linprog

from tests.brute_force import Case, random_case


@cache
def _exact(number):
    return Fraction(str(number))


def subsets(items):
    return (set(some) for size in range(len(items) + 1) for some in itertools.combinations(sorted(items), size))


class LoadCase(Case):
    def amount(self, key, node):
        return _exact(self.graph.nodes[node][key])

    @cached_property
    def states(self):
        """For each allowed set of failures, the working candidates in reach of each client that it promises one."""
        found = (
            frozenset(
                (client, frozenset(sites & self.candidates))
                for client, sites in self.sites_after(failed)
                if len(failed) <= self.failures[client] and sites & self.candidates
            )
            for failed in self.failure_sets()
        )
        return [dict(state) for state in set(found)]

    def hall_sets(self, centers, clients=None, states=None):
        """Yield each set of centers with the load of the clients that reach some of them and no other."""
        counted = self.clients if clients is None else clients
        states = self.states if states is None else states
        for reach in {
            frozenset((c, frozenset(s & centers)) for c, s in each.items() if c in counted) for each in states
        }:
            for some in subsets(centers):
                yield some, sum(self.amount("users", client) for client, sites in reach if sites and sites <= some)

    def fits(self, centers, clients=None, states=None):
        sets = self.hall_sets(centers, clients, states)
        return all(load <= sum(self.amount("room", site) for site in some) for some, load in sets)

    def placements(self):
        return (self.existing | new for new in subsets(self.candidates - self.existing))

    def valid_placements(self, budget=math.inf):
        affordable = (each for each in self.placements() if self.cost_of(each) <= budget)
        return [each for each in affordable if not self.unprotected(each) and self.fits(each)]

    def needed_capacity(self, centers):
        most = max((load / len(some) for some, load in self.hall_sets(centers) if some), default=0)
        loads = {self.amount("users", client) for client in self.clients} - {0}
        return math.ceil(most / min(loads)) * min(loads) if len(loads) == 1 else most

    def needed_radius(self, centers):
        """The least radius at which every client that can reach a candidate is served, and the load fits."""
        rows = [
            [(c, found) for c, found in self.distances_after(failed) if len(failed) <= self.failures[c]]
            for failed in self.failure_sets()
        ]
        rows = [[(c, found) for c, found in row if set(found) & self.candidates] for row in rows]
        for radius in sorted({0, *(far for row in rows for _, found in row for far in found.values())}):
            states = [{c: {s for s, far in found.items() if far <= radius} for c, found in row} for row in rows]
            if all(sites & centers for state in states for sites in state.values()) and self.fits(
                centers, None, states
            ):
                return radius
        return math.inf

    def carried_weight(self, centers):
        protected = self.clients - set(self.unprotected(centers))
        sets = sorted(subsets(protected), key=self.weight_of, reverse=True)
        return self.weight_of(next(clients for clients in sets if self.fits(centers, clients)))

    def weight_of(self, clients):
        clients = [each for each in clients if self.network.degree(each) or self.keywords["isolated"] == "serve"]
        return sum(self.graph.nodes[client]["rent"] if "weight" in self.keywords else 1 for client in clients)

    def nearest_loads(self, centers, failed):
        loads, in_reach = dict.fromkeys(centers, 0), dict(self.sites_after(failed))
        for client, distances in self.distances_after(failed, isinstance(self.keywords["radius"], dict)):
            usable = {site: distances[site] for site in in_reach[client] & centers}
            nearest = [site for site in usable if usable[site] == min(usable.values())]
            for site in nearest if len(failed) <= self.failures[client] else ():
                loads[site] += self.amount("users", client) / len(nearest)
        return loads

    def assigned_mean(self, centers):
        """The least mean distance of an assignment that fits, by linear programming."""
        in_reach = dict(self.sites_after(()))
        distances = dict(self.distances_after((), isinstance(self.keywords["radius"], dict)))
        pairs = [(client, site) for client, sites in in_reach.items() for site in sites & centers]
        clients = {client for client, _ in pairs}
        if not pairs:
            return 0
        answer = linprog(
            [distances[client][site] for client, site in pairs],
            np.array([[self.amount("users", c) * (s == site) for c, s in pairs] for site in centers], float),
            np.array([self.amount("room", site) for site in centers], float),
            [[c == client for c, _ in pairs] for client in clients],
            np.ones(len(clients)),
        )
        return answer.fun / len(clients)


def random_load_case(seed, **keywords):
    case, rng = random_case(seed), random.Random(-seed)
    users = rng.choice([[1], [1], [0, 1, 2, 5], [0.1, 0.2, 0.7], [2.5]])
    factors = rng.choice([[2], [3], [4], [1, 2, 3, 6], [0, 2.5, 4, 100]])
    for node in case.graph:
        case.graph.nodes[node].update(users=rng.choice(users), room=round(rng.choice(factors) * max(users), 6))
    amounts = {"load": {"attribute": "users"}, "capacity": {"attribute": "room"}}
    return LoadCase(case.graph, {k: v for k, v in (case.keywords | amounts | keywords).items() if v is not None})
