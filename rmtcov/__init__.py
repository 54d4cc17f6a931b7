"""Spectra of equal-time and time-lagged covariance estimators.

The names in `__all__` are the public interface; every submodule but `teaching` is private.
"""

from importlib import import_module
from typing import Any

from .errors import NotConverged, NoTheory, ScenarioError
from .scenario import (
    EqualTime,
    Gaussian,
    Lagged,
    Levy,
    Market,
    PowerLaw,
    Scenario,
    Sectors,
    StudentCommon,
    StudentPerStep,
    Symmetrised,
)
from .spectra import theory

__version__ = "0.1.0"

# Loaded on first use, so that drawing a spectrum does not wait for pandas.
_LAZY = {
    "simulate": "simulation",
    "read": "data.reading",
    "lag_test": "data.lags",
    "signals": "data.signals",
    "fit": "data.fitting",
    "clean": "data.cleaning",
    "Factorised": "scenario.general",
    "Stationary": "scenario.general",
    "Tensor": "scenario.general",
}

__all__ = [
    "EqualTime",
    "Gaussian",
    "Lagged",
    "Levy",
    "Market",
    "NoTheory",
    "NotConverged",
    "PowerLaw",
    "Scenario",
    "ScenarioError",
    "Sectors",
    "StudentCommon",
    "StudentPerStep",
    "Symmetrised",
    "theory",
    *_LAZY,
]


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'rmtcov' has no attribute {name!r}")
    return getattr(import_module(f".{_LAZY[name]}", __name__), name)
