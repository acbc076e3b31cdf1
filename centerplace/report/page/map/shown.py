"""The nodes and links that a page holds.

A network is held whole. Of a table of distances or a set of points, the page holds only the pairs that can matter, as
links that are not drawn; and of very many clients, only a sample.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from centerplace.audit.result import Audit
from centerplace.clock import Clock
from centerplace.errors import counted
from centerplace.limits import DRAWN_NODES
from centerplace.numeric import Floats, Integers, Mask
from centerplace.reach.registry import reach_of
from centerplace.scenario.model import Model

_MOST_PAIRS = 60_000  # of a client and a site; each adds about 25 bytes to the page
_SAMPLE, _MOST_WEAK_SPOTS = 10_000, 2_000  # clients


@dataclass(frozen=True, eq=False)
class Shown:
    """The page numbers nodes and links by their places in `nodes` and `ends`."""

    model: Model
    nodes: Integers
    ends: Integers  # of each link, in the model's numbers
    rules: dict[str, Any]  # what the page's script measures distances by
    remarks: tuple[str, ...] = ()

    @property
    def is_sample(self) -> bool:
        return len(self.nodes) < self.model.topology.node_count

    @cached_property
    def numbers(self) -> Integers:
        """Each of the model's nodes' number in the page, or -1."""
        numbers = np.full(self.model.topology.node_count, -1)
        numbers[self.nodes] = np.arange(len(self.nodes))
        return numbers

    def among(self, nodes: Integers | Mask) -> list[int]:
        """Return the page's numbers of those of `nodes` that it holds."""
        numbers = self.numbers[nodes]
        return numbers[numbers >= 0].tolist()

    def link_between(self, one: int, other: int) -> int | None:
        """Return the page's number of a pair of nodes with a direct distance, if it holds that."""
        return self._links_by_ends.get((min(one, other), max(one, other)))

    def links_among(self, links: Integers) -> list[int]:
        """Return the page's numbers of those of the topology's `links` that it holds."""
        if self.model.topology.kind == "network":
            return links.tolist()
        found = (self.link_between(*ends) for ends in self.model.topology.links[links].tolist())
        return [link for link in found if link is not None]

    @cached_property
    def _links_by_ends(self) -> dict[tuple[int, int], int]:
        return {(one, other): link for link, (one, other) in enumerate(self.ends.tolist())}


def shown_of(audits: Sequence[Audit], marked: Mask) -> Shown:
    """Choose what the page holds for these placements on one model. The `marked` nodes are sure to be in it."""
    model, topology = audits[0].model, audits[0].model.topology
    if topology.kind == "network":
        lengths = model.measure.lengths.tolist()  # in full, so that paths add up to just what the audit finds
        return Shown(model, np.arange(topology.node_count), topology.links, {"relays": True, "lengths": lengths})
    is_sample = topology.node_count > DRAWN_NODES.value
    kept = _sample(audits, marked) if is_sample else np.ones(topology.node_count, bool)
    clients = np.flatnonzero(model.clients & kept)
    tails, heads, distances, remarks = _pairs(audits, clients, lists_candidates=not is_sample)
    if is_sample:
        share = f"a sample of {len(clients):,} of the {counted(int(model.clients.sum()), 'client')}"
        remarks.insert(0, f"The map and its what-if have every center, but only {share}. All other figures count all.")
    ends, rules = _as_links(tails, heads, distances, kept)
    unlisted = model.candidates.copy()
    unlisted[heads] = False
    has_spare = reach_of(model).nearest(clients, unlisted, 1, model.limit, Clock()).sites[:, 0] >= 0
    has_other_links = topology.degrees > np.bincount(ends.ravel(), minlength=len(kept))
    shown = Shown(model, np.flatnonzero(kept), ends, rules, tuple(remarks))
    rules |= {"withSpare": shown.among(clients[has_spare]), "withOtherLinks": shown.among(has_other_links)}
    return shown


def _sample(audits: Sequence[Audit], marked: Mask) -> Mask:
    """Take the marked nodes, some of the short and unprotected clients, and other clients at random."""
    rng, kept, first = np.random.default_rng(0), marked.copy(), audits[0]
    size = min(_SAMPLE, DRAWN_NODES.value // 2)
    weak = rng.permutation(np.union1d(first.stranded.clients, first.short.clients))[: min(_MOST_WEAK_SPOTS, size)]
    kept[weak] = True
    kept[rng.permutation(np.flatnonzero(first.model.clients & ~kept))[: size - len(weak)]] = True
    return kept


def _pairs(
    audits: Sequence[Audit], clients: Integers, *, lists_candidates: bool
) -> tuple[Integers, Integers, Floats, list[str]]:
    """List each client's sites in reach: all candidates if those are few, or else its nearest centers."""
    model = audits[0].model
    site_sets = [audit.chosen for audit in audits]
    count = max(_MOST_PAIRS // len(audits) // max(len(clients), 1), int(model.failures.max()) + 2)
    if lists_candidates and len(clients) * model.candidates.sum() <= _MOST_PAIRS:
        site_sets, count = [np.any([model.candidates, *site_sets], axis=0)], model.topology.node_count
    parts, is_cut = [], False
    for sites in site_sets:
        near = reach_of(model).nearest(clients, sites, min(count, int(sites.sum())) + 1, model.limit, Clock())
        rows, ranks = np.nonzero(near.sites[:, :-1] >= 0)
        parts.append((clients[rows], near.sites[rows, ranks], near.distances[rows, ranks]))
        is_cut |= bool((near.sites[:, -1] >= 0).any())
    tails, heads, distances = map(np.concatenate, zip(*parts, strict=True))
    return tails, heads, distances, [f"The what-if knows only each client's {count:,} nearest centers."] * is_cut


def _as_links(tails: Integers, heads: Integers, distances: Floats, kept: Mask) -> tuple[Integers, dict[str, Any]]:
    """Return a link for each two nodes, with a length each way: None where no client has that site in reach."""
    rounded = np.array([float(f"{distance:.7g}") for distance in distances.tolist()], object)
    apart, own = tails != heads, np.full(len(kept), None)
    own[tails[~apart]] = rounded[~apart]
    tails, heads, rounded = tails[apart].astype(np.int64), heads[apart].astype(np.int64), rounded[apart]
    keys, links = np.unique(np.minimum(tails, heads) * len(kept) + np.maximum(tails, heads), return_inverse=True)
    lengths = np.full((2, len(keys)), None)
    lengths[(tails > heads).astype(int), links] = rounded
    rules = {"relays": False, "lengths": lengths[0].tolist(), "lengthsBack": lengths[1].tolist()}
    return np.column_stack(np.divmod(keys, len(kept))), rules | {"ownLengths": own[kept].tolist()}
