"""Limiting spectra. The equation and its accuracy are described in docs/theory.md."""

from typing import TYPE_CHECKING

from ..errors import NoTheory
from ..scenario import Levy, Scenario, StudentCommon, StudentPerStep

if TYPE_CHECKING:
    from ..scenario.general import GeneralModel
    from .laws.base import Law


def theory(scenario: "Scenario | GeneralModel") -> "Law":
    """The spectrum of the scenario's estimator as N and T grow at a fixed r.

    Raises `NoTheory` if none is known. The law solves when it is asked for a value, and raises
    `NotConverged` rather than give an inaccurate one.
    """
    # Imported here so that reading a file does not wait for Numba.
    from .coverage import missing_theory
    from .gaussian import gaussian_law
    from .laws.mixture import MixtureLaw
    from .levy import levy_law
    from .student import per_step_law

    if not isinstance(scenario, Scenario):
        from .general import general_law

        return general_law(scenario)
    if reason := missing_theory(scenario):
        raise NoTheory(reason)
    match scenario.distribution:
        case StudentCommon(mu=mu, theta=theta):
            base = gaussian_law(scenario)
            law: Law = MixtureLaw(base, mu)
            law._unit = base._unit * theta**2 / mu
        case StudentPerStep(mu=mu, theta=theta):
            law = per_step_law(scenario, mu)
            law._unit *= theta**2 / mu
        case Levy(alpha=alpha) as levy if alpha < 2:
            law = levy_law(scenario, levy)
        case Levy(gamma=variance):
            law = gaussian_law(scenario)
            law._unit *= variance
        case _:
            law = gaussian_law(scenario)
    return law
