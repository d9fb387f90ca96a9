"""Chapter 4 gives its results as curves, which the scan lost. Its one number, 0.96, comes without inputs."""

from typing import Any

CASES: dict[str, Any] = {}
