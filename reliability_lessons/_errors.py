"""The errors that users meet."""


class InputError(ValueError):
    """Input that cannot be used. The message names the value, the cause and the remedy."""

    __module__ = "reliability_lessons"


class NoEstimateError(InputError):
    """Valid data that do not determine the estimate asked for."""

    __module__ = "reliability_lessons"
