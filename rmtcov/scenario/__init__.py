"""The one description of what to compute, shared by theory and simulation.

Time enters through three independent choices. The assets' `memory` gives the power at a frequency,
EWMA and a Student volatility give the weights, and the estimator gives the phase.
"""

# ruff: noqa: F401
from .assets import Assets, Factor, Market, PowerLaw, Sectors
from .distributions import (
    Distribution,
    Gaussian,
    Levy,
    Student,
    StudentCommon,
    StudentPerStep,
    StudentSlow,
)
from .estimators import EqualTime, Estimator, Lagged, Shifted, Symmetrised, whitens
from .memory import Autoregression, Cycle, Exponential, Memory
from .model import KINDS, Scenario, is_lagged
from .parameter import Parameter, evaluate
from .parameters import PARAMETERS
from .part import Sector
from .profile import Profile
