"""The pictures of a life-data report."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, NullFormatter

from reliability_lessons import life
from reliability_lessons._checks import Floats
from reliability_lessons.life.names import spelled
from reliability_lessons.reports.assessment import Assessment
from reliability_lessons.reports.findings import Breakdown, Findings
from reliability_lessons.reports.life_plots import probability_plot
from reliability_lessons.reports.page import Picture, picture
from reliability_lessons.reports.stress_findings import AtStress
from reliability_lessons.reports.style import BLUE, GREY, RED

MOST_STEPS = 400
MOST_CURVES = 7


def pictures(found: Findings) -> dict[str, Picture]:
    drawings: dict[str, Callable[[Any, Axes], str]] = {}
    if isinstance(found, Assessment):
        drawings = {"paper": _paper, "reliability": _reliability, "rate": _rate}
        if found.replacement is not None:
            drawings["cost"] = _cost
        for name, breakdown in (("modes", found.modes), ("groups", found.groups)):
            if breakdown and breakdown.found:
                drawings[name] = partial(_members, breakdown)
    elif isinstance(found, AtStress):
        drawings = {"stress": _stress}
    return {name: _picture(draw, found) for name, draw in drawings.items()}


def _picture(draw: Callable[[Any, Axes], str], found: Findings) -> Picture:
    def labelled(ax: Axes) -> str:
        title = draw(found, ax)
        set_age_label = ax.set_ylabel if draw is _stress else ax.set_xlabel
        set_age_label(f"age, {found.data.unit[:30]}" if found.data.unit else "age")
        return title

    return picture(labelled, 4 if draw in (_paper, _stress) else 3.2)


def _ages(found: Assessment, reach: float = 0) -> Floats:
    return np.linspace(0, 1.15 * max(found.longest, reach), 301)[1:]


def _band(found: Assessment, ax: Axes, ages: Floats, band: life.Estimate) -> None:
    label = f"{100 * found.confidence:g} % Wald band"
    ax.fill_between(ages, band.lower, band.upper, color=BLUE, alpha=0.15, linewidth=0, label=label)
    ax.plot(ages, band.value, color=BLUE, label=f"fitted {spelled(found.fit.name)} distribution")
    ax.axvline(found.longest, color=GREY, linewidth=1, linestyle=":", label="longest age observed")
    ax.set_xlim(0, ages[-1])


def _paper(found: Assessment, ax: Axes) -> str:
    probability_plot(found.fit, ax, confidence=found.confidence)
    verdict = {"rejected": "the data reject the fit", "not rejected": "the data do not reject the fit"}
    return f"{ax.get_title('left')}: {verdict.get(found.outcome(found.fit), 'the fit is untested')}"


def _points(fit: life.Fit) -> tuple[Floats, Floats]:
    """Ages, and the share still working at each, estimated with no law."""
    paper = life.probability_paper(fit)
    every = np.unique(np.linspace(0, paper.times.size - 1, min(paper.times.size, MOST_STEPS)).astype(int))
    return paper.times[every], 1 - paper.share_failed[every]


def _reliability(found: Assessment, ax: Axes) -> str:
    ages = _ages(found)
    _band(found, ax, ages, found.fit.reliability_bounds(ages, found.confidence, method="wald"))
    ax.plot(*_points(found.fit), "o", color="black", markersize=3, label="data")
    lowest = float(found.fit.reliability(ages[-1]))
    ax.set(
        ylabel="reliability: share still working", ylim=(max(0, 2 * lowest - 1) if lowest < 1 else 0, None)
    )
    ax.set_ylim(top=1 + 0.02 * (1 - ax.get_ylim()[0]))
    ax.legend(loc="lower left")
    if found.b10 is None or not 0 < found.b10.value <= ages[-1]:
        return f"{100 * found.fit.reliability(found.longest):.4g} % reach the longest age observed"
    ax.plot(found.b10.value, 0.9, "D", color=RED)
    return f"Nine in ten reach {found.age(found.b10.value)}"


def _rate(found: Assessment, ax: Axes) -> str:
    ages = _ages(found)
    band = found.fit.failure_rate_bounds(ages, found.confidence)
    _band(found, ax, ages, band)
    body = slice(ages.size // 30, None)  # a falling rate starts at infinity
    top = min(1.1 * band.upper[body].max(), 3 * band.value[body].max())
    ax.set(ylabel=f"hazard rate, per {found.data.unit[:30] or 'unit of time'}", ylim=(0, top or None))
    ax.legend()
    steps = np.diff(band.value[body]) / (band.value[body].max() or 1)
    trend = {(True, False): "rises with age", (False, True): "falls with age", (False, False): "is constant"}
    words = trend.get((bool(steps.max() > 1e-9), bool(steps.min() < -1e-9)), "both rises and falls")
    return f"Under this distribution the hazard rate {words}"


def _cost(found: Assessment, ax: Axes) -> str:
    assert found.replacement is not None
    policy, ages = found.replacement, _ages(found, found.replacement.age or 0)
    ax.plot(ages, policy.cost_rate_at(ages), color=BLUE, label="replace at this age")
    ax.axhline(policy.run_to_failure_cost_rate, color=GREY, linestyle="--", label="run to failure")
    ax.set(xlim=(0, ages[-1]), ylim=(0, 2 * policy.run_to_failure_cost_rate))
    ax.set_ylabel(f"cost per {found.data.unit[:30] or 'unit of time'}")
    ax.legend(loc="upper right")
    if policy.age is None:
        return "No replacement age beats running to failure"
    ax.plot(policy.age, policy.cost_rate, "D", color=RED)
    return f"Under this distribution, replacing at {found.age(policy.age)} costs least"


def _members(breakdown: Breakdown, found: Assessment, ax: Axes) -> str:
    fitted = [(name, one) for name, one in breakdown.found.items() if isinstance(one, Assessment)]
    fitted = sorted(fitted, key=lambda item: -item[1].data.failures)[:MOST_CURVES]
    ages, lines = _ages(found), []
    for _, one in fitted:
        lines += ax.plot(ages, one.fit.reliability(ages))
        ax.plot(*_points(one.fit), "o", color=lines[-1].get_color(), markersize=3)
    ax.set(xlim=(0, ages[-1]), ylabel="reliability: share still working")
    ax.legend(lines, [name[:40] for name, _ in fitted], loc="best")
    return "The fitted distributions, and the data as points"


def _stress(found: AtStress, ax: Axes) -> str:
    stress, (start, end, count) = found.data.stress, found.data.intervals.T
    assert stress and found.b10
    levels = np.linspace(min(stress.levels.min(), found.use), max(stress.levels.max(), found.use), 100)
    lives = np.array([found.fit.law(found.level(level)).quantile([0.1, 0.5]) for level in levels])
    ax.plot(levels, lives[:, 1], color=BLUE, label="median life")
    ax.plot(levels, lives[:, 0], color=BLUE, linestyle="--", label="B10 life")
    every = slice(None, None, 1 + count.size // MOST_STEPS)
    for rows, marker, label in ((end < np.inf, "ko", "failure"), (end == np.inf, "k^", "survivor")):
        if (shown := rows & (count > 0)).any():
            ages, face = (
                np.where(end < np.inf, (start + end) / 2, start),
                "none" if label == "survivor" else "k",
            )
            ax.plot(
                stress.levels[shown][every], ages[shown][every], marker, markersize=4, mfc=face, label=label
            )
    ax.plot([found.use] * 2, [found.b10.lower, found.b10.upper], color=RED, label="bounds of B10 in use")
    ax.plot(found.use, found.b10.value, "D", color=RED)
    ax.set(yscale="log", xlabel=stress.header[:60])
    ax.yaxis.set_major_formatter(FuncFormatter(lambda age, _: f"{age:g}"))
    ax.yaxis.set_minor_formatter(NullFormatter())
    ax.legend()
    return f"At {found.use:g}, nine in ten reach {found.age(found.b10.value)}"
