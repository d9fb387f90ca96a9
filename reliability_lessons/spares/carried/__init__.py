"""Stock for a period, the kit that a crew carries, and the service shop (sections 9.5-9.7, lesson 9b)."""

from reliability_lessons.spares.carried.demand import period_stock
from reliability_lessons.spares.carried.kit import carried_kit, kit_sufficiency
from reliability_lessons.spares.carried.shop import least_excess, service_shop

__all__ = ["carried_kit", "kit_sufficiency", "least_excess", "period_stock", "service_shop"]
