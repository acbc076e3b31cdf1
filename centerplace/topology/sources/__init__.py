"""Networks that do not come from the user's files: TopoHub's collection and networkx graphs."""
