"""The kit that travels with a machine (sections 9.5.2 and 9.6), on top of the one kit optimiser."""

from collections.abc import KeysView, Mapping, Sequence, ValuesView
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._labels import aligned, in_order, is_pandas
from reliability_lessons._results import Result, View
from reliability_lessons.spares.kits.optimiser import KitProblem, check_target, stock_list
from reliability_lessons.spares.kits.results import Front, money

DEMANDS = ("binomial", "poisson")
MOST_INSTALLED = 100_000


@dataclass(frozen=True, eq=False)
class StepTable(Result):
    """The book's method. Row k of ``stock``, ``cost`` and ``sufficiency`` is the kit after k steps.

    Row k of ``gains`` holds each part's η (eq. 9.70) for that kit, and ``added[k]`` names the part that wins.
    """

    names: tuple[str, ...]
    gains: Floats
    added: tuple[str, ...]
    stock: Floats
    cost: Floats
    sufficiency: Floats

    def _view(self) -> View:
        gains: list[Any] = [
            [None] * len(self.names),
            *([f"{gain:.3e}" for gain in row] for row in self.gains),
        ]
        kits = zip(gains, ("", *self.added), self.stock, self.cost, self.sufficiency, strict=True)
        rows = [(step, *row, *rest) for step, (row, *rest) in enumerate(kits)]
        header = ("step", *(f"η {name}" for name in self.names), "add", "kit", "cost", "Pr(no stock-out)")
        return View("The method of dominating sequences", rows, header)


@dataclass(frozen=True, eq=False)
class CarriedKit(Result):
    """A kit, and the chance that it meets every demand of one period. ``proven``: no cheaper kit will do."""

    stock: dict[str, int]
    cost: float
    sufficiency: float
    target: float
    method: str
    proven: bool
    _problem: KitProblem = field(repr=False, compare=False)
    _tables: list[Floats] = field(repr=False)

    def steps(self) -> StepTable:
        """The book's step table, as far as the target."""
        path = self._problem.path("relative").until(self.target)
        bought = np.zeros((path.part.size + 1, len(path.ids)), dtype=int)
        bought[np.arange(1, len(bought)), path.part] = path.units
        stock = path.least + bought.cumsum(axis=0)
        gains = np.empty((path.part.size, len(path.ids)))
        for i, (table, price) in enumerate(zip(self._tables, self._problem.prices, strict=True)):
            held = stock[:-1, i]
            gains[:, i] = np.expm1(table[np.minimum(held + 1, table.size - 1)] - table[held]) / price
        added = tuple(path.ids[i] for i in path.part)
        return StepTable(path.ids, gains, added, stock, path.cost, path.availability)

    def front(self, up_to: float = 0.999) -> Front:
        """Every kit that no cheaper kit equals; the front's ``availability`` is the probability of no stock-out."""
        return self._problem.front(up_to)

    def _view(self) -> View:
        parts = zip(self.stock.items(), self._tables, self._problem.prices, strict=True)
        rows = [(name, n, n * price, np.exp(table[n])) for (name, n), table, price in parts]
        title = f"Kit for a target of {self.target:.12g}: cost {money(self.cost)}, "
        title += f"probability of no stock-out {self.sufficiency:.6g}"
        if self.method == "book":
            note = "By the book's method. A cheaper kit may exist."
        else:
            note = "No cheaper kit reaches the target." if self.proven else "The search ended before a proof."
        return View(title, rows, ("part", "spares", "cost", "chance that they suffice"), [note])


