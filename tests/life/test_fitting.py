import json
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from reliability_lessons import InputError, NoEstimateError, life
from tests.life import reference
from tests.support import public_data

HARD = {
    case["id"]: case for case in json.loads(Path(__file__).with_name("hard_fits.json").read_text("utf-8"))
}
# NIST/SEMATECH e-Handbook of Statistical Methods, section 8.4.1.3.
NIST = [55, 187, 216, 240, 244, 335, 361, 373, 375, 386], [500] * 10


def hard(name):
    case = HARD[name]
    survivors = [time for time, count in case.get("survivors", []) for _ in range(count)]
    return {"failures": case.get("failures"), "right_censored": survivors, "intervals": case.get("intervals")}


def shape_and_scale(fit):
    """In the reference files a lognormal shape is sigma, and its scale exp(mu)."""
    params, errors = fit.params, fit.standard_errors
    if fit.name == "exponential":
        return {"scale": 1 / params["rate"], "loglik": fit.log_likelihood}
    if fit.name == "lognormal":
        params = {"shape": params["sigma"], "scale": math.exp(params["mu"])}
        errors = {"shape": errors["sigma"], "scale": errors["mu"] * params["scale"]}
    return {**params, "loglik": fit.log_likelihood, **{f"se_log_{k}": errors[k] / params[k] for k in params}}


@pytest.mark.parametrize("name", [name for name in HARD if HARD[name]["expect"]])
def test_hard_fits(name):
    found = shape_and_scale(life.fit(**hard(name), law=HARD[name]["law"]))
    assert {key: found[key] for key in HARD[name]["expect"]} == pytest.approx(HARD[name]["expect"], rel=1e-8)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (hard("one_failure_last"), r"only failure \(9400\) is the longest"),
        (hard("zero_time"), "Failure 1 is at time 0"),
        ({"right_censored": [5, 9]}, "None of the 2 units failed"),
        ({"failures": [7, 7, 7]}, "only failure time"),
        ({"intervals": [(0, 100, 4)]}, "No unit is known"),
        ({"intervals": [(0, 100, 4), (100, 200, 3)]}, "could lie at 100"),
        ({"intervals": [(0, 100, 4)], "right_censored": [300, 400]}, "checked once"),
    ],
)
def test_no_estimate(data, words):
    with pytest.raises(NoEstimateError, match=words):
        life.fit(**data)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ({}, "no data"),
        ({"failures": [1, -2]}, r"-2 \(item 2\)"),
        ({"failures": [1, None]}, r"nan \(item 2\)"),
        ({"failures": ["1", "2"]}, "must be a number"),
        ({"failures": [[0, 1, 2]]}, "flat list"),
        ({"intervals": [(5, 2, 1)]}, "no earlier than its start"),
        ({"intervals": [(0, 2, 1.5)]}, "whole number"),
        ({"intervals": [(0, 2)]}, "from, to, count"),
        ({"failures": [1, 2], "law": "Weibul"}, "one of exponential"),
    ],
)
def test_bad_input(data, words):
    with pytest.raises(InputError, match=words):
        life.fit(**data)


def test_nist_handbook():
    fit = life.fit(*NIST)
    assert fit.params == pytest.approx({"shape": 1.72563, "scale": 606.005}, rel=5e-6)
    assert (fit.aic, life.fit(*NIST, law="lognormal").aic) == pytest.approx((154.24, 154.33), abs=0.005)


@pytest.mark.parametrize(
    "name",
    ["shock_absorber", "bearing_cage", "ball_bearings", "diesel_fans", "air_conditioner", "nist_weibull"],
)
def test_public_data(name):
    data = public_data(name)
    for law, expected in data["computed"].items():
        fit = life.fit(data["failures"], data["right_censored"], law=law)
        assert shape_and_scale(fit) == pytest.approx(expected, rel=2e-6)


def test_insulating_fluid():
    data = public_data("insulating_fluid")
    for voltage, times in data["failures_by_kV"].items():
        assert shape_and_scale(life.fit(times)) == pytest.approx(
            data["computed"]["weibull_by_kV"][voltage], rel=2e-6
        )


