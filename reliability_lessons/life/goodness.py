"""Goodness of fit: could these data have come from this distribution?"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats, Seed
from reliability_lessons._errors import NoEstimateError
from reliability_lessons._labels import aligned
from reliability_lessons.life._bootstrap import bootstrap
from reliability_lessons.life.estimate import Significance
from reliability_lessons.life.families import hazard_from_zero
from reliability_lessons.life.fitted import Fit, as_fit


@dataclass(frozen=True, eq=False, repr=False)
class ChiSquare(Significance):
    """Pearson's test, with the observed and expected counts after pooling."""

    observed: Floats
    expected: Floats


@aligned
def chi_square_test(
    observed: ArrayLike, expected: ArrayLike, fitted: int = 0, least_expected: float = 5
) -> ChiSquare:
    """Pearson's χ² for ordered classes, of which ``fitted`` parameters were estimated.

    Neighbours are pooled, from both ends towards the fullest class, until each expects ``least_expected``.
    """
    seen, due = check.counts("observed", observed), check.non_negative("expected", expected)
    check.same_length(observed=seen, expected=due)
    least = max(check.single(check.non_negative, "least_expected", least_expected), 1e-300)
    total = np.array(due.sum())
    rule = f"the observed total, {seen.sum():g} (include the tail class)"
    check.require("The expected total", total, np.isclose(total, seen.sum(), rtol=0.01), rule)
    mode, cuts = int(np.argmax(due)), {0}
    for run, shift in ((range(mode), 1), (range(due.size - 1, mode, -1), 0)):
        pooled = 0.0
        for i in run:
            pooled += due[i]
            if pooled >= least:
                cuts.add(i + shift)
                pooled = 0.0
    starts = sorted(cuts)
    centre = int(np.searchsorted(starts, mode, side="right")) - 1
    if len(starts) > 1 and np.add.reduceat(due, starts)[centre] < least:
        del starts[max(centre, 1)]
    seen, due = np.add.reduceat(seen, starts), np.add.reduceat(due, starts)
    freedom = due.size - 1 - check.whole("fitted", fitted)
    if freedom < 1:
        raise NoEstimateError(
            f"Pooling to {least_expected:g} expected failures leaves {due.size} of the {fitted + 2} classes "
            "that the chi-square test needs. Collect more failures."
        )
    statistic = float(np.sum((seen - due) ** 2 / due))
    p_value = float(special.chdtrc(freedom, statistic))
    return ChiSquare("Pearson's chi-square", statistic, freedom, p_value, seen, due)


def goodness_of_fit(fit: Fit, replicates: int = 199, seed: Seed = 0) -> Significance:
    """Test a fit: Pearson's χ² for grouped data, a bootstrap Kolmogorov-Smirnov test for exact times.

    The bootstrap refits the distribution to at most ``replicates`` samples, drawn from it and censored and rounded
    like the data, because the printed Kolmogorov table is far too lenient towards a distribution fitted to the same
    data. Raises ``NoEstimateError`` where neither test applies.
    """
    fit, rng = as_fit(fit), check.generator(seed)
    replicates = check.whole("replicates", replicates, least=19)
    with np.errstate(all="ignore"):
        return _grouped(fit) if fit._data.lower.size else bootstrap(fit, replicates, rng)


def _grouped(fit: Fit) -> ChiSquare:
    data = fit._data
    edges = np.unique(np.concatenate([[0], data.lower, data.upper, data.survived]))
    place = np.searchsorted(edges, data.lower)
    if data.entry.size:
        raise NoEstimateError(
            "The chi-square test needs units watched from new. Judge this fit by its probability plot."
        )
    if data.failed.size or (edges[place + 1] != data.upper).any() or (data.survived < edges[-1]).any():
        raise NoEstimateError(
            "The chi-square test needs intervals that do not overlap, no exact times beside them, and all "
            "survivors at the end. Judge this fit by its probability plot."
        )
    observed = np.bincount(place, data.interval_counts, edges.size)
    observed[-1] = data.survivors
    shares = -np.diff(np.exp(-hazard_from_zero(fit.law, edges)), append=0)
    return chi_square_test(observed, observed.sum() * shares, len(fit._spread))
