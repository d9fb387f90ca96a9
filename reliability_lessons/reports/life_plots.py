"""Plots of fitted life distributions."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from reliability_lessons import life
from reliability_lessons.life.names import spelled
from reliability_lessons.reports.style import BLUE

MOST_POINTS = 2000
_PERCENTS = np.array([1e-4, 1e-3, 0.01, 0.1, 0.3, 1, 2, 5, 10, 20, 30, 50, 70, 90, 99, 99.9, 99.999])


def probability_plot(fit: life.Fit, ax: Axes | None = None, unit: str = "h", confidence: float = 0.9) -> Axes:
    """Draw the data and the fit, with its Wald band, on probability paper. A good fit follows the points."""
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.subplots(figsize=(6.5, 4))[1]
    paper = life.probability_paper(fit)
    every = np.unique(np.linspace(0, paper.times.size - 1, min(paper.times.size, MOST_POINTS)).astype(int))
    seen = paper.times if paper.times.size else fit.law.quantile([0.1, 0.9])
    first, last = seen.min(), seen.max()
    times = (
        np.geomspace(first / 1.5, last * 1.5, 120) if paper.log_time else np.linspace(0, last * 1.1, 121)[1:]
    )
    band = fit.reliability_bounds(times, confidence, method="wald")
    line, low, high = (
        paper.height(np.clip(1 - p, 1e-12, 1 - 1e-12)) for p in (band.value, band.upper, band.lower)
    )
    heights = paper.height(paper.share_failed[every])
    ax.fill_between(
        times, low, high, color=BLUE, alpha=0.15, linewidth=0, label=f"{100 * confidence:g} % Wald band"
    )
    ax.plot(times, line, color=BLUE, label=f"fit: {spelled(fit.name)}")
    ax.plot(paper.times[every], heights, "o", color="black", markersize=4, label="data")
    if paper.log_time:
        ax.set_xscale("log")
        if last < 300 * first:
            ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        ax.xaxis.set_major_formatter(FuncFormatter(lambda time, _: f"{time:g}"))
        ax.xaxis.set_minor_formatter(NullFormatter())
    span = heights if heights.size else line
    bottom, top = span.min() - 0.8, span.max() + 0.6
    percents, previous = [], -np.inf
    for percent, height in zip(_PERCENTS, paper.height(_PERCENTS / 100), strict=True):
        if bottom <= height <= top and height - previous > (top - bottom) / 14:
            percents.append(percent)
            previous = height
    ax.set_yticks(paper.height(np.array(percents) / 100), [f"{percent:g}" for percent in percents])
    ax.set(ylim=(bottom, top), ylabel="failed, %", title=f"{paper.paper.capitalize()} probability plot")
    ax.set_xlabel(f"time, {unit}" if unit else "time", parse_math=False)
    ax.legend(loc="upper left")
    return ax
