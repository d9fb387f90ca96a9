"""Reading users' tables, and writing files for them."""

from reliability_lessons.files.life_data import read_life_data

__all__ = ["read_life_data"]
