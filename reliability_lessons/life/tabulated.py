"""A sum of distributions takes a convolution at every age, and the interval models ask for thousands: tabulate it."""

from typing import Self

from reliability_lessons._checks import Floats
from reliability_lessons.life._spline import Tabulated
from reliability_lessons.life.combined import Sum, _Combined
from reliability_lessons.life.law import Law, bisected


class _TabulatedSum(Law):
    def __init__(self, law: Sum) -> None:
        self._law, self._table = law, Tabulated(law)

    def __str__(self) -> str:
        return str(self._law)

    @property
    def mean(self) -> float:
        return self._law.mean

    @property
    def std(self) -> float:
        return self._law.std

    def _cumulative_hazard(self, time: Floats) -> Floats:
        return self._table._cumulative_hazard(time)

    def _log_density(self, time: Floats) -> Floats:
        return self._table._log_density(time)

    def _failure_rate(self, time: Floats) -> Floats:
        return self._table._failure_rate(time)

    def _time_at(self, hazard: Floats) -> Floats:
        return bisected(self, hazard)

    def _rescaled(self, factor: float) -> Self:
        return type(self)(self._law._rescaled(factor))


def quick(law: Law) -> Law:
    """The same distribution, with every sum in it replaced by a table that keeps about six digits."""
    if isinstance(law, Sum):
        return _TabulatedSum(law)
    if isinstance(law, _Combined):
        parts = tuple(map(quick, law.laws))
        if any(new is not old for new, old in zip(parts, law.laws, strict=True)):
            return type(law)(**{**law._arguments, "laws": parts})
    return law
