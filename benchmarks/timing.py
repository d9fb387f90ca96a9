"""Timing shared by the benchmarks."""

import math
import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def best_time(work: Callable[[], T], budget: float = 1.0) -> tuple[float, T]:
    """The shortest of as many runs as fit in ``budget`` seconds (at least one), and the last result."""
    best, deadline = math.inf, time.perf_counter() + budget
    while True:
        start = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - start)
        if time.perf_counter() > deadline:
            return best, result
