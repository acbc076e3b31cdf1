"""Algorithm RND of Peleg, Schechtman and Wool: Figure 1 of the paper, a function for each step."""

from dataclasses import dataclass

import numpy as np

from centerplace.clock import Clock
from centerplace.multicover.instance import Multicover
from centerplace.multicover.lp import relax
from centerplace.multicover.repair import complete
from centerplace.multicover.run import Run
from centerplace.multicover.solution import RndRecord
from centerplace.numeric import Floats, Mask

MOST_TRIALS = 1000  # under the theorem's premises each succeeds with probability at least 1/4
LP_ROUND_OFF = 1e-7


@dataclass(frozen=True)
class Draw:
    chosen: Mask
    trials: int
    accepted: bool


def round_at(run: Run, delta: float) -> None:
    """Run steps 2 to 4, for any δ."""
    relaxation = relax(run)
    run.begin("rnd")
    cost_limit = delta * relaxation.bound
    draw = flip_until_satisfactory(run.instance, scaled(relaxation.values, delta), cost_limit, run.rng, run.clock)
    run.update_incumbent(draw.chosen)
    run.rnd = record(run.instance, run.settings.gamma, delta, draw)
    claim(run, draw, delta)


def scaling_factor(k: int, b: int, m: int, gamma: float) -> float:
    """Step 1: δ by equation (20). Below 1 it would scale a cover down to none."""
    return float(max(1, k - b, safe_factor(k - b + 1, m, gamma)))


def safe_factor(coins: int, m: int, gamma: float) -> float:
    """Return the δ at which `coins` values that add up to 1 all miss with probability at most γ/m: inequality (15)."""
    return coins * (1 - (gamma / max(m, 1)) ** (1 / coins))


def scaled(values: Floats, delta: float) -> Floats:
    """Step 3: z = min(1, δx*). The analysis needs z = 1 at x* = 1/δ, which round-off may just miss."""
    probabilities = delta * values
    return np.where(probabilities >= 1 - LP_ROUND_OFF * delta, 1.0, probabilities)


def flip_until_satisfactory(
    instance: Multicover, probabilities: Floats, cost_limit: float, rng: np.random.Generator, clock: Clock
) -> Draw:
    """Step 4: flip the coins until they give a cover that costs at most `cost_limit`; failing that, repair the best."""
    best, best_faults = np.zeros(instance.column_count, bool), (np.inf, np.inf)
    for trials in range(1, MOST_TRIALS + 1):
        chosen = flip(probabilities, rng)
        missing, cost = np.maximum(instance.demands - instance.coverage(chosen), 0).sum(), instance.cost_of(chosen)
        if missing == 0 and cost <= cost_limit * (1 + LP_ROUND_OFF):
            return Draw(chosen, trials, accepted=True)
        if (missing, cost) < best_faults:
            best, best_faults = chosen, (missing, cost)
        if clock.expired:
            break
    return Draw(complete(instance, best, probabilities), trials, accepted=False)


def flip(probabilities: Floats, rng: np.random.Generator) -> Mask:
    return rng.random(len(probabilities)) < probabilities


def theorem_applies(instance: Multicover, gamma: float) -> bool:
    """Check Theorem 5.1's premises: equal costs and 4 ≤ b ≤ k_min − 2, with γ below q = 1/2 as (11) needs."""
    if not instance.demands.any() or np.ptp(instance.costs) > 0:
        return False
    return bool(4 <= instance.b <= instance.row_sizes[instance.demands > 0].min() - 2 and gamma < 0.5)


def claim(run: Run, draw: Draw, ratio: float | None) -> None:
    """Report the ratio if the draw was accepted. Its cost was checked against a bound, so no premise is needed."""
    if draw.accepted:
        run.ratio = ratio
    else:
        run.note("No draw of RND was both a cover and within δ·C*, so the best one was repaired; no ratio is proved.")


def record(instance: Multicover, gamma: float, delta: float, draw: Draw) -> RndRecord:
    applies = theorem_applies(instance, gamma)
    return RndRecord(instance.k, instance.b, instance.row_count, gamma, delta, draw.trials, draw.accepted, applies)
