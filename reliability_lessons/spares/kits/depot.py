"""A depot that feeds several bases: METRIC and VARI-METRIC (our extension of the fleet-kit paper)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError
from reliability_lessons._labels import aligned, by_label, in_order
from reliability_lessons._results import Result, View
from reliability_lessons.spares.kits import _poisson
from reliability_lessons.spares.kits._tables import Indices, Layout, from_the_end
from reliability_lessons.spares.kits.catalogue import as_catalogue
from reliability_lessons.spares.kits.factors import log_working
from reliability_lessons.spares.kits.fleet import DAYS, check_hours
from reliability_lessons.spares.kits.optimiser import KitProblem, stock_list

MODELS = ("vari-metric", "metric")
MOST_PIPELINE = 5000  # the work for one part grows as its square


@dataclass(frozen=True, eq=False)
class _Pipelines:
    """Mean units of one part in repair at, or on their way to, each base; and in the depot on each one's account."""

    local: Floats
    remote: Floats
    model: str

    def tails(self, depot_stock: Indices) -> Floats:
        """P(X > s) by depot stock, base and s, where X is all that the base is waiting for."""
        load = max(self.remote.sum(), _poisson.LEAST_LOAD)
        share, owed = self.remote / load, _poisson.excess(depot_stock, load)[:, None]
        mean = np.maximum(self.local + share * owed, 1e-300)
        surplus = np.zeros_like(mean)
        if (
            self.model == "vari-metric"
        ):  # The variance less the mean; a binomial split scales it by the share squared.
            surplus += share**2 * np.maximum(
                2 * _poisson.summed_excess(depot_stock, load)[:, None] - owed**2, 0
            )
        # The negative binomial law with these two moments, by its ratio of neighbouring terms. No surplus is Poisson.
        q, most = (surplus / (mean + surplus))[..., None], (self.local + self.remote).max()
        k = np.arange(int(most + 16 * np.sqrt(most)) + 20)
        logs = np.cumsum(np.log(np.maximum(mean[..., None] * (1 - q) + q * k, 1e-300) / (k + 1)), axis=-1)
        peak = np.maximum(logs.max(axis=-1, keepdims=True), 0)
        beyond = from_the_end(np.exp(logs - peak))
        return beyond / (beyond[..., :1] + np.exp(-peak))

    def best_splits(self) -> tuple[Floats, Indices]:
        """The fewest base backorders for each total stock, and the depot's part of that stock.

        A base's next spare removes P(X > s) backorders, which falls with s. So at a given depot stock, sorting
        these gains shares out any number of spares exactly; and every depot stock is tried.
        """
        depots = np.arange(int(_poisson.table_size(self.remote.sum())))
        width = self.tails(depots[:1]).size
        least, split = np.full(depots.size + width, np.inf), np.zeros(depots.size + width, dtype=int)
        for block in np.array_split(depots, 1 + depots.size * width // 1_000_000):
            left = np.cumsum(np.sort(self.tails(block).reshape(block.size, width)), axis=1)[:, ::-1]
            for depot, row in zip(block, left, strict=True):
                better = depot + np.flatnonzero(row < least[depot : depot + width] * (1 - 1e-12))
                least[better], split[better] = row[better - depot], depot
        size = min(int((least[:-1] > 1e-15).sum()) + 1, least.size - 1)
        return least[:size], split[:size]


@aligned
def base_backorders(
    depot_stock: int,
    base_stock: ArrayLike,
    demand: ArrayLike,
    ship_time: ArrayLike,
    depot_time: float,
    base_repair_share: ArrayLike = 0,
    base_repair_time: ArrayLike = 0,
    model: str = "vari-metric",
) -> Floats:
    """The mean number of demands waiting at each base, for one part. Rates and times share any one unit.

    Failures come at the Poisson rate ``demand`` of each base, and never stop. A base repairs its
    ``base_repair_share`` of them. For each of the others it orders a unit from the depot, which ships in the order
    of asking, and has a unit back after ``depot_time``. "metric" takes what a base awaits as Poisson, which is
    optimistic; "vari-metric" takes a negative binomial distribution with the right variance.

    >>> base_backorders(2, [1, 1], demand=[30, 18], ship_time=0.015, depot_time=0.06).round(3).tolist()
    [0.524, 0.223]
    """
    stock, rate, ship, share, repair = map(
        np.atleast_1d,
        check.together(
            base_stock=check.counts("base_stock", base_stock),
            demand=check.non_negative("demand", demand),
            ship_time=check.non_negative("ship_time", ship_time),
            base_repair_share=check.probability("base_repair_share", base_repair_share),
            base_repair_time=check.non_negative("base_repair_time", base_repair_time),
        ),
    )
    check.same_length(base_stock=stock)
    remote = rate * (1 - share) * check.single(check.non_negative, "depot_time", depot_time)
    lines = _Pipelines(
        rate * (share * repair + (1 - share) * ship), remote, check.one_of("model", model, MODELS)
    )
    if (units := (lines.local + remote).sum()) > 1e6:
        raise InputError(f"{units:.3g} units would be on their way. Give rates and times in one unit.")
    gains = lines.tails(np.array([check.whole("depot_stock", depot_stock)]))[0]
    return np.where(np.arange(gains.shape[1]) >= stock[:, None], gains, 0).sum(axis=1)


@dataclass(frozen=True, eq=False)
class Allocation(Result):
    """Where a kit is kept. Row i of ``at_bases`` and of ``backorders`` is part i, with a column for each base."""

    ids: tuple[str, ...]
    bases: tuple[str, ...]
    at_depot: Indices
    at_bases: Indices
    backorders: Floats

    def _view(self) -> View:
        columns = (self.ids, self.at_depot, *self.at_bases.T, self.backorders.sum(axis=1))
        title = f"{self.at_depot.sum():,} units at the depot and {self.at_bases.sum():,} at the bases"
        return View(
            title,
            list(zip(*columns, strict=True)),
            ("part", "depot", *self.bases, "backorders"),
            most_rows=12,
        )


class DepotProblem(KitProblem):
    """A ``KitProblem`` over parts and sites: a stock is a part's total, which ``allocation`` shares out at its best.

    ``bases`` gives each base's number of machines, as {name: number}; ``ship_days`` from the depot is one number or
    one for each base, by name or in order.

    Every part is replenished one for one, as in ``base_backorders``: the depot has a unit back
    after repair_days + delivery_days, and the columns base_repair_share and base_repair_days say what bases repair
    themselves. The columns for a single store's policies and for wear-out play no part.

    Availability here is the share of machines that wait for no spare, as in ``FleetProblem.fleet_availability``.
    A proof of optimality holds within the chosen ``model``, which is an approximation.
    """

    measure = "fleet"

    def __init__(
        self,
        catalogue: Any,
        bases: Mapping[str, int],
        hours_per_year: float,
        ship_days: ArrayLike,
        model: str = "vari-metric",
    ) -> None:
        self.catalogue = parts = as_catalogue(catalogue)
        if not (sizes := by_label("bases", bases)):
            raise InputError(
                f"bases must give the machines at each base, like {{'North': 8}}, not {bases!r:.60}."
            )
        self.bases, self.model = tuple(map(str, sizes)), check.one_of("model", model, MODELS)
        self.machines, self.ship_days = check.together(
            bases=check.counts("The machines at a base", list(sizes.values()), least=1),
            ship_days=check.non_negative("ship_days", in_order("ship_days", ship_days, sizes)),
        )
        check.same_length(bases=np.empty(len(sizes)), ship_days=self.ship_days)
        self.fleet, self.hours_per_year = int(self.machines.sum()), check_hours(hours_per_year)
        faults, share = parts.faults, np.nan_to_num(parts.base_repair_share)
        faults.add(
            parts.lead_days > 0,
            "a depot needs to know how long its orders take. Fill in delivery_days.",
            reads=["delivery_days", "repair_days", "repairable"],
        )
        faults.add(
            (share == 0) | parts.repairable,
            "it is not repairable, so leave base_repair_share blank.",
            reads=["base_repair_share", "repairable"],
        )
        faults.add(
            (share == 0) | (parts.base_repair_days > 0),
            "repair at a base needs base_repair_days above 0.",
            reads=["base_repair_days", "base_repair_share"],
        )

        self.demand: Floats = self.fleet * parts.quantity * self.hours_per_year / parts.mtbf_h
        daily, share = np.outer(self.demand / DAYS, self.machines / self.fleet), share[:, None]
        local = daily * (
            share * np.nan_to_num(parts.base_repair_days)[:, None] + (1 - share) * self.ship_days
        )
        remote = daily * (1 - share) * parts.lead_days[:, None]
        self.load: Floats = (local + remote).sum(axis=1)
        complaint = f"{{:.0f}} units would be on their way, and the limit is {MOST_PIPELINE}. Count the part in packs."
        faults.add(~(self.load > MOST_PIPELINE), complaint, self.load)
        faults.refuse()
        self._pipelines = [_Pipelines(*pair, model) for pair in zip(local, remote, strict=True)]
        waiting, self._splits = zip(*(lines.best_splits() for lines in self._pipelines), strict=True)
        layout = Layout(np.array([table.size for table in waiting]))
        values = log_working(np.concatenate(waiting), self.fleet, layout.spread(parts.quantity))
        self._load(layout, values, parts.price, parts.id)

    @property
    def notes(self) -> list[str]:
        """Blank cells that were given a meaning, and filled cells that played no part."""
        parts, share = self.catalogue, np.nan_to_num(self.catalogue.base_repair_share)
        store_cells = parts.has_levels | (parts.emergency_days > 0)
        return parts.remarks(
            {
                "A blank delivery_days counts as 0": np.isnan(parts.delivery_days) & (share < 1),
                "With a depot, one-for-one replenishment replaces the part's own policy": parts.policy
                != "continuous",
                "With a depot, lives are exponential and shape is unused": parts.wears,
                "With a depot, emergency_days, reorder_level and order_quantity are unused": store_cells,
                "repair_days is unused, as the part is not repairable": (parts.repair_days > 0)
                & ~parts.repairable,
                "repair_days and delivery_days are unused, as the bases do every repair": share == 1,
                "base_repair_days is unused, as base_repair_share is blank or 0": (parts.base_repair_days > 0)
                & (share == 0),
            }
        )

    def allocation(self, stock: Any) -> Allocation:
        """The best share of each part's total ``stock`` between the depot and the bases."""
        depots, stocks, waiting = [], [], []
        for total, split, lines in zip(
            stock_list(stock, self.ids), self._splits, self._pipelines, strict=True
        ):
            useful = min(total, split.size - 1)  # Anything more changes nothing, and stays at the depot.
            gains = lines.tails(split[useful : useful + 1])[0]
            bought = np.argsort(-gains, axis=None, kind="stable")[: useful - split[useful]]
            stocks.append(np.bincount(bought // gains.shape[1], minlength=len(self.bases)))
            depots.append(total - bought.size)
            gains.flat[bought] = 0
            waiting.append(gains.sum(axis=1))
        return Allocation(self.ids, self.bases, np.array(depots), np.array(stocks), np.array(waiting))
