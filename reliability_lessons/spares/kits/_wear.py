"""Demand from positions whose parts have Weibull lives and are replaced by new ones: a sum of renewal processes."""

import math
from functools import lru_cache

import numpy as np
from scipy import special

from reliability_lessons._checks import Floats

AGES = ("mixed", "new")
MOST_LOAD = 20_000
MOST_LIVES = 100  # mean lives of one position in the time covered
_NOISE = 1e-12  # Fourier transforms cannot resolve smaller probabilities


@lru_cache(maxsize=4096)
def tails(load: float, shape: float, positions: int, new: bool, averaged: bool) -> Floats:
    """P(N > k) for the demand N in a time that holds ``load`` failures in the long run.

    The parts start ``new``, or at the mixed ages of a long-running fleet. If ``averaged``, N is counted up to a
    random moment of that time instead of its end. The result is good to about four digits.
    """
    from scipy import fft

    lives = load / positions
    pace = min(1, math.sqrt(math.gamma(1 + 2 / shape) / math.gamma(1 + 1 / shape) ** 2 - 1))
    steps = math.ceil(max(1024, 80 * lives / pace))
    table = _counts(np.linspace(0, lives, steps + 1), shape, new)
    one, weights = table[-1:], np.ones(1)
    if averaged:
        # Simpson's rule in the root of time, in which demand passes every stock about equally sharply. The larger
        # and the more regular the demand, the sharper that is, and the more moments are needed.
        pairs = min(math.ceil(48 + 3 * math.sqrt(load * max(lives if new else 1, 1)) / pace), 1000)
        root = np.linspace(0, 1, 2 * pairs + 1)
        weights = np.r_[1, np.tile([4, 2], pairs)[:-1], 1] * root / (3 * pairs)
        before = np.minimum(root**2 * steps, steps - 1).astype(int)
        past = (root**2 * steps - before)[:, None]
        one = table[before] * (1 - past) + table[before + 1] * past

    counts = np.arange(one.shape[1])
    mean = one[-1] @ counts
    spread = math.sqrt(positions * (one[-1] @ (counts - mean) ** 2))
    size = fft.next_fast_len(int(positions * mean + 10 * spread) + 2 * counts.size + 20, real=True)
    blocks = np.array_split(np.arange(weights.size), 1 + weights.size * size // 2_000_000)
    spectrum = sum(weights[rows] @ fft.rfft(one[rows], size) ** positions for rows in blocks)
    beyond = np.cumsum(fft.irfft(spectrum, size)[:0:-1])[::-1]
    return np.append(np.minimum(beyond[np.logical_and.accumulate(beyond > _NOISE)], 1), 0)


def _counts(grid: Floats, shape: float, new: bool) -> Floats:
    """Row j is the law of one position's number of failures by ``grid[j]``, a time in mean lives."""
    from scipy import fft

    step = grid[1]
    hazard = (np.append(grid, grid[-1] + step) * math.gamma(1 + 1 / shape)) ** shape
    lived = special.gammainc(
        1 / shape, hazard
    )  # ∫ P dt, which is also the law of the life left at a mixed age
    # A life is shared between its two nearest grid points, which keeps its mean exact.
    alive = np.diff(lived) / step
    size = fft.next_fast_len(2 * grid.size, real=True)
    life = fft.rfft(-np.diff(alive, prepend=1), size)
    reached = [np.ones(grid.size), -np.expm1(-hazard[:-1]) if new else lived[:-1]]
    while reached[-1][-1] > 1e-15:
        reached.append(fft.irfft(fft.rfft(reached[-1], size) * life, size)[: grid.size])
    return -np.diff(reached, axis=0, append=0).T
