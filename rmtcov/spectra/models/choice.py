"""Which function builds the law of a scenario."""

from typing import assert_never

from ...scenario import Gaussian, Levy, Scenario, StudentCommon, StudentPerStep, StudentSlow
from ..laws.base import LawCore
from ..laws.mixture import MixtureLaw
from .gaussian import gaussian_law
from .levy import levy_law
from .student import per_step_law, slow_law
from .whitened import whitened_law


def scenario_law(scenario: Scenario) -> LawCore:
    """The law of a scenario that has one."""
    if scenario.whitened:
        return whitened_law(scenario)
    match scenario.distribution:
        case Gaussian():
            return gaussian_law(scenario)
        case StudentCommon(mu=mu, theta=theta):
            return MixtureLaw(gaussian_law(scenario, theta**2 / mu), mu)
        case StudentPerStep(mu=mu, theta=theta):
            return per_step_law(scenario, mu, theta**2 / mu)
        case StudentSlow(mu=mu, theta=theta):
            return slow_law(scenario, mu, theta**2 / mu)
        case Levy(alpha=alpha, gamma=variance) as levy:
            return levy_law(scenario, levy) if alpha < 2 else gaussian_law(scenario, variance)
        case unknown:
            assert_never(unknown)
