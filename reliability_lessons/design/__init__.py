"""Requirements, allocation, installation time, improvement and its economics (chapters 5, 11 and 12)."""

from reliability_lessons.design.allocation import (
    allocate_agree,
    allocate_arinc,
    allocate_equal,
    allocate_least_cost,
    allocate_proportional,
    allocation_check,
)
from reliability_lessons.design.checklist import programme
from reliability_lessons.design.duration import AlphaLaw
from reliability_lessons.design.economics import failure_loss, life_cycle_cost, yearly_effect
from reliability_lessons.design.fmea import fmea_ranking
from reliability_lessons.design.growth import reliability_growth
from reliability_lessons.design.installation import catch_up_pace, installation_success
from reliability_lessons.design.norms import cost_exponent, norm_law, optimal_life
from reliability_lessons.design.ranks import repair_cost_ranks
from reliability_lessons.design.schedule import all_of, first_of, in_sequence
from reliability_lessons.design.subsystems import homogeneity_test, series_indicators, series_moments
from reliability_lessons.life import RateBelief

__all__ = [
    "AlphaLaw",
    "RateBelief",
    "all_of",
    "allocate_agree",
    "allocate_arinc",
    "allocate_equal",
    "allocate_least_cost",
    "allocate_proportional",
    "allocation_check",
    "catch_up_pace",
    "cost_exponent",
    "failure_loss",
    "first_of",
    "fmea_ranking",
    "homogeneity_test",
    "in_sequence",
    "installation_success",
    "life_cycle_cost",
    "norm_law",
    "optimal_life",
    "programme",
    "reliability_growth",
    "repair_cost_ranks",
    "series_indicators",
    "series_moments",
    "yearly_effect",
]
