"""Repair shops as queues, and the spares that cover them (lessons 13-15)."""

from reliability_lessons.spares.queues.models import (
    Queue,
    erlang_loss,
    finite_source_queue,
    impatient_queue,
    limited_queue,
    loss_queue,
    waiting_queue,
)
from reliability_lessons.spares.queues.solver import Occupancy, birth_death

__all__ = [
    "Occupancy",
    "Queue",
    "birth_death",
    "erlang_loss",
    "finite_source_queue",
    "impatient_queue",
    "limited_queue",
    "loss_queue",
    "waiting_queue",
]
