"""Exercises with personal numbers: the bank, and checking."""

from reliability_lessons.coursework.exercise import Exercise, Sheet
from reliability_lessons.coursework.parts import Choice, Formula, Function, Mistake, Number
from reliability_lessons.coursework.practising import practice

__all__ = ["Choice", "Exercise", "Formula", "Function", "Mistake", "Number", "Sheet", "practice"]
