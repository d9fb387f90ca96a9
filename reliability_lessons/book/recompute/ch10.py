"""Chapter 10: test plans and their worked examples."""

from typing import Any

import pandas as pd
from scipy import special

from reliability_lessons import life, trials
from reliability_lessons.book.printed import table


def _pump(inputs: dict[str, Any]) -> dict[str, float]:
    confidence = inputs["gamma_one_sided"]
    needed = trials.trials_needed(inputs["P_expected"], inputs["delta_required"], confidence)
    bounds = trials.survival_bounds(inputs["trials"], inputs["failures"], confidence)
    return {
        "minimum number of trials": needed.size,
        "point estimate P(200)": bounds.value,
        "lower bound": bounds.lower,
        "upper bound": bounds.upper,
    }


def _clutch(inputs: dict[str, Any]) -> dict[str, float]:
    mean, std, confidence = inputs["mean_h"], inputs["sd_h"], inputs["gamma_one_sided"]
    needed = trials.units_needed(inputs["delta_required"], inputs["V_expected"], confidence)
    bounds = trials.mean_bounds(mean, std, inputs["failures"], confidence)
    return {
        "minimum number of failures": needed.size,
        "coefficient of variation": life.variation(mean, std),
        "k": (bounds.upper - mean) / std,
        "upper bound": bounds.upper,
        "lower bound": bounds.lower,
    }


def _restoration(inputs: dict[str, Any]) -> dict[str, float]:
    good, bad, m = inputs["T_alpha_h"], inputs["T_beta_h"], inputs["restorations"]
    as_printed = trials.RepairPlan(good, bad, m, inputs["limit"] * good)
    return {
        "number of restorations": trials.RepairPlan.design(
            good, bad, inputs["alpha"], inputs["beta"]
        ).repairs,
        "tabulated constant, read as chi2(0.1; 12)/12": special.gammaincinv(m, inputs["beta"]) / m,
        "acceptance limit on mean/T_alpha for m=6 and producer risk 0.1": special.gammainccinv(
            m, inputs["alpha"]
        )
        / m,
        "producer risk of the rule as printed": as_printed.producer_risk,
        "test statistic total/(m*T_alpha)": inputs["total_restoration_time_h"] / (m * good),
    }


def _plans(inputs: dict[str, Any]) -> dict[str, Any]:
    ratios = [trials.plan_durations(n, r, approximate=True).ratio for n in inputs["N"] for r in range(1, n)]
    values: dict[str, Any] = {
        "largest duration ratio E_T over the listed N and r = 1..N-1 (claim: below 1)": max(ratios)
    }
    for end, error in (("lower", 0.05), ("upper", 0.25)):
        name = f"{end} end of the break-even band of v (recomputed at gamma=0.8, delta={error})"
        values[name] = trials.plan_costs(0.5, error, confidence=0.8).break_even_share
    return values


def _finite_lot(inputs: dict[str, Any]) -> dict[str, float]:
    task, lot = (inputs["delta"], inputs["V"], inputs["q"]), inputs["lot"]
    unlimited, finite = (trials.units_needed(*task, size, "normal") for size in (None, lot))
    return {
        "n, unlimited lot, normal quantile in place of t (before rounding up)": unlimited.unrounded,
        "n, unlimited lot, (10.26) as printed with Student t": trials.units_needed(*task).size,
        "n, lot of 35, normal quantile (before rounding)": finite.unrounded,
        "n, lot of 35, (10.27) as printed with Student t": trials.units_needed(*task, lot).size,
    }


def _strata(inputs: dict[str, Any]) -> dict[str, float]:
    shares = trials.allocate_strata(inputs["n"], inputs["strata"]).unrounded
    return {f"items from stratum {number}": share for number, share in enumerate(shares, start=1)}


def _corrected_nomogram(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.assign(**{"V [-]": [life.Weibull(shape, 1).variation for shape in frame["m [-]"]]})


def _nomogram(inputs: dict[str, Any]) -> dict[str, float]:
    return {f"V at m={shape:g}": v for shape, v in table(inputs["table"], corrected=True).to_numpy()}


def _other_laws(inputs: dict[str, Any]) -> dict[str, float]:
    values = {"Rayleigh V": life.Rayleigh(1).variation}
    for ratio in inputs["truncated_normal_a0_over_sigma0"]:
        values[f"truncated normal V at a0/sigma0 = {ratio}"] = life.TruncatedNormal(ratio, 1).variation
    for shape, claim in zip(
        inputs["gamma_shape"], ("", " (claim: above 1)", " (claim: above 3)"), strict=True
    ):
        values[f"gamma V at k={shape}{claim}"] = life.Gamma(shape, 1).variation
    return values


CASES = {
    "ch10-pump-survival-test": _pump,
    "ch10-clutch-mtbf-test": _clutch,
    "ch10-restoration-acceptance": _restoration,
    "ch10-plan-comparison": _plans,
    "ch10-finite-lot-sample-size": _finite_lot,
    "ch10-stratified-sample": _strata,
    "ch10-weibull-cv-nomogram": _nomogram,
    "ch10-cv-of-other-laws": _other_laws,
}
CORRECTIONS = {"figure-10.2": _corrected_nomogram}
