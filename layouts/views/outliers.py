"""The far eigenvalues with the bulk, and the bulk alone."""

from rmtcov import Market
from rmtcov.plots.charts import whole_spectrum
from rmtcov.plots.charts.curve import FarDensity
from rmtcov.plots.charts.plane import FarPlane
from rmtcov.scenario import is_lagged

from .view import View

VIEW = View(
    "Outliers",
    lambda it: [(FarPlane if is_lagged(it) else FarDensity, it), (whole_spectrum(it), it)],
    lambda it: isinstance(it.assets, Market) or bool(it.assets.planted),
)
