"""Five repair shops, each a choice of rates for the birth-death solver.

Failures form a Poisson process, repair times are exponential, and a channel (a repairer, crew, bench or bay) mends
one unit at a time. Rates and times may be in any one unit of time.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError
from reliability_lessons._labels import aligned
from reliability_lessons._results import View
from reliability_lessons.spares.queues.solver import MOST_STATES, Occupancy, birth_death, states


@dataclass(frozen=True, eq=False)
class Queue(Occupancy):
    """A repair shop in its steady state; as an ``Occupancy``, the distribution of the number of units in it.

    ``queue_probability`` is the share of *time* with a unit waiting. ``wait_probability`` and ``mean_wait``
    describe the *units* that enter. ``lost_share`` counts the arrivals that are turned away or give up, and
    ``throughput`` the repairs finished in a unit of time.
    """

    model: str
    channels: int
    repair_time: float
    mean_busy: float
    mean_waiting: float
    queue_probability: float
    wait_probability: float
    mean_wait: float
    lost_share: float

    @property
    def utilisation(self) -> float:
        """The share of time for which a channel is busy."""
        return self.mean_busy / self.channels

    @property
    def throughput(self) -> float:
        """Repairs finished in a unit of time."""
        return self.mean_busy / self.repair_time

    def _view(self) -> View:
        rows = [
            ("channels", self.channels),
            ("mean number in the shop", self.mean),
            ("of them under repair", self.mean_busy),
            ("of them waiting", self.mean_waiting),
            ("share of time with a queue", self.queue_probability),
            ("share of entering units that wait", self.wait_probability),
            ("mean wait", self.mean_wait),
            ("share of arrivals lost", self.lost_share),
        ]
        return View(f"Repair shop: {self.model}", rows)


def _shop(
    rate: float, repair_time: float, channels: int, name: str = "arrival_rate"
) -> tuple[float, float, int]:
    """The offered load, the repair time and the channels, checked."""
    rate = check.single(check.positive, name, rate)
    repair_time = check.single(check.positive, "repair_time", repair_time)
    load = check.single(check.positive, f"The load, {name} × repair_time,", rate * repair_time)
    return load, repair_time, check.whole("channels", channels, 1)


def least_channels(load: float) -> int:
    """The fewest channels that keep up. A load within rounding of a whole number counts as that number."""
    return int(load + min(load * 1e-12, 0.5)) + 1


def _solve(
    model: str,
    offered: Floats,
    repair_time: float,
    channels: int,
    impatience: float = 0.0,
    endless: bool = False,
) -> Queue:
    """``offered[k]`` is the load that arrives in state k. The last state refuses it, unless the chain is endless."""
    count = np.arange(1.0, offered.size)
    deaths = np.minimum(count, channels) + impatience * np.maximum(count - channels, 0)
    law = birth_death(offered[:-1], deaths, endless)
    flows = offered * law._head
    last = offered[-1] * law.at_least(offered.size - 1)
    entering = flows[:-1].sum() + (last if endless else 0.0)
    delayed = flows[channels:-1].sum() + (last if endless else 0.0)
    waiting = law.shortage(channels)
    lost = impatience * waiting + (0.0 if endless else last)
    return Queue(
        law._head,
        law._ratio,
        model,
        channels,
        repair_time,
        mean_busy=float(law._tails()[1 : channels + 1].sum()),
        mean_waiting=waiting,
        queue_probability=law.at_least(channels + 1),
        wait_probability=float(delayed / entering),
        mean_wait=float(waiting / entering * repair_time),
        lost_share=float(lost / (flows[:-1].sum() + last)),
    )


def limited_queue(arrival_rate: float, repair_time: float, channels: int, capacity: int) -> Queue:
    """A shop that holds at most ``capacity`` units, those under repair included (M/M/c/K, lesson 13).

    A device that stops when its n spares and one more block are out has ``capacity = n + 1``, and ``lost_share``
    is then the share of time that it is down. There may be more channels than places.

    >>> round(limited_queue(1, 1, channels=2, capacity=3).lost_share, 4)
    0.0909
    """
    load, repair_time, channels = _shop(arrival_rate, repair_time, channels)
    count = states(check.whole("capacity", capacity, 1), "This capacity")
    return _solve("limited queue", np.full(count.size, load), repair_time, channels)


def loss_queue(arrival_rate: float, repair_time: float, channels: int) -> Queue:
    """A shop with no waiting room (Erlang's loss system, M/M/c/c). It holds for any distribution of the repair time."""
    load, repair_time, channels = _shop(arrival_rate, repair_time, channels)
    return _solve("no waiting", np.full(states(channels, "This shop").size, load), repair_time, channels)


def waiting_queue(arrival_rate: float, repair_time: float, channels: int) -> Queue:
    """A shop where every unit waits for its turn (Erlang's waiting system, M/M/c; lessons 9b, 14 and 15).

    >>> round(waiting_queue(0.7, 2, channels=2).mean_waiting, 3)
    1.345
    """
    load, repair_time, channels = _shop(arrival_rate, repair_time, channels)
    if channels < least_channels(load):
        raise InputError(
            f"The load, arrival rate × repair time, is {load:.6g}, and channels is {channels}, so the queue grows "
            f"without limit. It takes at least {least_channels(load)} channels, or faster repair."
        )
    offered = np.full(states(channels, "This shop").size, load)
    return _solve("unlimited waiting", offered, repair_time, channels, endless=True)


def impatient_queue(arrival_rate: float, repair_time: float, channels: int, patience: float) -> Queue:
    """A shop that a waiting unit leaves after an exponential time of mean ``patience`` (Erlang-A, lesson 14).

    It has a steady state at any load. The chain is followed until its states are e⁻⁶⁰ times as likely as the
    likeliest, and continued from there as a geometric tail.
    """
    load, repair_time, channels = _shop(arrival_rate, repair_time, channels)
    impatience = repair_time / check.single(check.positive, "patience", patience)
    places = 64 + 2 * max(load - channels, 0) / impatience
    while True:
        offered = np.full(states(channels + places, f"A patience of {patience:g}").size, load)
        queue = _solve("impatient units", offered, repair_time, channels, impatience, endless=True)
        if queue._head[-1] <= np.exp(-60) * queue._head.max():
            return queue
        places *= 2


def finite_source_queue(
    failure_rate: float, repair_time: float, channels: int, machines: int, spares: int = 0
) -> Queue:
    """A shop for ``machines`` machines with ``spares`` spare units, where only a running machine can fail.

    ``failure_rate`` is that of one machine. With k units in the shop min(machines, machines + spares − k)
    machines run, so ``shortage(spares)`` is the mean number that are down (lesson 13).

    >>> round(finite_source_queue(0.01, 10, channels=1, machines=4, spares=2).shortage(2), 4)
    0.0701
    """
    load, repair_time, channels = _shop(failure_rate, repair_time, channels, "failure_rate")
    machines = check.whole("machines", machines, 1)
    units = machines + check.whole("spares", spares)
    running = np.minimum(machines, units - states(units, "This fleet"))
    return _solve("finite source", load * running, repair_time, channels)


@aligned
def erlang_loss(load: ArrayLike, channels: ArrayLike) -> Any:
    """Erlang's B, the share of arrivals that find every channel busy; both arguments may be arrays.

    The recurrence B(k) = a·B(k − 1) / (k + a·B(k − 1)) avoids factorials, so large loads don't overflow.

    >>> erlang_loss(2, [0, 1, 2]).round(3)
    array([1.   , 0.667, 0.4  ])
    """
    loads, wanted = check.together(
        load=check.non_negative("load", load), channels=check.counts("channels", channels)
    )
    check.require("channels", wanted, wanted <= MOST_STATES, f"at most {MOST_STATES}")
    distinct, which = np.unique(loads.ravel(), return_inverse=True)
    order = np.argsort(wanted.ravel())
    stops, firsts = np.unique(wanted.ravel()[order].astype(int), return_index=True)
    loss, result, reached = np.ones(distinct.size), np.empty(loads.size), 0
    for stop, items in zip(stops, np.split(order, firsts[1:]), strict=False):
        for k in range(reached + 1, stop + 1):
            overflow = distinct * loss
            loss = overflow / (k + overflow)
        result[items], reached = loss[which[items]], stop
    return check.plain(result.reshape(loads.shape))
