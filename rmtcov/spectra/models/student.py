"""The law of returns with a Student volatility per step."""

from ...scenario import EqualTime, Scenario
from ..equation import base_system, chains
from ..equation.weights import with_student_weights
from ..laws.base import Law, Setting, zero_share
from . import radii
from .builders import on_line, on_real_axis


def per_step_law(scenario: Scenario, mu: float, scale: float) -> Law:
    """The law for the variance `scale` · μ/χ² at each step."""
    system = base_system(scenario.r, scenario.assets, scenario.decay, scale)
    fraction = chains.open_fraction(scenario)
    setting = Setting(scenario, system.unit, zero_share(scenario.r, 1 - fraction))
    if isinstance(scenario.estimator, EqualTime):
        return on_line(with_student_weights(system, mu), setting, signed=False)
    if fraction:
        bounds = 0.0, radii.open_chain_radius(system, fraction, mu)
    else:
        bounds = radii.inner_radius(system, mu), radii.outer_radius(system, mu)
    method = f"on {chains.PERIOD - 1:,} volatilities, good to 0.002"
    return on_real_axis(chains.with_student_chain(system, mu, fraction), setting, bounds, method)
