"""What files call a link's ends and a node's name."""

import re
from typing import Any

NAMED_BY_ID = "named_by_id"  # set on a graph that we wrote, where a `label` or `name` is only an attribute

# Each pair tells a link's two ends apart, on its own or beside another word: "A", "Device A", "a_site".
_SIDES = (
    "source/target source/destination source/dest src/dst src/dest src/tgt from/to a/b a/z 1/2 local/remote "
    "local/neighbor local/neighbour local/peer start/end origin/destination u/v head/tail left/right near/far "
    "parent/child upstream/downstream von/nach von/bis quelle/ziel origen/destino origem/destino de/vers van/naar "
    "från/till fra/til od/do origine/destination"
)
SIDES = [(pair.split("/")[0], pair.split("/")[1]) for pair in _SIDES.split()]
END_PAIRS = [
    (form.format(one), form.format(other))
    for form in ("{}", "node{}", "{}node", "{}end", "device{}", "{}device", "{}id")
    for one, other in SIDES
]


def squeezed(heading: str) -> str:
    """Return a heading without its case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", heading.casefold())


def words_of(heading: str) -> list[str]:
    """Split a heading such as `fromNode_2` into its words and numbers, in lower case."""
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).casefold())


def pop_label(values: dict[Any, Any]) -> Any:
    """Take a node's label, or failing that its name, out of its attributes."""
    for key in ("label", "Label", "LABEL", "name", "Name", "NAME"):
        if isinstance(values.get(key), str | int | float) and str(values[key]).strip():
            return values.pop(key)
    return None
