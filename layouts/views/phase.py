"""The components and holes over two sliders, beside the spectrum at the present point."""

from typing import Any

from rmtcov.plots.charts import whole_spectrum
from rmtcov.plots.charts.base import Chart
from rmtcov.plots.charts.phases import PhaseDiagram

from ..widgets import notice
from .view import View


def _notices(charts: list[Chart]) -> list[Any]:
    picture = charts[0].picture
    if not (picture and picture.lagged and picture.unbounded and not picture.radii):
        return []
    return [notice("Heavy tails leave this spectrum no outline, so its holes are not counted.")]


VIEW = View("Phases", lambda it: [(PhaseDiagram, it), (whole_spectrum(it), it)], notices=_notices)
