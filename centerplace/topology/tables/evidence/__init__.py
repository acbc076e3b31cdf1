"""Checks that a file which no format has claimed is really a table or an edge list. `format` turns them off."""
