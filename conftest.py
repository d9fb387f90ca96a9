"""Settings for every test, the notebooks included."""

import os

from hypothesis import settings

os.environ.pop("MPLBACKEND", None)  # Kernels must keep the inline backend.
os.environ["RELIABILITY_LESSONS_SWEEP"] = "1"  # Each explorer tries the ends of its controls under nbval.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # The tests already run side by side.

settings.register_profile("quick", max_examples=40, derandomize=True, deadline=None, database=None)
settings.load_profile("quick")
