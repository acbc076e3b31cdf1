"""Distances on the Earth, taken as a sphere."""

import numpy as np

from centerplace.numeric import Floats

EARTH_RADIUS_KM = 6371.0088  # the mean radius


def great_circle_km(lat: Floats, lon: Floats, other_lat: Floats, other_lon: Floats) -> Floats:
    """Return the distances between points given in degrees, by the haversine formula. The arrays are broadcast."""
    lat, lon, other_lat, other_lon = map(np.radians, (lat, lon, other_lat, other_lon))
    across = np.cos(lat) * np.cos(other_lat) * np.sin((other_lon - lon) / 2) ** 2
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(np.sin((other_lat - lat) / 2) ** 2 + across, 0, 1)))
