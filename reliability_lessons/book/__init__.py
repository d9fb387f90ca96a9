"""The tables and worked examples that the book and the papers print, and an audit that recomputes them."""

from reliability_lessons.book.auditing import Audit, Finding, audit
from reliability_lessons.book.printed import inputs, table, tables

__all__ = ["Audit", "Finding", "audit", "inputs", "table", "tables"]
