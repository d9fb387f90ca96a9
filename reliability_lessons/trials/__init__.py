"""Determinative, acceptance and accelerated reliability tests (chapter 10)."""

from reliability_lessons.trials.accelerated import acceleration_factor, plan_costs, plan_durations
from reliability_lessons.trials.acceptance import LifePlan, RepairPlan
from reliability_lessons.trials.bounds import mean_bounds, survival_bounds
from reliability_lessons.trials.life_stress import LifeStressFit, fit_life_stress
from reliability_lessons.trials.sequential import SequentialPlan
from reliability_lessons.trials.sizes import allocate_strata, failures_needed, trials_needed, units_needed

__all__ = [
    "LifePlan",
    "LifeStressFit",
    "RepairPlan",
    "SequentialPlan",
    "acceleration_factor",
    "allocate_strata",
    "failures_needed",
    "fit_life_stress",
    "mean_bounds",
    "plan_costs",
    "plan_durations",
    "survival_bounds",
    "trials_needed",
    "units_needed",
]
