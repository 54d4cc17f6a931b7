"""A density along a line, of real eigenvalues or of moduli, over its histogram."""

from collections.abc import Iterator
from itertools import cycle
from typing import ClassVar

import numpy as np

from ...arrays import Floats
from ...spectra.picture import Picture, picture
from ...teaching.finite_edge import EdgeProfile, edge_profile, has_edge_profile
from ...teaching.published import OVERLAYS, overlay, overlays
from ...text import number
from ..dynamics import UNIT_DISK
from ..marks import enclosing, landmarks, quantiles
from ..style import EXTRAS, MUTED, SAMPLES, Json, Window, axis, figure, line, tint
from .base import Chart

_BINS = 60  # a radial density's height is judged from this many, as its histogram will be
_TALLEST = 10  # times the mean height: a spike at zero must not flatten the rest
# Factors that keep a curve off the frame: above a histogram, which overshoots it; on logarithmic
# axes to its left, to its right and above; and beside and above a published formula.
_ABOVE_BARS = 1.2
_LOG_LEFT, _LOG_RIGHT, _LOG_ABOVE = 1.4, 1.6, 2.5
_BESIDE_FORMULA, _ABOVE_FORMULA = 1.03, 1.05
_MOST_WIDENING = 1.5  # a formula that is far off must not squash the right curve
_TAILS = 1e-3, 1e-4  # the shares of the eigenvalues that a logarithmic axis leaves off its ends
_WIDEST_RATIO, _FLATTEST_RATIO = 1e12, 1e3  # of its ends: at most across, and at least upwards
_FAINTEST_OUTLIER = 0.02  # the density axis goes down to this share of one eigenvalue per |outlier|
# Plotly's own ticks crowd a logarithmic axis whose ends are over this ratio; it gets up to so many.
_CROWDED_RATIO, _MOST_TICKS = 30, 7


class Density(Chart):
    """The density, with both axes logarithmic if asked and the spectrum is positive."""

    kind = "density"
    shows = "A histogram of eigenvalues, with the theory's density."
    sampled, needs_lagged = True, False
    tools: ClassVar[tuple[str, ...]] = ("pin", "log")

    def prepare(self) -> None:
        self.close_up: Picture | None = None
        if self.picture and self.zoom and not self.draft:
            span = (max(self.zoom[0], 0) if self.lagged else self.zoom[0], self.zoom[1])
            if span[0] < span[1]:
                self.close_up = self.attempt(picture, self.scenario, False, span)

    def figure(self) -> Json:
        log_x = self.log and self._positive
        windows = [fitting_window(each, log_x, self.log) for each in self.framed]
        window = self.zoom or (self.widened(enclosing(windows)) if windows else None)
        return self._figure(window, log_x, self.log)

    def curves(self) -> Iterator[tuple]:
        yield from super().curves()
        if self.close_up:
            yield "zoomed density", self.close_up.x, self.close_up.curve

    @property
    def _positive(self) -> bool:
        return self.scenario.estimator.kind != "symmetrised"

    def _figure(self, window: Window | None, log_x: bool, log_y: bool) -> Json:
        titles = ("|λ|", "density of |λ|") if self.lagged else ("λ", "density")
        xaxis = _scaled(titles[0], window and window[:2], log_x)
        yaxis = _scaled(titles[1], window and window[2:], log_y)
        return figure(self._traces(window), xaxis, yaxis)

    def _traces(self, window: Window | None) -> list[Json]:
        histogram = {
            "meta": {"role": "histogram"},
            "mode": "lines",
            "name": "Monte Carlo",
            "line": {"color": SAMPLES, "width": 1, "shape": "hv"},
            "fill": "tozeroy",
            "fillcolor": tint(SAMPLES, 0.3),
            "hoverinfo": "skip",
        }
        traces = [histogram]
        if pinned := self.pinned:
            traces.append(line(pinned.x, pinned.curve, self.pinned_name, MUTED, dash="dash"))
        if self.picture:
            drawn = self.close_up or self.picture
            traces += self.timed([line(drawn.x, drawn.curve, "Theory")], in_plane=False)
        marks = [] if self.lagged else landmarks(self.picture, window)
        return traces + self.timed(marks, in_plane=False)


class FarDensity(Density):
    """The bulk and the outliers together, which takes logarithmic axes."""

    kind = "far-density"
    heading = "Bulk and outliers"
    shows = "The bulk of the spectrum and the outliers far from it."
    tools = ("pin",)

    def figure(self) -> Json:
        log_x, window = self._positive, self.zoom
        if self.picture and not window:
            outliers = self.picture.outliers
            x0, x1, _, y1 = fitting_window(self.picture, log_x, True)
            far = np.abs(outliers).max(initial=abs(x1) / _LOG_RIGHT)
            x0 = min(x0, _LOG_RIGHT * np.min(outliers, initial=np.inf if log_x else 0))
            window = (
                x0,
                max(x1, _LOG_RIGHT * far),
                _FAINTEST_OUTLIER / (self.scenario.n * far),
                y1,
            )
        return self._figure(window, log_x, True)


