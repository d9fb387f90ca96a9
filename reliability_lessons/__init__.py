"""The computing behind the Reliability Lessons course.

Import the package you need, as in ``from reliability_lessons import life``. A model loads no other but ``life``.
"""

from reliability_lessons._errors import InputError, NoEstimateError

__all__ = ["InputError", "NoEstimateError"]
__version__ = "0.2.0"
