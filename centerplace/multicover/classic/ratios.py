"""How a method ends: with a cover, and with its ratio only if the lower bound bears that ratio out."""

from centerplace.multicover.bounds import cheapest_share_duals, dual_bound
from centerplace.multicover.instance import Multicover
from centerplace.multicover.repair import complete
from centerplace.multicover.run import Run
from centerplace.numeric import Mask

_ROUND_OFF = 1e-6  # relative; the LP's values are no more exact


def classic_ratio(instance: Multicover) -> float:
    """k − b + 1."""
    return float(instance.k - instance.b + 1)


def finish(run: Run, chosen: Mask, *ratios: float, reason: str = "time ran out") -> None:
    """Complete `chosen` to a cover, and report the least of `ratios` that is proved. `reason` says why none is.

    Each method's analysis compares its cost with a lower bound that the method itself finds. Making that comparison
    on the answer leaves no premise to be trusted, whether on costs, on demands or on the LP having finished.
    """
    instance = run.instance
    run.update_incumbent(complete(instance, chosen))
    run.raise_bound(dual_bound(instance, cheapest_share_duals(instance)))
    run.ratio = min((ratio for ratio in ratios if run.cost <= ratio * run.bound * (1 + _ROUND_OFF)), default=None)
    if run.ratio is None:
        run.note(f"The {run.settings.method} method proves no ratio here, since {reason}; the lower bound still holds.")
