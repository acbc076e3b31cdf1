"""The walk over the rows that Gavril's and Hall and Hochbaum's algorithms share."""

from collections.abc import Iterator

from centerplace.clock import Clock
from centerplace.multicover.instance import Multicover
from centerplace.numeric import Mask


def unmet_rows(instance: Multicover, chosen: Mask, clock: Clock) -> Iterator[tuple[int, list[int], int]]:
    """Yield each row that `chosen` does not meet when its turn comes, its unchosen columns, and how many it lacks."""
    # Memory views give plain ints, which a loop reads several times faster than NumPy's.
    taken, columns, starts = chosen.data, instance.matrix.indices.data, instance.matrix.indptr.data
    for row, spare in enumerate((instance.row_sizes - instance.demands).tolist()):
        unchosen = [column for column in columns[starts[row] : starts[row + 1]] if not taken[column]]
        if len(unchosen) > spare:
            yield row, unchosen, len(unchosen) - spare
        if clock.expired:
            return
