"""A planted factor against its strength: its outlier, and how well its direction is found."""

import math
from collections.abc import Iterator

import numpy as np

from ...arrays import Floats
from ...scenario import Scenario
from ...simulation import factor_samples
from ...simulation.live import shrunk
from ...spectra.picture import Picture
from ...teaching.factor import FactorCurve, factor_curve, is_turning, strength_of, with_factor
from ...teaching.strays import enclosed
from ...text import number
from ..formatting import precise, reach
from ..marks import dots, upright
from ..style import EXTRAS, MUTED, SAMPLES, THEORY, Json, axis, figure, line, tint
from .base import Chart

_CURVE_POINTS = 200
_RAY_POINTS = 1000  # at which a ray is tested for lying in the bulk: finer than a pixel
_SIMULATED = 14  # strengths
_SAMPLES = 3  # at each of them; a draft has the first alone
_SIZE = 100  # of a sample. Its eigenvectors cost about as much as a step of a drag may.
_ROOM = 1.1  # beyond the present strength and the highest point
_PAST_TOP, _PAST_ONE = 1.03, 1.02  # so that the frame cuts no dot at the end of an axis
_CROWDING = 1.5  # a power that puts more strengths at the low end, where the threshold is
_FARTHEST = 100  # times the axis: to show a threshold beyond would squash all else
_FOUND = "The factor's mode is the eigenvector that points most nearly along it."


def simulated_modes(
    scenario: Scenario,
    strengths: tuple[float, ...],
    samples: int,
    seed: int,
    real: bool,
    periodic: bool,
) -> Floats:
    """Rows of strength, eigenvalue and squared overlap. Each strength has samples of its own."""
    rows = []
    for index, strength in enumerate(strengths):
        small = shrunk(with_factor(scenario, strength), _SIZE)
        own_seed = (seed * len(strengths) + index) % 2**32
        values, overlaps = factor_samples(small, samples, own_seed, real, periodic)
        heights = np.abs(values) if is_turning(scenario) else values.real
        rows.append(np.c_[np.full(samples, strength), heights[:, 0], overlaps[:, 0]])
    return np.concatenate(rows)


class AgainstStrength(Chart):
    """Neither the curve nor the points depend on the present strength, so its drag is free."""

    own_samples = True
    reading = "Each dot follows, in one sample, the eigenvector that is nearest to the factor."
    tools = ()

    def prepare(self) -> None:
        if not getattr(getattr(self.scenario, "assets", None), "factors", ()):
            raise ValueError(f"kind {self.kind!r} needs a scenario with a planted factor")
        self.scenario.require_room()
        self.strength = strength_of(self.scenario)
        self.noun, self.symbol = ("memory", "τ<sub>f</sub>") if self.whitened else ("variance", "ℓ")
        self.top = _round_above(max(_ROOM * self.strength, self._scale_of_bulk()))
        any_strength = with_factor(self.scenario, 1.0)
        self.curve = self._solved(any_strength)
        if self.curve and self.top < 2 * self.curve.threshold < _FARTHEST * self.top:
            self.top = _round_above(2 * self.curve.threshold)
            self.curve = self._solved(any_strength)
        options = 1 if self.draft else _SAMPLES, self.seed, self.real, self.periodic
        self.modes = self.attempt(simulated_modes, any_strength, self._axis(_SIMULATED), *options)

    def _scale_of_bulk(self) -> float:
        """A strength near which the threshold may be expected."""
        if self.whitened:
            noise = self.picture.noise_decay if self.picture else None
            return min(2 * (noise or self.lag), _FARTHEST * self.lag)
        return self.picture.window[1] if self.picture else 0

    def _axis(self, count: int) -> tuple[float, ...]:
        return tuple((self.top * ((np.arange(count) + 1) / count) ** _CROWDING).tolist())

    def _solved(self, scenario: Scenario) -> FactorCurve | None:
        return self.attempt(factor_curve, scenario, self._axis(_CURVE_POINTS), self.draft)

    @property
    def summary(self) -> str:
        if not self.curve:
            return f"{self.shows} {self.trouble}"
        if (threshold := self.curve.threshold) > self.top:
            return f"{self.shows} Theory puts the threshold, if any, beyond {precise(self.top)}."
        if not threshold:
            return f"{self.shows} Theory puts the factor outside the bulk all along this axis."
        return f"{self.shows} Theory puts the threshold at a {self.noun} of {precise(threshold)}."

    def _escaped(self, values: Floats, start: float) -> tuple[Floats, Floats]:
        """A curve with one more point, at the threshold, where it has the value `start`."""
        assert self.curve
        strengths, threshold = self.curve.strengths, self.curve.threshold
        if not 0 < threshold < strengths[-1]:
            return strengths, values
        place = np.searchsorted(strengths, threshold)
        return np.insert(strengths, place, threshold), np.insert(values, place, start)

    def _figure(self, traces: list[Json], column: int, title: str, ends: list[float]) -> Json:
        if self.modes is not None:
            strengths, found = self.modes[:, 0], self.modes[:, column]
            traces.append(dots(strengths, found, "Monte Carlo", size=6, opacity=0.7))
        marks = [(self.strength, f"{self.symbol} = {number(self.strength)}", SAMPLES, "bottom")]
        if self.curve and 0 < (threshold := self.curve.threshold) <= self.top:
            marks.append((threshold, f"threshold {number(threshold)}", THEORY, "top"))
        shapes = [upright(x, colour, width=1.5) for x, _, colour, _ in marks]
        labels = [
            {"text": text, "x": x, "y": int(end == "top"), "yref": "paper", "showarrow": False}
            | {"xanchor": "left", "yanchor": end}
            for x, text, _, end in marks
        ]
        x0, x1, y0, y1 = self.zoom or (0, _PAST_TOP * self.top, *ends)
        size = shrunk(self.scenario, _SIZE).n
        xaxis = axis(f"{self.noun} {self.symbol} of the factor (dots: N = {size})", range=[x0, x1])
        return figure(traces, xaxis, axis(title, range=[y0, y1]), shapes=shapes, annotations=labels)


