"""Points and lines on the Earth: GeoJSON, KML and the Open Fibre Data Standard."""
