"""A belief about a constant failure rate that learns from field data: our extension (lessons 9b1 and 12)."""

from dataclasses import dataclass
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._errors import InputError
from reliability_lessons._labels import aligned
from reliability_lessons._results import Result, View
from reliability_lessons.life.estimate import Estimate


@dataclass(frozen=True)
class RateBelief(Result):
    """A gamma distribution for an unknown failure rate, as firm as if ``failures`` had been seen in ``hours``.

    A record of r failures, with no other knowledge, is ``RateBelief(r + 1, hours)``: its likelihood scaled to an
    area of 1. The upper limit of that belief is the record's upper confidence bound, and r may be 0.

    >>> RateBelief(failures=2, hours=4000).update(failures=0, hours=1000).rate
    0.0004
    """

    failures: float
    hours: float

    def __post_init__(self) -> None:
        if check.single(check.finite, "failures", self.failures) == 0:
            raise InputError(
                "failures must be above 0. A record of r failures gives RateBelief(r + 1, hours), so for a part "
                "that has not failed yet, use RateBelief(1, hours)."
            )
        for name in ("failures", "hours"):
            object.__setattr__(self, name, check.single(check.positive, name, getattr(self, name)))

    @property
    def rate(self) -> float:
        """The mean of the failure rate."""
        return self.failures / self.hours

    @aligned
    def update(self, failures: ArrayLike, hours: ArrayLike) -> Self:
        """The belief after so many failures, or none, in so many hours. Lists give several periods at once."""
        seen = np.atleast_1d(check.counts("failures", failures))
        watched = np.atleast_1d(check.positive("hours", hours))
        check.same_length(failures=seen, hours=watched)
        return type(self)(self.failures + float(seen.sum()), self.hours + float(watched.sum()))

    def chance_below(self, rate: ArrayLike) -> Any:
        """The probability that the true rate is below this one."""
        return check.plain(special.gammainc(self.failures, check.non_negative("rate", rate) * self.hours))

    def bounds(
        self,
        probability: float = 0.9,
        sides: Literal["both", "upper"] = "both",
        *,
        confidence: float | None = None,
    ) -> Estimate:
        """The range that holds the rate with this probability, or its upper limit alone.

        ``confidence``, the word of all other bounds, may stand for ``probability``.
        """
        given = ("probability", probability) if confidence is None else ("confidence", confidence)
        level = check.single(check.open_probability, *given)
        both = check.one_of("sides", sides, ("both", "upper")) == "both"
        tail = (1 - level) / (2 if both else 1)
        lower = float(special.gammaincinv(self.failures, tail)) / self.hours if both else 0.0
        upper = float(special.gammainccinv(self.failures, tail)) / self.hours
        return Estimate(
            "failure rate", self.rate, lower, upper, level, f"credible, {'two' if both else 'one'}-sided"
        )

    def reliability(self, hours: ArrayLike) -> Any:
        """The chance of no failure in the next ``hours``, averaged over every rate that is still possible."""
        return check.plain(np.exp(-self.failures * np.log1p(check.non_negative("hours", hours) / self.hours)))

    def _view(self) -> View:
        bounds = self.bounds()
        rows = [("failure rate", self.rate, bounds.lower, bounds.upper)]
        rows.append(
            ("one over it", 1 / self.rate, 1 / bounds.upper, 1 / bounds.lower if bounds.lower else np.inf)
        )
        title = f"Belief worth {self.failures:g} failures in {self.hours:g} h, with 90 % credible bounds"
        return View(title, rows, ("", "estimate", "lower", "upper"))
