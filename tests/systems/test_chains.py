"""Markov chains against closed forms, 60-digit arithmetic and simulation."""

import math

import mpmath
import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from reliability_lessons import InputError
from reliability_lessons.systems import MarkovChain, time_shares

lam, mu, t = sp.symbols("lambda mu t", positive=True)
PUMP = MarkovChain({("up", "down"): 0.01, ("down", "up"): 0.09})


def random_rates(seed, decades):
    """A ring of five states with some short cuts."""
    rng = np.random.default_rng(seed)
    pairs = [(i, (i + 1) % 5) for i in range(5)] + [
        (a, b) for a, b in rng.integers(0, 5, (6, 2)).tolist() if a != b
    ]
    return {pair: 10 ** rng.uniform(-decades, 0) for pair in pairs}


@settings(max_examples=15, deadline=None, derandomize=True, database=None)
@given(st.integers(0, 10**6))
def test_stiff_chains_keep_relative_accuracy(seed):
    rates = random_rates(seed, decades=12)
    chain = MarkovChain(rates)
    with mpmath.workdps(80):
        q = mpmath.zeros(5)
        for (a, b), rate in rates.items():
            q[a, b] += rate
            q[a, a] -= rate
        balance = q.T
        balance[4, :] = mpmath.ones(1, 5)
        steady = [float(x) for x in mpmath.lu_solve(balance, [0, 0, 0, 0, 1])]
        mean = float(mpmath.lu_solve(-q[:4, :4], [1] * 4)[0])
        later = {time: [float(x) for x in mpmath.expm(q * time)[0, :]] for time in (0.3, 1e11)}
    assert list(chain.steady_state().values()) == pytest.approx(steady, rel=1e-12, abs=0)
    assert chain.mean_time_to(4) == pytest.approx(mean, rel=1e-12)
    for time, expected in later.items():
        assert list(chain.transient(time).values()) == pytest.approx(expected, rel=1e-10, abs=0)


def test_against_simulation():
    rates, rng, runs = random_rates(3, decades=1), np.random.default_rng(0), 20_000
    chain, means = MarkovChain(rates), np.full((5, 5), 1e30)
    for pair, rate in rates.items():
        means[pair] = 1 / rate
    state, clock, at_five, hit = (
        np.zeros(runs, int),
        np.zeros(runs),
        np.zeros(runs, int),
        np.full(runs, np.inf),
    )
    while clock.min() < 5 or np.isinf(hit).any():
        waits = rng.exponential(means[state])
        state, clock = waits.argmin(axis=1), clock + waits.min(axis=1)
        at_five, hit = np.where(clock < 5, state, at_five), np.where(state == 3, np.minimum(hit, clock), hit)
    assert list(chain.transient(5).values()) == pytest.approx(np.bincount(at_five) / runs, abs=0.012)
    assert chain.mean_time_to(3) == pytest.approx(hit.mean(), abs=4 * stats.sem(hit))
    assert chain.reliability(5, failed=3) == pytest.approx((hit > 5).mean(), abs=0.012)


def test_a_long_queue_does_not_overflow():
    rates = {(n, n + 1): 900 for n in range(1300)} | {(n + 1, n): n + 1 for n in range(1300)}
    shares = np.array(list(MarkovChain(rates).steady_state().values()))
    assert shares[300:] == pytest.approx(stats.poisson.pmf(range(300, 1301), 900), rel=1e-9, abs=0)


def test_symbolic_results():
    pump = MarkovChain({("up", "down"): lam, ("down", "up"): mu})
    assert pump.steady_state() == {"up": mu / (lam + mu), "down": lam / (lam + mu)}
    assert sp.simplify(pump.transient(t)["up"] - (mu + lam * sp.exp(-(lam + mu) * t)) / (lam + mu)) == 0
    assert pump.reliability(t, "down") == sp.exp(-lam * t)
    assert pump.generator == sp.Matrix([[-lam, lam], [mu, -mu]])
    pair = MarkovChain({(2, 1): 2.0 * lam, (1, 2): mu, (1, 0): lam})
    assert pair.mean_time_to(0) == (3 * lam + mu) / (2 * lam**2)
    assert pair.steady_state() == {2: 0, 1: 0, 0: 1}
    assert float(PUMP.transient(t)["up"].subs(t, 10)) == pytest.approx(0.9 + 0.1 / math.e)


def test_starts_shapes_and_dead_ends():
    times = np.array([[0, 10], [20, 1e9]])
    assert PUMP.transient(times, "down")["up"] == pytest.approx(0.9 * -np.expm1(-0.1 * times))
    assert PUMP.transient(3, {"up": 0.9, "down": 0.1})["up"] == pytest.approx(0.9)
    fork = MarkovChain({((0, 0), (0, 1)): 1, ((0, 0), (1, 0)): 3, ((0, 1), (0, 0)): 0})
    assert fork.mean_time_to([(0, 1), (1, 0)]) == 0.25
    assert fork.mean_time_to((0, 1)) == fork.mean_time_to((0, 0), start=(1, 0)) == math.inf
    assert fork.mean_time_to((0, 0)) == 0
    assert fork.reliability(100, (0, 1)) == pytest.approx(0.75)


def test_time_shares():
    jumps = {("work", "work"): 0.5, ("work", "repair"): 0.5, ("repair", "work"): 1}
    assert time_shares(jumps, {"work": 10, "repair": 5}) == pytest.approx({"work": 0.8, "repair": 0.2})
    assert time_shares(jumps, {"work": lam, "repair": mu})["repair"] == mu / (2 * lam + mu)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: MarkovChain({("a", "b"): -1}), "from 'a' to 'b' must be.*-1"),
        (lambda: MarkovChain({("a", "b"): -lam}), "cannot be negative"),
        (lambda: MarkovChain({("a", "b"): lam, ("b", "a"): math.inf}), "from 'b' to 'a'"),
        (lambda: MarkovChain({("a", "a"): 1}), "itself"),
        (lambda: MarkovChain({"a": {"b": 1}}), "pairs of states"),
        (lambda: MarkovChain({}), "pairs of states"),
        (lambda: MarkovChain({(n, n + 1): 1 for n in range(2000)}), "limit is 2,000"),
        (lambda: MarkovChain({(n, n + 1): lam for n in range(30)}), "limit is 30"),
        (lambda: MarkovChain(PUMP.rates, {"up": (0, 0)}), "no position for 'down'"),
        (lambda: MarkovChain(PUMP.rates, {"up": (0, 0), "down": (0, 0)}), "one place"),
        (lambda: MarkovChain({(0, 1): 1, (0, 2): 1}).steady_state(), "1 and 2 never lead"),
        (lambda: MarkovChain({(0, 1): lam, (1, 2): mu, (2, 3): 1, (3, 0): 2}).transient(t), "degree 3"),
        (lambda: PUMP.mean_time_to("broken"), "'broken' is not a state"),
        (lambda: PUMP.mean_time_to([]), "at least one"),
        (lambda: PUMP.transient(-1), "time must be"),
        (lambda: PUMP.transient(1e300), "steady_state"),
        (lambda: PUMP.transient(1, {"up": 0.5}), "add up to 1"),
        (lambda: time_shares({(0, 1): 0.9, (1, 0): 1}, {0: 1, 1: 1}), "out of 0 must add up to 1"),
        (lambda: time_shares({(0, 1): 1, (1, 0): 1}, {0: 1, 1: 0}), "mean stay in 1"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
