"""Who carries whose load, before and after failures, and whether it fits. Nothing here is shared with the solver."""
