"""The solver and its five shops, against exact arithmetic, closed forms and the generator matrix."""

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg, stats

from reliability_lessons import InputError
from reliability_lessons.spares import queues

rates = st.floats(0.05, 20)


def exact(birth, death, last):
    """The product formula in 50 digits."""
    with mp.workdps(50):
        weights = [mp.mpf(1)]
        for k in range(last):
            weights.append(weights[-1] * birth(k) / death(k + 1))
        total = mp.fsum(weights)
        return np.array([float(weight / total) for weight in weights])


@given(st.lists(st.tuples(rates, rates), min_size=1, max_size=6))
def test_the_steady_state_is_the_null_vector_of_the_generator(pairs):
    births, deaths = np.array(pairs).T
    generator = np.diag(births, 1) + np.diag(deaths, -1)
    generator -= np.diag(generator.sum(axis=1))
    null = linalg.svd(generator.T)[2][-1]
    found = queues.birth_death(births, deaths).probability(np.arange(null.size))
    assert found == pytest.approx(null / null.sum(), abs=1e-7)


def test_a_zero_birth_rate_ends_the_chain():
    law = queues.birth_death([1, 0, 5], [1, 1, 1])
    assert law.probability([0, 1, 2, 3, 9]).tolist() == [0.5, 0.5, 0, 0, 0]
    assert (law.spares_for(1e-9), law.std) == (2, 0.5)


@pytest.mark.parametrize(
    ("model", "arguments", "birth", "death", "last"),
    [
        (queues.limited_queue, (5000, 1, 4900, 6000), lambda k: 5000, lambda k: min(k, 4900), 6000),
        (queues.loss_queue, (9000, 1, 3000), lambda k: 9000, lambda k: k, 3000),
        (queues.waiting_queue, (2500, 2, 5100), lambda k: 5000, lambda k: min(k, 5100), 9000),
        (queues.impatient_queue, (5000, 1, 4000, 2), lambda k: 5000, lambda k: min(k, k / 2 + 2000), 9000),
        (
            queues.finite_source_queue,
            (0.5, 1, 2000, 5000, 900),
            lambda k: min(5000, 5900 - k) / 2,
            lambda k: min(k, 2000),
            5900,
        ),
    ],
)
def test_thousands_of_channels_keep_their_digits(model, arguments, birth, death, last):
    shop, due, count = model(*arguments), exact(birth, death, last), np.arange(last + 1)
    matter = due > 1e-20
    assert shop.probability(count[matter]) == pytest.approx(due[matter], rel=1e-10, abs=0)
    assert shop.mean == pytest.approx(due @ count, rel=1e-12)
    assert shop.std == pytest.approx(np.sqrt(due @ (count - due @ count) ** 2), rel=1e-10)
    assert shop.mean_busy == pytest.approx(due @ np.minimum(count, shop.channels), rel=1e-12)


@given(st.floats(0.01, 0.999999), st.integers(0, 300))
def test_one_channel_is_geometric_however_near_to_overload(load, count):
    shop = queues.waiting_queue(load, 1, 1)
    found = shop.at_least(count), shop.shortage(count), shop.std, shop.mean_wait, shop.wait_probability
    due = load**count, load ** (count + 1) / (1 - load), load**0.5 / (1 - load), load / (1 - load), load
    assert found == pytest.approx(due, rel=1e-9, abs=1e-300)


@given(rates, rates, st.integers(1, 30), st.integers(1, 30), rates)
def test_what_enters_leaves(rate, time, channels, capacity, patience):
    for shop in (
        queues.limited_queue(rate, time, channels, capacity),
        queues.loss_queue(rate, time, channels),
        queues.impatient_queue(rate, time, channels, patience),
    ):
        assert shop.throughput == pytest.approx(rate * (1 - shop.lost_share))
        assert shop.mean == pytest.approx(shop.mean_busy + shop.mean_waiting)


