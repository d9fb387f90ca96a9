"""Reading users' tables, and writing files for them."""

from reliability_lessons.files.catalogue import Catalogue, read_catalogue
from reliability_lessons.files.life_data import LifeData, read_life_data
from reliability_lessons.files.roster import Roster, read_roster

__all__ = ["Catalogue", "LifeData", "Roster", "read_catalogue", "read_life_data", "read_roster"]
