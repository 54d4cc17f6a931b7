"""Which charts each result has."""

import reprlib
from types import ModuleType
from typing import Any

from ...data.cleaning import Cleaned
from ...data.fitting import Fits
from ...data.modes.analysis import Modes
from ...data.testing.lags import LagScan, LagTest
from ...data.testing.leads import Leads
from ...data.testing.signals import Signals
from ...spectra.picture import picture
from ..style import Json
from . import correlations, lags, leads, modes, profile, signals
from .captioned import Captioned, Solve

_DRAWING: dict[type, ModuleType] = {
    Signals: signals,
    LagTest: lags,
    LagScan: lags,
    Leads: leads,
    Modes: modes,
    Fits: profile,
    Cleaned: correlations,
}


def charts(result: Any, solve: Solve = picture) -> dict[str, Captioned]:
    """Every chart of a result as a whole, by kind. `solve` draws a law, perhaps from a cache."""
    kinds = _DRAWING[type(result)].kinds(result)
    return {kind: draw(result, solve) for kind, draw in kinds.items()}


def choices(result: Any) -> dict[str, list[Captioned]]:
    """The pattern and the course in time of each signal or mode, by its label."""
    module = _DRAWING[type(result)]
    return module.choices(result) if hasattr(module, "choices") else {}


def of_result(result: Any, kind: str) -> Json:
    """What a result's `.plot(kind)` draws."""
    kinds = _DRAWING[type(result)].kinds(result)
    if not isinstance(kind, str) or kind not in kinds:
        raise ValueError(f"kind must be one of {', '.join(kinds)}, not {reprlib.repr(kind)}")
    return kinds[kind](result, picture).figure
