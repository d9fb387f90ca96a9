"""The test plans of table 3.1: total time on test, and chi-square bounds on a constant-rate mean life."""

import math
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._errors import InputError
from reliability_lessons.life.estimate import Estimate

PLANS = ("NUN", "NUT", "NUr", "NUz", "NRT", "NRr", "NMT", "NMr")


def total_time_on_test(
    plan: str,
    units: int,
    failures: ArrayLike,
    duration: float | None = None,
    withdrawals: ArrayLike | None = None,
) -> float:
    """The operating time S that all units together accumulated under a plan.

    ``failures`` are times from the start of the test. Plans ending in T need ``duration``, and NUz needs the
    times of ``withdrawals``. Under the M plans times are operating hours: a unit's clock stops during repair.

    >>> total_time_on_test("NUT", units=5, failures=[100, 300], duration=500)
    1900.0
    """
    plan = check.one_of("plan", plan.strip("[]") if isinstance(plan, str) else plan, PLANS)
    units, times = check.whole("units", units, least=1), np.ravel(check.non_negative("failures", failures))
    for name, value, needed in (("duration", duration, "T"), ("withdrawals", withdrawals, "z")):
        if (value is None) == (plan[2] == needed):
            raise InputError(f"Plan {plan} {'needs' if value is None else 'takes no'} {name}.")
    if duration is not None:
        end = check.single(check.positive, "duration", duration)
        check.require("failures", times, times <= end, f"within the test's duration, {end:g}")
    elif plan != "NUz":
        if not times.size:
            raise InputError(
                f"Plan {plan} stops at a failure, but none was given. Use a plan that ends in T."
            )
        end = float(times.max())
    if plan[1] != "U":
        return units * end
    if withdrawals is not None:
        times = np.append(times, check.non_negative("withdrawals", withdrawals))
    if times.size > units or (plan[2] in "Nz" and times.size < units):
        raise InputError(f"Plan {plan} with {units} units cannot give {times.size} times. Check both.")
    return float(times.sum()) + ((units - times.size) * end if times.size < units else 0)


def mtbf_bounds(
    total_time: float,
    failures: int,
    confidence: float = 0.9,
    stop: Literal["time", "failure"] = "time",
    sides: Literal["both", "lower"] = "both",
) -> Estimate:
    """The mean life S / r of an exponential distribution, with chi-square bounds.

    A test that stopped at a ``"failure"`` has exact bounds on 2r degrees of freedom. One that stopped at a set
    ``"time"`` might have seen the next failure a moment later, so its lower bound takes 2r + 2. With no failure
    only the lower bound exists: it is then one-sided, at the full confidence, and the estimate is infinite.

    >>> round(mtbf_bounds(1000, 0).lower, 1)  # 1000 / ln 10
    434.3
    """
    total, count = check.single(check.positive, "total_time", total_time), check.whole("failures", failures)
    confidence = check.single(check.open_probability, "confidence", confidence)
    timed = check.one_of("stop", stop, ("time", "failure")) == "time"
    if not count and not timed:
        raise InputError("A test cannot stop at a failure with 0 failures. Use stop='time'.")
    both = check.one_of("sides", sides, ("both", "lower")) == "both" and count > 0
    tail = (1 - confidence) / (2 if both else 1)
    lower = total / float(special.gammainccinv(count + timed, tail))
    upper = total / float(special.gammaincinv(count, tail)) if both else math.inf
    method = f"chi-square, {'two' if both else 'one'}-sided, stopped at a {stop}"
    return Estimate("mean life", total / count if count else math.inf, lower, upper, confidence, method)
