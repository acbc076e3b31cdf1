"""Bytes and text in and out: compression, encodings, YAML with line numbers, atomic writes."""

# A word that ends so is taken for a file of names or points, where it could also be a node's name.
FILE_ENDINGS = (".csv", ".tsv", ".txt", ".json", ".geojson", ".kml", ".xlsx", ".ods")
