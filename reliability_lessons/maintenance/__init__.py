"""When to inspect, service and replace (sections 9.1-9.4). The models take any distribution or fit from ``life``."""

from reliability_lessons.maintenance.abnormal import kolmogorov_test, poisson_test
from reliability_lessons.maintenance.inspection import book_inspection_period, inspection_period
from reliability_lessons.maintenance.replacement import age_replacement, block_replacement, running_repair
from reliability_lessons.maintenance.residual import residual_life
from reliability_lessons.maintenance.service import period_without_costs, service_interval

__all__ = [
    "age_replacement",
    "block_replacement",
    "book_inspection_period",
    "inspection_period",
    "kolmogorov_test",
    "period_without_costs",
    "poisson_test",
    "residual_life",
    "running_repair",
    "service_interval",
]
