"""The names of distributions, and of their lives, as a sentence spells them."""

_SPELLED = {
    "weibull": "Weibull",
    "rayleigh": "Rayleigh",
    "truncated_normal": "truncated normal",
    "weibull_threshold": "three-parameter Weibull",
    "two_exponentials": "two-exponential mixture",
    "exponential_normal": "exponential-normal mixture",
    "weibull_normal": "Weibull-normal mixture",
}


def spelled(name: str) -> str:
    """The words for a value of ``law=``.

    >>> spelled("weibull_threshold"), spelled("gamma")
    ('three-parameter Weibull', 'gamma')
    """
    return _SPELLED.get(name, name)


def b_life(surviving_percent: float) -> str:
    """A B life is named for the percentage that has failed.

    >>> b_life(90), b_life(99.9)
    ('B10 life', 'B0.1 life')
    """
    return f"B{100 - surviving_percent:g} life"
