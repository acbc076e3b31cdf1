"""Solves a vertex cover through its Nemhauser-Trotter kernel, and maps the result back to the whole instance."""

from dataclasses import replace
from typing import Any

import numpy as np

from centerplace.clock import Clock
from centerplace.multicover import Multicover, Progress, Solution
from centerplace.multicover.bounds import proves_optimal, round_up
from centerplace.multicover.classic.vertex_cover import cut_fits, nemhauser_trotter
from centerplace.multicover.run import ProgressCallback
from centerplace.multicover.settings import Settings
from centerplace.multicover.solver import solve_with
from centerplace.numeric import plain_number


def solve_with_reduction(
    instance: Multicover, settings: Settings, clock: Clock, progress: ProgressCallback | None = None
) -> Solution:
    """Run `solve_with`, after the Nemhauser-Trotter reduction if this is a vertex cover. That keeps every ratio."""
    is_vertex_cover = instance.k == 2 and (instance.demands == 1).all()
    if not (is_vertex_cover and instance.cost_step and cut_fits(instance, clock)):
        return solve_with(instance, settings, clock, progress=progress)
    reduction = nemhauser_trotter(instance)
    kernel = reduction.instance

    def whole(cost: Any) -> Any:
        return None if cost is None else plain_number(cost + reduction.offset)

    def relay(moment: Progress) -> None:
        if progress:
            progress(replace(moment, cost=whole(moment.cost), lower_bound=whole(moment.lower_bound)))

    found = solve_with(kernel, settings, clock, progress=relay)
    chosen = reduction.restore(np.isin(np.arange(kernel.column_count), found.chosen))
    settled = instance.column_count - kernel.column_count
    notes = [f"The Nemhauser-Trotter reduction settled {settled:,} of {instance.column_count:,} choices."]
    relaxed = whole(kernel.costs.sum() / 2)
    lower_bound = max(whole(found.lower_bound), plain_number(round_up(relaxed, instance.cost_step)))
    is_optimal = proves_optimal(lower_bound, whole(found.cost), instance.cost_step)
    return replace(
        found,
        chosen=tuple(np.flatnonzero(chosen).tolist()),
        cost=whole(found.cost),
        lower_bound=whole(found.cost) if is_optimal else lower_bound,
        status="optimal" if is_optimal else "feasible",
        lp_bound=relaxed,
        stages=tuple(replace(stage, cost=whole(stage.cost)) for stage in found.stages),
        notes=(*notes, *found.notes) if settled else found.notes,
    )
