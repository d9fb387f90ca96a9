"""Structures against enumeration, closed forms and simulation."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from reliability_lessons import InputError, life, systems
from reliability_lessons.systems import from_paths, k_of_n, parallel, series

NAMES = "abcdef"
quick = settings(max_examples=60, deadline=None, derandomize=True, database=None)


def groups(parts):
    return st.lists(parts, min_size=1, max_size=4).flatmap(
        lambda chosen: st.integers(1, len(chosen)).map(lambda k: k_of_n(k, *chosen))
    )


structures = groups(st.recursive(st.sampled_from(NAMES), groups, max_leaves=8))
chances = st.fixed_dictionaries({name: st.integers(0, 20).map(lambda n: n / 20) for name in NAMES})


def works(part, sound):
    if isinstance(part, str):
        return part in sound
    return sum(works(inner, sound) for inner in part.parts) >= part.needed


def subsets():
    return [set(chosen) for size in range(7) for chosen in itertools.combinations(NAMES, size)]


def enumerated(structure, p):
    weights = (
        math.prod(p[n] if n in up else 1 - p[n] for n in NAMES) for up in subsets() if works(structure, up)
    )
    return sum(weights)


def bridge(tag=""):
    return from_paths([[f"{x}{tag}" for x in path] for path in ("ad", "be", "ace", "bcd")])


def bridge_formula(p):
    return 2 * p**2 + 2 * p**3 - 5 * p**4 + 2 * p**5


@quick
@given(structures, chances)
def test_reliability_and_importance_equal_enumeration(structure, p):
    expected, found = enumerated(structure, p), structure.importance(p)
    assert structure.reliability(p) == pytest.approx(expected, abs=1e-13)
    assert structure.unreliability(p) == pytest.approx(1 - expected, abs=1e-13)
    as_arrays = structure.importance({name: [value, 0.5] for name, value in p.items()})
    for name in structure.elements:
        perfect = enumerated(structure, p | {name: 1})
        assert found.birnbaum[name] == pytest.approx(
            perfect - enumerated(structure, p | {name: 0}), abs=1e-13
        )
        assert found.criticality[name] * (1 - expected) == pytest.approx(perfect - expected, abs=1e-13)
        assert as_arrays.birnbaum[name][0] == found.birnbaum[name]
        assert as_arrays.criticality[name][0] == found.criticality[name]


@quick
@given(structures)
def test_minimal_sets_equal_enumeration(structure):
    paths = [s for s in subsets() if works(structure, s)]
    cuts = [s for s in subsets() if not works(structure, set(NAMES) - s)]
    for method, sets in ((structure.minimal_paths, paths), (structure.minimal_cuts, cuts)):
        minimal = sorted(sorted(s) for s in sets if not any(other < s for other in sets))
        assert sorted(map(sorted, method())) == minimal
        assert sorted(map(sorted, method(largest=2))) == [s for s in minimal if len(s) <= 2]


@settings(quick, max_examples=25)
@given(structures, chances)
def test_symbols_give_the_same(structure, p):
    symbols = {name: sp.Symbol(name) for name in NAMES}
    at = {symbols[name]: value for name, value in p.items()}
    assert float(structure.reliability(symbols).subs(at)) == pytest.approx(
        enumerated(structure, p), abs=1e-13
    )


def test_symbolic_forms():
    p, q = sp.symbols("p q")
    assert sp.expand(bridge().reliability(p)) == bridge_formula(p)
    assert series(1, parallel(2, 3)).reliability(q, given="unreliability") == (1 - q) * (1 - q**2)
    found = parallel("a", "b").importance({"a": p, "b": sp.Rational(1, 2)})
    assert found.birnbaum == {"a": sp.Rational(1, 2), "b": 1 - p}
    assert sp.simplify(found.criticality["a"]) == 1


def test_a_long_formula_stays_short_enough_to_print():
    p = sp.Symbol("p")
    formula = k_of_n(50, *range(100)).reliability(p)
    assert len(formula.args) == 51 and float(formula.subs(p, 0.4)) == pytest.approx(
        stats.binom.sf(49, 100, 0.4)
    )
    slope = k_of_n(5, *range(9)).importance(p).birnbaum[3]
    assert sp.expand(slope - 70 * p**4 * (1 - p) ** 4) == 0
    with pytest.raises(InputError, match="2,000 terms"):
        k_of_n(50, *range(100)).reliability(dict(enumerate(sp.symbols("p:100"))))


def test_large_structures_are_routine():
    chain = series(*map(bridge, range(200)))
    assert chain.reliability(0.99) == pytest.approx(bridge_formula(0.99) ** 200, rel=1e-11)
    assert len(chain.minimal_cuts()) == 800
    vote, p = k_of_n(50, *range(100)), np.linspace(0.05, 0.95, 4000)  # enough to be done in pieces
    assert vote.unreliability(p) == pytest.approx(stats.binom.cdf(49, 100, p), rel=1e-10, abs=0)
    assert vote.importance(p).birnbaum[7] == pytest.approx(stats.binom.pmf(49, 99, p), rel=1e-9, abs=0)


@pytest.mark.parametrize("outer_first", [True, False])
def test_deep_nesting_needs_no_recursion(outer_first):
    structure, expected = series(0), 0.9
    for name in range(1, 3000):
        parts = (name, structure) if outer_first else (structure, name)
        structure = series(*parts) if name % 2 else parallel(*parts)
        expected = 0.9 * expected if name % 2 else 1 - 0.1 * (1 - expected)
    assert structure.reliability(0.9) == pytest.approx(expected)
    assert len(repr(structure)) < 2000 and structure._repr_svg_() is None


def test_long_branches_with_a_shared_element():
    structure = parallel(series(*range(1500), "shared"), series(*range(1500, 3000), "shared"))
    assert structure.reliability(0.999) == pytest.approx(0.999 * (1 - (1 - 0.999**1500) ** 2))


def test_an_unlucky_order_is_replaced():
    pairs = parallel(*(series(f"a{i}", f"b{i}") for i in range(25)))
    structure = series(parallel(*(f"a{i}" for i in range(25))), pairs)
    assert structure.reliability(0.1) == pytest.approx(1 - 0.99**25)


def test_tiny_unreliability_keeps_its_digits():
    exact = float(bridge_formula(Fraction(2, 10**8)))  # a bridge is its own dual
    assert bridge().unreliability(2e-8, given="unreliability") == pytest.approx(exact, rel=1e-13, abs=0)
    both = series("a", "b").unreliability(life.Exponential(5e-16), time=1)
    assert both == pytest.approx(1e-15, rel=1e-13, abs=0)
    slope = parallel(*"abcd").importance(1e-5, given="unreliability").birnbaum["a"]
    assert slope == pytest.approx(1e-15, rel=1e-10, abs=0)


def test_numbers_arrays_laws_and_fits_mix():
    fit, times = life.fit([100, 300], law="exponential"), np.array([[0.0], [200.0]])
    found = series("a", "b", "c").reliability({"a": 0.5, "b": [1, 0.2, 0], "c": fit, "unused": 7}, times)
    assert found == pytest.approx(0.5 * np.array([1, 0.2, 0]) * np.exp(-times / 200))
    assert series(1, 2).reliability(pd.Series({1: 0.5, 2: 0.2})) == pytest.approx(0.1)
    assert series("a").reliability([]).shape == (0,)


def test_life_of_a_structure():
    vote = k_of_n(2, *"abcde").life(life.Exponential(0.01))
    stages = 100 / np.arange(2, 6)
    assert (vote.mean, vote.std) == pytest.approx((stages.sum(), math.hypot(*stages)), rel=1e-9)
    pair, t = parallel("a", "b").life(life.Exponential(1)), np.array([0, 1e-9, 1, 30])
    assert pair.failure_rate(t) == pytest.approx(-2 * np.expm1(-t) / (2 - np.exp(-t)), rel=1e-6, abs=0)
    assert pair.quantile(0.25) == pytest.approx(math.log(2))
    assert series(*range(1000)).life(life.Weibull(2, 1)).mean == pytest.approx(math.gamma(1.5) / 1000**0.5)


def test_life_against_simulation():
    laws = dict(zip("abcde", (life.Weibull(shape, 100) for shape in (0.5, 1, 2, 8, 40)), strict=True))
    rng, whole = np.random.default_rng(1), bridge().life(laws)
    drawn = {name: 100 * rng.weibull(law.shape, 40_000) for name, law in laws.items()}
    lives = np.max([np.min([drawn[x] for x in path], axis=0) for path in ("ad", "be", "ace", "bcd")], axis=0)
    assert whole.mean == pytest.approx(lives.mean(), abs=4 * stats.sem(lives))
    assert stats.ks_2samp(whole.sample(5000, seed=2), lives).pvalue > 0.001


def test_cold_standby():
    unit = life.Exponential(0.5)
    assert systems.cold_standby([unit] * 3).reliability(4) == pytest.approx(stats.poisson.cdf(2, 2))
    assert systems.cold_standby([unit] * 2, 0.9).reliability(4) == pytest.approx(math.exp(-2) * (1 + 0.9 * 2))
    assert systems.cold_standby([unit, life.Weibull(2, 3)], 0.5).mean == pytest.approx(
        2 + 1.5 * math.gamma(1.5)
    )
    assert systems.cold_standby([unit] * 2, switch=0).mean == 2


@pytest.mark.parametrize("beta", [0, 0.2, 1])
def test_common_cause(beta):
    expected = 2 * math.exp(-1) - math.exp(beta - 2)
    pair, values = systems.common_cause(parallel("a", "b"), math.exp(-1), ["a", "b"], beta)
    assert pair.reliability(values) == pytest.approx(expected)
    pair, laws = systems.common_cause(parallel("a", "b"), life.Exponential(1), ["a", "b"], beta)
    assert pair.reliability(laws, time=1) == pytest.approx(expected)
    assert pair.life(laws).mean == pytest.approx(2 - 1 / (2 - beta))
    p, b = sp.symbols("p beta", positive=True)
    pair, values = systems.common_cause(parallel("a", "b"), p, ["a", "b"], b)
    assert float(pair.reliability(values).subs({p: math.exp(-1), b: beta})) == pytest.approx(expected)


PAIR, LAW = parallel("a", "b"), life.Exponential(1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: PAIR.reliability({"a": 0.5, "b": 1.2}), "'b' must be a probability.*1.2"),
        (lambda: PAIR.reliability({"a": 0.5, "b": math.nan}), "'b' must be a probability"),
        (lambda: PAIR.reliability({"a": sp.Symbol("p"), "b": sp.Integer(2)}), "'b' must be a probability"),
        (lambda: PAIR.reliability({"a": sp.Symbol("p"), "b": LAW}), "'b' must be one number or a sympy"),
        (lambda: PAIR.reliability({"a": 0.5, "B": 0.5}), "no value for 'b'.*'a', 'B'"),
        (lambda: PAIR.reliability({"a": [1, 1], "b": [1, 1, 1]}), "one length"),
        (lambda: PAIR.reliability("0.9"), "must be a number"),
        (lambda: PAIR.reliability(LAW), "Add time"),
        (lambda: PAIR.reliability(LAW, time=-1), "time must be"),
        (lambda: PAIR.reliability(LAW, time=sp.Symbol("t")), "put the time into each value"),
        (lambda: PAIR.reliability(0.001, time=100), "no element has a life distribution"),
        (lambda: PAIR.reliability(0.5, given="q"), "given must be one of"),
        (lambda: PAIR.life({"a": LAW, "b": 0.9}), "'b' must be a life distribution"),
        (lambda: series(), "at least one part"),
        (lambda: series(["a", "b"]), "star"),
        (lambda: series(0.9, 0.8), "A part is a name"),
        (lambda: k_of_n(3, "a", "b"), "at most the number of parts, 2"),
        (lambda: k_of_n(0, "a"), "k must be"),
        (lambda: from_paths(["ab", "c"]), "Each path is a list"),
        (lambda: k_of_n(50, *range(100)).minimal_cuts(), "limit of 50,000"),
        (lambda: k_of_n(1000, *range(2000)).reliability(0.5), "limit of 300,000 steps"),
        (lambda: systems.cold_standby(LAW), "as a list"),
        (lambda: systems.common_cause(PAIR, {"a": 0.9, "b": 0.8}, ["a", "b"], 0.1), "differ"),
        (lambda: systems.common_cause(PAIR, 0.9, ["a", "c"], 0.1), "two or more of 'a', 'b'"),
        (lambda: systems.common_cause(PAIR, 0.9, ["a", "b"], 10), "beta must be"),
        (lambda: systems.common_cause(PAIR, 0.9, ["a", "b"], 0.1, name="a"), "already has"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
