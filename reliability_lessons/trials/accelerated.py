"""Shortening a test (section 10.3): forced regimes, and the choice between Type II and random censoring."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError
from reliability_lessons._labels import in_order, is_pandas
from reliability_lessons._results import Result
from reliability_lessons.trials.sizes import failures_needed

BOOK_EULER = 0.577


def _shares(name: str, values: ArrayLike) -> Floats:
    shares = np.ravel(check.probability(name, values))
    if abs(shares.sum() - 1) > 1e-6:
        raise InputError(
            f"{name} must add up to 1, not {shares.sum():g}. Give the share of time in each regime."
        )
    return shares


def acceleration_factor(normal_shares: ArrayLike, forced_shares: ArrayLike, factors: ArrayLike) -> float:
    """Hours in service that one bench hour is worth: K = 1 / Σ_i (α_i / Σ_j α_j K_ij) (eq. 10.16, reconstructed).

    ``factors[i][j]`` converts forced regime j to normal regime i. A flat list will do if either side has one
    regime. Damage must add up linearly, and the forcing must not change the way the unit fails.

    >>> acceleration_factor([1], [0.5, 0.5], [2, 6])
    4.0
    """
    if is_pandas(factors):
        table_of: Any = factors
        if table_of.ndim == 2 or np.size(normal_shares) > 1:
            normal_shares = in_order("normal_shares", normal_shares, table_of.index)
        if table_of.ndim == 2 or np.size(normal_shares) == 1:
            forced_shares = in_order("forced_shares", forced_shares, table_of.axes[-1])
    normal, forced = _shares("normal_shares", normal_shares), _shares("forced_shares", forced_shares)
    table, shape = check.positive("factors", factors), (normal.size, forced.size)
    if table.ndim < 2 and 1 in shape and table.size == max(shape):
        table = table.reshape(shape)
    if table.shape != shape:
        raise InputError(
            f"factors needs a row for each normal regime and a column for each forced one, {shape[0]} by "
            f"{shape[1]}, but its shape is {table.shape}."
        )
    return float(1 / np.sum(normal / (table @ forced)))


@dataclass(frozen=True)
class Durations(Result):
    """Mean durations under Type II censoring [NUr] and random censoring [NUz], in mean lives."""

    nur: float
    nuz: float
    ratio: float


def _book_durations(units: float, failures: float, withdrawn_units: float) -> tuple[float, float]:
    nuz = failures / units * (math.log(withdrawn_units) + BOOK_EULER)
    return math.log((units + 0.5) / (units - failures + 0.5)), nuz


def plan_durations(units: int, failures: int, approximate: bool = False) -> Durations:
    """How long each plan takes to see ``failures`` among ``units`` with exponential lives.

    Type II censoring [NUr] stops at that failure. Random censoring [NUz] runs until each unit has failed or been
    withdrawn at random, at the rate that leaves so many failures on average. ``approximate`` uses the book's
    logarithms (eqs. 10.17 and 10.18) in place of harmonic numbers.

    >>> round(plan_durations(units=3, failures=2).nur, 4)  # 1/3 + 1/2
    0.8333
    """
    r = check.whole("failures", failures, least=1)
    n = check.whole("units", units, least=r)
    if check.flag("approximate", approximate):
        nur, nuz = _book_durations(n, r, n)
    else:
        nur = float(special.digamma(n + 1) - special.digamma(n - r + 1))
        nuz = float(r / n * (special.digamma(n + 1) + np.euler_gamma))
    return Durations(nur, nuz, nur / nuz)


@dataclass(frozen=True)
class Costs(Result):
    """Cost of Type II censoring [NUr] over random censoring [NUz], as in the book, with units not rounded up."""

    nur_units: float
    nuz_units: float
    ratio: float
    break_even_share: float | None


def plan_costs(failed_share: float, error: float, confidence: float = 0.8) -> Costs:
    """The book's cost ratio E_S (eqs. 10.19-10.25, reconstructed), when a share v of the units fails.

    ``break_even_share`` is the v above which [NUr] becomes the cheaper, or None if it never does. The book gives
    [NUz] only r units, and so only v r failures, which flatters it. At equal failures the cost ratio is the
    ratio of ``plan_durations``.
    """
    from scipy.optimize import brentq

    share = check.single(check.open_probability, "failed_share", failed_share)
    r = failures_needed(error, confidence).unrounded

    def ratio(v: float) -> float:
        nur, nuz = _book_durations(r / v, r, r)
        return nur / nuz / v

    cheaper = next((v for v in np.arange(1, 100) / 100 if ratio(v) < 1), None)
    even = None if cheaper is None else brentq(lambda v: ratio(v) - 1, 1e-3, cheaper)
    return Costs(r / share, r, ratio(share), even)
