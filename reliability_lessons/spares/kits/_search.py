"""The exact search: choose one entry of each table, with the least total outlay for a required total cover.

For a target, outlay is cost and cover is log-probability. For a budget they are minus log-probability and minus
cost, so one search serves both.

Marginal analysis stops between two kits, and the straight line between them is a lower bound. With ``rate`` the
slope of that line, an entry's *regret* is outlay - rate × cover, less the least such value in its table. Every
kit exceeds the bound by at least the sum of its regrets, so a kit within ``reach`` of the bound can use only
entries with a regret below ``reach``. Those are few. They are combined part by part, dropping each partial kit
that another dominates or that cannot come within reach; and the reach is widened until it holds a kit.
"""

import math
import time
from dataclasses import dataclass

import numpy as np

from reliability_lessons._checks import Floats
from reliability_lessons.spares.kits._tables import Indices, Layout, undominated

MOST_KEPT = 30_000_000  # partial kits remembered in one pass, at 8 bytes each
MOST_AT_ONCE = 1_000_000  # partial kits weighed in one array operation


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


class Search:
    """Holds the best ``entries`` so far and a ``bound`` on the outlay. ``steps`` of them are the fewest that cover."""

    def __init__(self, problem: Knapsack, steps: int) -> None:
        self.problem, self.steps = problem, steps
        self.entries, self.base = problem.after(steps), problem.after(max(steps - 1, 0))
        self.offset = float(problem.outlay[self.base].sum())
        # From here on, outlay and cover are counted from the base, the last kit that falls short.
        self.best = float((problem.outlay[self.entries] - problem.outlay[self.base]).sum())
        self.short = problem.need - float(problem.cover[self.base].sum())
        gained = float((problem.cover[self.entries] - problem.cover[self.base]).sum())
        self.rate = self.best / gained if steps else 0.0
        self.floor = self.least = min(self.rate * self.short, self.best)
        self.noise = 1e-13 * (abs(self.offset) + abs(self.best) + self.rate * abs(problem.need))

    @property
    def bound(self) -> float:
        if self.proven:
            return self.offset + self.best
        return self.offset + (math.ceil(self.least - self.noise) if self.problem.whole else self.least)

    @property
    def proven(self) -> bool:
        return self.least >= self._worth_finding()

    def _worth_finding(self) -> float:
        """A better kit must have less outlay than this."""
        return self.best - (1 - min(self.noise, 0.5) if self.problem.whole else self.noise)

    def run(self, allowance: float, deadline: float) -> None:
        """Search until the gap is ``allowance`` or less, or until time or memory runs out."""
        if self.proven or self.best - self.least <= allowance:
            return
        p = self.problem
        self.outlay = p.outlay - p.layout.spread(p.outlay[self.base])
        self.cover = p.cover - p.layout.spread(p.cover[self.base])
        self.regret = self.outlay - self.rate * self.cover
        step_regret = np.minimum(self.regret[p.start], self.regret[p.end])
        few = min(self.base.size + 24, self.regret.size - 1)
        reach = max(float(np.partition(self.regret, few)[few]), 1e-9 * (self.best - self.floor))
        while not self.proven and self.best - self.least > allowance:
            ceiling = min(self.floor + reach, self._worth_finding())
            within = ceiling - self.floor + self.noise
            cleared = self._sweep(
                np.flatnonzero(self.regret <= within),
                np.flatnonzero(step_regret <= within),
                ceiling,
                deadline,
            )
            self.least = max(self.least, min(cleared, self.best))
            if cleared < ceiling:
                return
            reach *= 3

    def _sweep(self, options: Indices, steps: Indices, ceiling: float, deadline: float) -> float:
        """Try every kit of ``options`` that might lie below ``ceiling``. Return how far up all were tried."""
        p, owner = self.problem, self.problem.layout.part[options]
        parts, first, count = np.unique(owner, return_index=True, return_counts=True)
        free = np.flatnonzero(count > 1)
        free = free[np.argsort(-p.coarseness[parts[free]], kind="stable")]
        rest = _Rest(self, steps[np.isin(p.layout.part[p.start[steps]], parts[free])])
        outlay, cover, cleared = np.zeros(1), np.zeros(1), ceiling
        trail: list[tuple[Indices, Indices]] = []
        for at in free:
            rest.remove(parts[at])
            own = options[first[at] : first[at] + count[at]]
            kept = []
            for chunk in np.array_split(own, min(own.size, 1 + own.size * outlay.size // MOST_AT_ONCE)):
                if time.monotonic() > deadline:
                    return -math.inf
                spent = np.add.outer(self.outlay[chunk], outlay).ravel()
                got = np.add.outer(self.cover[chunk], cover).ravel()
                hope, sure, taken = rest.complete(self.short - got)
                hope += spent
                sure += spent
                if sure[winner := int(np.argmin(sure))] < self._worth_finding():
                    self.best = float(sure[winner])
                    self.entries = rest.entries(int(taken[winner]))
                    entry, parent = divmod(winner, outlay.size)
                    self._retrace(int(chunk[entry]), parent, trail)
                alive = np.flatnonzero(hope < min(ceiling, self._worth_finding()))
                kept.append([column[alive] for column in (spent, got, hope)])
                kept[-1] += [chunk[alive // outlay.size], alive % outlay.size]
                if len(kept) > 1:
                    kept = [[np.concatenate(columns) for columns in zip(*kept, strict=True)]]
                chosen, lost = _thin(*kept[0][:3], min(MOST_KEPT // free.size + 1, MOST_AT_ONCE))
                kept, cleared = [[column[chosen] for column in kept[0]]], min(cleared, lost)
            outlay, cover, _, entries, parents = kept[0]
            if not outlay.size:
                break
            trail.append((entries.astype(np.int32), parents.astype(np.int32)))
        return cleared

    def _retrace(self, entry: int, parent: int, trail: list[tuple[Indices, Indices]]) -> None:
        part = self.problem.layout.part
        self.entries[part[entry]] = entry
        for entries, parents in reversed(trail):
            self.entries[part[entries[parent]]] = entries[parent]
            parent = parents[parent]


def _thin(outlay: Floats, cover: Floats, hope: Floats, room: int) -> tuple[Indices, float]:
    """The undominated partial kits that there is room for, and the best hope among those turned away."""
    chosen = undominated(outlay, cover)
    if chosen.size <= room:
        return chosen, math.inf
    ranked = np.argpartition(hope[chosen], room)
    return chosen[np.sort(ranked[:room])], float(hope[chosen[ranked[room]]])


class _Rest:
    """Marginal analysis on the parts not yet settled, which both bounds and completes a partial kit."""

    def __init__(self, search: Search, steps: Indices) -> None:
        self.base, self.behind = search.base, steps < search.steps - 1
        start, end = search.problem.start[steps], search.problem.end[steps]
        self.part, self.move = search.problem.layout.part[start], end - start
        self.changes = np.array([x[end] - x[start] for x in (search.outlay, search.cover)])

    def remove(self, part: int) -> None:
        keep = self.part != part
        self.part, self.move, self.behind = self.part[keep], self.move[keep], self.behind[keep]
        self.changes = self.changes[:, keep]
        self.middle = middle = int(self.behind.sum())
        # Summed outwards from the base, so that distant large steps cannot blur the near ones.
        down = np.cumsum(self.changes[:, :middle][:, ::-1], axis=1)[:, ::-1]
        up = np.cumsum(self.changes[:, middle:], axis=1)
        self.outlay, self.cover = np.concatenate([-down, np.zeros((2, 1)), up], axis=1)

    def complete(self, short: Floats) -> tuple[Floats, Floats, Indices]:
        """The outlay that makes up ``short`` if steps could be split, the outlay in whole steps, and their number."""
        taken = np.searchsorted(self.cover, short)
        hope = np.interp(short, self.cover, self.outlay, right=np.inf)
        return hope, np.append(self.outlay, np.inf)[taken], taken

    def entries(self, taken: int) -> Indices:
        entries, moved = self.base.copy(), slice(*sorted((taken, self.middle)))
        np.add.at(entries, self.part[moved], self.move[moved] * (1 if taken > self.middle else -1))
        return entries
