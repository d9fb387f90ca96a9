"""Chapter 3: the field data of the hoisting units."""

from typing import Any

import pandas as pd

from reliability_lessons import life
from reliability_lessons.book.printed import table

MACHINES = ("AzINMASH-37A", "UPT-32", "LPT-8")
RECORD = ("operating time [h]", "failures", "unplanned repair [h]", "planned maintenance and repair [h]")


def _corrected_life_table(frame: pd.DataFrame) -> pd.DataFrame:
    result = life.life_table([*frame["from [h]"], frame["to [h]"].iloc[-1]], frame["failures"])
    columns = {
        "failures before interval": result.failed_before.astype(int),
        "relative frequency": result.frequency,
        "P at interval start": result.reliability,
        "failure rate [1/h]": result.failure_rate,
    }
    return frame.assign(**columns)


def _corrected_units(frame: pd.DataFrame) -> pd.DataFrame:
    units = life.fleet_summary(*(frame[column] for column in RECORD)).units
    times = {"T [h]": units.mtbf, "Tv [h]": units.restoration_time}
    return frame.assign(**times, Kg=units.availability, Kti=units.utilisation)


def _corrected_shares(frame: pd.DataFrame) -> pd.DataFrame:
    for machine in MACHINES:
        shares = life.pareto(frame[f"{machine} failures"].dropna()).shares
        frame[f"{machine} share [%]"] = 100 * pd.Series(shares)
    return frame


def _life_table(inputs: dict[str, Any]) -> dict[str, float]:
    frame = table(inputs["table"], corrected=True)
    values = {"N": life.describe(frame["midpoint [h]"], frame["failures"]).size}
    for row in frame.to_dict("records"):
        interval = f"interval {row['interval']} ({row['from [h]']}-{row['to [h]']} h)"
        values[f"relative frequency, {interval}"] = row["relative frequency"]
        values[f"failures before {interval}"] = row["failures before interval"]
        values[f"P at start of {interval}"] = row["P at interval start"]
        values[f"failure rate, {interval}"] = row["failure rate [1/h]"]
    return dict(values)


def _units(inputs: dict[str, Any]) -> dict[str, float]:
    labels = {
        "T [h]": "MTBF T",
        "Tv [h]": "mean restoration time Tv",
        "Kg": "availability Kg",
        "Kti": "technical utilisation Kti",
    }
    rows = table(inputs["table"], corrected=True).to_dict("records")
    return {f"{label}, unit {row['unit']}": row[column] for row in rows for column, label in labels.items()}


def _fleet(inputs: dict[str, Any]) -> dict[str, float]:
    columns = [table(inputs["table"])[column] for column in RECORD]
    fleet = life.fleet_summary(*columns)
    hours, failures, repair, planned = map(life.describe, columns)
    values = {
        "mean operating time": hours.mean,
        "standard deviation of operating time (divisor N)": hours.std,
        "mean number of failures": failures.mean,
        "mean planned maintenance time": planned.mean,
        "mean unplanned repair time": repair.mean,
        "standard deviation of unplanned repair time (divisor N)": repair.std,
        "fleet MTBF (ratio of totals)": fleet.pooled.mtbf,
        "fleet mean restoration time (ratio of totals)": fleet.pooled.restoration_time,
        "fleet Kg (ratio of totals)": fleet.pooled.availability,
        "fleet Kti (mean of the 14 unit values)": fleet.mean_of_units.utilisation,
        "fewest failures": failures.least,
        "most failures": failures.most,
        "least planned maintenance": planned.least,
        "most planned maintenance": planned.most,
    }
    for label, by_unit in zip(("unit MTBF", "Tv", "Kg", "Kti"), vars(fleet.units).values(), strict=True):
        values |= {f"lowest {label}": by_unit.min(), f"highest {label}": by_unit.max()}
    return values


def _shares(inputs: dict[str, Any]) -> dict[str, float]:
    frame, values, transmission = table(inputs["table"]).set_index("assembly"), {}, {}
    for machine in MACHINES:
        ranked = life.pareto(frame[f"{machine} failures"].dropna())
        values[f"total failures, {machine}"] = ranked.total
        values |= {f"share of {name}, {machine}": 100 * share for name, share in ranked.shares.items()}
        parts = ("gearbox", "power take-off", "friction clutch")
        transmission[machine] = 100 * sum(ranked.shares[part] for part in parts)
    return values | {
        "transmission share (gearbox + power take-off + clutch), LPT-8": transmission["LPT-8"],
        "transmission share, UPT-32": transmission["UPT-32"],
    }


def _variation(inputs: dict[str, Any]) -> dict[str, float]:
    return {
        f"coefficient of variation, {row['model']}": life.variation(row["T [h]"], row["sigma [h]"])
        for row in table(inputs["table"]).to_dict("records")
    }


CASES = {
    "ch03-43p-winch-life-table": _life_table,
    "ch03-43p-units": _units,
    "ch03-43p-fleet": _fleet,
    "ch03-failure-shares": _shares,
    "ch03-variation-coefficients": _variation,
}
CORRECTIONS = {
    "table-3.2": _corrected_life_table,
    "table-3.3": _corrected_units,
    "table-3.4": _corrected_shares,
}
