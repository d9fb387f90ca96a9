"""Chapter 5: the allocation of pump N5-160's target."""

from typing import Any

import pandas as pd

from reliability_lessons import design
from reliability_lessons.book.printed import inputs, table


def _by_part(label: str, values: dict[str, float]) -> dict[str, float]:
    return {f"{label}, {part}": value for part, value in values.items()}


def _arinc(given: dict[str, Any]) -> dict[str, float]:
    rates = dict(zip(table(given["table"])["unit"], given["failure_rates_per_h"], strict=True))
    result = design.allocate_arinc(given["target_reliability"], given["mission_h"], rates)
    return {
        **_by_part("weight", result.shares),
        **_by_part("allocated rate", result.rates),
        **_by_part("required reliability", result.reliabilities),
        "required system failure rate": sum(result.rates.values()),
        "product of the three printed reliabilities": design.allocation_check(given["printed_reliabilities"]),
        "product of the correct reliabilities": result.achieved,
    }


def _by_importance(given: dict[str, Any]) -> Any:
    counts = dict(zip(table(given["table"])["unit"], given["counts"], strict=True))
    goal = given["target_reliability"], given["mission_h"]
    return design.allocate_agree(*goal, counts, given["importance"], given["operating_times_h"])


def _agree(given: dict[str, Any]) -> dict[str, float]:
    result, printed = _by_importance(given), table("5.2")["required reliability over 25 h"]
    return {
        **_by_part("allocated rate", result.book_rates),
        **_by_part("required reliability", result.reliabilities),
        "product of the three printed reliabilities": design.allocation_check(printed),
        "plain product of the correct reliabilities": design.allocation_check(result.reliabilities),
        "system reliability with importance, product of 1-w_i(1-P_i)": result.achieved,
    }


def _corrected_allocation(frame: pd.DataFrame) -> pd.DataFrame:
    result = _by_importance(inputs("ch05-pump-agree"))
    columns = {
        "allocated failure rate [1/h]": result.book_rates,
        "required reliability over 25 h": result.reliabilities,
    }
    return frame.assign(**{name: frame["unit"].map(values) for name, values in columns.items()})


CASES = {"ch05-pump-arinc": _arinc, "ch05-pump-agree": _agree}
CORRECTIONS = {"table-5.2": _corrected_allocation}