def mixed_data(lives, watched):
    """A third of the failures are known only to an interval, some of them from zero."""
    failed = lives[lives < watched]
    starts = np.floor(failed[::3] / 250) * 250
    return {
        "failures": np.delete(failed, np.s_[::3]),
        "right_censored": watched[lives >= watched],
        "intervals": [(start, start + 250, 1) for start in starts],
    }


def assert_is_the_peak(fit, data):
    def value(point):
        return reference.log_likelihood(fit.name, dict(zip(fit.params, point, strict=True)), **data)

    point, errors = np.array(list(fit.params.values())), list(fit.standard_errors.values())
    gradient, hessian = reference.derivatives(value, point, errors)
    assert fit.log_likelihood == pytest.approx(value(point), rel=1e-10)
    assert gradient == pytest.approx(0, abs=2e-3)
    assert np.linalg.inv(-hessian).diagonal() == pytest.approx(1, rel=5e-3)


@pytest.mark.parametrize("name", reference.SINGLE)
@settings(max_examples=4)
@given(seed=st.integers(0, 10_000), grouped=st.booleans())
def test_fit_is_the_peak_of_scipys_likelihood(name, seed, grouped):
    rng = np.random.default_rng(seed)
    lives, watched = 600 * rng.weibull(2.5, 80), rng.uniform(100, 1500, 80)
    plain = {"failures": lives[lives < watched], "right_censored": watched[lives >= watched]}
    data = mixed_data(lives, watched) if grouped else plain
    assert_is_the_peak(life.fit(**data, law=name), data)


@pytest.mark.parametrize(
    ("name", "truth"),
    [
        ("two_exponentials", {"weight": 0.6, "rate_1": 0.001, "rate_2": 0.015}),
        ("exponential_normal", {"weight": 0.3, "rate": 0.004, "mu": 900, "sigma": 150}),
        ("weibull_normal", {"weight": 0.5, "shape": 1.6, "scale": 300, "mu": 1000, "sigma": 120}),
    ],
)
def test_mixtures_recover_their_parameters(name, truth):
    rng = np.random.default_rng(5)
    (weight, one), (_, two) = reference.parts(name, truth)
    lives = np.where(rng.random(900) < weight, one.rvs(900, rng), two.rvs(900, rng))
    data = mixed_data(lives, rng.uniform(500, 4000, 900))
    fit = life.fit(**data, law=name)
    assert_is_the_peak(fit, data)
    assert all(abs(fit.params[key] - truth[key]) < 3.5 * fit.standard_errors[key] for key in truth)


def test_mixture_without_two_populations():
    with pytest.raises(NoEstimateError, match="do not separate"):
        life.fit(life.Weibull(3, 100).sample(60, seed=1), law="two_exponentials")


def test_two_exponentials_by_moments_reproduce_three_moments():
    rng = np.random.default_rng(2)
    times = rng.exponential(np.where(rng.random(4000) < 0.6, 200, 1000))
    mixture = life.two_exponentials_by_moments(times)
    for k in (1, 2, 3):
        moment = sum(
            w * math.factorial(k) / law.rate**k for w, law in zip(mixture.weights, mixture.laws, strict=True)
        )
        assert moment == pytest.approx(np.mean(times**k))
    with pytest.raises(NoEstimateError, match="variation"):
        life.two_exponentials_by_moments([9, 10, 11])


@given(st.sampled_from(reference.SINGLE), st.integers(-150, 150))
def test_any_scale_of_time(name, power):
    unit = 10.0**power
    plain, scaled = life.fit(*NIST, law=name), life.fit(*(np.multiply(x, unit) for x in NIST), law=name)
    assert scaled.log_likelihood == pytest.approx(plain.log_likelihood - 10 * math.log(unit))
    assert scaled.life_bounds(method="wald").upper / unit == pytest.approx(
        plain.life_bounds(method="wald").upper
    )


