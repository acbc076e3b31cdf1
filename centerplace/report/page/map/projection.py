"""From the globe to the drawing's plane, whose points are complex numbers: x to the right, and y downwards."""

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complex128]

TURN = 360.0  # the width of the whole world; a unit of the plane is a degree of longitude
_HIGHEST_LATITUDE = 85.0
_NARROWEST_OCEAN = 40.0  # degrees without a node; a network with no such gap spans the world


def mercator(longitude: NDArray[np.float64], latitude: NDArray[np.float64]) -> Points:
    """Mercator's projection keeps shapes at every zoom, and is the one that people know from web maps."""
    radians = np.radians(np.clip(latitude, -_HIGHEST_LATITUDE, _HIGHEST_LATITUDE))
    return longitude - 1j * np.degrees(np.arcsinh(np.tan(radians)))


def kept_together(longitude: NDArray[np.float64]) -> NDArray[np.float64]:
    """Add a turn to some longitudes, so that a network around the date line is drawn in one piece."""
    longitude = (longitude + TURN / 2) % TURN - TURN / 2
    ordered = np.sort(longitude)
    gaps = np.diff(ordered, append=ordered[0] + TURN)
    widest = int(gaps.argmax())
    # The usual map, cut at the date line, wins unless another cut is much better.
    if gaps[widest] < max(_NARROWEST_OCEAN, 1.5 * gaps[-1]):
        return longitude
    return np.where(longitude <= ordered[widest], longitude + TURN, longitude)
