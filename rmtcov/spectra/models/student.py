"""The laws of returns with a Student volatility that changes slowly, or at every step."""

from ...scenario import EqualTime, Lagged, Scenario
from ..laws.base import LawCore, Setting, zero_share
from ..nodes import chains
from ..nodes.systems import base_system
from ..nodes.weights import with_student_weights
from . import radii
from .builders import on_real_axis
from .gaussian import law_of


def slow_law(scenario: Scenario, mu: float, scale: float) -> LawCore:
    """The law for the variance `scale` · μ/χ², which changes slowly: EWMA with other weights."""
    system = base_system(scenario.r, scenario.assets, scenario.decay, scale)
    lagged = isinstance(scenario.estimator, Lagged)
    return law_of(scenario, with_student_weights(system, mu, lagged))


def per_step_law(scenario: Scenario, mu: float, scale: float) -> LawCore:
    """The law for the variance `scale` · μ/χ² at each step."""
    if isinstance(scenario.estimator, EqualTime):  # without memory the order of time is idle
        return slow_law(scenario, mu, scale)
    system = base_system(scenario.r, scenario.assets, scenario.decay, scale)
    fraction = chains.open_fraction(scenario)
    setting = Setting(scenario, system.unit, zero_share(scenario.r, 1 - fraction))
    if fraction:
        bounds = 0.0, radii.open_chain_radius(system, fraction, mu)
    else:
        bounds = radii.inner_radius(system, mu), radii.outer_radius(system, mu)
    method = f"on {chains.PERIOD - 1:,} volatilities, good to 0.002"
    return on_real_axis(chains.with_student_chain(system, mu, fraction), setting, bounds, method)
