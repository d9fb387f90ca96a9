"""The two tests of section 9.4 against scipy and against their own error rates."""

import numpy as np
import pytest
from scipy import stats

from reliability_lessons import InputError, life, maintenance

EDGES, COUNTS = np.arange(15, 156, 10), [2, 5, 8, 13, 10, 8, 6, 5, 4, 3, 1, 2, 2, 1]


def test_complications_of_table_9_4():
    found = maintenance.poisson_test([18, 7, 3, 1, 1])
    shares = [*stats.poisson.pmf([0, 1], 2 / 3), stats.poisson.sf(1, 2 / 3)]
    reference = stats.chisquare([18, 7, 5], 30 * np.array(shares), ddof=1)
    assert (found.chi_square.statistic, found.chi_square.p_value) == pytest.approx(tuple(reference))
    assert (found.mean, found.expected.sum(), found.dispersion.statistic) == pytest.approx((2 / 3, 30, 46))
    assert "leaving 3" in repr(found)


def test_the_books_normal_law_at_the_class_edges():
    found = maintenance.kolmogorov_test(EDGES, COUNTS, life.Normal(68.4, 31.5))
    assert (found.distance, found.table_p_value) == pytest.approx((0.085834114, 0.680864), rel=1e-6)


def test_refitting_rejects_the_normal_law_and_keeps_the_lognormal():
    normal, lognormal = (maintenance.kolmogorov_test(EDGES, COUNTS, name) for name in ("normal", "lognormal"))
    assert normal.p_value < 0.05 < 0.5 < normal.table_p_value and lognormal.p_value > 0.5
    fit = life.fit([30, 60, 90], law="lognormal")
    assert maintenance.kolmogorov_test(EDGES, COUNTS, fit, 19).distance == lognormal.distance


def test_a_true_law_is_rejected_at_the_stated_rate_and_the_table_hardly_ever():
    rng, edges = np.random.default_rng(4), [0, 40, 55, 70, 85, 100, 1000]
    samples = (np.histogram(rng.gamma(5, 14, 70), edges)[0] for _ in range(300))
    found = [maintenance.kolmogorov_test(edges, c, life.Gamma(5, 14), 39, seed=rng) for c in samples]
    assert 0.12 < np.mean([test.p_value <= 0.2 for test in found]) < 0.26
    assert np.mean([test.table_p_value <= 0.2 for test in found]) < 0.12


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: maintenance.poisson_test([30]), "at least one complication"),
        (lambda: maintenance.poisson_test([28, 2]), "Collect more"),
        (lambda: maintenance.poisson_test([3, 1.5]), "whole number"),
        (lambda: maintenance.kolmogorov_test(EDGES[1:], COUNTS), "one more than"),
        (lambda: maintenance.kolmogorov_test(EDGES[::-1], COUNTS), "rising"),
        (lambda: maintenance.kolmogorov_test([1, 2, 3], [0, 0]), "nothing to test"),
        (lambda: maintenance.kolmogorov_test(EDGES, COUNTS, "cauchy"), "cauchy"),
        (lambda: maintenance.kolmogorov_test(EDGES, COUNTS, 3), "life distribution"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
