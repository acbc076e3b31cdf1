"""The promise when nodes, links or groups can fail, and so cut the paths to centers."""
