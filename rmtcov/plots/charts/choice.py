"""From a call of `.plot()` to its chart."""

import reprlib
from dataclasses import fields
from functools import cache
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from typing import Any

import numpy as np

from ...errors import NoTheory
from ...scenario import Scenario, is_lagged
from ...spectra import core_of
from ...teaching.sliders import sliders
from ...text import listed
from ..samples import with_samples
from ..style import Json
from .base import Chart
from .curve import Density
from .plane import Plane

_FOLDER = Path(__file__).parent
_KEYWORDS = ["kind", *(it.name for it in fields(Chart) if it.init and it.name != "scenario")]
_SERVERS_OWN = ("draft", "solve")  # keywords that a user has no need of


class UnknownKeyword(ValueError, TypeError):
    """Bad input, and also what Python itself raises for a keyword that does not exist."""


@cache
def kinds() -> dict[str, type[Chart]]:
    """Every chart by its kind."""
    modules = [import_module(f".{it.name}", __package__) for it in iter_modules([str(_FOLDER)])]
    return {
        each.kind: each
        for module in modules
        for each in vars(module).values()
        if isinstance(each, type) and issubclass(each, Chart) and "kind" in vars(each)
    }


def whole_spectrum(model: Any) -> type[Chart]:
    """The chart that shows the eigenvalues themselves."""
    return Plane if is_lagged(model) else Density


def _chart(model: Any, kind: str | None = None, **options: Any) -> Chart:
    if unknown := [key for key in options if key not in _KEYWORDS]:
        known = listed(key for key in _KEYWORDS if key not in _SERVERS_OWN)
        raise UnknownKeyword(f"plot() has no keyword {unknown[0]!r}; its keywords are {known}")
    fitting = [key for key, it in kinds().items() if it.needs_lagged in (None, is_lagged(model))]
    if kind is not None and kind not in fitting:
        allowed = f"one of {', '.join(sorted(fitting))} for this estimator"
        raise ValueError(f"kind must be {allowed}, not {reprlib.repr(kind)}")
    if (zoom := options.get("zoom")) is not None:
        if np.shape(zoom) != (4,) or not (zoom[0] < zoom[1] and zoom[2] < zoom[3]):
            raise ValueError(f"zoom must be x0 < x1, then y0 < y1, not {reprlib.repr(zoom)}")
        options["zoom"] = tuple(map(float, zoom))
    if (axes := options.get("axes")) is not None:
        options["axes"] = _checked_axes(model, axes)
    chart = (kinds()[kind] if kind else whole_spectrum(model))(model, **options)
    chart.finish()
    return chart


def _checked_axes(model: Any, axes: Any) -> tuple[str, ...]:
    known = list(sliders(model)) if isinstance(model, Scenario) else []
    if np.shape(axes) != (2,) or axes[0] == axes[1] or any(key not in known for key in axes):
        raise ValueError(f"axes must be two of {listed(known)}, not {reprlib.repr(axes)}")
    return tuple(axes)


def of_law(law: Any, run: Any = None, **options: Any) -> Json:
    """A law's chart, over the eigenvalues of a run if one is given."""
    eigenvalues: Any = getattr(run, "eigenvalues", None)
    if run is not None and eigenvalues is None:
        raise ValueError(f"run must come from rmtcov.simulate, not be {reprlib.repr(run)}")
    if np.iscomplexobj(eigenvalues) and not is_lagged(core_of(law).model):
        raise ValueError("run has complex eigenvalues, and this law is one of real eigenvalues")
    chart = _chart(core_of(law).model, **options)
    if chart.error:
        raise chart.error
    return with_samples(chart.figure(), eigenvalues)


def of_run(run: Any, **options: Any) -> Json:
    """A run's eigenvalues, under their law if there is one."""
    chart = _chart(run.scenario, **options)
    if chart.error and not isinstance(chart.error, NoTheory):
        raise chart.error
    return with_samples(chart.figure(), run.eigenvalues)
