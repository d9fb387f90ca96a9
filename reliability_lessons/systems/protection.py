"""Valves that wait for a demand, and what escapes when they fail (sections 4.2, 8.2 and 8.3)."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reliability_lessons import _checks as check
from reliability_lessons import life
from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError
from reliability_lessons._labels import aligned
from reliability_lessons.life.quadrature import integral
from reliability_lessons.systems import _inputs
from reliability_lessons.systems.redundancy import as_structure
from reliability_lessons.systems.structure import Structure


def readiness(
    structure: Structure,
    success: Any,
    standby_rate: Any,
    demand_rate: float,
    test_interval: float | None = None,
    *,
    method: str = "exact",
) -> float:
    """The probability that a structure of waiting devices acts on a demand.

    The arguments are those of ``life.actuation_readiness``; ``success`` and ``standby_rate`` may be dictionaries by
    name. All devices start sound and sit through the same wait, so the ``"exact"`` method averages the structure's
    reliability over that wait. ``"book"`` averages each device first, as if they were independent (eqs. 4.20, 8.9,
    8.11, 8.12), which is too low for a series and too high for a redundant group.

    >>> from reliability_lessons.systems import series
    >>> round(readiness(series("close", "open"), 1, standby_rate=0.03, demand_rate=1), 6)  # 1 / 1.06
    0.943396
    """
    names = as_structure(structure).elements
    devices = {
        name: (
            check.single(check.probability, f"The success of {name!r}", p),
            check.single(check.non_negative, f"The standby_rate of {name!r}", rate),
        )
        for name, p, rate in zip(
            names,
            _inputs.each(names, success, "success"),
            _inputs.each(names, standby_rate, "standby_rate"),
            strict=True,
        )
    }
    demand = check.single(check.positive, "demand_rate", demand_rate)
    longest = (
        np.inf if test_interval is None else check.single(check.positive, "test_interval", test_interval)
    )
    if check.one_of("method", method, ("exact", "book")) == "book":
        alone = {
            n: life.actuation_readiness(*d, demand, test_interval=test_interval) for n, d in devices.items()
        }
        return structure.reliability(alone)

    def acts(wait: Floats) -> Floats:
        sound = {name: p * np.exp(-rate * wait) for name, (p, rate) in devices.items()}
        return demand * np.exp(-demand * wait) * structure.reliability(sound)

    end = min(longest, 45 / demand)
    quickest = min(end, 1 / (demand + sum(rate for _, rate in devices.values())))
    edges = np.append(0, np.geomspace(quickest, end, 2 + int(np.log10(end / quickest))))
    return min(float(integral(acts, edges) / -np.expm1(-demand * longest)), 1.0)


@aligned
def pollution_factor(
    escaping_share: ArrayLike, shutoff_time: ArrayLike, leak_mtbf: ArrayLike, protection: ArrayLike = 0
) -> float:
    """S, the long-run share of the throughput that escapes (eq. 8.16, reconstructed). Give each unit's values.

    A unit leaks once in ``leak_mtbf``. With the probability ``protection`` its valves shut the leak in at once;
    otherwise ``escaping_share`` of the flow is lost for ``shutoff_time``. For a logged period, S is 1 less
    ``life.environmental_protection``.

    >>> round(pollution_factor(0.5, shutoff_time=2, leak_mtbf=10_000, protection=0.9), 9)
    1e-05
    """
    share, time, mean, caught = check.together(
        escaping_share=check.probability("escaping_share", escaping_share),
        shutoff_time=check.non_negative("shutoff_time", shutoff_time),
        leak_mtbf=check.positive("leak_mtbf", leak_mtbf),
        protection=check.probability("protection", protection),
    )
    lost = float(np.sum(share * time * (1 - caught) / mean))
    if lost > 1:
        raise InputError(
            f"These leaks would lose {lost:.3g} times the throughput. The formula needs shutoff_time to be far "
            "shorter than leak_mtbf; check that both are in one unit."
        )
    return lost
