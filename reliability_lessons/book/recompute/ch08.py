"""Chapter 8: automatic valves, and the high-pressure gas train."""

from typing import Any

from reliability_lessons import life, systems
from reliability_lessons.book.printed import table


def _readiness(inputs: dict[str, Any]) -> dict[str, float]:
    return {
        f"readiness, p={p}, rate ratio {ratio}": life.actuation_readiness(p, ratio, demand_rate=1)
        for p, ratio in inputs["p_and_rate_ratio"]
    }


def _product_error(inputs: dict[str, Any]) -> dict[str, float]:
    valves, ratio = systems.series("close", "open"), inputs["rate_ratio"]
    exact, product = (
        systems.readiness(valves, inputs["success"], ratio, demand_rate=1, method=method)
        for method in ("exact", "book")
    )
    return {f"absolute error of the product rule, both rate ratios {ratio}": exact - product}


def _gas_train(inputs: dict[str, Any]) -> dict[str, float]:
    rows = table(inputs["table"]).to_dict("records")
    unit = {row["element"]: systems.Repairable(row["MTBF [h]"], row["repair time [h]"]) for row in rows}
    metering, drying = systems.reduce_series(unit[9], unit[10]), systems.reduce_series(unit[2], unit[3])
    train = systems.reduce_series(*(systems.Repairable(*group) for group in inputs["groups"]))
    values = {
        "MTBF of elements 9 and 10 in series": metering.mtbf,
        "repair time of elements 9 and 10": metering.repair_time,
        "system MTBF from the printed group values": train.mtbf,
        "system repair time from the printed group values": train.repair_time,
        "technical utilisation factor": life.technical_utilisation(
            train.mtbf, train.repair_time, inputs["maintenance_h"]
        ),
    }
    for number, (main, reserve) in {1: (unit[1], metering), 2: (drying, unit[5])}.items():
        group = systems.reduce_parallel(main, reserve, inputs["switch_probability"], method="book")
        values[f"MTBF of group {number}"] = group.mtbf
        values[f"repair time of group {number}"] = group.repair_time
    return values


CASES = {
    "ch08-valve-readiness": _readiness,
    "ch08-switch-product-error": _product_error,
    "ch08-hp-gas-system": _gas_train,
}
