"""The weights W of the time steps: EWMA, and a Student volatility."""

import math
from functools import lru_cache

import numpy as np
from scipy.special import gammainccinv, gammaincinv

from ...arrays import Array
from ..solver import tuning
from ..solver.system import NODES, ORDER, WEIGHTS, System, Weights

FLAT_BELOW = 1e-6  # the spectrum changes as ϑ², so by less than the solver's error
# −log of the errors of the rule over a Student volatility: beside a pole, and everywhere. A real
# spectrum is solved 1e-9 above the axis, so there the second must be that of rounding.
REAL_DIGITS, LAGGED_DIGITS = (18.0, 36.0), (12.0, 20.0)
# The quadrature over frequency heeds a pole unless a smaller share of the weights lies beyond it.
HEEDED = 1e-7
# Where a cosine vanishes, a real spectrum's integrand has a kink of the order μ/2. The panel beside
# it is short enough once the kink's integral over it is below this.
KINK = 1e-5
# A panel spans at most this many spreads of log W in log x, and never more than the second number.
SPREADS_PER_PANEL, LONGEST_PANEL = 8.0, 2.0
# A lagged law's u is exponentially small in its tails. This share of the spread of log W is added
# to it in quadrature, which moves the cdf by less than the square.
BLUR = 0.01
# A volatility moves the cdf by about 1/μ. It is left out where rounding would hide its spread, and
# sooner beside EWMA, whose whole range would have to be cut as finely as that spread.
GAUSSIAN_ABOVE, GAUSSIAN_BESIDE_EWMA = 1e10, 5e4


def ewma_weights(ewma: float) -> Weights:
    """W = ϑ exp(ϑx)/(exp(ϑ) − 1) at the share x of the window, which has mean 1."""
    ewma = ewma if ewma > FLAT_BELOW else 0.0
    oldest = ewma / math.expm1(ewma) if ewma else 1.0
    return Weights(ewma, oldest, oldest + ewma, oldest, oldest + ewma)


@lru_cache(maxsize=16)
def _student_nodes(shape: float, ewma: float, oldest: float, digits: tuple[float, float]) -> Array:
    """Trapezoid rules in y = log W, along the real axis and along Im y = φ. `shape` is μ/2.

    The density exp(−shape (y + exp(−y))) is analytic, and grows as (cos d)^(−shape) at Im y = d. So
    the second rule passes φ above every pole, and is accurate however near the axis that lies.
    """
    beside, everywhere = digits
    strip = min(1.45, math.sqrt(2 * (beside + everywhere) / shape) / 2)  # near the best d
    height = strip * beside / (beside + everywhere - shape * math.log(math.cos(strip)))
    cells = math.ceil(ewma * beside / (2 * math.pi * height))  # into which EWMA's range is cut
    step = ewma / cells if cells > 1 else 2 * math.pi * height / beside
    depth = everywhere / shape
    low = -math.log1p(depth / math.cos(height) + math.sqrt(2 * depth))
    high = min(depth + math.sqrt(2 * depth), tuning.LOG_LARGEST)
    count = ORDER * math.ceil((high - low + ewma) / step / ORDER)  # whole vectors
    y = low + step * np.arange(count) + np.array([[0], [1j * height]])
    within = y[..., None] - ewma / max(cells, 1) * (1 + NODES) / 2
    density = np.exp(-shape * (within + np.expm1(-within))) @ WEIGHTS
    shares = np.array([np.convolve(row, np.ones(max(cells, 1)))[:count] for row in density])
    shares, inverse = shares / shares[0].real.sum(), np.exp(-y) / oldest
    return np.stack([shares.real, shares.imag, inverse.real, inverse.imag], axis=1)


def with_student_weights(system: System, mu: float, lagged: bool) -> System:
    """Multiply the weights by an independent μ/χ² that hardly changes within a lag or a memory."""
    weights, shape = system.weights, mu / 2
    if mu > (GAUSSIAN_BESIDE_EWMA if weights.ewma else GAUSSIAN_ABOVE):
        return system
    nodes = _student_nodes(shape, *weights[:2], LAGGED_DIGITS if lagged else REAL_DIGITS)
    spread = min(1 / math.sqrt(shape), 1.0)
    most = shape / max(gammaincinv(shape, HEEDED), 1 / tuning.HUGE)
    weights = weights._replace(
        least=weights.oldest * shape / gammainccinv(shape, HEEDED),
        most=weights.newest * (most if lagged else min(most, 2 * KINK ** (-1 / (shape + 1)))),
        student_mu=mu,
        student=nodes,
        smooth=math.expm1(min(SPREADS_PER_PANEL * spread, LONGEST_PANEL)),
        blur=BLUR * spread * lagged,
    )
    return system._replace(weights=weights)