@settings(max_examples=150)
@given(
    st.lists(st.integers(1, 40).map(lambda x: 1.5**x), max_size=5),
    st.lists(st.integers(0, 40).map(lambda x: 1.5**x), max_size=4),
    st.lists(
        st.tuples(st.integers(0, 900), st.integers(1, 900), st.integers(1, 500)), min_size=0, max_size=3
    ),
)
def test_awkward_samples_get_a_fit_or_a_reason(failures, survivors, spans):
    rows = [(start, start + width, count) for start, width, count in spans] + [(1, np.inf, 1)]
    try:
        ranking = life.rank(failures, survivors, rows, replicates=19)
    except NoEstimateError:
        assert not failures and not spans
        return
    assert {fit.name for fit in ranking.fits} | set(ranking.skipped) == set(reference.SINGLE)
    assert all(np.isfinite([fit.log_likelihood, *fit.standard_errors.values()]).all() for fit in ranking.fits)
    by_name = {fit.name: fit.log_likelihood for fit in ranking.fits}
    for wider in {"weibull", "gamma", "truncated_normal"} & set(by_name):  # each contains the exponential law
        assert by_name[wider] >= by_name["exponential"] - 1e-6


def test_counts_equal_repeats():
    rows = [(10, 10, 3), (25, 25, 1), (30, np.inf, 4), (5, 9, 0)]
    fit = life.fit(intervals=rows)
    assert fit.params == pytest.approx(life.fit([10, 10, 10, 25], [30] * 4).params)
    assert (fit.failures, fit.survivors) == (4, 4)


def test_bounds_name_their_method():
    fit = life.fit(**hard("bounds_disagree"))
    wald, ratio = fit.bounds(method="wald"), fit.bounds()
    assert (wald["scale"].lower, wald["scale"].upper) == pytest.approx((48.570308, 364.95372))
    assert (wald["shape"].lower, wald["shape"].upper) == pytest.approx((0.4264555, 2.2440607))
    assert (ratio["shape"].lower, ratio["shape"].upper) == pytest.approx((0.3522806, 1.9889157))
    assert "Wald" in str(wald) and "likelihood ratio" in str(ratio)


@pytest.mark.parametrize("name", ["weibull", "lognormal", "gamma", "normal"])
def test_ratio_bounds_are_the_extremes_on_the_likelihood_contour(name):
    fit = life.fit(*NIST, law=name)
    floor, start = fit.log_likelihood - stats.chi2.ppf(0.9, 1) / 2, np.array(list(fit.params.values()))

    def params(x):
        return dict(zip(fit.params, start * np.exp(x / 10), strict=True))

    inside = {"type": "ineq", "fun": lambda x: reference.log_likelihood(name, params(x), *NIST) - floor}
    for found, quantity in [
        (fit.life_bounds(90, 0.9), lambda law: law.isf(0.9)),
        (fit.reliability_bounds(300, 0.9), lambda law: law.sf(300)),
        (fit.mean_bounds(0.9), lambda law: law.mean()),
    ]:
        for sign, bound in ((1, found.lower), (-1, found.upper)):

            def scaled(x, sign=sign, quantity=quantity, size=found.value):
                return sign * quantity(reference.frozen(name, params(x))) / size

            best = optimize.minimize(scaled, [0.1, 0.1], constraints=inside, method="SLSQP", tol=1e-9)
            assert bound == pytest.approx(sign * best.fun * found.value, rel=1e-4)


def test_wald_bounds_of_the_exponential_law_have_a_closed_form():
    fit, factor = life.fit(*NIST, law="exponential"), math.exp(stats.norm.ppf(0.975) / math.sqrt(10))
    rate = 10 / (sum(NIST[0]) + 5000)
    band = fit.reliability_bounds([0, 400], method="wald")
    assert band.lower == pytest.approx([1, math.exp(-400 * rate * factor)])
    assert fit.failure_rate_bounds(50).upper == pytest.approx(rate * factor)
    assert fit.mean_bounds(method="wald").lower == pytest.approx(1 / rate / factor)


def test_a_bound_that_the_data_leave_open_is_infinite():
    fit = life.fit(**hard("one_failure_inside"), law="truncated_normal")
    assert fit.bounds()["mu"].lower == -math.inf


def test_ranking_finishes_on_ties_and_names_what_it_skipped():
    assert len(life.rank(**hard("ties_at_cutoff"), replicates=19).fits) == 7
    ranking = life.rank(**hard("zero_time"), replicates=19)
    assert "time 0" in ranking.skipped["weibull"] and "Skipped (Weibull)" in str(ranking)
