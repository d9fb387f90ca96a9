"""Likelihood-ratio bounds for a mixture.

The parameters that fit well enough can form several islands, and a quantity can be flat across them. So a bound is
not found as a root. The quantity is pushed to its extreme within that region, from a start on each island.
"""

import math
import warnings
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from reliability_lessons._checks import Floats
from reliability_lessons.life import _mixture_solvers
from reliability_lessons.life.families import log_likelihood
from reliability_lessons.life.fitted import Ends, Fit, Quantity

Measure = Callable[[Floats], float]
ROUGH = "likelihood ratio; rough, since the data hardly tell the two parts apart"
FAR = 1000  # times the longest age observed; a time beyond this counts as having no bound


class MixtureFit(Fit):
    @cached_property
    def _walls(self) -> Floats:
        """The least and greatest working coordinates. A bound that reaches one is open.

        A part may become only 20 times narrower, since one that shrinks onto a failure has an infinite likelihood.
        """
        narrow, longest = math.log(20), self._data.longest
        reach = {"shape": (-narrow, narrow), "sigma": (-narrow, 7), "mu": (-20 * longest, 20 * longest)}
        walls = self._point + np.array([reach.get(name, (-14, 14)) for name in self.params]).T
        walls[:, 0] = -12, 12
        return walls

    @cached_property
    def _steps(self) -> Floats:
        """Natural units for the search: the standard errors, unless they are huge."""
        most = [self._data.longest if name == "mu" else 1 for name in self.params]
        return np.minimum(np.hypot.reduce(np.abs(self._spread), axis=1), most)

    def _drop(self, point: Floats) -> float:
        try:
            drop = self.log_likelihood - log_likelihood(self._family.law_at(point), self._data)
        except (ValueError, ArithmeticError):
            return 1e100
        return drop if math.isfinite(drop) else 1e100

    def _search(self, loss: Measure, start: Floats, walls: Floats, z: float | None = None) -> Floats:
        """A local minimum within the walls and, if ``z`` is given, within the likelihood-ratio region."""
        from scipy.optimize import minimize

        def inside(x: Floats) -> float:
            return math.asinh((z or 0) ** 2 / 2) - math.asinh(self._drop(start + self._steps * x))

        with warnings.catch_warnings():
            # The SLSQP of scipy 1.14 can step past a wall by a rounding error. It steps back, and warns.
            warnings.filterwarnings("ignore", "Values in x were outside bounds", RuntimeWarning)
            found = minimize(
                lambda x: loss(start + self._steps * x),
                np.zeros(start.size),
                method="SLSQP",
                bounds=((walls - start) / self._steps).T,
                constraints=() if z is None else {"type": "ineq", "fun": inside},
                options={"ftol": 1e-8, "maxiter": 150},
            ).x
        while z is not None and inside(found) < -1e-4 and np.abs(found).max() > 1e-6:
            found = 0.9 * found  # The search ended outside the region.
        return min(start + self._steps * found, start, key=loss)

    @cached_property
    def _islands(self) -> list[Floats]:
        """Each peak of the likelihood, and the best fit of each part with the other all but gone."""
        unit, family = self._data.longest, self._family
        peaks = _mixture_solvers.peaks(self.name, self._data.divided_by(unit))
        points = [self._point]
        for values, _, spread in peaks:
            point = np.clip(family.working(family.in_unit(values, spread, unit)), *self._walls)
            if all(np.abs((point - other) / self._steps).max() > 0.01 for other in points):
                points.append(point)
        for weight in self._walls[:, 0]:
            walls = self._walls.copy()
            walls[:, 0] = weight
            points.append(
                self._search(lambda x: math.asinh(self._drop(x)), np.clip(self._point, *walls), walls)
            )
        return points

    @cached_property
    def _corners(self) -> dict[float, list[Floats]]:
        return {}

    def _starts(self, z: float) -> list[Floats]:
        """The islands within the region, and the points of each at which some parameter is least or greatest."""
        if z not in self._corners:
            islands = [point for point in self._islands if self._drop(point) < z * z / 2]
            self._corners[z] = islands + [
                self._search(self._coordinate(index, sign), island, self._walls, z)
                for island in islands
                for index in range(island.size)
                for sign in (1, -1)
            ]
        return self._corners[z]

    def _coordinate(self, index: int, sign: int) -> Measure:
        return lambda point: sign * self._in_order(point)[index] / self._steps[index]

    def _in_order(self, point: Floats) -> Floats:
        """Two exponential parts can change places. The one with the lower rate is the first."""
        swapped = self.name == "two_exponentials" and point[1] > point[2]
        return np.array([-point[0], point[2], point[1]]) if swapped else point

    def _least(self, loss: Measure, z: float) -> Floats:
        starts = [self._point, *sorted(self._starts(z), key=loss)[:3]]
        return min((self._search(loss, start, self._walls, z) for start in starts), key=loss)

    def _ratio_name(self, z: float) -> str:
        """The chi-square law behind the bounds fails where one part may be absent."""
        with np.errstate(all="ignore"):
            vanishes = any(abs(point[0]) > 11 for point in self._starts(z))
        return ROUGH if vanishes else super()._ratio_name(z)

    def _parameter_ends(self, index: int, z: float) -> Ends:
        ends = []
        for sign, wall in zip((1, -1), self._walls[:, index], strict=True):
            end = self._in_order(self._least(self._coordinate(index, sign), z))[index]
            at_wall = sign * (end - wall) < 0.01 * self._steps[index]
            ends.append(self._family.natural(index, -sign * math.inf if at_wall else end))
        return ends[0], ends[1]

    def _extreme_law(self, quantity: Quantity, sign: int, z: float) -> Any:
        """The law of the region for which a positive quantity is least (``sign`` 1) or greatest (-1)."""

        def loss(point: Floats) -> float:
            return sign * float(np.log(np.clip(quantity(self._family.law_at(point)), 1e-300, 1e300)))

        return self._family.law_at(self._least(loss, z))

    def _hazard_ends(self, time: float, z: float) -> Ends:
        def hazard(law: Any) -> float:
            return float(law._cumulative_hazard(np.array(time)))

        return hazard(self._extreme_law(hazard, 1, z)), hazard(self._extreme_law(hazard, -1, z))

    def _time_ends(self, time_of: Quantity, z: float) -> Ends:
        lower, upper = (time_of(self._extreme_law(time_of, sign, z)) for sign in (1, -1))
        return lower, upper if upper < FAR * self._data.longest else math.inf
