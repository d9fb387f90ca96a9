import math

import numpy as np
import pytest
from matplotlib.figure import Figure

from reliability_lessons.teaching import trial_plots
from reliability_lessons.trials import SequentialPlan


def test_the_chart_shows_walds_lines_closed_by_the_truncation():
    plan = SequentialPlan(2000, 1000, most_failures=10)
    reject, accept = (
        line.get_xydata() for line in trial_plots.chart(plan, 30_000, Figure().subplots()).lines
    )
    assert reject[0] == pytest.approx([0, math.log2(9)])
    assert np.interp(2000 * math.log(9), *accept.T) == pytest.approx(0, abs=1e-9)
    assert reject[:, 1].max() == 10
    assert accept[-2] == pytest.approx([20_000 * math.log(2), 10])
