"""Single-stage acceptance plans for an exponential life or repair time (section 10.2)."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, Self

from numpy.typing import ArrayLike
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._errors import InputError
from reliability_lessons._results import Result, View
from reliability_lessons.trials._search import smallest

WIDEN = "Move the two levels further apart, or allow larger risks."


def levels(acceptable: float, rejectable: float, *, life: bool) -> tuple[float, float]:
    good = check.single(check.positive, "acceptable", acceptable)
    bad = check.single(check.positive, "rejectable", rejectable)
    if good == bad or (good > bad) != life:
        subject, side, better = ("life", "above", "longer") if life else ("repair time", "below", "shorter")
        raise InputError(
            f"The acceptable mean {subject} ({good:g}) must be {side} the rejectable one ({bad:g}), since "
            f"{better} is better. {'Move them apart' if good == bad else 'Swap them'}."
        )
    return good, bad


def risks(alpha: float, beta: float) -> tuple[float, float]:
    alpha = check.single(check.open_probability, "The producer's risk alpha", alpha)
    beta = check.single(check.open_probability, "The consumer's risk beta", beta)
    if alpha + beta >= 1:
        raise InputError(
            f"The risks {alpha:g} and {beta:g} add up to 1 or more, which tossing a coin achieves. "
            "Give risks such as 0.1, not confidence levels."
        )
    return alpha, beta


@dataclass(frozen=True)
class Plan(Result, ABC):
    """A rule that tells an ``acceptable`` mean from a ``rejectable`` one."""

    acceptable: float
    rejectable: float

    @abstractmethod
    def acceptance_probability(self, mean: ArrayLike) -> Any:
        """The operating characteristic L: the chance of accepting a product with this true mean."""

    @property
    def producer_risk(self) -> float:
        """The true chance of rejecting a product at the acceptable level."""
        return 1 - self.acceptance_probability(self.acceptable)

    @property
    def consumer_risk(self) -> float:
        """The true chance of accepting a product at the rejectable level."""
        return self.acceptance_probability(self.rejectable)

    def _set(self, **values: Any) -> None:
        for name, value in values.items():
            object.__setattr__(self, name, value)

    def _described(self, rule: str, *notes: str) -> View:
        rows = [
            ("producer's: rejected though acceptable", self.acceptable, float(f"{self.producer_risk:.3g}")),
            ("consumer's: accepted though rejectable", self.rejectable, float(f"{self.consumer_risk:.3g}")),
        ]
        return View(rule, rows, ("risk", "at a mean of", "true value"), notes)


@dataclass(frozen=True)
class LifePlan(Plan):
    """Accumulate ``total_time`` over all units, and accept if there are at most ``allowed`` failures.

    ``design`` finds a plan for given risks; the constructor takes any plan and tells its true risks.

    >>> plan = LifePlan.design(acceptable=3000, rejectable=1000, alpha=0.1, beta=0.1)
    >>> round(plan.total_time), plan.allowed
    (9456, 5)
    """

    total_time: float
    allowed: int

    def __post_init__(self) -> None:
        good, bad = levels(self.acceptable, self.rejectable, life=True)
        time = check.single(check.positive, "total_time", self.total_time)
        self._set(
            acceptable=good, rejectable=bad, total_time=time, allowed=check.whole("allowed", self.allowed)
        )

    @classmethod
    def design(cls, acceptable: float, rejectable: float, alpha: float = 0.1, beta: float = 0.1) -> Self:
        """The plan with the fewest failures. The producer's risk is ``alpha``, and the consumer's at most ``beta``."""
        (good, bad), (alpha, beta) = levels(acceptable, rejectable, life=True), risks(alpha, beta)
        r = smallest(
            lambda r: bad * special.gammainccinv(r, beta) <= good * special.gammaincinv(r, alpha), 1, WIDEN
        )
        return cls(good, bad, good * special.gammaincinv(r, alpha), r - 1)

    def acceptance_probability(self, mean: ArrayLike) -> Any:
        """The chance of at most ``allowed`` failures, by the Poisson distribution, at this true mean life."""
        return check.plain(
            special.gammaincc(self.allowed + 1, self.total_time / check.positive("mean", mean))
        )

    def accepts(self, failures: int) -> bool:
        """The verdict on a finished test."""
        return check.whole("failures", failures) <= self.allowed

    def _view(self) -> View:
        return self._described(
            f"Run for a total time of {self.total_time:.6g}; accept if the failures number {self.allowed} or fewer"
        )


@dataclass(frozen=True)
class RepairPlan(Plan):
    """Time a number of ``repairs``, and accept if their mean is at most ``limit``.

    ``design`` finds a plan for given risks; the constructor takes any plan and tells its true risks.

    >>> RepairPlan.design(acceptable=2, rejectable=6, alpha=0.1, beta=0.1).repairs
    6
    """

    repairs: int
    limit: float

    def __post_init__(self) -> None:
        good, bad = levels(self.acceptable, self.rejectable, life=False)
        repairs, limit = (
            check.whole("repairs", self.repairs, 1),
            check.single(check.positive, "limit", self.limit),
        )
        self._set(acceptable=good, rejectable=bad, repairs=repairs, limit=limit)

    @classmethod
    def design(cls, acceptable: float, rejectable: float, alpha: float = 0.1, beta: float = 0.1) -> Self:
        """The plan with the fewest repairs. The producer's risk is ``alpha``, and the consumer's at most ``beta``."""
        (good, bad), (alpha, beta) = levels(acceptable, rejectable, life=False), risks(alpha, beta)
        m = smallest(
            lambda m: good * special.gammainccinv(m, alpha) <= bad * special.gammaincinv(m, beta), 1, WIDEN
        )
        return cls(good, bad, m, good * special.gammainccinv(m, alpha) / m)

    def acceptance_probability(self, mean: ArrayLike) -> Any:
        """The chance that the sample mean is within the limit, by the gamma distribution, at this true MTTR."""
        return check.plain(
            special.gammainc(self.repairs, self.repairs * self.limit / check.positive("mean", mean))
        )

    def accepts(self, times: ArrayLike) -> bool:
        """The verdict on the repair times of a finished test."""
        times = check.non_negative("times", times)
        if times.size != self.repairs:
            raise InputError(
                f"The plan's risks hold for {self.repairs} repair times, but {times.size} were given. "
                f"Give the first {self.repairs}."
            )
        return bool(times.mean() <= self.limit)

    def _view(self) -> View:
        return self._described(
            f"Time {self.repairs} repairs; accept if their mean is {self.limit:.4g} or less"
        )
