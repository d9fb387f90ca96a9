"""Design for repair: access graphs, labour indicators and labour regression (chapters 6 and 7)."""

from reliability_lessons.maintainability.correlations import correlation, regression_from_correlations
from reliability_lessons.maintainability.graph import AccessGraph
from reliability_lessons.maintainability.indicators import accessibility, upkeep_indicators
from reliability_lessons.maintainability.ranks import structural_ranks
from reliability_lessons.maintainability.regression import Regression, labour_regression
from reliability_lessons.maintainability.score import design_score, profile_score, score_zones
from reliability_lessons.maintainability.times import access_times, predict_repair_time

__all__ = [
    "AccessGraph",
    "Regression",
    "access_times",
    "accessibility",
    "correlation",
    "design_score",
    "labour_regression",
    "predict_repair_time",
    "profile_score",
    "regression_from_correlations",
    "score_zones",
    "structural_ranks",
    "upkeep_indicators",
]
