"""Access graphs drawn by level, and the design score with its zones."""

from collections.abc import Iterable, Mapping
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import MaxNLocator

from reliability_lessons.maintainability import AccessGraph, design_score, score_zones
from reliability_lessons.teaching.figures import BLUE, GREEN, GREY, ORANGE, RED, SKY

MOST_NAMED = 20


def _positions(graph: AccessGraph) -> dict[Any, tuple[int, float]]:
    """Level across; within a level, each part sits near the mean height of those that lead to it."""
    levels, before = graph.levels, {part: list[Any]() for part in graph.parts}
    for tail, head in graph.arcs:
        before[head].append(tail)
    places = {graph.root: (0, 0.0)}
    for level in range(1, graph.depth + 1):
        layer = [part for part in graph.parts if levels[part] == level]
        layer.sort(key=lambda part: -np.mean([places[tail][1] for tail in before[part]]))
        places |= {part: (level, (len(layer) - 1) / 2 - row) for row, part in enumerate(layer)}
    return places


def draw(
    graph: AccessGraph,
    ax: Axes | None = None,
    marked: Iterable[Any] = (),
    labels: Mapping[Any, str] | None = None,
) -> Axes:
    """Draw the graph from left to right, with the ``marked`` parts in orange.

    Up to twenty parts appear as boxes with their names, or their ``labels``; more, or ``labels={}``, as dots.
    """
    ax = ax or plt.subplots()[1]
    places, marked = _positions(graph), set(marked)
    colours = {part: ORANGE if part in marked else SKY for part in graph.parts} | {graph.root: "white"}
    ax.add_collection(LineCollection([(places[a], places[b]) for a, b in graph.arcs], colors=GREY, lw=1))
    if len(graph.parts) <= MOST_NAMED and labels != {}:
        names = {graph.root: "start", **(labels or {})}
        for part, (x, y) in places.items():
            box = {"boxstyle": "round,pad=0.3", "facecolor": colours[part], "edgecolor": GREY}
            name = names.get(part, str(part))
            ax.text(x, y, name, ha="center", va="center", size=9, bbox=box, parse_math=False, in_layout=False)
    else:
        across, up = np.transpose(list(places.values()))
        ax.scatter(across, up, s=36, c=[colours[part] for part in places], edgecolors=GREY, zorder=3)
    reach = graph.width / 2 + 0.1
    ax.set(xlim=(-0.5, graph.depth + 0.5), ylim=(-reach, reach), yticks=[], xlabel="access level")
    ax.xaxis.set_major_locator(MaxNLocator(15, integer=True, steps=[1, 2, 5, 10]))
    ax.spines["left"].set_visible(False)
    return ax


def zones(graph: AccessGraph, gamma: float, ax: Axes | None = None) -> Axes:
    """Draw the score against gamma over its four zones, with a dot at this ``gamma``."""
    ax = ax or plt.subplots()[1]
    limits = score_zones(graph).limits
    edges = [0, *limits, max(3, limits[-1] + 0.3, gamma)]
    for number, colour in enumerate((RED, ORANGE, SKY, GREEN), start=1):
        start, end = edges[number - 1 : number + 1]
        if end > start:
            ax.axvspan(start, end, color=colour, alpha=0.18, lw=0)
            ax.text((start + end) / 2, 110, str(number), ha="center", va="center", weight="bold")
    grid = np.linspace(0, edges[-1], 121)
    ax.plot(grid, design_score(graph, grid), color=BLUE)
    ax.plot(gamma, design_score(graph, gamma), "o", color="black")
    ax.set(xlim=(0, edges[-1]), ylim=(-100, 120), xlabel="access-time exponent γ", ylabel="design score, %")
    return ax
