"""Chapter 2: its one numeric example."""

from typing import Any

from reliability_lessons import life


def _mean_life(inputs: dict[str, Any]) -> dict[str, float]:
    return {"T1": life.Exponential(inputs["lambda [1/h]"]).mean}


CASES = {"ch02-mttf-from-rate": _mean_life}
