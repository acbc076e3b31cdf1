"""What other tools read: the model as MPS, and a solution in PACE's format."""

from collections.abc import Hashable, Iterator, Sequence

from centerplace.multicover import Multicover


def mps(instance: Multicover, name: str, labels: Sequence[Hashable]) -> str:
    """Write the integer program. Variables are x1, x2, ...; comments give the labels that are not those numbers.

    OR-Tools can write MPS too, but it rounds costs to six digits, and another solver would then get another optimum.
    """
    lines = [
        *(f"* x{j} = {label!a:.200}" for j, label in enumerate(labels, 1) if str(label) != str(j)),
        f"NAME          {name}",
        "ROWS",
        " N  cost",
        *(f" G  r{row}" for row in range(1, instance.row_count + 1)),
        "COLUMNS",
        "    MARKER    'MARKER'                 'INTORG'",
        *_columns(instance),
        "    MARKER    'MARKER'                 'INTEND'",
        "RHS",
        *(f"    demand    r{row:<7}  {demand}" for row, demand in enumerate(instance.demands.tolist(), 1)),
        "BOUNDS",
        *(f" UP binary    x{column:<7}  1" for column in range(1, instance.column_count + 1)),
        "ENDATA",
    ]
    return "\n".join(lines) + "\n"


def pace_solution(chosen: Sequence[Hashable]) -> str:
    """Write the count, then one choice a line. An edge is its two ends."""
    names = (" ".join(map(str, label)) if isinstance(label, tuple) else str(label) for label in chosen)
    return "".join(f"{' '.join(line.splitlines())}\n" for line in (str(len(chosen)), *names))


def _columns(instance: Multicover) -> Iterator[str]:
    for column, cost in enumerate(instance.costs.tolist()):
        start = f"    x{column + 1:<7}  "
        yield f"{start}cost      {repr(cost).removesuffix('.0')}"
        yield from (f"{start}r{row + 1:<7}  1" for row in instance.column(column).tolist())
