"""Units of length and latency, under the spellings that files use."""

from collections.abc import Sequence


def _by_spelling(sizes: dict[str, float]) -> dict[str, float]:
    return {spelling: size for spellings, size in sizes.items() for spelling in spellings.split()}


KILOMETRES = _by_spelling(
    {
        "km kms kilometer kilometers kilometre kilometres": 1.0,
        "m meter meters metre metres": 1e-3,
        "cm centimeters centimetres": 1e-5,
        "mi mile miles": 1.609344,
        "ft foot feet": 0.0003048,
        "in inch inches": 0.0000254,
    }
)
MILLISECONDS = _by_spelling(
    {
        "s sec secs second seconds": 1e3,
        "ms msec millis millisecond milliseconds": 1.0,
        "us µs μs usec microsecond microseconds": 1e-3,
        "ns nanoseconds": 1e-6,
    }
)


def are_degrees(points: Sequence[Sequence[float]]) -> bool:
    """Tell longitudes and latitudes from a drawing's coordinates, which are whole numbers or out of range."""
    in_range = all(abs(x) <= 180 and abs(y) <= 90 for x, y in points)
    return in_range and any(x % 1 or y % 1 for x, y in points)
