import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from reliability_lessons import InputError
from reliability_lessons.maintainability import labour_regression

PUMP = {
    "x1": [32, 36, 31, 35, 30, 33, 38, 37, 34, 33],
    "x2": [15, 16, 10, 15, 11, 13, 14, 16, 11, 12],
    "x3": [12, 14, 13, 15, 11, 13, 15, 16, 11, 13],
    "x4": [40, 43, 39, 44, 42, 42, 45, 42, 40, 41],
}
LABOUR = [127, 130, 126, 131, 128, 129, 135, 131, 126, 128]


def test_the_pump_fit_equals_an_independent_calculation():
    fit = labour_regression(pd.DataFrame(PUMP), LABOUR)
    assert [fit.intercept, *fit.slopes.values()] == pytest.approx(
        [75.637587, 0.21702386, -0.12485607, 0.42338414, 1.0080115]
    )
    assert [fit.intercept_error, *fit.standard_errors.values()] == pytest.approx(
        [7.4654542, 0.21677349, 0.20253648, 0.31169132, 0.22951396]
    )
    assert list(fit.p_values.values()) == pytest.approx([0.3627103, 0.56457129, 0.23242746, 0.0070750186])
    assert list(fit.inflation.values()) == pytest.approx([3.339177, 2.1108381, 2.9586918, 1.9422946])
    summary = fit.r_squared, fit.adjusted_r_squared, fit.f_statistic, fit.f_p_value, fit.residual_sd
    assert summary == pytest.approx((0.93780708, 0.88805274, 18.848749, 0.0032261603, 0.92575294))


def test_one_factor_is_scipys_line():
    fit, line = labour_regression({"x2": PUMP["x2"]}, LABOUR), stats.linregress(PUMP["x2"], LABOUR)
    assert (fit.slopes["x2"], fit.intercept, fit.p_values["x2"], fit.r_squared) == pytest.approx(
        (line.slope, line.intercept, line.pvalue, line.rvalue**2)
    )


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.integers(0, 10**6), st.integers(1, 4), st.integers(-12, 12))
def test_leave_one_out_error_equals_refitting_in_any_units(seed, k, power):
    rng = np.random.default_rng(seed)
    x, y = rng.normal(5, 1, (k + 6, k)), rng.normal(size=k + 6)
    design, misses = np.column_stack([np.ones(y.size), x]), []
    for i in range(y.size):
        keep = np.arange(y.size) != i
        misses.append(y[i] - design[i] @ np.linalg.lstsq(design[keep], y[keep])[0])
    fit = labour_regression({f"x{j}": x[:, j] * 10.0 ** (power * j) for j in range(k)}, y)
    assert fit.leave_one_out_error == pytest.approx(np.sqrt(np.mean(np.square(misses))))


@pytest.mark.parametrize("interval", ["prediction", "mean"])
def test_intervals_cover_as_often_as_they_claim(interval):
    rng, hits, runs = np.random.default_rng(1), 0, 1000
    truth = 2 + 0.5 * np.array(PUMP["x1"]) + np.array(PUMP["x4"])
    for _ in range(runs):
        forecast = labour_regression(PUMP, rng.normal(truth, 2)).predict(
            {"x1": 36, "x2": 12, "x3": 13, "x4": 40}, 0.8, interval
        )
        hits += forecast.lower <= rng.normal(60, 2 * (interval == "prediction")) <= forecast.upper
    assert hits / runs == pytest.approx(0.8, abs=0.04)


def test_a_strange_combination_is_flagged_although_each_factor_is_in_range():
    fit = labour_regression(PUMP, LABOUR)
    forecast = fit.predict({"x1": [34, 30, 34], "x2": 13, "x3": [13, 16, 13], "x4": [42, 42, 45.1]})
    assert forecast.extrapolated.tolist() == [False, True, True]
    assert "Beyond the data" in repr(forecast)
    assert not fit.predict(PUMP).extrapolated.any()
    assert fit.predict(PUMP).value == pytest.approx(fit.fitted)


def test_an_exact_fit_and_a_lone_record_give_no_nan():
    fit = labour_regression({"a": [1, 2, 3, 4], "b": [0, 0, 0, 1]}, [2, 4, 6, 8])
    assert fit.p_values["a"] < 1e-10 and fit.p_values["b"] > 0.05
    assert fit.leave_one_out_error == math.inf
    assert "nan" not in repr(fit)


@pytest.mark.parametrize(
    ("factors", "response", "message"),
    [
        ({k: v[:5] for k, v in PUMP.items()}, LABOUR[:5], "Too few rows.*at least 6"),
        (PUMP | {"total": np.add(PUMP["x1"], PUMP["x4"])}, LABOUR, "One of x1, x4, total"),
        ({"a": [3] * 10}, LABOUR, "Every value of a is 3"),
        (PUMP, [1] * 10, "nothing to explain"),
        ({"a": [1, 2, np.nan]}, [1, 2, 3], "item 3"),
        (PUMP, LABOUR[:9], "one length"),
        ([1, 2, 3], [1, 2, 3], "dictionary"),
        (pd.DataFrame([[1, 2]] * 4, columns=["a", "a"]), [1, 2, 3, 4], "same name"),
    ],
)
def test_bad_records_are_explained(factors, response, message):
    with pytest.raises(InputError, match=message):
        labour_regression(factors, response)


def test_a_forecast_needs_every_factor():
    with pytest.raises(InputError, match="x2, x3"):
        labour_regression(PUMP, LABOUR).predict({"x1": 30, "x4": 40})
