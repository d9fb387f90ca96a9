"""What the kit optimiser returns."""

from dataclasses import dataclass

import numpy as np

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._results import MOST_ROWS, Result, View
from reliability_lessons.spares.kits._tables import Indices

SHOWN_PARTS = 12


def log_needed(target: float) -> float:
    """ln of a target, less rounding error, so that 0.9 × 0.9 reaches 0.81."""
    return float(np.log(target)) * (1 + 2e-15) - 5e-16


def money(amount: float) -> str:
    """To the cent, where there are cents."""
    return f"{amount:,.2f}".removesuffix(".00") if amount >= 1 else f"{amount:.4g}"


def share(availability: float) -> str:
    """Six digits, and more where all six would be nines."""
    return f"{availability:.{6 if availability < 0.99999 else 12}g}"


@dataclass(frozen=True, eq=False)
class Kit(Result):
    """A stock of each part. ``factors`` are the parts' own availabilities, whose product is ``availability``.

    For a ``target``, no kit that reaches it costs less than ``lower_bound``. For a ``budget``, no kit within it is
    more available than ``upper_bound``. ``proven`` says that this kit attains its bound.
    """

    stock: dict[str, int]
    cost: float
    availability: float
    factors: Floats
    prices: Floats
    method: str
    target: float | None = None
    budget: float | None = None
    lower_bound: float | None = None
    upper_bound: float | None = None
    proven: bool = False

    @property
    def counts(self) -> Indices:
        """The stock as an array, in the order of the parts."""
        return np.array(list(self.stock.values()))

    @property
    def gap(self) -> float | None:
        """The most by which a kit could be better, as a share of this kit's cost or of the best availability."""
        if self.proven:
            return 0.0
        if self.lower_bound is not None:
            return 1 - self.lower_bound / self.cost
        if self.upper_bound is not None:
            return 1 - self.availability / self.upper_bound if self.upper_bound else 0.0
        return None

    @property
    def verdict(self) -> str:
        """What is known about better kits, in a sentence."""
        if self.gap is None:
            return "This stock was given, not optimised."
        if self.proven:
            claim = (
                "cheaper kit reaches the target"
                if self.budget is None
                else "kit within the budget does better"
            )
            return f"Proven: no {claim}."
        if self.lower_bound is not None:
            limit = f"reaches the target for less than {money(self.lower_bound)}"
        else:
            limit = f"within the budget exceeds {share(self.upper_bound or 0)}"
        how = "Marginal analysis alone" if self.method == "marginal" else "The search ended before a proof"
        return f"{how}: no kit {limit}, a gap of {100 * self.gap:.2g} %."

    def _title(self) -> str:
        aim = f" for a target of {self.target:.12g}" if self.target else ""
        aim += "" if self.budget is None else f" for a budget of {money(self.budget)}"
        return f"Kit{aim}: cost {money(self.cost)}, availability {share(self.availability)}"

    def _shown(self) -> tuple[Indices, list[str]]:
        """All the parts of a small kit, or the costliest of a large one, and a note to say so."""
        if len(self.stock) <= SHOWN_PARTS:
            return np.arange(len(self.stock)), []
        dearest = np.argsort(-self.counts * self.prices, kind="stable")[:SHOWN_PARTS]
        return dearest, [
            f"The {SHOWN_PARTS} costliest of {len(self.stock):,} parts; {self.counts.sum():,} units in all."
        ]

    def _view(self) -> View:
        (shown, notes), ids, counts = self._shown(), list(self.stock), self.counts
        rows = [(ids[i], counts[i], counts[i] * self.prices[i], self.factors[i]) for i in shown]
        return View(self._title(), rows, ("part", "stock", "cost", "factor"), [*notes, self.verdict])


@dataclass(frozen=True, eq=False)
class MarginalPath(Result):
    """Marginal analysis from the stock ``least``: step k + 1 buys ``units[k]`` of part number ``part[k]``.

    ``ratio[k]`` is that step's gain per unit of money. ``cost`` and ``availability`` are one longer: item k
    describes the kit after k steps. Together they are the cost-availability curve.
    """

    ids: tuple[str, ...]
    least: Indices
    part: Indices
    units: Indices
    ratio: Floats
    cost: Floats
    log_availability: Floats

    @property
    def availability(self) -> Floats:
        return np.exp(self.log_availability)

    def stock(self, steps: int) -> Indices:
        """The stock of each part after so many steps."""
        taken = slice(check.whole("steps", steps))
        return self.least + np.bincount(self.part[taken], self.units[taken], len(self.ids)).astype(int)

    def until(self, target: float) -> "MarginalPath":
        """The path as far as its first kit that reaches ``target``, or all of it if none does."""
        need = log_needed(check.single(check.open_probability, "target", target))
        steps = int(np.searchsorted(self.log_availability, need))
        moves = (column[:steps] for column in (self.part, self.units, self.ratio))
        kits = self.cost[: steps + 1], self.log_availability[: steps + 1]
        return MarginalPath(self.ids, self.least, *moves, *kits)  # type: ignore[call-arg]

    def _view(self) -> View:
        shown = min(self.part.size, MOST_ROWS - 1)
        buys = ["", *(f"{self.units[k]} × {self.ids[self.part[k]]}" for k in range(shown))]
        ratios, levels = [None, *self.ratio[:shown]], np.exp(self.log_availability[: shown + 1])
        rows = list(zip(range(shown + 1), buys, ratios, self.cost, levels, strict=False))
        notes = [f"The first {shown} of {self.part.size:,} steps."] if shown < self.part.size else []
        return View("Marginal analysis", rows, ("step", "buy", "gain / price", "cost", "availability"), notes)


@dataclass(frozen=True, eq=False)
class Front(Result):
    """The efficient kits by rising cost. Row k of ``stock`` is the kit with ``cost[k]`` and ``availability[k]``."""

    ids: tuple[str, ...]
    cost: Floats
    availability: Floats
    stock: Indices

    def _view(self) -> View:
        rows = list(zip(self.cost, self.availability, self.stock, strict=True))
        return View("Efficient kits", rows, ("cost", "availability", "stock"))
