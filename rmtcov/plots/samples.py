"""Puts eigenvalues into the traces that a figure keeps for them. Zero modes are left out.

In the explorer the eigenvalues stay in the browser, where assets/explorer/samples.mjs does this.
"""

import numpy as np

from ..arrays import Array
from .dynamics import with_times
from .style import Json, typed

_VECTOR_POINTS = 6000  # beyond this SVG is slow, and WebGL is worth starting
_FEWEST_BINS, _MOST_BINS = 12, 220
_BINS_PER_ROOT = 0.6  # bins per √count: the noise of a bar and its width then shrink together
_TAILS = 0.005, 0.995  # the quantiles between which an axis without a range is filled


def with_samples(figure: Json, eigenvalues: Array | None) -> Json:
    """The figure with its places for Monte Carlo filled, or else removed."""
    traces = []
    for trace in figure["data"]:
        role = trace.get("meta", {}).get("role")
        if role is None:
            traces.append(trace)
        elif role == "cloud" and eigenvalues is not None:
            traces.append(_cloud(trace, eigenvalues[eigenvalues != 0]))
        elif role == "histogram" and eigenvalues is not None:
            traces.append(_histogram(trace, eigenvalues, figure["layout"]["xaxis"]))
    return figure | {"data": traces}


def _cloud(trace: Json, values: Array) -> Json:
    filled = trace | {
        "type": "scattergl" if len(values) > _VECTOR_POINTS else "scatter",
        "x": typed(values.real, "f8"),
        "y": typed(values.imag, "f8"),
        "marker": {"size": 3} | trace["marker"],
    }
    return with_times(filled, lag, in_plane=True) if (lag := trace["meta"].get("lag")) else filled


def _histogram(trace: Json, eigenvalues: Array, axis: Json) -> Json:
    """The share of all eigenvalues per unit length, over the range in sight."""
    lagged, log = np.iscomplexobj(eigenvalues), axis["type"] == "log"
    values = (np.abs(eigenvalues) if lagged else eigenvalues)[eigenvalues != 0]
    places = np.log10(values[values > 0]) if log else values
    ends = axis.get("range") or np.quantile(places, _TAILS)
    bins = int(np.clip(_BINS_PER_ROOT * np.sqrt(len(places)), _FEWEST_BINS, _MOST_BINS))
    counts, sides = np.histogram(places, bins, (ends[0], ends[1]))
    sides = 10**sides if log else sides
    heights = counts / eigenvalues.size / np.diff(sides)
    return trace | {"x": typed(sides, "f8"), "y": typed(np.r_[heights, heights[-1]], "f8")}
