"""The law of c(t) c(0)⁻¹, the transition matrix.

Multiplying the series by any invertible matrix leaves its eigenvalues as they are. So the variances
drop out, and with them a common volatility. Free Lévy returns with one memory span a uniformly
random subspace, as Gaussian ones do. Only the memories and the weights are left.
"""

from dataclasses import replace

from ...scenario import Lagged, Levy, Market, Scenario, StudentSlow
from .. import lags
from ..laws.base import NO_OUTLIERS, LawCore, Setting
from ..laws.plane import PlaneLaw
from ..nodes.phase import on_frequencies
from ..nodes.systems import whitened_system
from ..nodes.weights import with_student_weights
from . import radii
from .builders import on_line, on_real_axis
from .outliers import Outliers


def whitened_law(scenario: Scenario) -> LawCore:
    """The law for t ≪ T. It lies within the unit circle."""
    assets, tails = scenario.assets, scenario.distribution
    lagged = isinstance(scenario.estimator, Lagged)
    solved = lags.with_lag_to_solve(scenario)
    system = whitened_system(scenario.r, assets, scenario.decay)
    if isinstance(tails, StudentSlow):
        system = with_student_weights(system, tails.mu, lagged)
    system = on_frequencies(system, solved.estimator)
    setting = Setting(scenario, unit=1.0, zero_mass=0.0, whitened=True, fading=system.heavy_tailed)
    if assets.planted or isinstance(assets, Market):
        # Lévy returns tie a factor's noise to that of the bulk, which another memory lays bare.
        if system.heavy_tailed or (isinstance(tails, Levy) and tails.alpha < 2):
            setting = replace(setting, notes=(NO_OUTLIERS,))
        else:
            setting = replace(setting, outliers=Outliers(solved, system))
    if not lagged:
        return on_line(system, setting, signed=True)
    if system.memories.poles.any():
        return PlaneLaw(setting, system, 1)
    bounds = 0.0, radii.whitened_radius(system)
    return on_real_axis(system, setting, bounds, "Newton's method along a radius")
