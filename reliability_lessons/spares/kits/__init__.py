"""The spares kit of a fleet, and the optimiser behind every kit (lesson 16)."""

from reliability_lessons.spares.kits.depot import DepotProblem, base_backorders
from reliability_lessons.spares.kits.factors import part_availability
from reliability_lessons.spares.kits.fleet import FleetProblem
from reliability_lessons.spares.kits.optimiser import KitProblem
from reliability_lessons.spares.kits.results import Kit
from reliability_lessons.spares.kits.synthetic import synthetic_catalogue

__all__ = [
    "DepotProblem",
    "FleetProblem",
    "Kit",
    "KitProblem",
    "base_backorders",
    "part_availability",
    "synthetic_catalogue",
]
