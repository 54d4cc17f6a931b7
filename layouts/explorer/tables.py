"""CSV files of what a view shows, with the scenario in comment lines at the top."""

import csv
import io
import json
from itertools import repeat

import numpy as np

from rmtcov import __version__
from rmtcov.plots.charts.base import Chart

from ..links import to_query
from ..state import State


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


def curve_table(state: State, charts: list[Chart]) -> str:
    """One row for each point of each curve; `z` is filled for a density in the plane."""
    curves = {
        (chart.scenario.estimator.kind, name): columns
        for chart in charts
        for name, *columns in chart.curves()
    }
    text = io.StringIO()
    rows = csv.writer(text, lineterminator="\n")
    for (estimator, name), columns in curves.items():
        x, y, *z = (np.ravel(column).tolist() for column in columns)
        rows.writerows(zip(repeat(estimator), repeat(name), x, y, z[0] if z else repeat("")))
    return _header("curves", state, "estimator,curve,x,y,z") + text.getvalue()
