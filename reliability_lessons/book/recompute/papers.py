"""The papers on spare parts. Those on the exchange fund and the fleet's kit print nothing to recompute."""

from typing import Any

import pandas as pd

from reliability_lessons import life, spares
from reliability_lessons.book import printed


def _device_plan(inputs: dict[str, Any], stock: int | None = None) -> spares.CrewPlan:
    return spares.crew_plan(
        inputs["blocks"] / inputs["block_mtbf_h"],
        inputs["repair_h"],
        spare_cost=inputs["spare_cost"],
        downtime_cost=inputs["downtime_cost_per_h"],
        horizon=inputs["horizon_h"],
        crews=inputs["repairers"],
        spares=stock,
    )


def _corrected_device(frame: pd.DataFrame) -> pd.DataFrame:
    plans = [_device_plan(printed.inputs("crews-device"), stock) for stock in frame["spares"]]
    columns = {"stop probability": [p.idle_machines for p in plans], "cost": [p.cost for p in plans]}
    return frame.assign(**columns)


def _device(inputs: dict[str, Any]) -> dict[str, float]:
    table = printed.table("crews-2-3", corrected=True).set_index("spares")
    values = {f"{column}, n={stock}": value for column in table for stock, value in table[column].items()}
    return values | {"best n": _device_plan(inputs).spares}


def _machines(inputs: dict[str, Any]) -> dict[str, float]:
    machines, stock = inputs["machines"], inputs["spares"]
    rate, repair = 1 / inputs["mtbf_h"], inputs["repair_h"]
    shop = spares.limited_queue(machines * rate, repair, inputs["crews"], machines + stock)
    down = spares.erlang_loss(rate * repair, 1)
    return {f"P{k}": shop.probability(k) for k in range(machines + stock + 1)} | {
        "idle machines": shop.shortage(stock),
        "output": 100 * (1 - shop.shortage(stock) / machines),
        "no spares: probability that a machine is down": down,
        "no spares, four crews: output": 100 * (1 - down),
    }


def _stands(inputs: dict[str, Any]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for shop in inputs["shops"]:
        for stands in shop["stands"]:
            stock = spares.shelf_stock(shop["rho"], 1, stands, inputs["required"], rule="paper")
            row = f"rho={shop['rho']}, stands={stands}"
            values |= {f"{row}: k": stock.places, f"{row}: spares, paper's rule, k rounded up": stock.spares}
    return values


def _blades(inputs: dict[str, Any]) -> dict[str, float]:
    quiet = life.poisson_failures(0, inputs["repair_h"], inputs["mtbf_h"] / inputs["parts"])
    values = {"no failure during a repair (rho=1.408)": quiet}
    for stands in inputs["stands"]:
        shop = spares.waiting_queue(inputs["rho"], 1, stands)
        values |= {f"{stands} stands: P{k}": shop.probability(k) for k in range(stands + 1)}
        values[f"{stands} stands: queue exists"] = shop.queue_probability
        values[f"{stands} stands: mean queue"] = shop.mean_waiting
    return values


CASES = {
    "crews-device": _device,
    "crews-machines": _machines,
    "stands-spares": _stands,
    "stands-blades": _blades,
}
CORRECTIONS = {"table-crews-2-3": _corrected_device}
