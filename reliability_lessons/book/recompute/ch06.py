"""Chapter 6: the hoist's failure shares and access graphs. The synthetic stand-ins take no part."""

from typing import Any

import pandas as pd

from reliability_lessons import life, maintainability
from reliability_lessons.book.printed import table

SIZES = {"n": "elements n", "m": "arcs m", "j_max": "levels j_max"}


def _sizes() -> pd.DataFrame:
    return pd.concat([table("6.5"), table("6.8")]).set_index(["unit", "access"])


def _level_criteria(inputs: dict[str, Any]) -> dict[str, float]:
    n, gamma = inputs["n"], inputs["gamma"]
    return {f"beta_{level}": 1 - (level / n) ** gamma for level in range(n)}


def _causes(inputs: dict[str, Any]) -> dict[str, float]:
    means = table(inputs["table"]).set_index("system").mean()
    return {f"average share, {name.removesuffix(' [%]')}": value for name, value in means.items()}


def _shares(inputs: dict[str, Any]) -> dict[str, float]:
    frame = table(inputs["table"]).set_index("system")
    failures, time = life.pareto(frame["failures [%]"]), life.pareto(frame["restoration time [%]"])
    return {
        "sum of failure shares": failures.total,
        "sum of time shares": time.total,
        "rank of the winch by restoration time": list(time.shares).index("winch") + 1,
    }


def _general_sizes(_: dict[str, Any]) -> dict[str, float]:
    sums = _sizes().drop("general", level="access").groupby("unit").sum()
    values = {f"{unit}: general {name}": sums.loc[unit, SIZES[name]] for unit in sums.index for name in SIZES}
    return values | {"winch general n in table 6.4": values["winch: general n"]}


def _drum(inputs: dict[str, Any]) -> dict[str, float]:
    depth = _general_sizes(inputs)["winch: general j_max"]
    return {"level of the drum = depth of the winch general graph": depth}


def _redesign(inputs: dict[str, Any]) -> dict[str, float]:
    graph = maintainability.AccessGraph(table(inputs["graph"]))
    scores = table("6.9").set_index(["layout", "access"])["score [%]"]
    change = scores["redesigned"] - scores["original"]
    return {
        "external score": maintainability.design_score(graph, inputs["gamma"]),
        "gain in general score": change["general"],
        "drop in external score": -change["external"],
    }


def _corrected_vertices(frame: pd.DataFrame) -> pd.DataFrame:
    sizes = _sizes()["elements n"]
    return frame.assign(
        **{"vertices n": [sizes[key] for key in zip(frame["unit"], frame["access"], strict=True)]}
    )


CASES = {
    "ch06-level-criterion": _level_criteria,
    "ch06-failure-causes": _causes,
    "ch06-failure-vs-time": _shares,
    "ch06-graph-sizes": _general_sizes,
    "ch06-critical-parts": _drum,
    "ch06-gearbox-redesign": _redesign,
}
CORRECTIONS = {"table-6.4": _corrected_vertices}
