"""Complex eigenvalues and the borderline around them."""

import numpy as np

from ..dynamics import UNIT_DISK, unit_circle
from ..marks import enclosing, landmarks, plane_axes, region
from ..style import MUTED, SAMPLES, THEORY, Json, Window, axis, figure, tint
from .base import Chart

# Room in the chart of outliers: past the farthest, as its samples scatter, and above the bulk.
_PAST_OUTLIERS, _ABOVE_BULK = 1.7, 1.5
_FLATTEST, _LEFT_MARGIN = 0.25, 0.04  # its least half-height and its margin, in widths


class Plane(Chart):
    """The bulk of the spectrum, at equal scales unless it is very thin."""

    kind = "plane"
    shows = "Eigenvalues in the complex plane, with the theory's borderline."
    sampled = needs_lagged = True

    def figure(self) -> Json:
        window = self.zoom or self._whole()
        xaxis, yaxis = plane_axes(window)
        if self.lock and window:
            yaxis = axis("Im λ", range=window[2:])
        return figure(self._traces(window), xaxis, yaxis)

    def _whole(self) -> Window | None:
        windows = [each.window for each in self.framed]
        if self.whitened:  # every outlier is within it
            return enclosing([UNIT_DISK, *windows])
        return self.widened(enclosing(windows)) if windows else None

    def _traces(self, window: Window | None) -> list[Json]:
        cloud = {
            "meta": {"role": "cloud", "lag": self.lag} if self.whitened else {"role": "cloud"},
            "mode": "markers",
            "name": "Monte Carlo",
            "marker": {"color": SAMPLES, "opacity": 0.6},
            "hoverinfo": "skip",
        }
        return [
            cloud,
            *region(self.pinned, self.pinned_name, MUTED, dash="dash"),
            *region(self.picture, "Theory", THEORY, tint(THEORY, 0.11)),
            *([unit_circle()] if self.whitened else []),
            *self.timed(landmarks(self.picture, window), in_plane=True),
        ]


class FarPlane(Plane):
    """The bulk and the outliers together."""

    kind = "far-plane"
    heading = "Bulk and outliers"
    shows = "The bulk of the spectrum and the outliers far from it."

    def figure(self) -> Json:
        window = self.zoom or (self._whole() if self.whitened else None)
        if not window and self.picture:
            x0, x1, _, y1 = self.picture.window
            far = _PAST_OUTLIERS * np.asarray(self.picture.outliers, complex)
            x0, x1 = min(x0, far.real.min(initial=0)), max(x1, far.real.max(initial=0))
            height = max(_ABOVE_BULK * y1, _FLATTEST * (x1 - x0), far.imag.max(initial=0))
            window = (x0 - _LEFT_MARGIN * (x1 - x0), x1, -height, height)
        traces = self._traces(window)
        traces[0]["marker"]["size"] = 4.5  # the few far points must show, however large the bulk
        return figure(traces, *plane_axes(window))
