"""CSV files of what a view shows, with the scenario in comment lines at the top."""

import csv
import io
import json
from collections.abc import Iterator
from itertools import repeat

import numpy as np

from rmtcov import __version__
from rmtcov.teaching.phase_diagram import critical_ratio

from ..figures.memory import tau_axis
from ..links import to_query
from ..state import State
from .plan import Solved, first_tau

_EDGES = ("equal-time low", "equal-time high", "lagged low", "lagged high")


def _header(what: str, state: State, columns: str) -> str:
    return (
        f"# rmtcov {what}, format 1, written by rmtcov {__version__}\n"
        f"# scenario: {json.dumps(state.scenario.to_dict())}\n"
        f"# link: ?{to_query(state)}\n"
        f"{columns}\n"
    )


def eigenvalue_header(state: State) -> str:
    """The browser holds the eigenvalues, and adds the rows."""
    return _header("eigenvalues", state, "estimator,sample,re,im")


def curve_table(state: State, solved: list[Solved]) -> str:
    """One row for each point of each curve; `z` is filled for a density in the plane."""
    curves = {
        (each.slot.scenario.estimator.kind, name): columns
        for each in solved
        for name, *columns in _curves(each)
    }
    text = io.StringIO()
    rows = csv.writer(text, lineterminator="\n")
    for (estimator, name), columns in curves.items():
        x, y, *z = (np.ravel(column).tolist() for column in columns)
        rows.writerows(zip(repeat(estimator), repeat(name), x, y, z[0] if z else repeat("")))
    return _header("curves", state, "estimator,curve,x,y,z") + text.getvalue()


def _curves(solved: Solved) -> Iterator[tuple]:
    for prefix, picture in [("", solved.picture), ("pinned ", solved.pinned)]:
        if picture:
            yield f"{prefix}{'radial ' * picture.lagged}density", picture.x, picture.curve
            yield f"{prefix}cdf", picture.x, picture.cdf
            yield f"{prefix}outliers", np.real(picture.outliers), np.imag(picture.outliers)
            for index, line in enumerate(picture.borderlines, 1):
                yield f"{prefix}borderline {index}", line.real, line.imag
    if solved.close_up:
        yield "zoomed density", solved.close_up.x, solved.close_up.curve
    if solved.grid:
        yield "density map", *np.meshgrid(solved.grid.x, solved.grid.y), solved.grid.density
    if solved.edges:
        yield from zip(_EDGES, repeat(solved.edges[0]), solved.edges[1].T)
    if solved.slot.kind == "phase":
        taus = tau_axis(first_tau(solved.slot.scenario), solved.slot.zoom, 120)
        yield "critical ratio", taus, critical_ratio(taus)
    if solved.profile:
        yield "erfc, predicted", solved.profile.x, solved.profile.predicted
    for key, (x, y) in solved.overlays.items():
        yield f"overlay {key}", x, y
