"""Diagrams for lesson 16: a shelf under each replenishment policy, and a depot with its bases."""

import heapq
from collections.abc import Mapping, Sequence

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from reliability_lessons import _checks as check
from reliability_lessons.teaching.figures import BLUE, GREEN, GREY, RED

STOCK, LEAD, PERIOD, EMERGENCY, LEVEL, MONTHS = 4, 3.0, 12.0, 0.7, 1, 24.0
FAILURES = (0.8, 2.4, 3.1, 4.9, 5.4, 5.8, 6.3, 7.0, 9.6, 10.9, 13.3, 15.2, 16.0, 18.7, 19.5, 21.4, 22.6)
TITLES = {
    "continuous": "One-for-one: each unit is back in 3 months",
    "periodic": "Periodic: refilled every 12 months",
    "emergency": "Emergency: a shortage calls a refill",
    "reorder": "Reorder level 1: batches of 3, in 3 months",
}


def shelf_history(policy: str) -> tuple[list[float], list[int]]:
    """When a shelf of four changes under a fixed list of failures, and to what. Below 0, demands wait."""
    check.one_of("policy", policy, TITLES)
    events = [(time, "failure") for time in FAILURES]
    events += [(PERIOD, "refill")] if policy in ("periodic", "emergency") else []
    heapq.heapify(events)
    times, levels, position = [0.0], [STOCK], STOCK
    while events and events[0][0] < MONTHS:
        (time, event), level = heapq.heappop(events), levels[-1]
        if event != "failure":
            level = {"refill": STOCK, "unit": level + 1, "batch": level + STOCK - LEVEL}[event]
        elif level >= 0 or policy in (
            "periodic",
            "reorder",
        ):  # Under the others, failures stop in a shortage.
            level, position = level - 1, position - 1
            if policy == "continuous":
                heapq.heappush(events, (time + LEAD, "unit"))
            elif policy == "emergency" and level < 0:
                heapq.heappush(events, (time + EMERGENCY, "refill"))
            elif policy == "reorder" and position == LEVEL:
                position = STOCK
                heapq.heappush(events, (time + LEAD, "batch"))
        times.append(time)
        levels.append(level)
    return [*times, MONTHS], [*levels, levels[-1]]


def shelves(policies: Sequence[str], title: str) -> None:
    """The same failures under each of these policies, side by side, with the shortages shaded."""
    figure, axes = plt.subplots(1, len(policies), figsize=(9, 3), sharey=True, squeeze=False)
    for ax, policy in zip(axes[0], policies, strict=True):
        times, levels = shelf_history(policy)
        ax.step(times, levels, where="post", color=BLUE, lw=1.6)
        ax.fill_between(times, np.minimum(levels, 0), step="post", color=RED, alpha=0.45, lw=0)
        ax.axhline(0, color=GREY, lw=0.8)
        ax.set(xlabel="months", xticks=range(0, 25, 6), title=TITLES[policy])
        ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes[0, 0].set_ylabel("spares on the shelf\n(below 0: demands waiting)")
    figure.suptitle(title)


def depot(ax: Axes, bases: Mapping[str, int], ship_days: Sequence[float]) -> None:
    """A repair shop, the depot that it feeds, and the bases that the depot feeds."""

    def box(x: float, y: float, words: str, colour: str) -> None:
        frame = {"boxstyle": "round,pad=0.45", "facecolor": "white", "edgecolor": colour, "lw": 1.5}
        ax.text(x, y, words, ha="center", va="center", bbox=frame)

    def arrow(start: tuple[float, float], end: tuple[float, float], colour: str = GREEN) -> None:
        ax.annotate("", end, start, arrowprops={"arrowstyle": "-|>", "color": colour, "lw": 1.5})

    box(0.14, 0.88, "repair shop", GREY)
    box(0.14, 0.45, "depot", BLUE)
    arrow((0.14, 0.82), (0.14, 0.51))
    rows = np.linspace(0.68, 0.12, len(bases))
    for y, (name, machines), days in zip(rows, bases.items(), ship_days, strict=True):
        box(0.82, y, f"{name}: {machines} aircraft", BLUE)
        arrow((0.23, 0.45), (0.61, y))
        ax.text(
            0.46,
            0.45 + 0.6 * (y - 0.45),
            f"{days:g} days",
            ha="center",
            va="center",
            fontsize=9,
            backgroundcolor="white",
        )
    ax.plot([0.82, 0.82], [0.75, 0.88], color=RED, lw=1.5)
    arrow((0.825, 0.88), (0.29, 0.88), RED)
    ax.text(0.55, 0.91, "failed units, from every base", ha="center", fontsize=9)
    ax.set(xlim=(0, 1.05), ylim=(0, 1))
    ax.axis("off")
