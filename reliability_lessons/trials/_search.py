"""The smallest test that is good enough."""

from bisect import bisect_left
from collections.abc import Callable

from reliability_lessons._errors import InputError

LARGEST = 10**9


def smallest(enough: Callable[[int], bool], start: int, remedy: str) -> int:
    """The least whole number from ``start`` that is ``enough``, given that every larger one is too."""
    end = start
    while not enough(end):
        if end > LARGEST:
            raise InputError(f"This test would need more than a thousand million observations. {remedy}")
        start, end = end + 1, 2 * end
    return start + bisect_left(range(start, end), True, key=enough)
