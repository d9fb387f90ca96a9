"""Chapter 1 prints two tables of ratings and works no example, so there is nothing to recompute."""

from typing import Any

CASES: dict[str, Any] = {}
