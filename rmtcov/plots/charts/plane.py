"""Complex eigenvalues and the borderline around them."""

import numpy as np

from ...spectra.picture import Picture
from ..marks import borderline, enclosing, outliers_within, plane_axes, quantiles
from ..style import MUTED, SAMPLES, THEORY, Json, Window, axis, figure, line
from .base import Chart

_MOST = 0.9


class Plane(Chart):
    """The bulk of the spectrum, at equal scales unless it is very thin."""

    kind = "plane"
    shows = "Eigenvalues in the complex plane, with the theory's borderline."
    sampled = needs_lagged = True

    def figure(self) -> Json:
        windows = [each.window for each in self.framed]
        window = self.zoom or (enclosing(windows) if windows else None)
        xaxis, yaxis = plane_axes(window)
        if self.lock and window:
            yaxis = axis("Im λ", range=window[2:])
        return figure(self._traces(window), xaxis, yaxis)

    def _traces(self, window: Window | None) -> list[Json]:
        cloud = {
            "meta": {"role": "cloud"},
            "mode": "markers",
            "name": "Monte Carlo",
            "marker": {"color": SAMPLES, "opacity": 0.6},
            "hoverinfo": "skip",
        }
        traces = [
            cloud,
            *borderline(self.pinned, "Pinned", MUTED, dash="dash"),
            *borderline(self.picture, "Theory", THEORY),
            *_holding_most(self.pinned, "Pinned", MUTED),
            *_holding_most(self.picture, "Theory", THEORY),
        ]
        if outliers := outliers_within(self.picture, window):
            traces.append(
                line(np.real(outliers), np.imag(outliers), "Outlier")
                | {"mode": "markers", "marker": {"color": THEORY, "size": 11, "symbol": "x"}}
            )
        return traces


class FarPlane(Plane):
    """The bulk and the outliers together."""

    kind = "far-plane"
    heading = "Bulk and outliers"
    shows = "The bulk of the spectrum and the outliers far from it."

    def figure(self) -> Json:
        window = self.zoom
        if not window and self.picture:
            x0, x1, _, y1 = self.picture.window
            far = 1.7 * np.asarray(self.picture.outliers, complex)
            x0, x1 = min(x0, far.real.min(initial=0)), max(x1, far.real.max(initial=0))
            height = max(1.5 * y1, 0.25 * (x1 - x0), far.imag.max(initial=0))
            window = (x0 - 0.04 * (x1 - x0), x1, -height, height)
        traces = self._traces(window)
        traces[0]["marker"]["size"] = 4.5  # the few far points must show, however large the bulk
        return figure(traces, *plane_axes(window))


def _holding_most(picture: Picture | None, name: str, colour: str) -> list[Json]:
    """A spectrum with no outer edge gets the circle that holds most of it."""
    if not picture or not picture.unbounded:
        return []
    circle = quantiles(picture, _MOST)[0] * np.exp(1j * np.linspace(0, 2 * np.pi, 181))
    return [line(circle.real, circle.imag, f"{name}: {_MOST:.0%} inside", colour, dash="dot")]
