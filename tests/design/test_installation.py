"""Installation and deadlines against enumeration, scipy's laws, closed forms and simulation."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

from reliability_lessons import InputError, design, life

JOB = design.AlphaLaw(5, 50)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.tuples(*[st.floats(0, 1)] * 4))
def test_success_by_enumeration(chances):
    total = sum(
        math.prod(p if happened else 1 - p for p, happened in zip(chances, events, strict=True))
        for events in itertools.product([True, False], repeat=4)
        if (events[0] or events[3]) and (events[1] or events[2])
    )
    assert design.installation_success(*chances) == pytest.approx(total)


def test_the_raised_pace_finishes_the_work():
    delays = np.array([0, 1, 5.9])
    assert 6 * 4 + design.catch_up_pace(60, 10, 4, delays) * (6 - delays) == pytest.approx(60)


def test_alpha_law_with_wide_cuts_is_scipys():
    law, reference, times = design.AlphaLaw(7, 50, below=6.9, above=40), stats.alpha(7, scale=50), [5, 7, 12]
    assert law.on_time(times) == pytest.approx(reference.cdf(times), abs=1e-10)
    assert law.density(times) == pytest.approx(reference.pdf(times))
    assert law.deadline(0.95) == pytest.approx(reference.ppf(0.95))


@pytest.mark.parametrize(("alpha", "below", "above"), [(5, 3, 3), (2, 1.9, 1), (3.001, 3, 3), (1000, 3, 9)])
def test_alpha_moments_by_quadrature(alpha, below, above):
    law, pace = design.AlphaLaw(alpha, 50, below, above), stats.truncnorm(-below, above)
    mean = integrate.quad(lambda z: 50 / (alpha + z) * pace.pdf(z), -below, above)[0]
    variance = integrate.quad(lambda z: (50 / (alpha + z) - mean) ** 2 * pace.pdf(z), -below, above)[0]
    assert [law.mean, law.std] == pytest.approx([mean, variance**0.5], rel=1e-6)
    assert law.on_time([0, 1e9]).tolist() == [0, 1]
    assert law.density([0, 1e9]).tolist() == [0, 0]


def test_fit_recovers_the_parameters():
    times = 100 / stats.truncnorm(-3, 3, 12, 2).rvs(20_000, random_state=0)
    law = design.AlphaLaw.from_times(times, below=4, above=4)
    assert [law.alpha, law.beta] == pytest.approx([6, 50], rel=0.03)


@pytest.mark.parametrize(("shape", "count"), [(1, 1), (1, 2), (3, 5), (0.7, 4), (2, 200)])
def test_a_sequence_of_gamma_jobs_is_a_gamma_law(shape, count):
    chain, reference = design.in_sequence([life.Gamma(shape, 3)] * count), stats.gamma(shape * count, scale=3)
    levels = np.array([0.01, 0.5, 0.9, 0.999])
    assert chain.on_time(reference.ppf(levels)) == pytest.approx(levels, abs=3e-5)
    assert chain.deadline(levels) == pytest.approx(reference.ppf(levels), rel=1e-3)
    assert [chain.mean, chain.std] == pytest.approx([reference.mean(), reference.std()], rel=1e-6)


def test_parallel_exponential_jobs():
    jobs = [life.Exponential(1)] * 3
    assert design.first_of(jobs).deadline(0.9) == pytest.approx(math.log(10) / 3)
    assert design.all_of(jobs).mean == pytest.approx(1 + 1 / 2 + 1 / 3)
    assert design.all_of(jobs).std ** 2 == pytest.approx(1 + 1 / 4 + 1 / 9)


def test_a_nested_network_against_simulation():
    small = design.AlphaLaw(4, 16)
    network = design.in_sequence(
        JOB, design.all_of(JOB, design.in_sequence(small, small)), design.first_of(JOB, small)
    )
    z = stats.truncnorm(-3, 3).rvs((6, 200_000), random_state=1)
    big, little = 50 / (5 + z[:3]), 16 / (4 + z[3:])
    times = big[0] + np.maximum(big[1], little[0] + little[1]) + np.minimum(big[2], little[2])
    levels = [0.1, 0.5, 0.9, 0.99]
    assert network.on_time(np.quantile(times, levels)) == pytest.approx(levels, abs=0.004)
    assert [network.mean, network.std] == pytest.approx([times.mean(), times.std()], rel=0.006)
    assert network.sample(20_000, seed=0).mean() == pytest.approx(times.mean(), rel=0.005)
    assert "95 % deadline" in repr(network)


@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.floats(3.2, 50), st.floats(0.1, 1000), st.floats(0.001, 0.999))
def test_deadline_inverts_on_time(alpha, beta, level):
    job = design.AlphaLaw(alpha, beta)
    for work in (job, design.all_of(job, JOB), design.first_of(job, JOB), design.in_sequence(job, JOB)):
        assert work.on_time(work.deadline(level)) == pytest.approx(level, abs=1e-8)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: design.installation_success(1.1, 0.9), "equipment"),
        (lambda: design.catch_up_pace(60, 10, 4, 6), "no pace can catch up"),
        (lambda: design.AlphaLaw(3, 50), "mean time is infinite"),
        (lambda: design.AlphaLaw(5, -1), "beta"),
        (lambda: design.AlphaLaw.from_times([4, 4]), "two different"),
        (lambda: design.AlphaLaw.from_times([10, 10.1] * 20 + [13]), "raise below or above"),
        (lambda: design.in_sequence(), "No jobs"),
        (lambda: design.all_of(JOB, 12), "life distribution"),
        (lambda: design.in_sequence(JOB, life.Lognormal(0, 4)).on_time(5), "too long a tail"),
        (lambda: JOB.deadline(95), "strictly between"),
        (lambda: JOB.on_time(-1), "0 or more"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(InputError, match=words):
        call()
