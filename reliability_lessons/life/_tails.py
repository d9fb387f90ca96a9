"""Special functions that stay accurate far in the tails."""

import numpy as np
from scipy import special

from reliability_lessons._checks import Floats

LOG_ROOT_2PI = 0.5 * float(np.log(2 * np.pi))


def normal_hazard(z: Floats | float) -> Floats:
    """φ(z) / (1 - Φ(z)), without the 0/0 of the far tail."""
    return np.sqrt(2 / np.pi) / special.erfcx(z / np.sqrt(2))


def log_one_minus_exp(x: Floats) -> Floats:
    """ln(1 - exp(-x)) for x ≥ 0."""
    return np.log(-np.expm1(-x))


def gamma_cumulative_hazard(shape: float, x: Floats) -> Floats:
    """-ln Q(shape, x), where Q is the regularised upper incomplete gamma function."""
    flat = np.atleast_1d(x)
    hazard = np.empty(flat.shape)
    early = flat < shape + 1
    hazard[early] = -np.log1p(-np.minimum(special.gammainc(shape, flat[early]), 1 - 2**-53))
    hazard[~early] = -np.log(np.maximum(special.gammaincc(shape, flat[~early]), 1e-300))
    far = hazard > 600
    if far.any():  # Q underflows: use Legendre's continued fraction, which converges at once out here.
        tail = np.minimum(flat[far], 1e300)
        fraction = tail + 41 - shape
        for k in range(20, 0, -1):
            fraction = tail + 2 * k - 1 - shape - k * (k - shape) / fraction
        hazard[far] = tail - shape * np.log(tail) + special.gammaln(shape) + np.log(fraction)
    return hazard.reshape(np.shape(x))
