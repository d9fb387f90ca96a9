"""A repair shop acted out unit by unit in simpy. It knows no formula of the queues, and so can check them."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from reliability_lessons import _checks as check
from reliability_lessons._checks import Seed
from reliability_lessons._errors import InputError
from reliability_lessons.spares.queues._times import law_or_times
from reliability_lessons.spares.queues.runs import ShopRuns

MOST_FAILURES = 1e8
FAILURES_PER_REPORT = 2000


def simulate_shop(
    arrival_rate: float,
    repair_time: Any,
    channels: int,
    *,
    duration: float,
    runs: int = 10,
    capacity: int | None = None,
    patience: Any = None,
    machines: int | None = None,
    spares: int = 0,
    transit_time: Any = 0,
    warm_up: float | None = None,
    seed: Seed = None,
    progress: Callable[[float], Any] | None = None,
) -> ShopRuns:
    """Simulate a first-come, first-served shop ``runs`` times, watching each run for ``duration``.

    ``repair_time`` and ``patience`` are the mean of an exponential distribution, as in the queue models, or any life
    distribution, or a list of observed times to draw from (``[10]`` is a fixed time). ``transit_time`` is alike,
    except that a number is a fixed time; half of each journey is spent going and half returning.

    By default failures form a Poisson process and all units wait. ``capacity`` limits the units in the shop, and
    ``patience`` lets them leave the queue. With ``machines``, each running machine fails at ``arrival_rate`` and then
    is down until it gets one of the ``spares`` or a repaired unit.

    A run starts empty and is not watched for ``warm_up``, by default a tenth of ``duration``. ``progress`` is called
    from time to time with the share of the work that is done.

    >>> found = simulate_shop(0.5, [1.0], channels=1, duration=2000, runs=5, seed=1)
    >>> round(float(found.mean_busy.mean()), 1)
    0.5
    """
    from reliability_lessons.spares.queues._shop import Shop

    rate = check.single(check.positive, "arrival_rate", arrival_rate)
    duration = check.single(check.positive, "duration", duration)
    start = duration / 10 if warm_up is None else check.single(check.non_negative, "warm_up", warm_up)
    channels, runs = check.whole("channels", channels, 1), check.whole("runs", runs, 1)
    capacity = None if capacity is None else check.whole("capacity", capacity, 1)
    machines = None if machines is None else check.whole("machines", machines, 1)
    spares = check.whole("spares", spares)
    _refuse_conflicts(machines, spares, capacity is not None or patience is not None)
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function of the share done, not {progress!r:.60}.")
    failures = rate * (machines or 1) * (start + duration)
    if (failures + (machines or 0)) * runs > MOST_FAILURES:
        raise InputError(
            f"These runs hold about {(failures + (machines or 0)) * runs:.2g} failures, and the limit is "
            f"{MOST_FAILURES:g}. Shorten duration, and check that it is in the unit of the rate."
        )

    # Separate streams: two shops simulated with one seed see the same failures, which sharpens a comparison.
    flow, bench, queue, road = check.generator(seed).spawn(4)
    gaps, repairs = _draws("1 / arrival_rate", 1 / rate, flow), _draws("repair_time", repair_time, bench)
    patiences = None if patience is None else _draws("patience", patience, queue)
    journeys = _draws("transit_time", transit_time, road, exponential=False)
    stages, records = int(failures / FAILURES_PER_REPORT) + 1, []
    for run in range(runs):
        shop = Shop(channels, capacity, gaps, repairs, patiences, journeys)
        shop.start(machines, spares)
        for stage in range(1, stages + 1):
            shop.run(until=(start + duration) * stage / stages)
            if progress:
                progress((run + stage / stages) / runs)
        records.append(shop.record(start, keep_history=run == 0))
    return ShopRuns.of(records)


def _refuse_conflicts(machines: int | None, spares: int, loses_units: bool) -> None:
    if machines is None and spares:
        raise InputError(
            "spares has no effect on a Poisson process. Give machines too, or leave spares out and ask the result "
            f"for .at_least({spares}) and .shortage({spares})."
        )
    if machines is not None and loses_units:
        raise InputError(
            "A fleet that loses units to capacity or patience would dwindle to nothing. Give machines or those, "
            "not both."
        )


def _draws(name: str, given: Any, rng: np.random.Generator, exponential: bool = True) -> Iterator[float]:
    """An endless stream of durations, drawn in batches because one call to numpy costs as much as an event."""
    source = law_or_times(name, given)
    if exponential and isinstance(source, np.ndarray) and not source.ndim:
        check.positive(name, source)

    def batch() -> Any:
        if not isinstance(source, np.ndarray):
            return np.maximum(source.sample(1024, rng), 0)  # a normal law may keep a sliver below zero
        if exponential and not source.ndim:
            return rng.exponential(source, 1024)
        return rng.choice(source.ravel(), 1024)

    def stream() -> Iterator[float]:
        while True:
            yield from batch().tolist()

    return stream()
