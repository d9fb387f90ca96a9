"""Design for repair: access graphs, labour indicators and labour regression (chapters 6 and 7)."""

from reliability_lessons.maintainability.regression import Regression, labour_regression

__all__ = ["Regression", "labour_regression"]
