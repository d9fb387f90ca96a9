"""Reading what is known of each element: a number, an array, a life law or a sympy expression."""

import math
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError
from reliability_lessons._labels import by_label, is_pandas, paired
from reliability_lessons.life.law import as_law, hazard_at, is_law

_MOST_CELLS = 8_000_000  # numbers held at once while a diagram is evaluated


def is_sympy(value: Any) -> bool:
    return "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Expr)


class Given(dict[Any, Any]):
    """Values by name that know whether they are reliabilities or unreliabilities."""

    given = "reliability"


def check_given(values: Any, given: str) -> None:
    check.one_of("given", given, ("reliability", "unreliability"))
    if isinstance(values, Given) and values.given != given:
        raise InputError(
            f"common_cause made these values with given={values.given!r}, but they are used here with "
            f'given={given!r}. For chances to fail, write given="unreliability" in both calls.'
        )


def listed(names: Sequence[Any]) -> str:
    return ", ".join(map(repr, names[:8])) + (f" and {len(names) - 8} more" if len(names) > 8 else "")


def each(names: Sequence[Any], values: Any, what: str = "value") -> list[Any]:
    """The value of each name, from a mapping or from one value for all. Other keys are left alone."""
    if not (isinstance(values, Mapping) or hasattr(values, "keys")):  # a pandas Series counts
        return [values] * len(names)
    if is_pandas(values):
        values = by_label(f"The table of each {what}", values) if values.ndim == 1 else dict(values.items())
    if missing := [name for name in names if name not in values]:
        known = f"The names given are {listed(list(values.keys()))}" if len(values) else "No name was given"
        raise InputError(f"There is no {what} for {listed(missing)}. {known}; add what is missing.")
    return [values[name] for name in names]


def expression(name: str, value: Any, rule: Callable[[str, Any], Floats]) -> Any:
    """A sympy expression as it is, or one number as sympy's. Whatever is a number must pass ``rule``."""
    import sympy as sp

    if is_sympy(value):
        if value.is_number:
            rule(name, value)
        elif value.is_negative:
            raise InputError(f"{name} cannot be negative, but {value} is.")
        return value
    if is_law(value) or check.numbers(name, value).ndim:
        raise InputError(f"{name} must be one number or a sympy expression, since others are symbolic.")
    number = check.single(rule, name, value)
    return sp.Integer(int(number)) if number.is_integer() else sp.Float(number)


@dataclass(frozen=True)
class Chances:
    """Each element's chance to work and to fail: floats, or flat arrays that stand for ``shape``."""

    p: list[Any]
    q: list[Any]
    shape: tuple[int, ...]

    def through(self, work: Callable[[list[Any], list[Any]], Sequence[Any]], nodes: int) -> Floats:
        """The rows that ``work(p, q)`` gives, as probabilities. Long arrays go in pieces, to bound the memory."""
        if not self.shape:
            return np.clip(work(self.p, self.q), 0, 1)
        step = max(_MOST_CELLS // nodes, 1)
        pieces = [
            np.array(work([p[at : at + step] for p in self.p], [q[at : at + step] for q in self.q]))
            for at in range(0, max(self.p[0].size, 1), step)
        ]
        rows = np.hstack(pieces) if len(pieces) > 1 else pieces[0]
        return np.clip(rows, 0, 1, out=rows).reshape(len(rows), *self.shape)


def chances(names: Sequence[Any], values: Sequence[Any], time: Any, given: str) -> Chances:
    if sum(map(is_pandas, (*values, time))) > 1:
        *values, time = paired({**dict(zip(names, values, strict=True)), ("time",): time}).values()
    times = None if time is None else check.non_negative("time", time)
    read: dict[int, tuple[Floats, Floats]] = {}
    shapes: dict[tuple[int, ...], str] = {} if times is None else {times.shape: "time"}
    with np.errstate(all="ignore"):
        for name, value in zip(names, values, strict=True):
            if id(value) not in read:
                read[id(value)] = _pair(name, value, times, given)
                shapes.setdefault(read[id(value)][0].shape, repr(name))
    if times is not None and not any(map(is_law, values)):
        raise InputError(
            "A time was given, but no element has a life distribution. Give distributions, or leave the time out."
        )
    try:
        shape = np.broadcast_shapes(*shapes)
    except ValueError:
        sizes = ", ".join(f"{name} has the shape {shape}" for shape, name in shapes.items() if shape)
        raise InputError(f"The arrays must be of one length, but {sizes}.") from None

    def flat(x: Floats) -> Any:
        return (x if x.shape == shape else np.broadcast_to(x, shape)).ravel() if shape else float(x)

    pairs = {key: (flat(p), flat(q)) for key, (p, q) in read.items()}
    return Chances([pairs[id(v)][0] for v in values], [pairs[id(v)][1] for v in values], shape)


def _pair(name: Any, value: Any, times: Floats | None, given: str) -> tuple[Floats, Floats]:
    if not is_law(value):
        chance = check.probability(f"The {given} of {name!r}", value)
        return (chance, 1 - chance) if given == "reliability" else (1 - chance, chance)
    if times is None:
        raise InputError(
            f"{name!r} has a life distribution, so its reliability depends on the time. Add time=..."
        )
    law = as_law(value, f"The value of {name!r}")
    exponent = -hazard_at(law, times)  # The times were checked once, for all the laws.
    if math.isnan(np.vdot(exponent, exponent)):
        law.cumulative_hazard(times)  # raises, and names the time
    return np.exp(exponent), -np.expm1(exponent)