def test_the_models_meet_at_their_limits():
    count, waiting = np.arange(30), queues.waiting_queue(1.4, 1, 2)
    for shop in (
        queues.limited_queue(1.4, 1, 2, 500),
        queues.impatient_queue(1.4, 1, 2, patience=1e9),
        queues.finite_source_queue(1.4 / 7, 1, 2, machines=7, spares=500),
    ):
        assert shop.probability(count) == pytest.approx(waiting.probability(count), rel=1e-5)
        assert (shop.wait_probability, shop.mean_wait) == pytest.approx((49 / 85, 49 / 51))
    assert queues.impatient_queue(1.4, 1, 2, 1e-9).lost_share == pytest.approx(0.98 / 3.38)
    # Leaving the queue as fast as the bench makes every unit's stay alike: Poisson.
    assert queues.impatient_queue(9, 1, 2, 1).probability(count) == pytest.approx(stats.poisson.pmf(count, 9))


def test_more_channels_than_places_or_machines():
    assert queues.limited_queue(1, 1, 9, 2).probability([0, 1, 2]) == pytest.approx([0.4, 0.4, 0.2])
    alone = queues.finite_source_queue(0.01, 10, 9, machines=4)
    assert alone.probability(range(5)) == pytest.approx(stats.binom.pmf(range(5), 4, 1 / 11))
    assert alone.mean_wait == alone.wait_probability == 0


def test_the_finite_source_references():
    assert 1 - queues.finite_source_queue(0.01, 10, 1, 4, 2).shortage(2) / 4 == pytest.approx(0.98247931)
    assert 1 - queues.finite_source_queue(0.01, 10, 1, 4).mean / 4 == pytest.approx(0.88334196)


def test_erlang_loss_broadcasts_and_matches_exact_arithmetic():
    loads, channels = np.array([[0], [0.5], [900], [9000]]), np.array([951, 0, 3, 951])
    due = [[exact(lambda k, a=a: a, lambda k: k, c)[-1] for c in channels] for a in loads.ravel()]
    assert queues.erlang_loss(loads, channels) == pytest.approx(np.array(due), rel=1e-12, abs=1e-300)
    assert queues.erlang_loss([], 3).shape == (0,)


@given(st.floats(0.1, 5.9), st.floats(1e-12, 0.99))
def test_spares_for_is_the_least_stock(load, risk):
    for shop in (queues.waiting_queue(load, 1, 6), queues.loss_queue(load, 1, 6)):
        stock = shop.spares_for(risk)
        assert shop.at_least(stock) <= risk * (1 + 1e-9) and shop.at_least(stock - 1) > risk


def test_a_tail_equal_to_the_risk_is_enough():
    assert [queues.waiting_queue(0.1, 1, 1).spares_for(10.0**-k) for k in range(1, 9)] == list(range(1, 9))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: queues.waiting_queue(2, 1, 2), "at least 3 channels"),
        (lambda: queues.waiting_queue(3 / 0.7, 0.7, 3), "at least 4 channels"),
        (lambda: queues.waiting_queue(0, 1, 2), "arrival_rate"),
        (lambda: queues.loss_queue(1, float("nan"), 2), "repair_time"),
        (lambda: queues.loss_queue(1e200, 1e200, 2), "The load"),
        (lambda: queues.limited_queue(1, 1, 1.5, 3), "channels"),
        (lambda: queues.limited_queue(1, 1, 1, 10**9), "states"),
        (lambda: queues.impatient_queue(9, 1, 1, 1e12), "patience"),
        (lambda: queues.finite_source_queue(1, 1, 1, 0), "machines"),
        (lambda: queues.birth_death([1], [1], endless=True), "no steady state"),
        (lambda: queues.birth_death([1, 2], [1]), "one length"),
        (lambda: queues.erlang_loss(-1, 2), "load"),
        (lambda: queues.loss_queue(1, 1, 1).at_least(-1), "count"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(InputError, match=words):
        call()
