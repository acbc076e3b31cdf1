"""How `explain` and the search for alternatives divide their time. A share is of the time that is left."""

# `explain` first tries sites that could stand in, then new links. Planning again, the slowest step, has the rest.
REPLACEMENTS, CURE = 0.3, 0.3

# The share of the whole limit that the first placement leaves for alternatives. One that is proved early leaves more.
ALTERNATIVES = 0.4
MOST_FOR_WRITING = 0.2  # of the whole limit, by which the search for them stops early to leave time for the files

# Of each alternative's time: for turning a placement into the set of those that tie with it, and for searching that
# set. If it holds no other placement, the rest goes to the next best.
FINDING_TIES, AMONG_TIES = 0.25, 0.6

# Seconds past the limit in which an alternative that has been found may still be audited.
AUDIT_OVERRUN = 0.5

# The time is shared evenly among the alternatives still wanted, but among no more than these: most finish early.
MOST_SHARES = 10
