"""Argument checks shared by all packages. Each returns the clean value or raises ``InputError``.

``positive``, ``non_negative``, ``probability`` and the like take a number or an array and return a float
array; wrap one in ``single`` where only one number makes sense, and return results through ``plain``.
"""

from collections.abc import Callable, Collection
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reliability_lessons._errors import InputError

Floats = NDArray[Any]  # of float64; numpy's stubs lose that dtype in ordinary arithmetic
Seed = int | np.random.Generator | None
T = TypeVar("T")


def numbers(name: str, values: Any) -> Floats:
    """Convert to a float array; NaN and infinity pass."""
    try:
        array = np.asarray(values)
        if values is None or array.dtype.kind in "USmMc":
            raise TypeError
        return array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a number or a list of numbers, not {values!r:.60}.") from None


def require(name: str, values: Floats, good: Any, rule: str) -> Floats:
    """Name the first of ``values`` for which ``good`` is false."""
    if good.all():
        return values
    index = int(np.argmin(good))
    where = f" (item {index + 1})" if values.ndim else ""
    raise InputError(f"{name} must be {rule}, but {values.flat[index]:.12g}{where} was given.")


def finite(name: str, values: ArrayLike) -> Floats:
    array = numbers(name, values)
    return require(name, array, np.isfinite(array), "a finite number")


def positive(name: str, values: ArrayLike) -> Floats:
    array = numbers(name, values)
    return require(name, array, (array > 0) & (array < np.inf), "a finite number above 0")


def non_negative(name: str, values: ArrayLike) -> Floats:
    array = numbers(name, values)
    return require(name, array, (array >= 0) & (array < np.inf), "a finite number, 0 or more")


def probability(name: str, values: ArrayLike) -> Floats:
    array = numbers(name, values)
    return require(name, array, (array >= 0) & (array <= 1), "a probability from 0 to 1")


def open_probability(name: str, values: ArrayLike) -> Floats:
    array = numbers(name, values)
    return require(name, array, (array > 0) & (array < 1), "strictly between 0 and 1")


def counts(name: str, values: ArrayLike, least: int = 0) -> Floats:
    array = numbers(name, values)
    good = (array >= least) & (array < np.inf) & (array == np.floor(array))
    return require(name, array, good, f"a whole number, {least} or more")


def single(check: Callable[[str, Any], Floats], name: str, value: Any) -> float:
    """One number that passes ``check``."""
    array = check(name, value)
    if array.ndim:
        raise InputError(f"{name} must be one number, not a list.")
    return float(array)


def whole(name: str, value: Any, least: int = 0) -> int:
    """One whole number, ``least`` or more."""
    return int(single(lambda n, v: counts(n, v, least), name, value))


def one_of(name: str, value: T, options: Collection[T]) -> T:
    if not any(isinstance(value, type(option)) and value == option for option in options):
        raise InputError(f"{name} must be one of {', '.join(map(str, options))}, not {value!r}.")
    return value


def same_length(**columns: Floats) -> None:
    """Require lists of one length, with at least one item."""
    for name, column in columns.items():
        if column.ndim != 1 or not column.size:
            raise InputError(f"{name} must be a flat list with at least one number.")
    if len({column.size for column in columns.values()}) > 1:
        sizes = ", ".join(f"{name} has {column.size}" for name, column in columns.items())
        raise InputError(f"The lists must be of one length, but {sizes}.")


def plain(values: Any) -> Any:
    """A float for one number, the array otherwise."""
    return float(values) if np.ndim(values) == 0 else values


def together(**arrays: Floats) -> tuple[Floats, ...]:
    """Broadcast numbers and arrays against one another."""
    try:
        return tuple(np.broadcast_arrays(*arrays.values()))
    except ValueError:
        sizes = ", ".join(f"{name} has {array.size}" for name, array in arrays.items() if array.ndim)
        raise InputError(f"The lists must be of one length, but {sizes}.") from None
