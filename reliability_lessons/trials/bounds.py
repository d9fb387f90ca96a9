"""What a determinative test has shown (section 10.1): estimates, one-sided bounds and the relative error."""

import math
from dataclasses import dataclass

from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._errors import InputError
from reliability_lessons._results import Result, View


def one_sided(confidence: float) -> float:
    value = check.open_probability("confidence", check.single(check.finite, "confidence", confidence))
    return float(check.require("confidence", value, value > 0.5, "above 0.5, as it is one-sided (say 0.8)"))


@dataclass(frozen=True)
class Bounds(Result):
    """An estimate with two bounds, each of which holds with ``confidence`` on its own.

    ``error`` is the relative error δ that the test achieved, or None where it is undefined.
    """

    quantity: str
    value: float
    lower: float
    upper: float
    confidence: float
    error: float | None
    note: str = ""

    def _view(self) -> View:
        together = f"Together they make a {100 * (2 * self.confidence - 1):g} % interval."
        return View(
            f"{self.quantity}, with one-sided {100 * self.confidence:g} % bounds",
            [(self.value, self.lower, self.upper, self.error)],
            ("estimate", "lower", "upper", "relative error δ"),
            [self.note or together],
        )


def survival_bounds(trials: int, failures: int, confidence: float = 0.8) -> Bounds:
    """Exact (Clopper-Pearson) bounds on the probability of success, for any distribution (eqs. 10.9-10.11).

    The relative error is that of ln R. With no failures there is only a lower bound, and no relative error.

    >>> round(survival_bounds(trials=22, failures=0, confidence=0.9).lower, 4)
    0.9006
    """
    m, d = check.whole("trials", trials, least=1), check.whole("failures", failures)
    confidence = one_sided(confidence)
    if d > m:
        raise InputError(f"There cannot be {d} failures in {m} trials. Give the trials first.")
    lower = float(special.betainccinv(m - d, d + 1, confidence)) if d < m else 0.0
    upper = float(special.betaincinv(m - d + 1, d, confidence)) if d else 1.0
    error = math.log(lower) / math.log1p(-d / m) - 1 if 0 < d < m else None
    notes = {0: "Nothing failed, so only the lower bound says anything.", m: "Every trial failed."}
    return Bounds("Probability of success", 1 - d / m, lower, upper, confidence, error, notes.get(d, ""))


def mean_bounds(
    mean: float, std: float, size: int, confidence: float = 0.8, lot: int | None = None
) -> Bounds:
    """Student's bounds on the mean of a normal distribution, from a complete sample (eqs. 10.12-10.14).

    ``std`` has the divisor n - 1, as ``life.describe(times).sample_std`` has. With ``lot``, the bounds are on the
    mean of that finite lot. For the exponential distribution use ``life.mtbf_bounds``, and for censored samples
    ``life.fit``.

    >>> round(mean_bounds(100, 20, size=4, confidence=0.95).lower, 2)
    76.47
    """
    mean, std = check.single(check.positive, "mean", mean), check.single(check.non_negative, "std", std)
    n, confidence = check.whole("size", size, least=2), one_sided(confidence)
    unseen = 1.0 if lot is None else 1 - n / check.whole("lot", lot, least=n)
    half = float(special.stdtrit(n - 1, confidence)) * std * math.sqrt(unseen / n)
    note = (
        "The lower bound is negative: the normal distribution does not suit these times."
        if half > mean
        else ""
    )
    return Bounds("Mean", mean, mean - half, mean + half, confidence, half / mean, note)
