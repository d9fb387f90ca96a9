"""Durations that a user may give as a number, a list of observed times, or a life law."""

from typing import Any

from reliability_lessons import _checks as check
from reliability_lessons._errors import InputError
from reliability_lessons.life.law import as_life, is_law


def law_or_times(name: str, given: Any) -> Any:
    """The law (of a fit, too), or else a float array, which has no dimensions for one number."""
    if is_law(given):
        return as_life(given, name)
    times = check.non_negative(name, given)
    if times.ndim > 1 or not times.size:
        raise InputError(f"{name} must be a number, a flat list of observed times, or a life distribution.")
    return times
