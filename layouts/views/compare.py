"""The equal-time and the shifted spectrum of the same returns."""

from rmtcov.plots.charts import whole_spectrum
from rmtcov.plots.charts.edges import pair

from .view import View

VIEW = View("Side by side", lambda it: [(whole_spectrum(each), each) for each in pair(it)])
