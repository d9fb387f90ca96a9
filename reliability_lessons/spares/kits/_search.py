"""The exact search: choose one entry of each table, with the least total outlay for a required total cover.

For a target, outlay is cost and cover is log-probability. For a budget they are minus log-probability and minus
cost, so one search serves both.

Marginal analysis stops between two kits, and the straight line between them is a lower bound. With ``rate`` the
slope of that line, an entry's *regret* is outlay - rate × cover, less the least such value in its table. Every
kit exceeds the bound by at least the sum of its regrets, so a kit within ``reach`` of the bound can use only
entries with a regret below ``reach``. Those are few. They are combined part by part, dropping each partial kit
that another dominates or that cannot come within reach. The reach is widened until it holds a kit.
"""

import math
import time

import numpy as np

from reliability_lessons._checks import Floats
from reliability_lessons.spares.kits._knapsack import Knapsack, Rest
from reliability_lessons.spares.kits._tables import Indices, undominated

MOST_KEPT = 30_000_000  # partial kits remembered in one pass, at 8 bytes each
MOST_AT_ONCE = 1_000_000  # partial kits weighed in one array operation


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
        p, self.deadline = self.problem, deadline
        outlay, cover = (x - p.layout.spread(x[self.base]) for x in (p.outlay, p.cover))
        regret = outlay - self.rate * cover
        step_regret = np.minimum(regret[p.start], regret[p.end])
        few = min(self.base.size + 24, regret.size - 1)
        reach = max(float(np.partition(regret, few)[few]), 1e-9 * (self.best - self.floor))
        while not self.proven and self.best - self.least > allowance:
            ceiling = min(self.floor + reach, self._worth_finding())
            within = ceiling - self.floor + self.noise
            options, steps = (np.flatnonzero(x <= within) for x in (regret, step_regret))
            cleared = self._sweep(Rest(p, self.base, self.steps - 1, options, steps), ceiling)
            self.least = max(self.least, min(cleared, self.best))
            if cleared < ceiling:
                return
            reach *= 3

    def _sweep(self, rest: Rest, ceiling: float) -> float:
        """Try every kit that might lie below ``ceiling``. Return how far up all were tried."""
        outlay, cover, cleared, slack = np.zeros(1), np.zeros(1), ceiling, ceiling - self.floor
        trail: list[tuple[Indices, Indices]] = []
        memory = MOST_KEPT
        while rest.queue.size:
            room = min(memory // min(rest.queue.size, 200) + 1, MOST_AT_ONCE)
            options, kits = rest.settle_next(), None
            for chunk in np.array_split(
                options, min(options.size, 1 + options.size * outlay.size // MOST_AT_ONCE)
            ):
                if time.monotonic() >= self.deadline:  # On Windows the clock stands still for 16 ms.
                    return -math.inf
                more = self._extend(outlay, cover, chunk, rest, ceiling, trail)
                kits = more if kits is None else [np.append(*pair) for pair in zip(kits, more, strict=True)]
                kits, lost = _thin(kits, room)
                cleared = min(cleared, lost)
            if kits is None or not kits[0].size:
                break
            outlay, cover, hope, entries, parents = kits
            trail.append((entries.astype(np.int32), parents.astype(np.int32)))
            memory = max(memory - outlay.size, 0)
            left = min(ceiling, self._worth_finding()) - hope.min()
            if left < 0.7 * slack or not len(trail) % 16:
                moved, slack = rest.narrow(self.short - cover, left + self.noise), left
                outlay, cover = outlay + moved[0], cover + moved[1]
        return cleared

    def _extend(
        self,
        outlay: Floats,
        cover: Floats,
        options: Indices,
        rest: Rest,
        ceiling: float,
        trail: list[tuple[Indices, Indices]],
    ) -> list[Floats]:
        """Add each option to each partial kit; note any better whole kit, and return those that still have hope."""
        p, count = self.problem, outlay.size
        base = rest.base[p.layout.part[options[0]]]
        outlay = np.add.outer(p.outlay[options] - p.outlay[base], outlay).ravel()
        cover = np.add.outer(p.cover[options] - p.cover[base], cover).ravel()
        hope, sure, taken = rest.complete(self.short - cover)
        hope, sure = hope + outlay, sure + outlay
        if sure[winner := int(np.argmin(sure))] < self._worth_finding():
            self.best, self.entries = float(sure[winner]), rest.entries(int(taken[winner]))
            chosen, parent = [options[winner // count]], winner % count
            for entries, parents in reversed(trail):
                chosen.append(entries[parent])
                parent = parents[parent]
            self.entries[p.layout.part[chosen]] = chosen
        alive = np.flatnonzero(hope < min(ceiling, self._worth_finding()))
        return [outlay[alive], cover[alive], hope[alive], options[alive // count], alive % count]


def _thin(kits: list[Floats], room: int) -> tuple[list[Floats], float]:
    """The undominated partial kits that there is room for, and the best hope among those turned away."""
    outlay, cover, hope = kits[:3]
    chosen, lost = undominated(outlay, cover), math.inf
    if chosen.size > room:
        ranked = np.argpartition(hope[chosen], room)
        chosen, lost = chosen[np.sort(ranked[:room])], float(hope[chosen[ranked[room]]])
    return [column[chosen] for column in kits], lost
