"""The solver's settings, checked once."""

import math
import os
from dataclasses import dataclass
from numbers import Integral, Real

from centerplace.errors import InputError, did_you_mean

# Each method's function, as module:name under this package. It is imported when asked for.
METHODS = {
    "auto": "heuristic.auto:solve_auto",
    "rnd": "classic.variants:solve_rnd",
    "derandomized": "classic.derandomized:solve_derandomized",
    "greedy": "classic.greedy:solve_greedy",
    "threshold": "classic.threshold:solve_threshold",
    "gavril": "classic.gavril:solve_gavril",
    "primal-dual": "classic.primal_dual:solve_primal_dual",
    "search": "heuristic.auto:solve_by_search",
    "exact": "heuristic.auto:solve_exactly",
}

# `paper` is Figure 1; the others follow the paper's remarks on it.
RND_VARIANTS = ("paper", "small-demand", "logarithmic", "padded", "vertex-cover")

MOST_THREADS = 1024


@dataclass(frozen=True)
class Settings:
    """How to solve. Under an `iterations` limit a run ends after that much work, and so repeats exactly."""

    method: str = "auto"
    time_limit: float = 10.0
    seed: int = 0
    threads: int | None = None  # None: one for each core
    iterations: int | None = None
    gamma: float = 0.25  # RND's safety probability, q / 2 for q = 1 / 2
    variant: str = "paper"

    def __post_init__(self) -> None:
        _require_choice("method", self.method, tuple(METHODS))
        _require_choice("variant", self.variant, RND_VARIANTS)
        _require_between("time_limit", self.time_limit, math.inf, "seconds above 0, such as 10")
        _require_between("gamma", self.gamma, 1, "a probability between 0 and 1, such as 0.25")
        _require_whole("seed", self.seed, 0)
        if self.threads is not None:
            _require_whole("threads", self.threads, 1, MOST_THREADS)
        if self.iterations is not None:
            _require_whole("iterations", self.iterations, 0)

    @property
    def thread_count(self) -> int:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        return self.threads or cores or 1


def _require_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    if value not in choices:
        cure = did_you_mean(str(value), choices) or f"; choose from {', '.join(choices)}"
        raise InputError(f'there is no "{value}"{cure}', name)


def _require_between(name: str, value: object, above: float, wanted: str) -> None:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < above:
        raise InputError(f"{value!r} will not do; give {wanted}", name)


def _require_whole(name: str, value: object, least: int, most: float = math.inf) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or not least <= int(value) <= most:
        span = f"{least} or more" if most == math.inf else f"from {least} to {most}"
        raise InputError(f"{value!r} will not do; give a whole number, {span}", name)
