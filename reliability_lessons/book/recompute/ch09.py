"""Chapter 9: repair labour, abnormal situations, carried kits and the service shop."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from reliability_lessons import life, maintainability, maintenance, spares
from reliability_lessons.book import printed
from reliability_lessons.book.printed import table

Inputs = dict[str, Any]


def _variation(inputs: Inputs) -> dict[str, float]:
    parts = table(inputs["table"])
    values = life.variation(parts["mean time to failure [h]"], parts["standard deviation [h]"])
    return {f"v, part {number}": v for number, v in zip(parts["no"], values, strict=True)}


def _labour(inputs: Inputs) -> dict[str, float]:
    jobs = table(inputs["table"])
    factors, labour = jobs.iloc[:, :4], jobs["y observed [man-min]"].to_numpy()
    fit = maintainability.labour_regression(factors, labour)
    values = {f"b{i} (least squares)": b for i, b in enumerate([fit.intercept, *fit.slopes.values()])}
    intercept, *slopes = inputs["printed_coefficients"]
    for row, (model, seen) in enumerate(zip(intercept + factors.to_numpy() @ slopes, labour, strict=True), 1):
        values[f"y model, row {row}"] = model
        values[f"error, row {row}"] = 100 * abs(seen - model) / labour.mean()
    return values


def _corrected_complications(frame: pd.DataFrame) -> pd.DataFrame:
    counts, groups = frame["complications in a group"], frame["groups observed"]
    expected = groups.sum() * life.poisson_failures(counts, maintenance.poisson_test(groups).mean, 1)
    return frame.assign(
        **{"groups expected": expected, "chi-square term": (groups - expected) ** 2 / expected}
    )


def _complications(inputs: Inputs) -> dict[str, float]:
    frame = table(inputs["table"], corrected=True)
    groups, expected = frame["groups observed"], frame["groups expected"]
    mean = maintenance.poisson_test(groups).mean
    unpooled = life.chi_square_test(groups, expected, fitted=1, least_expected=0)
    return {
        "total complications": mean * inputs["groups"],
        "share of repairs": 100 * mean / inputs["repairs_per_group"],
        "mean per group": mean,
        "exp(-0.50)": life.poisson_failures(0, inputs["printed_mean"], 1),
        **{f"expected groups, x={x}": due for x, due in enumerate(expected)},
        "sum of expected groups": expected.sum(),
        "chi-square, 5 cells, mean 2/3": unpooled.statistic,
        "critical value, 3 d.f.": special.chdtri(len(frame) - 2, inputs["alpha"]),
    }


def _corrected_disassembly(frame: pd.DataFrame) -> pd.DataFrame:
    inputs = printed.inputs("ch09-disassembly-time-normal")
    law = life.Normal(inputs["printed_mean"], inputs["printed_sigma"])
    shares = frame["count"].cumsum() / frame["count"].sum()
    return frame.assign(
        **{"F empirical": shares, "F normal": law.failure_probability(frame["midpoint [min]"])}
    )


def _disassembly(inputs: Inputs) -> dict[str, float]:
    frame, total = table(inputs["table"], corrected=True), inputs["N"]
    times, counts = frame["midpoint [min]"], frame["count"]
    sample, law = life.describe(times, counts), life.Normal(inputs["printed_mean"], inputs["printed_sigma"])
    std = sample.std * np.sqrt(total / (total - 1))
    edges = [frame["from [min]"][0], *frame["to [min]"]]
    statistic = inputs["printed_D"] * np.sqrt(total)
    return {
        "share of abnormal situations": 100 * inputs["abnormal_situations"] / total,
        "mean": sample.mean,
        "standard deviation (N-1)": std,
        "coefficient of variation": life.variation(sample.mean, std),
        "skewness (third moment)": np.average(((times - sample.mean) / sample.std) ** 3, weights=counts),
        **{f"F empirical, class {i}": share for i, share in enumerate(frame["F empirical"], 1)},
        **{f"F normal at {t} min (68.4, 31.5)": f for t, f in zip(times, frame["F normal"], strict=True)},
        "D, normal law at upper class edges": maintenance.kolmogorov_test(edges, counts, law).distance,
        "lambda from the printed D": statistic,
        "P(lambda) from the printed D": special.kolmogorov(statistic),
    }


def _kit(inputs: Inputs) -> dict[str, float]:
    names, *columns = (column for _, column in table(inputs["table"]).items())
    kit = spares.carried_kit(columns[0], columns[1], columns[2], inputs["gamma"], names=names, method="book")
    steps = kit.steps()
    values: dict[str, float] = {f"spares in kit, {name}": count for name, count in kit.stock.items()}
    for name, n, q, gain in zip(names, columns[0], columns[1], steps.gains[0], strict=True):
        values[f"P(m=0), {name}"] = spares.kit_sufficiency([n], [q], [0])
        values[f"P(m<=1), {name}"] = spares.kit_sufficiency([n], [q], [1])
        values[f"step 1 gain, {name}"] = gain
    for step, name in enumerate(steps.added, 1):
        stock = tuple(steps.stock[step].tolist())
        values[f"sufficiency after step {step}, kit {stock}"] = steps.sufficiency[step]
        if step < len(steps.added) and stock[place := steps.names.index(name)] == 1:
            values[f"step {step + 1} gain, second {name}"] = steps.gains[step, place]
    return values


def _yearly_demand(inputs: Inputs) -> dict[str, float]:
    parts, hours = table(inputs["table"]), inputs["calendar_h"] * inputs["utilisation"]
    means = spares.period_stock(parts["n*lambda [1/h]"], hours, machines=inputs["pumps"]).mean
    values = {f"Z, {name}": mean for name, mean in zip(parts["part"], means, strict=True)}
    for name, n, q, _ in table(inputs["also"]).itertuples(index=False):
        rate = -n * np.log1p(-q) / inputs["period_h"]
        values[f"n*lambda from table 9.7, {name.removesuffix(' with seal')}"] = rate
    return values


def _shop(inputs: Inputs) -> dict[str, float]:
    rate, bays = inputs["arrivals_per_day"], inputs["bays"]
    least = spares.least_excess(rate, bays, mean_queue=inputs["max_queue"], mean_wait=inputs["max_wait_days"])
    values = {"excess capacity for M <= 10 and wait <= 5 days": 100 * least.excess}
    for percent in inputs["excess_percent"]:
        shop = spares.service_shop(rate, bays, percent / 100)
        row = {
            "alpha": rate * shop.service_time,
            **{f"P{k}": shop.queue.probability(k) for k in range(bays + 1)},
            "P queue": shop.queue.queue_probability,
            "mean queue": shop.mean_queue,
            "mean wait": shop.mean_wait,
        }
        values |= {f"{name}, r={percent}%": value for name, value in row.items()}
    return values


CASES = {
    "ch09-hoist-part-variation": _variation,
    "ch09-mud-pump-labour-regression": _labour,
    "ch09-complications-poisson": _complications,
    "ch09-disassembly-time-normal": _disassembly,
    "ch09-n5-160-carried-kit": _kit,
    "ch09-u8-6m-carried-kit": _kit,
    "ch09-u8-6m-annual-demand": _yearly_demand,
    "ch09-service-bays-queue": _shop,
}
CORRECTIONS = {"table-9.4": _corrected_complications, "table-9.5": _corrected_disassembly}
