"""Abnormal situations in running repairs (section 9.4): how many there are, and how long repairs take."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons import life
from reliability_lessons._checks import Floats, Seed
from reliability_lessons._errors import InputError, NoEstimateError
from reliability_lessons._results import Result, View
from reliability_lessons.life import Law, Significance
from reliability_lessons.life.goodness import ChiSquare
from reliability_lessons.life.law import as_law


@dataclass(frozen=True, eq=False)
class PoissonTest(Result):
    """Two tests of the Poisson distribution. The last of ``expected`` also holds all larger counts."""

    mean: float
    variance: float
    expected: Floats
    chi_square: ChiSquare
    dispersion: Significance

    def _view(self) -> View:
        tests = {"Pearson's chi-square": self.chi_square, "variance against mean": self.dispersion}
        rows = [
            (name, t.statistic, t.degrees_of_freedom, float(f"{t.p_value:.3g}")) for name, t in tests.items()
        ]
        title = f"Poisson distribution for counts with mean {self.mean:.4g} and variance {self.variance:.4g}"
        note = f"Sparse classes were pooled, leaving {self.chi_square.observed.size}."
        return View(title, rows, ("test", "statistic", "degrees of freedom", "p-value"), [note])


def poisson_test(groups: ArrayLike, least_expected: float = 1) -> PoissonTest:
    """Could these counts be Poisson? ``groups[x]`` is how many equal groups of repairs had x complications.

    Pearson's test pools classes until each expects ``least_expected`` groups. Pooling hides a long tail, so
    the variance is tested against the mean as well.

    >>> round(poisson_test([18, 7, 3, 1, 1]).chi_square.statistic, 3)
    1.582
    """
    seen = check.counts("groups", groups)
    check.same_length(groups=seen)
    total, values = seen.sum(), np.arange(seen.size)
    if total < 2 or not seen[1:].any():
        raise NoEstimateError("The test needs at least two groups and at least one complication.")
    mean = float(values @ seen / total)
    variance = float((values - mean) ** 2 @ seen / (total - 1))
    shares = np.append(life.poisson_failures(values[:-1], mean, 1), special.pdtrc(seen.size - 2, mean))
    pearson = life.chi_square_test(seen, total * shares, fitted=1, least_expected=least_expected)
    scatter = life.dispersion_test(np.repeat(values, seen.astype(int)))
    return PoissonTest(mean, variance, total * shares, pearson, scatter)


@dataclass(frozen=True, eq=False)
class KolmogorovTest(Result):
    """Kolmogorov's test on grouped times. ``table_p_value`` is the book's; ``p_value`` is simulated."""

    law: Law
    distance: float
    statistic: float
    table_p_value: float
    p_value: float

    def _view(self) -> View:
        row = (
            self.distance,
            self.statistic,
            *(float(f"{p:.2g}") for p in (self.table_p_value, self.p_value)),
        )
        header = ("largest gap D", "D √N", "p-value from the table", "simulated p-value")
        return View(f"Kolmogorov's test of {self.law}", [row], header)


def kolmogorov_test(
    edges: ArrayLike, counts: ArrayLike, law: Any = "normal", replicates: int = 199, seed: Seed = 0
) -> KolmogorovTest:
    """Test a distribution against times grouped into classes, by the largest gap at the classes' edges (eq. 9.52).

    ``law`` is a name or a fit, whose family is fitted to these counts, or a distribution that was chosen without
    seeing them. Kolmogorov's table is too lenient towards grouped data and towards a fitted distribution, so
    ``p_value`` comes from samples drawn from the distribution, then grouped and fitted like the data.
    """
    bounds, seen = check.non_negative("edges", edges), check.counts("counts", counts)
    check.same_length(counts=seen)
    if bounds.shape != (seen.size + 1,) or (np.diff(bounds) <= 0).any():
        raise InputError(f"edges must be {seen.size + 1} rising times: one more than there are counts.")
    if not seen.any():
        raise NoEstimateError("All counts are zero, so there is nothing to test.")
    replicates, total = check.whole("replicates", replicates, least=19), int(seen.sum())
    family, shape = (law.name, law.known_shape) if isinstance(law, life.Fit) else (law, None)
    # The classes below the first edge and above the last were empty, which is evidence too.
    cuts = bounds[bounds > 0]
    seen = np.concatenate([[0] if bounds[0] else [], seen, [0]])
    classes = np.column_stack([np.append(0, cuts), np.append(cuts, np.inf)])

    def gap(sample: Floats) -> tuple[Law, float]:
        rows = np.column_stack([classes, sample])[sample > 0]
        tested = as_law(
            life.fit(intervals=rows, law=family, shape=shape) if isinstance(family, str) else family
        )
        return tested, float(np.abs(np.cumsum(sample)[:-1] / total - tested.failure_probability(cuts)).max())

    tested, distance = gap(seen)
    shares = np.diff(tested.failure_probability(cuts), prepend=0, append=1)
    gaps: list[float] = []
    for sample in check.generator(seed).multinomial(total, shares, size=3 * replicates):
        try:
            gaps.append(gap(sample)[1])
        except NoEstimateError:
            continue
        if len(gaps) == replicates:
            p_value = (1 + sum(g >= distance - 1e-12 for g in gaps)) / (1 + replicates)
            statistic = distance * math.sqrt(total)
            return KolmogorovTest(tested, distance, statistic, float(special.kolmogorov(statistic)), p_value)
    raise NoEstimateError("Most samples drawn from this distribution have no estimate. Use narrower classes.")
