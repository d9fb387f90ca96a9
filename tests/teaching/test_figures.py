import io

import matplotlib.pyplot as plt
import numpy as np
import pytest

from reliability_lessons import life, teaching
from reliability_lessons.teaching.figures import summary

DRAW = {
    "line": lambda ax, y: ax.plot(y),
    "bars": lambda ax, y: ax.bar(range(4), y),
    "points": lambda ax, y: ax.scatter(range(4), y),
    "area": lambda ax, y: ax.fill_between(range(4), y),
    "steps": lambda ax, y: ax.stairs(y),
    "image": lambda ax, y: ax.imshow([y]),
}


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


@pytest.mark.parametrize("kind", DRAW)
def test_summary_sees_a_change_but_not_rounding_noise(kind):
    def digest(values):
        figure, ax = plt.subplots()
        DRAW[kind](ax, np.array(values))
        return summary(figure)

    plain = digest([1, 2, 3, 4.0])
    assert plain == digest([1 + 1e-13, 2, 3, 4 - 1e-13])
    assert plain != digest([1, 2.1, 3, 4]) and plain != digest([1, 3, 2, 4.0])


@pytest.mark.parametrize(
    ("law", "data"),
    [
        (
            "lognormal",
            {"failures": [3.1e19, 8.4e20, 2.2e21, 6.9e21, 4.5e22, 7.3e23], "right_censored": [1e24] * 2},
        ),
        ("weibull", {"failures": [420], "right_censored": [150, 600, 1100]}),
        ("exponential", {"failures": [0, 35, 80]}),
        ("exponential", {"intervals": [(10, 20, 5)]}),
        ("normal", {"intervals": [(0, 10, 2), (5, 20, 5), (20, 40, 6)]}),
    ],
)
def test_probability_plot_draws_awkward_data(law, data):
    fit = life.fit(**data, law=law)
    ax = teaching.probability_plot(fit, unit="$^$")
    ax.figure.savefig(io.BytesIO())
    low, high = ax.get_ylim()
    assert all(low < y < high for y in ax.lines[1].get_ydata()) and len(ax.get_yticks()) >= 2
    assert list(ax.lines[1].get_xdata()) == list(life.probability_paper(fit).times)