def _round_above(value: float) -> float:
    """2.5, 5, 10, 20 and so on: an axis that seldom changes during a drag."""
    return 5 * 2.0 ** math.ceil(math.log2(value / 5))


class Outlier(AgainstStrength):
    """The eigenvalue of the factor's mode, which leaves the bulk at the threshold."""

    kind = "factor-outlier"
    heading = "The factor's eigenvalue"
    shows = f"The eigenvalue of the factor's mode against its strength. {_FOUND}"

    def curves(self) -> Iterator[tuple]:
        if curve := self.curve:
            yield "factor outlier", *self._escaped(curve.outlier, curve.edge)
            yield "factor true value", curve.strengths, curve.true
        if self.modes is not None:
            yield "factor eigenvalue, simulated", *self.modes[:, :2].T

    def figure(self) -> Json:
        traces, heights = [], [0.0] if self.modes is None else [0.0, *self.modes[:, 1]]
        if (picture := self.picture) and not picture.unbounded:
            bands, name = self.bulk(picture)
            x = np.tile([0, 2 * self.top, 2 * self.top, 0, np.nan], len(bands))
            y = np.ravel([(low, low, high, high, np.nan) for low, high in bands])
            shade = {"fill": "toself", "fillcolor": tint(MUTED, 0.2)}
            traces.append(line(x, y, name, width=0) | shade)
            heights += [*y]
        if curve := self.curve:
            traces.append(line(curve.strengths, curve.true, "True value", EXTRAS[0], dash="dash"))
            traces.append(line(*self._escaped(curve.outlier, curve.edge), "Theory"))
            heights += [*curve.true, *curve.outlier]
        ends = [_ROOM * float(np.nanmin(heights)), _ROOM * float(np.nanmax(heights))]
        title = "|λ|" if is_turning(self.scenario) else "Re λ" if self.lagged else "λ"
        return self._figure(traces, 1, title, ends)

    def bulk(self, picture: Picture) -> tuple[Floats, str]:
        """The bands of the vertical axis that the bulk fills, and their name."""
        if not (is_turning(self.scenario) and self.curve):
            return np.array([reach(picture)] if picture.lagged else picture.edges), "Bulk"
        radii = np.linspace(0, _ROOM * picture.x[-1], _RAY_POINTS)
        inside = enclosed(radii * self.curve.heading, picture.borderlines)
        ends = np.flatnonzero(np.diff(np.r_[False, inside[:-1], False]))
        return radii[ends].reshape(-1, 2), "Bulk at its angle"


class Overlap(AgainstStrength):
    """The squared cosine between the factor and its mode, which is 0 below the threshold."""

    kind = "factor-overlap"
    heading = "How well its eigenvector finds the factor"
    shows = f"The squared overlap of the factor with its mode, against its variance. {_FOUND}"
    needs_lagged = False

    def _theory(self) -> tuple[Floats, Floats] | None:
        if not self.curve or self.curve.overlap is None:
            return None
        return self._escaped(self.curve.overlap, 0)

    def curves(self) -> Iterator[tuple]:
        if theory := self._theory():
            yield "factor overlap", *theory
        if self.modes is not None:
            yield "factor overlap, simulated", *self.modes[:, ::2].T

    def figure(self) -> Json:
        traces = [line(*theory, "Theory")] if (theory := self._theory()) else []
        return self._figure(traces, 2, "squared overlap", [0, _PAST_ONE])
