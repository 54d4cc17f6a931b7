"""Spectra of equal-time and time-lagged covariance estimators, and tools for your own data.

A `Scenario` describes random returns and an estimator. `theory` gives the limiting law of its
eigenvalues, and `simulate` draws them; `explore` shows both under sliders.
For data of your own, `read` makes a panel from a file,
`signals`, `lag_test` and `lag_scan` test it, `leads` says who leads whom, `modes` finds its waves
and slow modes, `fit` finds a scenario that describes it, and `clean` estimates its covariance.

The names in `__all__` are public, and so are the modules `teaching` and `estimators`.

Examples
--------
>>> import rmtcov
>>> law = rmtcov.theory(rmtcov.Scenario(r=0.25))
>>> [round(edge, 6) for edge in law.edges[0]]
[0.25, 2.25]
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import NotConverged, NoTheory, ScenarioError
from .scenario import (
    EqualTime,
    Gaussian,
    Lagged,
    Levy,
    Market,
    PowerLaw,
    Profile,
    Scenario,
    Sectors,
    StudentCommon,
    StudentPerStep,
    StudentSlow,
    Symmetrised,
)
from .spectra import Law, theory

if TYPE_CHECKING:
    from .cli.explore import explore
    from .data.cleaning import clean
    from .data.fitting import fit
    from .data.modes.analysis import modes
    from .data.reading.pipeline import read
    from .data.testing.lags import lag_scan, lag_test
    from .data.testing.leads import leads
    from .data.testing.signals import signals
    from .scenario.general import Factorised, Stationary, Tensor
    from .simulation import simulate

__version__ = "0.1.0"

# Loaded on first use, so that drawing a spectrum does not wait for pandas.
_LAZY = {
    "explore": "cli.explore",
    "modes": "data.modes.analysis",
    "leads": "data.testing.leads",
    "simulate": "simulation",
    "read": "data.reading.pipeline",
    "lag_test": "data.testing.lags",
    "lag_scan": "data.testing.lags",
    "signals": "data.testing.signals",
    "fit": "data.fitting",
    "clean": "data.cleaning",
    "Factorised": "scenario.general",
    "Stationary": "scenario.general",
    "Tensor": "scenario.general",
}

__all__ = [
    "EqualTime",
    "Factorised",
    "Gaussian",
    "Lagged",
    "Law",
    "Levy",
    "Market",
    "NoTheory",
    "NotConverged",
    "PowerLaw",
    "Profile",
    "Scenario",
    "ScenarioError",
    "Sectors",
    "Stationary",
    "StudentCommon",
    "StudentPerStep",
    "StudentSlow",
    "Symmetrised",
    "Tensor",
    "clean",
    "explore",
    "fit",
    "lag_scan",
    "lag_test",
    "leads",
    "modes",
    "read",
    "signals",
    "simulate",
    "theory",
]


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'rmtcov' has no attribute {name!r}")
    return getattr(import_module(f".{_LAZY[name]}", __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
