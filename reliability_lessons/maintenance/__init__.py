"""When to inspect, service and replace (sections 9.1-9.4). The models take any law or fit from ``life``."""

from reliability_lessons.maintenance.replacement import age_replacement

__all__ = ["age_replacement"]
