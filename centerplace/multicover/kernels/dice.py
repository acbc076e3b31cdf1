"""Random numbers cheap enough for an inner loop: a 64-bit linear congruential generator's upper half."""

from centerplace.jit.arrays import Longs


def roll(dice: Longs) -> int:
    """A number below 2³²."""
    dice[0] = dice[0] * 6364136223846793005 + 1442695040888963407  # Knuth's MMIX constants; wraps when compiled
    return (dice[0] >> 32) & 0xFFFFFFFF


def below(dice: Longs, count: int) -> int:
    return (roll(dice) * count) >> 32
