"""The spares kit of a fleet, and the optimiser behind every kit (lesson 16)."""

from reliability_lessons.spares.kits.optimiser import KitProblem
from reliability_lessons.spares.kits.results import Kit

__all__ = ["Kit", "KitProblem"]
