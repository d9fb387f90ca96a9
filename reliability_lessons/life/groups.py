"""Do groups of units, such as those of two suppliers, have the same life?"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError, NoEstimateError
from reliability_lessons._results import View
from reliability_lessons.life.data import Observations
from reliability_lessons.life.empirical import at_risk_before
from reliability_lessons.life.estimate import Significance
from reliability_lessons.life.families import hazard_from_zero
from reliability_lessons.life.fitting import fit_observations


@dataclass(frozen=True, eq=False, repr=False)
class LogRank(Significance):
    """Each group's failures, beside the number that it would expect if all groups were alike."""

    observed: dict[Any, int]
    expected: dict[Any, float]

    def _view(self) -> View:
        rows = [(str(name), seen, round(self.expected[name], 2)) for name, seen in self.observed.items()]
        note = f"χ² = {self.statistic:.2f}, degrees of freedom {self.degrees_of_freedom}, p-value {self.p_value:.2g}."
        return View(self.method, rows, ("group", "failures", "expected if all are alike"), [note])


def log_rank_test(groups: Mapping[Any, Any]) -> LogRank:
    """Test that all groups have one life. It needs no distribution, and a group may have no failures.

    Each value is a pair ``(failures, right_censored)``, or rows as for the ``intervals`` of ``fit``. The test can
    miss groups whose hazard rates cross. Failures known only to an interval are scored by a pooled Weibull fit.

    >>> round(log_rank_test({"A": ([1, 2, 3], []), "B": ([4], [5, 6])}).expected["A"], 2)
    1.15
    """
    if not isinstance(groups, Mapping) or len(groups) < 2:
        raise InputError("Give two groups or more, as in {'A': (failures, right_censored), 'B': (...)}.")
    samples = [_sample(name, group) for name, group in groups.items()]
    pooled = Observations.from_rows(np.vstack([sample.rows() for sample in samples]))
    if not pooled.failures:
        raise NoEstimateError("No unit failed, so the groups cannot be compared.")
    with np.errstate(all="ignore"):
        excess, variance = (_scored if pooled.lower.size else _counted)(samples, pooled)
    freedom = int(np.linalg.matrix_rank(variance, tol=1e-9 * max(1, variance.trace())))
    if not freedom:
        raise NoEstimateError("No failure came at an age at which two groups had units at risk.")
    statistic = float(excess @ np.linalg.pinv(variance, rcond=1e-9, hermitian=True) @ excess)
    observed = {name: sample.failures for name, sample in zip(groups, samples, strict=True)}
    expected = {name: seen - float(more) for (name, seen), more in zip(observed.items(), excess, strict=True)}
    return LogRank(
        "Log-rank test", statistic, freedom, float(special.chdtrc(freedom, statistic)), observed, expected
    )


def _sample(name: Any, group: Any) -> Observations:
    try:
        if isinstance(group, tuple) and len(group) == 2:
            return Observations.of(*group, None)
        return Observations.of(None, None, getattr(group, "rows", group))
    except InputError as error:
        raise InputError(f"Group {name}, a pair (failures, right_censored) or rows: {error}") from None


def _counted(samples: list[Observations], pooled: Observations) -> tuple[Floats, Floats]:
    """At each failure time, the failures fall among the units at risk as in a draw without replacement."""
    times, place = np.unique(pooled.failed, return_inverse=True)
    failed = np.bincount(place, pooled.failed_counts)
    at_risk = np.array([at_risk_before(sample, times) for sample in samples])
    total = at_risk.sum(axis=0)
    shares, spread = at_risk / total, failed * (total - failed) / np.maximum(total - 1, 1)
    excess = np.array([sample.failures for sample in samples]) - shares @ failed
    return excess, np.diag(shares @ spread) - (shares * spread) @ shares.T


def _scored(samples: list[Observations], pooled: Observations) -> tuple[Floats, Floats]:
    """A unit's score is its failure, if any, less the hazard that it is expected to have passed through."""
    try:
        law = fit_observations(pooled, "weibull").law
    except NoEstimateError:
        law = fit_observations(pooled, "exponential").law
    sums, squares = [], 0.0
    for sample in samples:
        start, end, counts, entry = sample.rows().T
        first = hazard_from_zero(law, start)
        gap = np.where(end < np.inf, law._cumulative_hazard(end) - first, np.inf)
        scores = 1 / special.exprel(gap) - first + hazard_from_zero(law, entry)
        sums.append(counts @ scores)
        squares += counts @ scores**2
    sizes = np.array([sample.failures + sample.survivors for sample in samples], dtype=float)
    shares = sizes / sizes.sum()
    variance = squares * sizes.sum() / (sizes.sum() - 1) * (np.diag(shares) - np.outer(shares, shares))
    return np.array(sums) - shares * sum(sums), variance
