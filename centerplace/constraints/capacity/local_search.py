"""Make a placement cheaper by simulated annealing that knows capacity."""

import math
from collections.abc import Callable

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.capacity.annealing import Cover, Search, anneal
from centerplace.constraints.capacity.augmenting import STEPS, new_tree
from centerplace.constraints.capacity.overloads import Overloads
from centerplace.constraints.rows import Rows
from centerplace.jit.compiler import compiled, load_in_time
from centerplace.numeric import Floats, Mask

_HOT, _COLD = 0.12, 0.04  # the first and last temperature, in costs of a typical center
_STAGES = 200  # of the cooling; the cheapest placement at the end of any is the answer
_MOST_SLICE = 5_000_000  # steps between looks at the clock


def annealed(
    check: Overloads,
    rows: Rows,
    start: Mask,
    costs: Floats,
    penalties: Floats,
    work: float,
    suffices: Callable[[float], bool],
    seed: int,
    clock: Clock,
) -> Mask:
    """Cool once, in so many steps of `work` or else by the end of the clock, from a placement whose load fits.

    It stops at a cost that `suffices`. The search adds `penalties` to the costs, to steer it. The answer meets
    `rows`, but still needs a full check.
    """
    model, graph, tree, paid = check.model, check.graph, new_tree(len(start)), costs[start & (costs > 0)]
    if not len(paid) or not load_in_time(anneal, clock):
        return start
    by_site, flow = rows.matrix.tocsc(), check.maximum_flow(start[graph.sites])
    lists = rows.matrix.indptr, rows.matrix.indices, by_site.indptr, by_site.indices
    cover = Cover(*(each.astype(np.int64) for each in (*lists, rows.matrix @ start.astype(np.int32) - rows.demands)))
    energies = np.maximum((costs + penalties) / paid.mean(), _HOT)  # a free center is still one more to run
    rng = np.random.default_rng(seed).integers(2**63, size=1)
    movable, tested = model.open_sites.astype(np.int64), np.zeros(len(start), np.int64)
    search = Search(start.copy(), movable, energies, check.units.capacities, tested, rng)
    failing = int(model.failures[model.clients].min()) * ("centers" in model.scenario.survive)
    kernel, best, seconds, done = compiled(anneal, clock), start, clock.remaining, 0.0
    while done < 1 and not clock.expired and not suffices(float(costs[best].sum())):
        steps = int(tree.counters[STEPS] + min(work / _STAGES, _MOST_SLICE))
        kernel(graph, flow, tree, cover, search, failing, _HOT * (_COLD / _HOT) ** done, steps)
        if costs[search.chosen].sum() <= costs[best].sum():
            best = search.chosen.copy()
        done = max(steps / work, 1 - clock.remaining / seconds if seconds < math.inf else 0)
    return best
