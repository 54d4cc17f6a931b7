"""Links to the explorer that bring the eigenvalues of the user's data along, outside the address.

assets/handover.js takes them from these attributes, for assets/explorer/user-eigenvalues.mjs.
"""

import json
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from rmtcov import EqualTime, Lagged, Scenario
from rmtcov.arrays import Array
from rmtcov.plots.marks import bulk_window
from rmtcov.scenario import Estimator, whitens

from ..links import explorer_link
from ..widgets import data

if TYPE_CHECKING:
    from rmtcov.data.fitting import Fit, Fits

_WIDE = 8  # a largest eigenvalue this many times the median needs logarithmic axes


def link_under(scenario: Scenario, eigenvalues: Array, **settings: Any) -> dict[str, Any]:
    """The attributes of a link that opens `scenario` in a new tab, under the user's eigenvalues.

    They are those of the scenario's own estimator, in its units. `settings` go to the `State`.
    """
    if not scenario.whitened and (frame := bulk_window(eigenvalues)):
        settings = {"zoom": frame, "lock": True} | settings
    return _link(scenario, 1.0, **settings) | _carried(scenario, {scenario.estimator: eigenvalues})


def fitted_eigenvalues(fits: "Fits") -> dict[str, Any]:
    """The attribute of one element, not itself a link, on a page with the links of `fit_link`."""
    spectra = {EqualTime(): fits.eigenvalues, Lagged(lag=1): fits.lagged_eigenvalues}
    return _carried(fits[0].scenario, spectra)


def fit_link(fits: "Fits", model: "Fit") -> dict[str, Any]:
    """The attributes of a link that opens `model` in a new tab, under the data's eigenvalues."""
    values = fits.eigenvalues[fits.eigenvalues > 0]
    wide = bool(values.max() > _WIDE * np.median(values))
    frame = bulk_window(fits.lagged_eigenvalues / model.scale)
    return _link(
        model.scenario, model.scale, view="compare", log=wide, zoom2=frame, lock=bool(frame)
    )


def _link(scenario: Scenario, scale: float, **settings: Any) -> dict[str, Any]:
    href = explorer_link(scenario, real=True, **settings)
    return {"href": href, "target": "_blank", **data(scale=scale)}


def _carried(scenario: Scenario, spectra: Mapping[Any, Array]) -> dict[str, Any]:
    listed = [_spectrum(estimator, values) for estimator, values in spectra.items()]
    return data(own=json.dumps({"spectra": listed, "n": scenario.n, "steps": scenario.steps}))


def _spectrum(estimator: Estimator, values: Array) -> dict[str, Any]:
    re, im = ([float(f"{x:.6g}") for x in part] for part in (np.real(values), np.imag(values)))
    return {
        "kind": estimator.kind,
        "lag": getattr(estimator, "lag", 0),
        "whiten": whitens(estimator),
        "ewma": estimator.ewma,
        "re": re,
        "im": im if isinstance(estimator, Lagged) else None,
    }
