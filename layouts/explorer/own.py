"""Links from a fit to the explorer that bring the data's eigenvalues along, outside the address.

assets/carry.js takes them from these attributes, and assets/explorer/own.mjs draws them.
"""

import json
from typing import TYPE_CHECKING, Any

import numpy as np

from ..links import explorer_link
from ..widgets import data

if TYPE_CHECKING:
    from rmtcov.data.fitting import Fit, Fits

_WIDE = 8  # a largest eigenvalue this many times the median needs logarithmic axes


def own_eigenvalues(fits: "Fits") -> dict[str, Any]:
    """The attribute of one element on the page that has the links of `own_link`."""
    lagged, fitted = fits.lagged_eigenvalues, fits[0].scenario
    columns = {"equal": fits.eigenvalues, "re": lagged.real, "im": lagged.imag}
    listed = {name: [float(f"{x:.6g}") for x in values] for name, values in columns.items()}
    return data(own=json.dumps(listed | {"n": fitted.n, "steps": fitted.steps}))


def own_link(fits: "Fits", model: "Fit") -> dict[str, Any]:
    """The attributes of a link that opens `model` in a new tab, under the data's eigenvalues."""
    values = fits.eigenvalues[fits.eigenvalues > 0]
    wide = bool(values.max() > _WIDE * np.median(values))
    href = explorer_link(model.scenario, view="compare", real=True, log=wide)
    return {"href": href, "target": "_blank", **data(scale=model.scale)}
