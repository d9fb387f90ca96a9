"""Groups of repaired units, each reduced to a mean time between failures and a repair time (sections 4.1, 8.3)."""

from dataclasses import dataclass
from typing import Any

from reliability_lessons import _checks as check
from reliability_lessons._errors import InputError
from reliability_lessons._results import Result, View
from reliability_lessons.systems.markov import MarkovChain


@dataclass(frozen=True)
class Repairable(Result):
    """A unit or a group with exponential times: its MTBF and its mean time to repair (MTTR)."""

    mtbf: float
    repair_time: float

    def __post_init__(self) -> None:
        for name in ("mtbf", "repair_time"):
            object.__setattr__(self, name, check.single(check.positive, name, getattr(self, name)))

    @property
    def availability(self) -> float:
        """A = MTBF / (MTBF + MTTR)."""
        return self.mtbf / (self.mtbf + self.repair_time)

    def _view(self) -> View:
        rows = [
            ("MTBF", self.mtbf),
            ("MTTR", self.repair_time),
            ("availability", self.availability),
        ]
        return View("Repairable unit or group", rows)


def reduce_series(*units: Repairable) -> Repairable:
    """Units that must all work, and that rest while one is repaired (table 4.1).

    Failure rates add, and the repair times are averaged by how often each is needed.

    >>> round(reduce_series(Repairable(3000, 25), Repairable(3500, 8)).mtbf)
    1615
    """
    if not units:
        raise InputError(
            "Give at least one unit, as in reduce_series(Repairable(3000, 25), Repairable(3500, 8))."
        )
    rate = sum(1 / _unit(unit).mtbf for unit in units)
    return Repairable(1 / rate, sum(unit.repair_time / unit.mtbf for unit in units) / rate)


def reduce_parallel(
    main: Repairable,
    reserve: Repairable,
    switch: float = 1.0,
    *,
    loaded: bool = True,
    isolate_reserve: bool = False,
    method: str = "exact",
) -> Repairable:
    """A duplicated node: a working unit, its standby, and a switch-over that succeeds with probability ``switch``.

    The ``"exact"`` MTBF is the mean time from "both sound" to "failed" in ``standby_chain``, which explains the
    options. ``"book"`` is its first order for short repairs (eqs. 8.10 and 8.13, reconstructed). The repair time is
    the book's in both: that of two repairs at once, 1 / (1/MTTR1 + 1/MTTR2), also after a failed switch-over.

    >>> separator = Repairable(3500, 8)
    >>> round(reduce_parallel(separator, separator, 0.97, loaded=False, method="book").mtbf)
    108407
    """
    chain = standby_chain(main, reserve, switch, loaded=loaded, isolate_reserve=isolate_reserve)
    if check.one_of("method", method, ("exact", "book")) == "exact":
        mtbf = chain.mean_time_to("failed")
    else:
        exposed = main.repair_time + (reserve.repair_time if loaded else 0)
        mtbf = 1 / (exposed / main.mtbf / reserve.mtbf + chain.rates["both sound", "failed"])
    return Repairable(mtbf, 1 / (1 / main.repair_time + 1 / reserve.repair_time))


def standby_chain(
    main: Repairable,
    reserve: Repairable,
    switch: float = 1.0,
    *,
    loaded: bool = True,
    isolate_reserve: bool = False,
) -> MarkovChain:
    """The Markov chain of a duplicated node, from "both sound" until "failed".

    A ``loaded`` standby unit (active redundancy) can fail while it waits. With ``isolate_reserve`` that failure needs
    a successful switch too, as a leak does; the book counts switch failures for the working unit alone.
    """
    first, second = 1 / _unit(main).mtbf, 1 / _unit(reserve).mtbf
    good = check.single(check.probability, "switch", switch)
    rates = {
        ("both sound", "main in repair"): good * first,
        ("main in repair", "both sound"): 1 / main.repair_time,
        ("main in repair", "failed"): second,
        ("both sound", "failed"): (1 - good) * first,
    }
    isolated = good if check.flag("isolate_reserve", isolate_reserve) else 1
    if check.flag("loaded", loaded):
        rates["both sound", "failed"] += (1 - isolated) * second
        rates["both sound", "reserve in repair"] = isolated * second
        rates["reserve in repair", "both sound"] = 1 / reserve.repair_time
        rates["reserve in repair", "failed"] = first
    return MarkovChain(rates)


def _unit(unit: Any) -> Repairable:
    if not isinstance(unit, Repairable):
        raise InputError(f"Each unit must be a Repairable(mtbf, repair_time), not {unit!r:.60}.")
    return unit
