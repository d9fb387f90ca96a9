"""Repair shops as queues, and the spares that cover them (lessons 13-15)."""

from reliability_lessons.spares.queues.crews import CrewPlan, crew_plan
from reliability_lessons.spares.queues.fund import AgeingFund, Fund, ageing_fund, exchange_fund
from reliability_lessons.spares.queues.models import (
    Queue,
    erlang_loss,
    finite_source_queue,
    impatient_queue,
    limited_queue,
    loss_queue,
    waiting_queue,
)
from reliability_lessons.spares.queues.runs import ShopRuns
from reliability_lessons.spares.queues.simulation import simulate_shop
from reliability_lessons.spares.queues.solver import Occupancy, birth_death
from reliability_lessons.spares.queues.stands import ShelfStock, shelf_stock
from reliability_lessons.spares.queues.transit import with_transit

__all__ = [
    "AgeingFund",
    "CrewPlan",
    "Fund",
    "Occupancy",
    "Queue",
    "ShelfStock",
    "ShopRuns",
    "ageing_fund",
    "birth_death",
    "crew_plan",
    "erlang_loss",
    "exchange_fund",
    "finite_source_queue",
    "impatient_queue",
    "limited_queue",
    "loss_queue",
    "shelf_stock",
    "simulate_shop",
    "waiting_queue",
    "with_transit",
]
