import math

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from reliability_lessons import InputError, life
from tests.life.reference import frozen

shapes, scales = st.floats(0.3, 12), st.floats(-6, 9).map(lambda power: 10**power)
laws = st.one_of(
    st.builds(life.Exponential, scales),
    st.builds(life.Rayleigh, scales),
    st.builds(life.Weibull, shapes, scales),
    st.builds(life.Gamma, shapes, scales),
    st.builds(life.Lognormal, st.floats(-5, 20), st.floats(0.1, 3)),
    st.builds(lambda ratio, s: life.TruncatedNormal(ratio * s, s), st.floats(-3, 8), scales),
    st.builds(lambda ratio, s: life.Normal(ratio * s, s), st.floats(4, 20), scales),
)


@given(laws, st.floats(0.001, 0.999))
def test_laws_equal_scipy(law, share):
    other = frozen(law.name, law.params)
    time = other.ppf(share)
    ours = law.quantile(share), law.reliability(time), law.failure_probability(time), law.density(time)
    assert ours == pytest.approx((time, 1 - share, share, other.pdf(time)), rel=1e-7, abs=0)
    assert law.failure_rate(time) == pytest.approx(other.pdf(time) / other.sf(time), rel=1e-7, abs=0)
    assert (law.mean, law.std) == pytest.approx((other.mean(), other.std()), rel=1e-7, abs=0)


def test_book_parameters():
    assert life.Lognormal.from_book(1000, 0.2).mean == pytest.approx(1111.864, abs=5e-4)
    assert life.TruncatedNormal.from_book(100, 100).mean == pytest.approx(128.760, abs=5e-4)
    assert life.Weibull.from_book(2e-5, 1.5).reliability(400) == pytest.approx(math.exp(-2e-5 * 8000))
    assert life.Rayleigh.from_book(1e-6).reliability(500) == pytest.approx(math.exp(-0.25))
    assert life.Gamma.from_book(0.01, 3).book_params == pytest.approx({"λ0": 0.01, "k": 3})
    assert life.Weibull.from_moments(100, 1).params == pytest.approx({"shape": 1, "scale": 100})


@pytest.mark.parametrize(("shape", "time"), [(3, 1e-6), (3, 50), (3, 5000), (0.4, 900), (200, 1500)])
def test_gamma_tails(shape, time):
    with mpmath.workdps(60):
        expected = -mpmath.log(mpmath.gammainc(shape, time, regularized=True))
    assert life.Gamma(shape, 1).cumulative_hazard(time) == pytest.approx(float(expected), rel=1e-10, abs=0)


def test_time_zero():
    assert [life.Weibull(shape, 2).failure_rate(0) for shape in (0.5, 1, 2)] == [math.inf, 0.5, 0]
    assert (life.Lognormal(0, 1).density(0), life.Lognormal(0, 1).reliability(0)) == (0, 1)


@pytest.mark.parametrize(
    ("shapes", "digits"), [((0.4, 0.7), 8), ((2, 40), 8), ((0.8, 1, 3), 5), ((1,) * 5, 5)]
)
def test_sum_of_gammas_is_gamma(shapes, digits):
    total, exact = life.Sum([life.Gamma(shape, 50) for shape in shapes]), stats.gamma(sum(shapes), scale=50)
    times = exact.ppf([1e-6, 0.1, 0.5, 0.99, 1 - 1e-6])
    close = {"rel": 10.0**-digits, "abs": 0}
    assert total.reliability(times) == pytest.approx(exact.sf(times), **close)
    assert total.failure_probability(times) == pytest.approx(exact.cdf(times), **close)
    assert total.density(times) == pytest.approx(exact.pdf(times), rel=10.0 ** (1 - digits), abs=0)
    assert (total.quantile(0.3), total.std) == pytest.approx((exact.ppf(0.3), exact.std()), **close)
    assert total.reliability(0) == 1


@pytest.mark.parametrize(
    "law",
    [
        life.Mixture([0.3, 0.7], [life.Exponential(0.02), life.TruncatedNormal(900, 100)]),
        life.CompetingRisks([life.Weibull(0.6, 5000), life.Weibull(5, 800)]),
        life.Sum([life.Exponential(0.01), life.Lognormal(5, 0.3)]),
    ],
    ids=lambda law: type(law).__name__,
)
def test_combined_laws_agree_with_their_samples_and_integrals(law):
    assert stats.kstest(law.sample(1500, seed=1), law.failure_probability).pvalue > 0.01
    assert law.mean == pytest.approx(integrate.quad(law.reliability, 0, 4000)[0], rel=1e-6)
    square = integrate.quad(lambda t: 2 * t * law.reliability(t), 0, 4000)[0]
    assert law.std == pytest.approx(math.sqrt(square - law.mean**2), rel=1e-6)
    assert law.reliability(law.gamma_percent_life(90)) == pytest.approx(0.9)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: life.Weibull(-1, 5), "shape must be .* -1"),
        (lambda: life.Exponential(math.nan), "rate"),
        (lambda: life.Exponential("fast"), "rate must be a number"),
        (lambda: life.Exponential(1).reliability([1, -2]), r"-2 \(item 2\)"),
        (lambda: life.Exponential(1).gamma_percent_life(0.9), "90, not 0.9"),
        (lambda: life.Mixture([0.5, 0.6], [life.Exponential(1)] * 2), "add up to 1.1"),
        (lambda: life.Sum([life.Normal(1, 1), life.Exponential(1)]), "truncated"),
        (lambda: life.CompetingRisks([0.9]), "life distribution"),
    ],
)
def test_bad_input(make, words):
    with pytest.raises(InputError, match=words):
        make()
