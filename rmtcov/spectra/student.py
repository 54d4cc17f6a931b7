"""The law of returns with a Student volatility per step."""

from ..scenario import EqualTime, Scenario
from . import chains, radii
from .builders import on_line, on_real_axis
from .laws.base import Law
from .solver.system import STUDENT
from .systems import mean_variance, white_system


def per_step_law(scenario: Scenario, mu: float) -> Law:
    """The law for the variance μ/χ² at each step."""
    system = white_system(scenario.r, scenario.assets, scenario.decay)
    law: Law
    if isinstance(scenario.estimator, EqualTime):
        law = on_line(system._replace(kind=STUDENT, student_mu=mu), False)
    else:
        if fraction := chains.open_fraction(scenario):
            bounds = 0.0, radii.open_chain_radius(system, fraction, mu)
        else:
            bounds = radii.inner_radius(system, mu), radii.outer_radius(system, mu)
        method = f"on {chains.PERIOD - 1:,} volatilities, good to 0.002"
        chain = chains.with_student_chain(system, mu, fraction)
        law = on_real_axis(chain, bounds, 1 - fraction, method)
    law._unit = mean_variance(scenario.assets)
    return law
