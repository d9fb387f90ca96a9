"""The actors of one simulated run: machines, failed units and repair channels."""

from array import array
from collections.abc import Generator, Iterator
from typing import Any

import numpy as np
import simpy

from reliability_lessons._errors import InputError
from reliability_lessons.spares.queues.runs import Record

Process = Generator[simpy.Event, Any, None]


class Shop(simpy.Environment):
    """Logs the moments at which units pass each gate; every statistic is then read from those logs."""

    def __init__(
        self,
        channels: int,
        capacity: int | None,
        gaps: Iterator[float],
        repairs: Iterator[float],
        patiences: Iterator[float] | None,
        journeys: Iterator[float],
    ) -> None:
        super().__init__()
        self.benches = simpy.Resource(self, channels)
        self.capacity, self.inside = capacity, 0
        self.gaps, self.repairs, self.patiences, self.journeys = gaps, repairs, patiences, journeys
        self.shelf: simpy.Container | None = None
        self.sent, self.returned = array("d"), array("d")
        self.entered, self.refused = array("d"), array("d")
        self.delayed, self.released, self.gave_up = array("d"), array("d"), array("d")
        self.begun, self.finished = array("d"), array("d")

    def start(self, machines: int | None, spares: int) -> None:
        if machines is None:
            self.process(self._flow())
            return
        self.shelf = simpy.Container(self, init=spares)
        for _ in range(machines):
            self.process(self._machine(self.shelf))

    def _flow(self) -> Process:
        while True:
            yield self.timeout(next(self.gaps))
            self.process(self._unit())

    def _machine(self, shelf: simpy.Container) -> Process:
        while True:
            yield self.timeout(next(self.gaps))
            self.process(self._unit())
            yield shelf.get(1)

    def _unit(self) -> Process:
        self.sent.append(self.now)
        if leg := next(self.journeys) / 2:
            yield self.timeout(leg)
        if self.inside == self.capacity:
            self.refused.append(self.now)
        else:
            self.inside += 1
            yield from self._visit()
            self.inside -= 1
        if leg:
            yield self.timeout(leg)
        self.returned.append(self.now)
        if self.shelf is not None:
            self.shelf.put(1)

    def _visit(self) -> Process:
        self.entered.append(self.now)
        with self.benches.request() as turn:
            if not turn.triggered:
                self.delayed.append(self.now)
                yield turn if self.patiences is None else turn | self.timeout(next(self.patiences))
                self.released.append(self.now)
            if not turn.triggered:
                self.gave_up.append(self.now)
                return
            self.begun.append(self.now)
            yield self.timeout(next(self.repairs))
            self.finished.append(self.now)

    def record(self, start: float, keep_history: bool) -> Record:
        """What was seen from ``start`` until now."""
        watched = self.now - start

        def since(log: array) -> int:
            return int(np.count_nonzero(np.asarray(log) >= start))

        def hours(log: array) -> float:
            """The watched time that units have spent beyond this gate."""
            return float(np.sum(self.now - np.maximum(log, start)))

        entered, refused = since(self.entered), since(self.refused)
        if not entered:
            raise InputError(f"No unit entered the shop in a run of {watched:g}. Make duration longer.")
        moments = np.concatenate([[0.0], self.sent, self.returned])
        order = np.argsort(moments, kind="stable")
        steps = np.repeat([0, 1, -1], [1, len(self.sent), len(self.returned)])
        moments, out = moments[order], np.cumsum(steps[order])
        lasting = np.append(np.diff(moments) > 0, True)  # a refused unit leaves in the moment that it came
        moments, out = moments[lasting], out[lasting]
        spells = np.diff(np.maximum(np.append(moments, self.now), start))
        queueing = hours(self.delayed) - hours(self.released)
        return Record(
            shares=np.bincount(out, spells) / watched,
            mean_busy=(hours(self.begun) - hours(self.finished)) / watched,
            mean_waiting=queueing / watched,
            wait_probability=since(self.delayed) / entered,
            mean_wait=queueing / entered,
            lost_share=(refused + since(self.gave_up)) / (refused + entered),
            history=(moments, out) if keep_history else None,
        )
