"""The witnesses of a formula: show it, match it with the package, and confirm it by simulation."""

import math
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from decimal import Decimal
from html import escape
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._errors import InputError


class MismatchError(AssertionError):
    """Two routes to the same number disagree."""


@dataclass(frozen=True, repr=False)
class _Confirmed:
    message: str

    def __repr__(self) -> str:
        return f"✓ {self.message}"

    def _repr_html_(self) -> str:
        return f'<p><b style="color:#009E73">✓</b> {escape(self.message)}</p>'


def display(item: Any) -> None:
    """Show the item in a notebook, or print it elsewhere."""
    import IPython.display
    from IPython.core.getipython import get_ipython

    (IPython.display.display if get_ipython() else print)(item)


_passed: ContextVar[set[str] | None] = ContextVar("passed", default=None)


def _confirm(witness: str, message: str) -> None:
    if (passed := _passed.get()) is None:
        display(_Confirmed(message))
    else:
        passed.add(witness)


@contextmanager
def checks(subject: str = "") -> Iterator[None]:
    """Sum up in one line the calls of ``match`` and ``agree`` within the block. One that fails still raises.

    >>> with checks("the mean of a die"):
    ...     agree([1, 2, 3, 4, 5, 6], 3.5)
    ✓ Checked against a simulation: the mean of a die.
    """
    passed: set[str] = set()
    token = _passed.set(passed)
    try:
        yield
    finally:
        _passed.reset(token)
    if not passed:
        raise InputError("Nothing was checked. Call match or agree within the block.")
    witnesses = " and ".join(sorted(passed, reverse=True))
    display(_Confirmed(f"Checked against {witnesses}{f': {subject}' if subject else ''}."))


def quoted(*pairs: tuple[str, float]) -> None:
    """Compare numbers as the text quotes them, such as ("0.74", chance), with their computed values.

    A difference is reported on standard error, which stops a lesson's build. It does not raise, because a student
    who changes an input has done nothing wrong.
    """
    for words, value in pairs:
        number = Decimal(words.replace(" ", ""))
        last_digit = 10.0 ** int(number.as_tuple().exponent)
        if not abs(float(value) - float(number)) <= last_digit * 0.500001:
            print(
                f"The text says {words}, but the numbers in this notebook now give {float(value):.6g}.",
                file=sys.stderr,
            )


@dataclass(frozen=True, repr=False)
class _Formula:
    plain: str
    latex: str

    def __repr__(self) -> str:
        return self.plain

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.latex}$"


def show(name: str, expression: Any, number: str = "") -> None:
    """Display ``name = expression``, with the source's equation number. ``name`` is LaTeX, and may be empty."""
    from reliability_lessons.teaching._typeset import computed

    left, tag = f"{name} = " if name else "", f"({number})" if number else ""
    latex = left + computed(expression) + (rf"\qquad\text{{{tag}}}" if tag else "")
    display(_Formula(f"{left}{expression}  {tag}".rstrip(), latex))


def match(
    expression: Any,
    function: Callable[..., Any],
    ranges: Mapping[Any, tuple[float, float]],
    label: str = "The formula",
    points: int = 20,
    tolerance: float = 1e-9,
    seed: int = 0,
) -> None:
    """Check that a sympy expression equals a package function at seeded random points, or raise.

    ``ranges`` gives each symbol's lowest and highest value, in the order of the function's arguments. An
    integer symbol gets whole numbers. ``tolerance`` is relative.

    >>> import sympy as sp
    >>> t = sp.Symbol("t")
    >>> match(sp.exp(-t), lambda t: math.e**-t, {t: (0, 5)})
    ✓ The formula matches the package at 20 random points, to 1e-09.
    """
    import sympy as sp

    if unranged := sorted(map(str, expression.free_symbols - set(ranges))):
        raise InputError(f"The expression also depends on {', '.join(unranged)}. Give each a range.")
    rng = np.random.default_rng(seed)
    for _ in range(check.whole("points", points, least=1)):
        at = {
            symbol: int(rng.integers(int(low), int(high) + 1))
            if symbol.is_integer
            else rng.uniform(low, high)
            for symbol, (low, high) in ranges.items()
        }
        exact = {symbol: sp.Integer(x) if symbol.is_integer else sp.Float(x, 30) for symbol, x in at.items()}
        derived, computed = complex(expression.subs(exact).doit().evalf(20)), float(function(*at.values()))
        if not (math.isfinite(computed) and abs(derived - computed) <= tolerance * abs(computed) + 1e-300):
            place = ", ".join(f"{symbol} = {x:.6g}" for symbol, x in at.items())
            shown = derived if derived.imag else derived.real
            raise MismatchError(
                f"{label} gives {shown:.10g} but the package gives {computed:.10g}, at {place}."
            )
    _confirm("the package", f"{label} matches the package at {points} random points, to {tolerance:g}.")


def agree(runs: ArrayLike, expected: float, label: str = "The mean", confidence: float = 0.999) -> None:
    """Check that a formula lies within the confidence band of a simulation's mean, or raise.

    ``runs`` are independent results: numbers (Student's band) or True/False (Clopper and Pearson's). Results
    that follow one another in one long run are not independent; pass the means of separate runs.
    """
    values = np.ravel(check.finite("runs", check.numbers("runs", runs)))
    expected = check.single(check.finite, "expected", expected)
    tail = (1 - check.single(check.open_probability, "confidence", confidence)) / 2
    if values.size < 5:
        raise InputError(
            f"A confidence band needs at least 5 independent runs, but {values.size} were given."
        )
    size, mean = values.size, values.mean()
    if np.isin(values, (0, 1)).all():
        hits = values.sum()
        low = special.betaincinv(hits, size - hits + 1, tail) if hits else 0.0
        high = special.betaincinv(hits + 1, size - hits, 1 - tail) if hits < size else 1.0
    else:
        half = special.stdtrit(size - 1, 1 - tail) * values.std(ddof=1) / math.sqrt(size)
        low, high = mean - half, mean + half
    width = max(high - low, 1e-12 * abs(mean), 1e-300)
    places = min(max(0, 1 - math.floor(math.log10(width))), 15)
    band = f"{size:,} runs give {mean:.{places}f} ({100 * confidence:g} % band {low:.{places}f} to {high:.{places}f})"
    if not low - 1e-12 * abs(mean) <= expected <= high + 1e-12 * abs(mean):
        raise MismatchError(f"{label}: {band}, but the formula gives {expected:.{places}f}.")
    _confirm("a simulation", f"{label}: {band}; the formula gives {expected:.{places}f}.")
