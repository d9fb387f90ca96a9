"""Indicators of repaired equipment (sections 2.2.1, 2.2.3 and 2.2.6).

Times may be totals over a period or means per failure, as long as all are of one kind.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reliability_lessons import _checks as check
from reliability_lessons._errors import InputError, NoEstimateError
from reliability_lessons._labels import aligned
from reliability_lessons.life.law import as_life
from reliability_lessons.life.quadrature import LANDMARKS, integral


def _per_failure(name: str, times: ArrayLike, failures: ArrayLike) -> float:
    hours, counts = check.non_negative(name, times), check.counts("failures", failures)
    if counts.size > 1 and not hours.ndim:
        raise InputError(
            f"{name} is one number, but failures has {counts.size}. If it is the total of all units, give "
            f"sum(failures); if it holds for each unit, give [{hours:g}] * {counts.size}."
        )
    if counts.ndim and hours.ndim:
        check.same_length(**{name: hours.ravel(), "failures": counts.ravel()})
    total, count = hours.sum(), counts.sum()
    if not count:
        raise NoEstimateError(
            f"There is no failure to divide {name} by. For the mean life, life.mtbf_bounds(total_time, 0) "
            "gives a lower bound."
        )
    return float(total / count)


@aligned
def mtbf(operating_time: ArrayLike, failures: ArrayLike) -> float:
    """Mean time between failures (MTBF): all operating time over all failures (eqs. 2.16, 2.17).

    Give a time and a count for each unit, or ``failures`` as one total.

    >>> mtbf([1000, 3000], [1, 9])
    400.0
    """
    return _per_failure("operating_time", operating_time, failures)


@aligned
def mean_restoration_time(repair_time: ArrayLike, failures: ArrayLike) -> float:
    """Mean time to restore (MTTR): all repair time over all failures (eq. 2.24)."""
    return _per_failure("repair_time", repair_time, failures)


@aligned
def flow_parameter(failures: ArrayLike, units: ArrayLike, interval: ArrayLike) -> Any:
    """The rate of occurrence of failures (ROCOF), Δn / (N Δt), of a fleet that is repaired (eq. 2.18)."""
    count, fleet, width = check.together(
        failures=check.counts("failures", failures),
        units=check.counts("units", units, least=1),
        interval=check.positive("interval", interval),
    )
    return check.plain(count / (fleet * width))


def _share_up(operating_time: ArrayLike, **downtimes: ArrayLike) -> Any:
    lost = {name: check.non_negative(name, value) for name, value in downtimes.items()}
    up, *down = check.together(operating_time=check.positive("operating_time", operating_time), **lost)
    return check.plain(up / (up + sum(down)))


@aligned
def availability(
    operating_time: ArrayLike, repair_time: ArrayLike, installation_repair: ArrayLike = 0
) -> Any:
    """Availability A, which leaves planned stops out (eqs. 2.29, 2.30).

    ``installation_repair`` is repair done while setting up at a new site (eq. 2.32).
    """
    return _share_up(operating_time, repair_time=repair_time, installation_repair=installation_repair)


@aligned
def technical_utilisation(
    operating_time: ArrayLike,
    repair_time: ArrayLike,
    maintenance_time: ArrayLike,
    installation_repair: ArrayLike = 0,
    installation_maintenance: ArrayLike = 0,
) -> Any:
    """Technical utilisation, which counts planned stops too (eqs. 2.34-2.36)."""
    return _share_up(
        operating_time,
        repair_time=repair_time,
        maintenance_time=maintenance_time,
        installation_repair=installation_repair,
        installation_maintenance=installation_maintenance,
    )


@aligned
def transient_availability(time: ArrayLike, mtbf: ArrayLike, restoration_time: ArrayLike) -> Any:
    """A(t) of a machine that works at time 0, with exponential up and down times.

    Eq. 2.31 is this curve at the one time t = -MTBF · ln R.
    """
    t, up, down = check.together(
        time=check.non_negative("time", time),
        mtbf=check.positive("mtbf", mtbf),
        restoration_time=check.positive("restoration_time", restoration_time),
    )
    return check.plain((up + down * np.exp(-t / up - t / down)) / (up + down))


def mission_availability(law: Any, restoration_time: float, mission_time: ArrayLike) -> Any:
    """The probability that the machine works at a random moment and then lasts the mission.

    ``law`` is the distribution of the up times. The result is the integral of R(t) from the mission time on, over
    MTBF + MTTR. For the exponential distribution it equals the book's A · R(t) (eq. 2.33); for equipment that wears,
    the book's product is too high.
    """
    life, missions = as_life(law), check.non_negative("mission_time", mission_time)
    down = check.single(check.non_negative, "restoration_time", restoration_time)
    hazard = np.minimum(life.cumulative_hazard(missions), 600)[..., None]
    marks = life._time_at(hazard + np.append(LANDMARKS, 100))
    edges = np.maximum(np.insert(marks, 0, 0, axis=-1), missions[..., None])
    return check.plain(integral(lambda t: np.exp(-life._cumulative_hazard(t)), edges) / (life.mean + down))
