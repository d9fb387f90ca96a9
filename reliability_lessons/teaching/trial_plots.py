"""The chart of a sequential test."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

from reliability_lessons import _checks as check
from reliability_lessons.teaching.figures import GREEN, RED
from reliability_lessons.trials import SequentialPlan


def chart(plan: SequentialPlan, until: float, ax: Axes | None = None) -> Axes:
    """Draw the two lines and their regions up to a total time on test. Add a log with ``ax.step``."""
    ax = ax or plt.subplots()[1]
    until = check.single(check.positive, "until", until)
    rise, end = plan.slope / plan.acceptable, min(until, plan.longest)
    hours, cap = np.linspace(0, end, 400), plan.most_failures or np.inf
    reject = np.minimum(rise * hours + plan.reject_intercept, cap)
    accept = rise * hours - plan.slope * plan.accept_intercept
    if end < until:
        hours, reject, accept = (
            np.append(hours, [end, until]),
            np.append(reject, [cap] * 2),
            np.append(accept, [cap] * 2),
        )
    top = 1.15 * reject[-1]
    ax.fill_between(hours, reject, top, color=RED, alpha=0.15, lw=0)
    ax.fill_between(hours, 0, np.maximum(accept, 0), color=GREEN, alpha=0.15, lw=0)
    ax.plot(hours, reject, color=RED)
    ax.plot(hours, accept, color=GREEN)
    ax.text(0.03, 0.93, "reject", color=RED, weight="bold", va="top", transform=ax.transAxes)
    ax.text(0.97, 0.06, "accept", color=GREEN, weight="bold", ha="right", transform=ax.transAxes)
    ax.set(xlim=(0, until), ylim=(0, top), xlabel="total time on test, h", ylabel="failures")
    ax.locator_params(axis="y", integer=True)
    return ax
