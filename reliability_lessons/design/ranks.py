"""Choosing what to redesign by the effort of repairing it (section 11.2.2)."""

from dataclasses import dataclass
from typing import Any, Literal

from reliability_lessons import _checks as check
from reliability_lessons._results import Result, View
from reliability_lessons.design._named import beside, by_name, named

AIMS = {"less downtime": (1,), "fewer failures": (3, 4), "easier repair": (1, 2)}
ROUNDING = 1 - 1e-12  # so that ranks of 0.7, 0.2 and 0.1 add up to 1


@dataclass(frozen=True)
class RepairRanks(Result):
    """Units in descending order of rank, each with its group from 1 to 4. ``threshold`` is the book's α."""

    ranks: dict[str, float]
    groups: dict[str, int]
    threshold: float

    def members(self, *groups: int) -> list[str]:
        """The units of these groups."""
        wanted = [check.one_of("group", check.whole("group", group), (1, 2, 3, 4)) for group in groups]
        return [name for name, group in self.groups.items() if group in wanted]

    def subsystem(self, aim: Literal["less downtime", "fewer failures", "easier repair"]) -> list[str]:
        """The units that the book would improve. For less downtime, add those of group 2 with a rank near 1."""
        return self.members(*AIMS[check.one_of("aim", aim, AIMS)])

    def _view(self) -> View:
        rows = [(name, round(rank, 3), self.groups[name]) for name, rank in self.ranks.items()]
        last = [self.ranks[name] for name in self.members(4)]
        short = last and sum(last) < self.threshold * ROUNDING
        notes = [f"The ranks of group 4 add up to only {sum(last):.3f}, less than α."] if short else []
        return View(
            f"Repair-cost ranks, with α = {self.threshold:.3f}", rows, ("unit", "rank", "group"), notes
        )


def repair_cost_ranks(
    repair: Any, overhaul: Any, divisor: Literal["unit", "machine"] = "unit"
) -> RepairRanks:
    """Rank units by the labour of a repair in service over that of an overhaul, and form the book's four groups.

    The book's example divides by each ``"unit"``'s own overhaul, and its text by the whole ``"machine"``'s.
    Group 1 has ranks of 1 or more, and group 2 of α or more, where α is total repair over total overhaul. The next
    units join group 3 in bundles whose ranks add up to at least 1, and what cannot fill a bundle is group 4. This
    rule is reconstructed from the example; allowing more than one bundle is our convention.
    """
    names, current = named(check.positive, "repair", repair)
    capital = beside(check.positive, "overhaul", overhaul, names)
    own = check.one_of("divisor", divisor, ("unit", "machine")) == "unit"
    ranks = by_name(names, current / (capital if own else capital.sum()))
    ranks = dict(sorted(ranks.items(), key=lambda item: -item[1]))
    threshold = float(current.sum() / capital.sum())
    groups, bundle = {}, {}
    for name, rank in ranks.items():
        if rank >= min(threshold, 1) * ROUNDING:
            groups[name] = 1 if rank >= ROUNDING else 2
            continue
        bundle[name] = rank
        if sum(bundle.values()) >= ROUNDING:
            groups |= dict.fromkeys(bundle, 3)
            bundle = {}
    return RepairRanks(ranks, groups | dict.fromkeys(bundle, 4), threshold)
