import math

import numpy as np
import pytest
import sympy as sp

from reliability_lessons import InputError, teaching
from reliability_lessons.teaching._typeset import computed

t, n = sp.Symbol("t", positive=True), sp.Symbol("n", integer=True)


def test_match_draws_whole_numbers_for_integer_symbols(capsys):
    teaching.match(sp.factorial(n) * t, lambda n, t: math.factorial(n) * t, {n: (0, 6), t: (1, 2)})
    assert "matches" in capsys.readouterr().out


@pytest.mark.parametrize(
    "wrong", [lambda t: 1e-20 * t * (1 + 1e-7), lambda t: math.nan, lambda t: math.inf, lambda t: 0]
)
def test_match_fails_on_any_difference_however_small_the_numbers(wrong):
    with pytest.raises(AssertionError, match="at t = "):
        teaching.match(t / 10**20, wrong, {t: (1, 2)})


def test_match_needs_a_range_for_every_symbol():
    with pytest.raises(InputError, match="depends on n"):
        teaching.match(n * t, lambda t: t, {t: (1, 2)})


@pytest.mark.parametrize(
    "draw", [lambda rng: rng.exponential(0.3, 20_000), lambda rng: rng.random(20_000) < 0.3]
)
def test_agree_passes_the_truth_and_fails_a_five_percent_error(draw):
    runs = draw(np.random.default_rng(0))
    teaching.agree(runs, 0.3)
    with pytest.raises(AssertionError, match=r"formula gives 0\.315"):
        teaching.agree(runs, 0.315)


def test_agree_has_a_band_when_nothing_happened():
    teaching.agree(np.zeros(1000, bool), 1e-4)
    with pytest.raises(AssertionError):
        teaching.agree(np.zeros(1000, bool), 0.02)


def test_sympys_own_output_is_set_like_a_written_formula():
    mttf, rest, x1 = sp.symbols("MTTF lambda_rest x1")
    assert computed(sp.log(mttf)) == r"\ln{\left(\mathrm{MTTF} \right)}"
    assert computed(rest**2 + x1) == r"\lambda_{\mathrm{rest}}^{2} + x_{1}"
    assert computed(3) == "3"
