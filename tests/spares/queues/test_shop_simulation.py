"""The simulation against each queue, and against results that hold for any law of the repair time."""

import numpy as np
import pytest

from reliability_lessons import InputError, life
from reliability_lessons.spares import queues
from reliability_lessons.teaching import agree, progress

RUNS = {"duration": 800, "runs": 12, "seed": 1}


@pytest.mark.parametrize(
    ("shop", "rate", "options"),
    [
        (queues.limited_queue(2.5, 1, 2, 4), 2.5, {"capacity": 4}),
        (queues.loss_queue(1.4, 1, 2), 1.4, {"capacity": 2}),
        (queues.waiting_queue(1.4, 1, 2), 1.4, {}),
        (queues.impatient_queue(2.5, 1, 2, 0.7), 2.5, {"patience": 0.7}),
        (queues.finite_source_queue(0.5, 1, 2, 4, 2), 0.5, {"machines": 4, "spares": 2}),
    ],
    ids=lambda value: getattr(value, "model", ""),
)
def test_each_model_is_confirmed(shop, rate, options):
    found = queues.simulate_shop(rate, 1, 2, **options, **RUNS)
    for name in ("mean", "mean_busy", "mean_waiting", "mean_wait", "wait_probability", "lost_share"):
        agree(getattr(found, name), getattr(shop, name), name)
    for name in ("probability", "at_least", "shortage"):
        agree(getattr(found, name)(1), getattr(shop, name)(1), name)
    assert found.shares.sum(axis=1) == pytest.approx(1)


@pytest.mark.parametrize(("repair", "variation"), [([1], 0), ([0.2, 1.8], 0.8), (life.Gamma(0.5, 2), 2**0.5)])
def test_any_law_obeys_pollaczek_khinchine_and_erlangs_loss_formula(repair, variation):
    agree(queues.simulate_shop(0.5, repair, 1, **RUNS).mean_wait, (1 + variation**2) / 2)
    agree(queues.simulate_shop(1, repair, 2, capacity=2, **RUNS).lost_share, 0.2)


def test_a_remote_shop_obeys_palms_theorem_and_not_the_mixture():
    journey, shop = life.Exponential(1 / 4), queues.waiting_queue(1.4, 1, 3)
    tail = queues.simulate_shop(1.4, 1, 3, transit_time=journey, **RUNS).at_least(12)
    agree(tail, queues.with_transit(shop, 1.4, journey).at_least(12))
    assert tail.max() < queues.with_transit(shop, 1.4, journey, method="paper").at_least(12)


def test_a_seed_repeats_and_progress_rises_to_one():
    shares = []
    first = queues.simulate_shop(1, 0.5, 1, duration=3000, runs=2, seed=5, progress=shares.append)
    again = queues.simulate_shop(1, 0.5, 1, duration=3000, runs=1, seed=5)
    assert shares == [0.25, 0.5, 0.75, 1]
    assert first.mean[0] == pytest.approx(again.mean[0]) != first.mean[1]
    assert set(np.diff(first.history[1])) == {-1, 1} and "runs: 1" in repr(again)


def test_a_refused_unit_leaves_no_trace_in_the_history():
    found = queues.simulate_shop(3, 1, 1, capacity=2, duration=100, runs=1, seed=1)
    assert found.history[1].max() == 2 and found.shares.shape == (1, 3) and found.lost_share[0] > 0.5


def test_the_bar_is_silent_outside_a_notebook_and_lets_errors_through(capsys):
    with pytest.raises(KeyboardInterrupt), progress.bar() as report:
        report(0.5)
        raise KeyboardInterrupt
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"spares": 2}, "Give machines"),
        ({"machines": 2, "capacity": 1}, "dwindle"),
        ({"duration": 1e12}, "Shorten duration"),
        ({"duration": 1e-9}, "Make duration longer"),
        ({"repair_time": 0}, "repair_time"),
        ({"repair_time": "slow"}, "repair_time"),
        ({"repair_time": life.Normal(1, 1)}, "negative length"),
        ({"progress": True}, "progress"),
    ],
)
def test_bad_input_is_named(options, words):
    with pytest.raises(InputError, match=words):
        queues.simulate_shop(**{"arrival_rate": 1, "repair_time": 1, "channels": 2} | RUNS | options)
