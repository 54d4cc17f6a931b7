"""The weights W of the time steps: EWMA, and a Student volatility."""

import math

from ..solver.system import STUDENT, System, Weights

FLAT_BELOW = 1e-6  # the spectrum changes as ϑ², so by less than the solver's error


def ewma_weights(ewma: float) -> Weights:
    """W = ϑ exp(ϑx)/(exp(ϑ) − 1) at the share x of the window, which has mean 1."""
    if ewma <= FLAT_BELOW:
        return Weights(0.0, 1.0, 1.0)
    return Weights(ewma, ewma / math.expm1(ewma), ewma / math.expm1(ewma) + ewma)


def with_student_weights(system: System, mu: float) -> System:
    """Multiply the weights of an equal-time system without memory by μ/χ²."""
    return system._replace(rule=STUDENT, weights=system.weights._replace(student_mu=mu))
