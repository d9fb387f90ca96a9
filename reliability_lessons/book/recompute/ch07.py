"""Chapter 7: the labour records of pump N5-160, and the accessibility of the hoist's units."""

from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from reliability_lessons import maintainability
from reliability_lessons.book import printed
from reliability_lessons.book.printed import table

FACTORS = ["x1", "x2", "x3", "x4"]
VARIABLES = ["y", *FACTORS]


def _records(name: str = "7.1") -> pd.DataFrame:
    return table(name).rename(columns=lambda column: column.split()[0])[VARIABLES]


def _book_equation() -> tuple[float, Any]:
    """The printed intercept and slopes of eq. 7.17."""
    cases = {case["id"]: case for case in printed.chapters()["ch07"]["cases"]}
    numbers = {entry["quantity"]: entry["printed"] for entry in cases["ch07-pump-multiple-correct"]["checks"]}
    intercept, *slopes = (numbers[f"a{i} of (7.17) against least squares"] for i in range(5))
    return intercept, np.array(slopes)


def _book_forecasts(records: pd.DataFrame) -> Any:
    intercept, slopes = _book_equation()
    return intercept + records[FACTORS] @ slopes


def _statistics(inputs: dict[str, Any]) -> dict[str, float]:
    records = _records(inputs["table"])
    kinds = {"sum": records.sum(), "mean": records.mean(), "standard deviation": records.std()}
    values = {f"{kind} of {name}": column[name] for kind, column in kinds.items() for name in VARIABLES}
    return values | {"sum of x4 as read": _records("7.1-as-read")["x4"].sum()}


def _pairs(inputs: dict[str, Any]) -> dict[str, float]:
    records = _records(inputs["table"])
    values: dict[str, float] = {}
    for name in FACTORS:
        pair = maintainability.correlation(records[name], records["y"])
        line = maintainability.labour_regression(records[[name]], records["y"])
        values |= {
            f"r(y, {name})": pair.r,
            f"sigma_r, {name}": pair.book_sigma,
            f"theta_r, {name}": pair.book_theta,
            f"slope on {name}": line.slopes[name],
            f"intercept on {name}": line.intercept,
        }
    return values


def _replay(inputs: dict[str, Any]) -> dict[str, float]:
    frame, records = table(inputs["table"]), _records()
    matrix = np.eye(5)
    matrix[0, 1:] = matrix[1:, 0] = inputs["r"]
    means, deviations = frame["mean"].to_numpy(), [inputs["sigma_y"], *frame["standard deviation"][1:]]
    replay = maintainability.regression_from_correlations(matrix, means, deviations)
    spread = np.sqrt(((_book_forecasts(records) - means[0]) ** 2).sum() / (inputs["n"] - 1))
    return {
        **{f"a{i} from the printed system": slope for i, slope in enumerate(replay.slopes, start=1)},
        "a0 by (7.16) from the printed slopes": means[0] - _book_equation()[1] @ means[1:],
        "B(y) = sum(alpha_i r_i) from table 7.3": replay.r_squared,
        "correlation ratio eta": spread / inputs["sigma_y"],
        "eta^2 - R^2": inputs["eta"] ** 2 - inputs["B"],
        "threshold 12/n": 12 / inputs["n"],
    }


def _least_squares(inputs: dict[str, Any]) -> dict[str, float]:
    records = _records(inputs["table"])
    fit, y = maintainability.labour_regression(records[FACTORS], records["y"]), records["y"]
    values = {
        f"r({a}, {b})" + " in table 7.3" * (a == "y"): maintainability.correlation(records[a], records[b]).r
        for a, b in combinations(VARIABLES, 2)
    }
    for i, value in enumerate([fit.intercept, *fit.slopes.values()]):
        values[f"a{i} of (7.17) against least squares"] = value
    unexplained = ((y - _book_forecasts(records)) ** 2).sum() / ((y - y.mean()) ** 2).sum()
    return values | {"R^2 of (7.17) on table 7.1": 1 - unexplained}


def _accessibility(inputs: dict[str, Any]) -> dict[str, float]:
    frame, values = table(inputs["table"]).set_index("operation"), {}
    for name, (_, main, extra, _) in frame.iterrows():
        values[f"accessibility: {name}"] = maintainability.accessibility(main, extra)
        values[f"total labour: {name}"] = main + extra
    winch = values["total labour: remove the winch (to reach the gearbox)"]
    shield = frame.loc["remove the gearbox alone", "extra work [person-h]"]
    return values | {"extra work to remove the gearbox": winch + shield}


def _failure_shares(inputs: dict[str, Any]) -> dict[str, float]:
    earlier = table("6.2").set_index("system")["failures [%]"].drop("transport base")
    return {
        "sum of shares": table(inputs["table"])["failures [%]"].sum(),
        "winch share (29.0 + 22.77)": 100 * earlier["winch"] / earlier.sum(),
    }


def _corrected_correlations(frame: pd.DataFrame) -> pd.DataFrame:
    records = _records()
    frame[VARIABLES] = records.corr().to_numpy()
    return frame.assign(**{"standard deviation": records.std().to_numpy()})


CASES = {
    "ch07-pump-statistics": _statistics,
    "ch07-pump-pair-regressions": _pairs,
    "ch07-pump-multiple-book": _replay,
    "ch07-pump-multiple-correct": _least_squares,
    "ch07-hoist-accessibility": _accessibility,
    "ch07-hoist-failure-shares": _failure_shares,
}
CORRECTIONS = {"table-7.3": _corrected_correlations}
