"""Chapter 11: the subsystems of the U8-6M mud pump and of the UPT-32 hoist."""

import math
from typing import Any

from scipy import special

from reliability_lessons import design, life
from reliability_lessons.book.printed import table


def _homogeneity(inputs: dict[str, Any]) -> dict[str, float]:
    counts = table(inputs["table"]).filter(like="depth").to_numpy()
    test, total = design.homogeneity_test(counts), counts.sum()
    return {
        "total failures": total,
        **{f"share of interval {i}": n / total for i, n in enumerate(counts.sum(axis=1), 1)},
        **{f"share of depth group {j}": n / total for j, n in enumerate(counts.sum(axis=0), 1)},
        "degrees of freedom": test.degrees_of_freedom,
        "critical value": special.chdtri(test.degrees_of_freedom, inputs["significance"]),
        "double sum before subtracting N": (counts**2 / test.expected).sum(),
        "chi-square": test.statistic,
    }


def _subsystems(inputs: dict[str, Any]) -> dict[str, float]:
    parts, classes = table(inputs["table"]), table(inputs["grouped_data"])
    means, counts = parts["mean time between failures [h]"], classes["total"]
    first, second = life.variation(means, parts["standard deviation [h]"])
    sudden = inputs["failures_subsystem_1"]
    gradual = inputs["failures_total"] - sudden
    bounds = life.mtbf_bounds(sudden * means[0], sudden, inputs["confidence"], stop="failure")
    wide, narrow = parts["V"]
    scatter = math.sqrt(wide**2 / (2 * sudden) + narrow**2 / (2 * gradual))
    grouped = life.describe(classes["from [h]"] + 10, counts)
    return {
        "V of subsystem I": first,
        "V of subsystem II": second,
        "failure rate of subsystem I": 1 / means[0],
        "share of times up to 40 h": 100 * counts[classes["from [h]"] < 40].sum() / grouped.size,
        "share of times of 80 h and over": 100 * counts[classes["from [h]"] >= 80].sum() / grouped.size,
        "mean of subsystem I from the grouped data (midpoints, open class at 90 h)": grouped.mean,
        "lower 95% bound of the mean": bounds.lower,
        "upper 95% bound of the mean": bounds.upper,
        "t for the difference of the two V values": (wide - narrow) / scatter,
    }


def _ranks(inputs: dict[str, Any]) -> dict[str, float]:
    units = table(inputs["table"]).set_index("unit")
    repair, overhaul = units["repair labour [person-h]"], units["overhaul labour [person-h]"]
    ranked, failures = design.repair_cost_ranks(repair, overhaul), life.pareto(units["failures"])

    def total(values: dict[str, float], group: int) -> float:
        return sum(values[unit] for unit in ranked.members(group))

    return {
        "total failures": failures.total,
        "total current-repair labour": repair.sum(),
        "total overhaul labour": overhaul.sum(),
        "alpha": ranked.threshold,
        **{f"rank: {unit}": rank for unit, rank in ranked.ranks.items()},
        "sum of ranks in group 3 (rule: at least 1)": total(ranked.ranks, 3),
        "sum of ranks in group 4 (rule: from alpha up to 1)": total(ranked.ranks, 4),
        "share of failures in group 1 (claim: over 33%)": 100 * total(failures.shares, 1),
    }


def _whole_machine(inputs: dict[str, Any]) -> dict[str, float]:
    units = table(inputs["table"])
    restoration = units["mean restoration time [h]"]
    return {
        "coefficient of variation": life.variation(inputs["mean_h"], inputs["sd_h"]),
        "mean restoration time": life.mean_restoration_time(
            units["failures"] * restoration, units["failures"]
        ),
        "mean time between failures": design.series_indicators(
            units["mean time between failures [h]"], restoration
        ).mtbf,
    }


CASES = {
    "ch11-mud-pump-homogeneity": _homogeneity,
    "ch11-mud-pump-subsystems": _subsystems,
    "ch11-upt32-repair-cost-ranks": _ranks,
    "ch11-upt32-whole-machine": _whole_machine,
}
