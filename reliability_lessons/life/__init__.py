"""Life distributions, reliability indicators and the fitting of field data (chapters 2 and 3)."""

from reliability_lessons.life.belief import RateBelief
from reliability_lessons.life.combined import CompetingRisks, Mixture, Sum
from reliability_lessons.life.cumulative import mean_cumulative
from reliability_lessons.life.empirical import describe, kaplan_meier, life_table, variation
from reliability_lessons.life.estimate import Estimate, Significance
from reliability_lessons.life.fitted import Fit
from reliability_lessons.life.fitting import fit, two_exponentials_by_moments
from reliability_lessons.life.fleet import fleet_summary, pareto
from reliability_lessons.life.flows import (
    binomial_failures,
    dispersion_test,
    poisson_failures,
    renewal_function,
    trend_test,
)
from reliability_lessons.life.goodness import chi_square_test, goodness_of_fit
from reliability_lessons.life.groups import log_rank_test
from reliability_lessons.life.indicators import (
    availability,
    flow_parameter,
    mean_restoration_time,
    mission_availability,
    mtbf,
    technical_utilisation,
    transient_availability,
)
from reliability_lessons.life.installation import installability
from reliability_lessons.life.law import Law
from reliability_lessons.life.laws import (
    Exponential,
    Gamma,
    Lognormal,
    Normal,
    Rayleigh,
    TruncatedNormal,
    Weibull,
)
from reliability_lessons.life.paper import probability_paper
from reliability_lessons.life.plans import mtbf_bounds, total_time_on_test
from reliability_lessons.life.power_process import power_law
from reliability_lessons.life.protection import (
    actuation_readiness,
    environmental_protection,
    mean_actuations,
    mean_safe_time,
    protection_success,
    safe_operation,
)
from reliability_lessons.life.ranking import Ranking, rank
from reliability_lessons.life.threshold import ThresholdWeibull

__all__ = [
    "CompetingRisks",
    "Estimate",
    "Exponential",
    "Fit",
    "Gamma",
    "Law",
    "Lognormal",
    "Mixture",
    "Normal",
    "Ranking",
    "RateBelief",
    "Rayleigh",
    "Significance",
    "Sum",
    "ThresholdWeibull",
    "TruncatedNormal",
    "Weibull",
    "actuation_readiness",
    "availability",
    "binomial_failures",
    "chi_square_test",
    "describe",
    "dispersion_test",
    "environmental_protection",
    "fit",
    "fleet_summary",
    "flow_parameter",
    "goodness_of_fit",
    "installability",
    "kaplan_meier",
    "life_table",
    "log_rank_test",
    "mean_actuations",
    "mean_cumulative",
    "mean_restoration_time",
    "mean_safe_time",
    "mission_availability",
    "mtbf",
    "mtbf_bounds",
    "pareto",
    "poisson_failures",
    "power_law",
    "probability_paper",
    "protection_success",
    "rank",
    "renewal_function",
    "safe_operation",
    "technical_utilisation",
    "total_time_on_test",
    "transient_availability",
    "trend_test",
    "two_exponentials_by_moments",
    "variation",
]