def _log_tables(installed: ArrayLike, failure_probability: ArrayLike, demand: str) -> list[Floats]:
    """For each part, ln P(demand ≤ s) for s = 0, 1, ... until it no longer differs from 0."""
    counts = check.counts("installed", installed, least=1)
    chances = check.probability("failure_probability", failure_probability)
    check.same_length(installed=counts, failure_probability=chances)
    check.require("installed", counts, counts <= MOST_INSTALLED, f"at most {MOST_INSTALLED}")
    poisson = check.one_of("demand", demand, DEMANDS) == "poisson"
    if poisson:
        check.require("failure_probability", chances, chances < 1, "below 1 for Poisson demand")
    tables = []
    for n, q in zip(counts.astype(int), chances, strict=True):
        mean = -n * np.log1p(-q) if poisson else n * q
        stock = np.arange(int(mean + 9 * np.sqrt(mean)) + 30)
        if poisson:
            enough, short = special.pdtr(stock, mean), special.pdtrc(stock, mean)
        else:
            enough, short = special.bdtr(stock[: n + 1], n, q), special.bdtrc(stock[: n + 1], n, q)
        with np.errstate(divide="ignore"):
            logs = np.where(short < 0.5, np.log1p(-short), np.log(np.where(enough > 1e-290, enough, 0)))
        tables.append(logs[: np.count_nonzero(short > 1e-17) + 1])
    return tables


def _stock_in_order(stock: Mapping[Any, Any], *columns: Any) -> list[Any]:
    """By the default names of ``carried_kit``, or else by the columns' labels, or else as it stands."""
    unnamed = [f"part {i + 1}" for i in range(len(stock))]
    if set(stock) == set(unnamed):
        return [stock[name] for name in unnamed]
    for labels in (column.index for column in columns if is_pandas(column)):
        if labels.dtype.kind != "i" or set(labels) == set(stock):
            return in_order("stock", stock, labels)
    return list(stock.values())


@aligned
def kit_sufficiency(
    installed: ArrayLike,
    failure_probability: ArrayLike,
    stock: ArrayLike | Mapping[Any, int],
    demand: str = "binomial",
) -> float:
    """The chance that ``stock`` meets every demand of one period (eq. 9.65). See ``carried_kit``.

    ``stock`` is a list, or a kit's dictionary. Unless the other two are labelled, its order must be theirs.

    >>> round(kit_sufficiency([2, 2, 8, 2], [0.15, 0.10, 0.15, 0.05], stock=[1, 1, 2, 1]), 4)
    0.8637
    """
    tables = _log_tables(installed, failure_probability, demand)
    if isinstance(stock, Mapping):
        stock = _stock_in_order(stock, installed, failure_probability)
    held = stock_list(check.counts("stock", stock), [str(i) for i in range(len(tables))])
    return float(np.exp(sum(table[min(n, table.size - 1)] for table, n in zip(tables, held, strict=True))))


@aligned
def carried_kit(
    installed: ArrayLike,
    failure_probability: ArrayLike,
    prices: ArrayLike,
    target: float = 0.9,
    *,
    names: Sequence[str] | Any = None,
    demand: str = "binomial",
    method: str = "optimal",
) -> CarriedKit:
    """The cheapest kit that meets all the demands of one period with probability ``target`` (eqs. 9.62-9.70).

    The lists have one item for each kind of part: how many are installed, the chance that one of them fails
    within the period, and the price of a spare. With the book's "binomial" demand a spare, once fitted, lasts out
    the period. With "poisson" it fails at the same constant rate as the part that it replaced. ``method="book"``
    gives the last kit of the book's step table, which is not always the cheapest.

    >>> pump = [3, 3, 6, 3], [0.05, 0.05, 0.10, 0.01], [230, 110, 450, 180]
    >>> carried_kit(*pump, target=0.85).cost, carried_kit(*pump, target=0.85, method="book").cost
    (900.0, 1240.0)
    """
    tables, goal = _log_tables(installed, failure_probability, demand), check_target(target)
    columns = {"installed": np.empty(len(tables)), "prices": check.positive("prices", prices)}
    names = list(names) if isinstance(names, KeysView | ValuesView) else names
    check.same_length(**columns, **({} if names is None else {"names": np.asarray(names, dtype=object)}))
    problem = KitProblem(tables, prices, names)
    if check.one_of("method", method, ("optimal", "book")) == "book":
        path = problem.path("relative").until(goal)
        kit = problem.kit(path.stock(path.part.size))
    else:
        kit = problem.cheapest(goal)
    return CarriedKit(kit.stock, kit.cost, kit.availability, goal, method, kit.proven, problem, tables)
