"""A kit problem as a knapsack, and the bound that comes from letting its steps be split."""

from dataclasses import dataclass

import numpy as np

from reliability_lessons._checks import Floats
from reliability_lessons.spares.kits._tables import Indices, Layout


@dataclass(frozen=True, eq=False)
class Knapsack:
    """``start`` and ``end`` are envelope steps by rising outlay per cover, setting out from entries ``origin``."""

    layout: Layout
    outlay: Floats
    cover: Floats
    need: float
    origin: Indices
    start: Indices
    end: Indices
    coarseness: Floats  # parts with large values are settled first, since the others can fill what they leave
    whole: bool  # every outlay is a whole number

    def after(self, steps: int) -> Indices:
        """The entries reached by the first so many steps."""
        entries, taken = self.origin.copy(), slice(steps)
        np.add.at(entries, self.layout.part[self.start[taken]], self.end[taken] - self.start[taken])
        return entries


class Rest:
    """Marginal analysis on the parts not yet settled, which both bounds and completes a partial kit.

    Outlay and cover are counted from ``base``, the entries reached by the steps numbered below ``position``.
    """

    def __init__(
        self, problem: Knapsack, base: Indices, position: int, options: Indices, steps: Indices
    ) -> None:
        self.problem, self.base, self.position = problem, base, position
        self._keep(options, steps)

    def _keep(self, options: Indices, steps: Indices) -> None:
        """Queue the parts that have an option other than their base; the rest stay at it."""
        p, part = self.problem, self.problem.layout.part
        free = np.unique(part[options[options != self.base[part[options]]]])
        self.queue = free[np.argsort(-p.coarseness[free], kind="stable")]
        self.options, self.steps = (
            options[np.isin(part[options], free)],
            steps[np.isin(part[p.start[steps]], free)],
        )
        start, end = p.start[self.steps], p.end[self.steps]
        self.part, self.changes = part[start], np.array([x[end] - x[start] for x in (p.outlay, p.cover)])

    def settle_next(self) -> Indices:
        """Take the coarsest part out, and return its options."""
        part, self.queue = self.queue[0], self.queue[1:]
        keep, own = self.part != part, self.problem.layout.part[self.options] == part
        options, self.options = self.options[own], self.options[~own]
        self.steps, self.part, self.changes = self.steps[keep], self.part[keep], self.changes[:, keep]
        self.middle = middle = int(np.searchsorted(self.steps, self.position))
        # Summed outwards from the base, so that distant large steps cannot blur the near ones.
        down = np.cumsum(self.changes[:, :middle][:, ::-1], axis=1)[:, ::-1]
        up = np.cumsum(self.changes[:, middle:], axis=1)
        self.outlay, self.cover = np.concatenate([-down, np.zeros((2, 1)), up], axis=1)
        return options

    def complete(self, short: Floats) -> tuple[Floats, Floats, Indices]:
        """The outlay that makes up ``short`` if steps could be split, the outlay in whole steps, and their number."""
        taken = np.searchsorted(self.cover, short)
        hope = np.interp(short, self.cover, self.outlay, right=np.inf)
        return hope, np.append(self.outlay, np.inf)[taken], taken

    def entries(self, taken: int) -> Indices:
        p, entries, moved = self.problem, self.base.copy(), slice(*sorted((taken, self.middle)))
        moves = p.end[self.steps[moved]] - p.start[self.steps[moved]]
        np.add.at(entries, self.part[moved], moves if taken > self.middle else -moves)
        return entries

    def narrow(self, short: Floats, slack: float) -> tuple[float, float]:
        """Move the base among the live partial kits, and drop what costs each of them more than ``slack``.

        Settling the coarse parts shifts the rate, and regrets at the new rates rule out far more. Returns the move.
        """
        p = self.problem
        low, high = np.searchsorted(self.cover, [short.min(), short.max()])
        rates = [self.changes[0, k - 1] / self.changes[1, k - 1] if k else 0.0 for k in (low, high)]
        centre = int(low + high) // 2
        self.base, self.position = self.entries(centre), self.steps[centre - 1] + 1 if centre else 0

        def near(entries: Indices) -> Indices:
            base = self.base[p.layout.part[entries]]
            outlay, cover = p.outlay[entries] - p.outlay[base], p.cover[entries] - p.cover[base]
            return outlay - np.maximum(rates[0] * cover, rates[1] * cover) <= slack

        steps = self.steps[near(p.start[self.steps]) | near(p.end[self.steps])]
        self._keep(self.options[near(self.options)], steps)
        return self.outlay[centre], self.cover[centre]
