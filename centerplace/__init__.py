"""The cheapest placement of network centers that survives failures, with a proof of how good it is."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from centerplace.errors import CenterplaceError, InfeasibleError, InputError, LimitError
from centerplace.version import __version__ as __version__

if TYPE_CHECKING:
    from centerplace.api import (
        Alternative,
        Audit,
        Comparison,
        Explanation,
        Placement,
        compare,
        explain,
        place,
        run,
        verify,
    )
    from centerplace.multicover import Multicover, Progress, Solution, solve
    from centerplace.topology import Topology, load_topology

__all__ = [
    "Alternative",
    "Audit",
    "CenterplaceError",
    "Comparison",
    "Explanation",
    "InfeasibleError",
    "InputError",
    "LimitError",
    "Multicover",
    "Placement",
    "Progress",
    "Solution",
    "Topology",
    "compare",
    "explain",
    "load_topology",
    "place",
    "run",
    "solve",
    "verify",
]

# Imported on first use, so that `centerplace --help` does not wait for SciPy and OR-Tools.
_HOMES = {
    **dict.fromkeys(["Alternative", "Audit", "Comparison", "Explanation", "Placement"], "api"),
    **dict.fromkeys(["compare", "explain", "place", "run", "verify"], "api"),
    **dict.fromkeys(["Multicover", "Progress", "Solution", "solve"], "multicover"),
    **dict.fromkeys(["Topology", "load_topology"], "topology"),
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
