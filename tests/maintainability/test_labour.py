import math

import numpy as np
import pytest
from scipy import stats

from reliability_lessons import InputError, book
from reliability_lessons import maintainability as mt

RECORDS = book.table("7.1").to_numpy()[:, [5, 1, 2, 3, 4]]


def test_indicators_by_hand():
    found = mt.upkeep_indicators(
        testability=([2 * 3, 1 * 4], [5 * 2]), removability=(6, 4), equipment_reuse=(0, 50), fit_up=(9, 1)
    )
    assert found.values == {
        "testability": 0.5,
        "removability": 1 - (4 - 6) / 4,
        "equipment_reuse": 0,
        "fit_up": 0.9,
    }
    assert found.weakest == "equipment_reuse"
    assert mt.accessibility(1.1, 0.04, [0, 1.12]) == pytest.approx([0.96491228, 0.486726])


@pytest.mark.parametrize("sign", [1, -1])
def test_correlation_is_scipys(sign):
    x, y = sign * RECORDS[:, 2], RECORDS[:, 0]
    ours, theirs = mt.correlation(x, y, 0.9), stats.pearsonr(x, y)
    assert (ours.r, ours.p_value, ours.lower, ours.upper) == pytest.approx(
        (*theirs, *theirs.confidence_interval(0.9))
    )
    assert ours.passes_book_rule and ours.p_value > 0.05


def test_perfect_and_tiny_samples_give_no_nan():
    perfect = mt.correlation([1, 2, 3, 4], [8, 6, 4, 2])
    assert (perfect.r, perfect.lower, perfect.upper, perfect.book_theta) == (-1, -1, -1, math.inf)
    assert mt.correlation([1, 2, 3], [1, 3, 2]).lower == -1


def test_a_true_table_gives_least_squares_and_the_books_is_impossible():
    summary = RECORDS.mean(axis=0), RECORDS.std(axis=0, ddof=1)
    true = np.corrcoef(RECORDS.T)
    found = mt.regression_from_correlations(true, *summary)
    expected = np.linalg.lstsq(np.column_stack([np.ones(10), RECORDS[:, 1:]]), RECORDS[:, 0])[0]
    assert [found.intercept, *found.slopes] == pytest.approx(expected) and found.possible
    true[1:, 1:] = np.eye(4)
    assert "No data can have" in repr(mt.regression_from_correlations(true, *summary))
    assert book.table("7.3", corrected=True)["x2"][1] == pytest.approx(0.68115628)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mt.upkeep_indicators(), "at least one"),
        (lambda: mt.upkeep_indicators(access=(1, 2)), "accessibility"),
        (lambda: mt.upkeep_indicators(fit_up=3), "assembly, rework"),
        (lambda: mt.upkeep_indicators(fit_up=(0, 0)), "divide by 0"),
        (lambda: mt.upkeep_indicators(fit_up=(1, -1)), "rework"),
        (lambda: mt.accessibility(0, 1), "main"),
        (lambda: mt.correlation([1, 2], [1, 2]), "Too few rows"),
        (lambda: mt.regression_from_correlations([[1, 0.5], [0, 1]], [1, 1], [1, 1]), "symmetric"),
        (lambda: mt.regression_from_correlations(np.ones((3, 3)), [1] * 3, [1] * 3), "undetermined"),
        (lambda: mt.regression_from_correlations(np.eye(3), [1] * 2, [1] * 2), "square"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises(InputError, match=message):
        call()
