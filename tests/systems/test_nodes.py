"""Waiting valves, duplicated nodes and pollution, against closed forms and independently computed values."""

import pytest

from reliability_lessons import InputError, life, systems
from reliability_lessons.systems import (
    Repairable,
    parallel,
    readiness,
    reduce_parallel,
    reduce_series,
    series,
)

HEADER, SEPARATOR = Repairable(3000, 25), Repairable(3500, 8)


@pytest.mark.parametrize("ratio", [0, 1e-6, 0.03, 1, 1e5])
def test_valves_share_their_wait(ratio):
    rates = {"x": ratio * 1e-3, "y": ratio * 2e-3}
    both = 0.9**2 / (1 + 3 * ratio)
    x, y = 0.9 / (1 + ratio), 0.9 / (1 + 2 * ratio)
    assert readiness(series("x", "y"), 0.9, rates, 1e-3) == pytest.approx(both, rel=1e-10)
    assert readiness(parallel("x", "y"), 0.9, rates, 1e-3) == pytest.approx(x + y - both, rel=1e-10)
    assert readiness(series("x", "y"), 0.9, rates, 1e-3, method="book") == pytest.approx(
        x * y, rel=1e-12, abs=0
    )


@pytest.mark.parametrize("interval", [0.1, 168, 1e7])
def test_proof_tests(interval):
    as_one = life.actuation_readiness(0.99**3, 3e-4, 1e-3, test_interval=interval)
    assert readiness(series(1, 2, 3), 0.99, 1e-4, 1e-3, interval) == pytest.approx(as_one, rel=1e-10)


def test_series_reduction_keeps_the_availability():
    assert reduce_series(HEADER, SEPARATOR).availability == pytest.approx(1 / (1 + 25 / 3000 + 8 / 3500))


@pytest.mark.parametrize(
    ("main", "reserve", "options", "hours"),
    [
        (HEADER, reduce_series(HEADER, SEPARATOR), {}, 55212),
        (HEADER, reduce_series(HEADER, SEPARATOR), {"method": "book"}, 53480),
        (HEADER, reduce_series(HEADER, SEPARATOR), {"method": "book", "loaded": False}, 65969),
        (SEPARATOR, SEPARATOR, {"method": "book"}, 101240),
        (SEPARATOR, SEPARATOR, {"isolate_reserve": True}, 54568),
        (SEPARATOR, SEPARATOR, {"loaded": False}, 108895),
    ],
)
def test_duplicated_nodes(main, reserve, options, hours):
    assert reduce_parallel(main, reserve, 0.97, **options).mtbf == pytest.approx(hours, abs=0.6)


def test_a_switch_that_never_works_leaves_the_bare_unit():
    assert reduce_parallel(HEADER, SEPARATOR, switch=0).mtbf == pytest.approx(3000)


def test_pollution_is_what_protection_misses():
    kept = life.environmental_protection([0.5, 1], [2, 3], leaks=[10, 5], period=1e6)
    assert systems.pollution_factor([0.5, 1], [2, 3], [1e4, 2e4], 0.9) == pytest.approx(1 - kept)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Repairable(0, 1), "mtbf must be"),
        (lambda: reduce_series(), "at least one unit"),
        (lambda: reduce_series((3000, 25)), "must be a Repairable"),
        (lambda: reduce_parallel(HEADER, HEADER, 97), "switch must be a probability"),
        (lambda: reduce_parallel(HEADER, HEADER, method="markov"), "exact, book"),
        (lambda: readiness("valve", 1, 0, 1), "must be a structure"),
        (lambda: readiness(series("x"), 1, {"x": -1}, 1), "standby_rate of 'x'"),
        (lambda: systems.pollution_factor(1, 100, 10), "one unit"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