class Radial(Density):
    """The density of the moduli, with published formulas and the softened edge if asked."""

    kind = "radial"
    heading = "Radial density"
    shows = "A histogram of the eigenvalues' moduli, with the theory."
    needs_lagged = True

    def prepare(self) -> None:
        super().prepare()
        self.published: dict[str, tuple[Floats, Floats]] = {}
        for key in self.overlays:
            if key in overlays(self.scenario) and (xy := self.attempt(overlay, self.scenario, key)):
                self.published[key] = xy
        softened = self.erfc and self.picture
        self.profile = self.attempt(edge_profile, self.scenario) if softened else None

    def offers(self) -> list[str]:
        softened = ["erfc"] if has_edge_profile(self.scenario) else []
        return [*self.tools, *overlays(self.scenario), *softened]

    def curves(self) -> Iterator[tuple]:
        yield from super().curves()
        if self.profile:
            yield "erfc, predicted", self.profile.x, self.profile.predicted
        for key, (x, y) in self.published.items():
            yield f"overlay {key}", x, y

    def widened(self, window: Window) -> Window:
        x0, x1, y0, y1 = window
        x1 = max(x1, UNIT_DISK[1]) if self.whitened else x1
        for x, y in self.published.values():
            x1 = max(x1, min(_MOST_WIDENING * x1, _BESIDE_FORMULA * float(x[y > 0].max(initial=0))))
            y1 = max(y1, min(_MOST_WIDENING * y1, _ABOVE_FORMULA * float(np.nanmax(y))))
        return x0, x1, y0, y1

    def _traces(self, window: Window | None) -> list[Json]:
        traces = super()._traces(window)
        for (key, (x, y)), colour in zip(self.published.items(), cycle(EXTRAS[1:])):
            traces.append(line(x, y, OVERLAYS[key], colour, dash="dash"))
        if profile := self.profile:
            name = _erfc_name("predicted", [circle.predicted for circle in profile.circles])
            traces.append(line(profile.x, profile.predicted, name, EXTRAS[0], width=1.8))
            traces.append({"meta": {"role": "fitted"}})
        return traces


def _scaled(title: str, ends: tuple[float, ...] | None, log: bool) -> Json:
    made = axis(title, type="log" if log else "linear")
    if ends and not log:
        made["range"] = [float(end) for end in ends]
    elif ends and ends[1] > 0:
        low = ends[0] if ends[0] > 0 else ends[1] / 1e4
        made["range"] = np.log10([low, ends[1]]).tolist()
        if ends[1] > _CROWDED_RATIO * low:
            made["dtick"] = int(np.ceil(np.log10(ends[1] / low) / _MOST_TICKS))
    return made


def fitting_window(picture: Picture, log_x: bool = False, log_y: bool = False) -> Window:
    """A window that holds the bulk; on logarithmic axes, the tails too."""
    x0, x1, _, top = picture.window
    if picture.lagged:
        x0, x1 = 0, max(-x0, x1, top)
        steps = np.interp(np.linspace(0, x1, _BINS + 1), picture.x, picture.cdf)
        tallest = _ABOVE_BARS * _BINS * np.diff(steps).max()
        top = min(tallest, _TALLEST * (1 - picture.zero_mass)) / x1
    if not log_y:
        return x0, x1, 0, top
    if log_x:
        low, high = quantiles(picture, _TAILS[0], 1 - _TAILS[1])
        x0, x1 = max(low, high / _WIDEST_RATIO) / _LOG_LEFT, high * _LOG_RIGHT
    seen = picture.curve[(picture.x >= x0) & (picture.x <= x1)]
    top = _LOG_ABOVE * seen.max()
    return x0, x1, min(top / _FLATTEST_RATIO, _TAILS[1] / x1), top


def fitted_edge(profile: EdgeProfile | None) -> list[Json]:
    """The trace that takes the place kept for the fitted erfc profile."""
    if not profile or profile.fitted is None:
        return []
    name = _erfc_name("fitted", [circle.fitted for circle in profile.circles if circle.fitted])
    return [line(profile.x, profile.fitted, name, EXTRAS[1], dash="dot")]


def _erfc_name(how: str, widths: list[float]) -> str:
    circles = " (in, out)" if len(widths) > 1 else ""
    return f"erfc, {how} q = {', '.join(number(q) for q in widths)}{circles}"
