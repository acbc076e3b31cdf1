"""How the objectives that know capacities divide their time. A share is of the time that is left."""

# Least cost: the first rows; row generation alone, on a small network; the LP's cuts; and a first cooling.
INITIAL_ROWS, ROWS_AT_ONCE, CUTTING_PLANES, FIRST_COOLING = 0.3, 0.15, 0.25, 0.3

# After those, row generation and a last cooling run side by side, or on one thread in turn. The cooling leaves time to
# check its answer.
ROWS_ON_ONE_THREAD, LAST_COOLING = 0.55, 0.96

# The first tries of a capacity are short, since most are decided at once. They grow when none is left to try.
FIRST_LOAD_TRY, LOAD_TRY_GROWTH = 0.1, 3

# Least distance: first as if clients went to their nearest center, then by swaps. The integer program has the rest.
DISTANCE_TO_NEAREST, DISTANCE_BY_SWAPS = 0.4, 0.6

# Under a budget: seeing whether it carries every client, and then rationing it as if there were no capacities.
FULL_PROTECTION, WITHOUT_CAPACITIES = 0.4, 0.3

# Seconds past the limit in which an answer may still be checked, and its load made to fit.
CHECK_OVERRUN = 0.5
