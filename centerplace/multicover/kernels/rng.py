"""Random numbers cheap enough for an inner loop: a 64-bit linear congruential generator's upper half."""

from centerplace.jit.arrays import Longs


def next_random(rng: Longs) -> int:
    """Return a random number below 2³²."""
    rng[0] = rng[0] * 6364136223846793005 + 1442695040888963407  # Knuth's MMIX constants; wraps when compiled
    return (rng[0] >> 32) & 0xFFFFFFFF


def random_below(rng: Longs, count: int) -> int:
    return (next_random(rng) * count) >> 32
