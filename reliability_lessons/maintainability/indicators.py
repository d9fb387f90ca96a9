"""The labour indicators of section 7.1. Our copy has lost their formulas; they are rebuilt from the legends."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from reliability_lessons import _checks as check
from reliability_lessons._errors import InputError
from reliability_lessons._labels import aligned
from reliability_lessons._results import Result, View

# Each indicator's equation, and the two amounts that it compares.
INDICATORS = {
    "accessibility": ("7.1", "main work", "extra work"),
    "testability": ("7.2", "checks in place", "checks after removal"),
    "removability": ("7.3", "baseline labour", "actual labour"),
    "interchangeability": ("7.4", "removal and refitting", "fitting to size"),
    "equipment_reuse": ("7.5", "equipment already owned", "new equipment"),
    "connector_unification": ("7.6", "standard connectors", "special connectors"),
    "parameter_unification": ("7.7", "standard parameters", "special parameters"),
    "installation": ("7.8", "main work", "auxiliary work"),
    "fit_up": ("7.8", "assembly", "rework"),
    "factory_completeness": ("7.9", "assembly at the works", "assembly on site"),
}


@aligned
def accessibility(main: ArrayLike, extra: ArrayLike, blockers: ArrayLike = 0.0) -> Any:
    """The share of a job's labour that is spent on its target (eq. 7.1).

    ``blockers`` is the whole labour of removing other units first: all of it is extra work for this job.

    >>> accessibility(main=3, extra=1, blockers=2)
    0.5
    """
    main, extra, blockers = check.together(
        main=check.positive("main", main),
        extra=check.non_negative("extra", extra),
        blockers=check.non_negative("blockers", blockers),
    )
    return check.plain(main / (main + extra + blockers))


@dataclass(frozen=True)
class Indicators(Result):
    """Indicators by name. Higher is better, and 1 is the ideal; removability passes 1 if it beats its baseline."""

    values: dict[str, float]

    @property
    def weakest(self) -> str:
        """The name of the lowest indicator."""
        return min(self.values, key=self.values.__getitem__)

    def _view(self) -> View:
        rows = [(name.replace("_", " "), INDICATORS[name][0], round(x, 3)) for name, x in self.values.items()]
        return View("Labour indicators (reconstructed formulas)", rows, ("indicator", "equation", "value"))


def upkeep_indicators(**amounts: tuple[ArrayLike, ArrayLike]) -> Indicators:
    """Any of eqs. 7.1-7.9, each from a pair of amounts. An amount is a total, or a list that is added up.

    All but ``removability`` are the first amount over the sum of the two:

    - ``accessibility=(main, extra)``, ``installation=(main, auxiliary)``, ``fit_up=(assembly, rework)``
    - ``testability=(in place, after removal)``: labour of a check times the number of checks
    - ``interchangeability=(removal and refitting, fitting to size)``
    - ``equipment_reuse=(already owned, new)``: cost of the test equipment
    - ``connector_unification`` and ``parameter_unification=(standard, special)``: counts
    - ``factory_completeness=(at the works, on site)``
    - ``removability=(baseline, actual)`` is 1 - (actual - baseline) / actual

    >>> upkeep_indicators(accessibility=(3, 1), removability=(2, 4)).values
    {'accessibility': 0.75, 'removability': 0.5}
    """
    if not amounts:
        raise InputError(f"Give a pair of amounts for at least one of {', '.join(INDICATORS)}.")
    values = {}
    for name, pair in amounts.items():
        _, *labels = INDICATORS[check.one_of("An indicator", name, INDICATORS)]
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise InputError(f"{name} must be a pair, ({', '.join(labels)}), not {pair!r:.60}.")
        first, second = (
            float(check.non_negative(f"{name}: {label}", amount).sum())
            for label, amount in zip(labels, pair, strict=True)
        )
        whole = second if name == "removability" else first + second
        if not whole:
            raise InputError(f"{name} would divide by 0. Leave it out if there is no such work.")
        values[name] = first / whole
    return Indicators(values)
