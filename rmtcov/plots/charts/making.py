"""One sample from start to end: a few of its series, their matrix, and that matrix's eigenvalues.

All of these charts draw the same sample, whose random numbers stay in place as parameters move.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Array, Floats
from ...scenario import EqualTime, Scenario, Shifted
from ...simulation import live_sample
from ...text import counted, number
from ..formatting import precise
from ..marks import dots
from ..samples import with_samples
from ..style import EXTRAS, MUTED, SAMPLES, THEORY, Json, Window, axis, figure, line, nothing, typed
from .base import Chart
from .curve import Density
from .plane import Plane

_SIZE = 100  # of the sample and of the matrix on show: its entries are still a few pixels wide
_SERIES, _STEPS = 4, 400  # more would blur
_TURNS, _FEWEST = 12, 100  # turns of a wave that are shown, and the steps of a quick one
_GAP = 5.5  # standard deviations between two series
_LABELLED = 4  # a matrix up to this size has room for its numbers
_ROOM = 1.12  # around the sample's extreme eigenvalue
_OVERSHOOT = 1.25  # so few eigenvalues give bars that overshoot the curve
_ELLIPSE_REACH = 3.5  # standard deviations, which hold nearly every step
# From blue through clear to orange, and steep near zero, where the entries of noise lie.
_SIGNED = [
    [0, "rgba(43,131,214,1)"],
    [0.4, "rgba(43,131,214,0.55)"],
    [0.5, "rgba(133,140,153,0.04)"],
    [0.6, "rgba(224,90,16,0.55)"],
    [1, "rgba(224,90,16,1)"],
]


def is_pair(scenario: Scenario) -> bool:
    """Whether the matrix is the covariance of two series, which an ellipse can show."""
    return scenario.n == 2 and isinstance(scenario.estimator, EqualTime)


@dataclass(frozen=True)
class Specimen:
    """What is drawn of a sample. `rows` and `columns` are evenly spread over the series."""

    scenario: Scenario  # with N cut to what is quick to draw
    columns: Array
    series: Floats  # the real parts of those columns, over the first steps
    rows: Array
    matrix: Floats  # the real parts of the entries between those rows
    eigenvalues: Array
    variance: float  # of a large series, not minding the very largest
    wave: tuple[int, ...]  # the two columns of a travelling wave, if there is one


def specimen(
    scenario: Scenario, seed: int, real: bool, independent_entries: bool, periodic: bool
) -> Specimen:
    """The first and the last series are always shown: they are the market and a planted factor.

    So are the two series of the first wave, over few enough steps for its crests to show.
    """
    sample = live_sample(scenario, seed, real, independent_entries, _SIZE, periodic)
    n, series, planted = sample.scenario.n, sample.series, scenario.assets.planted
    columns, rows = (np.linspace(0, n - 1, min(n, k)).round().astype(int) for k in (_SERIES, _SIZE))
    waves = [k for k, factor in enumerate(planted) if factor.frequency > 0]
    wave = tuple(n - len(planted) + k + half for k in waves[:1] for half in (0, 1))
    steps = int(np.clip(_TURNS * planted[waves[0]].period, _FEWEST, _STEPS)) if wave else _STEPS
    columns = np.union1d(columns[: -len(wave) or None], wave).astype(int)
    matrix = replace(sample, series=series[:, rows]).matrix.real
    variance = float(np.quantile(np.mean(np.abs(series) ** 2, axis=0), 0.9, method="higher"))
    shown = series[:steps, columns].real
    return Specimen(
        sample.scenario, columns, shown, rows, matrix, sample.eigenvalues, variance, wave
    )


class OfOneSample(Chart):
    """A chart of `specimen`. A pair of series is always real, or it would have no ellipse."""

    own_samples = True

    def prepare(self) -> None:
        super().prepare()
        if not isinstance(self.scenario, Scenario):
            raise ValueError(f"kind {self.kind!r} needs a Scenario, not a general model")
        self.scenario.require_room()
        self.real = self.real or is_pair(self.scenario)
        options = self.seed, self.real, self.independent_entries, self.periodic
        self.specimen = self.attempt(specimen, self.scenario, *options)

    def offers(self) -> list[str]:
        return [*super().offers(), "equation"]

    def figure(self) -> Json:
        return self._draw(self.specimen) if self.specimen else nothing()

    def _draw(self, sample: Specimen) -> Json:
        raise NotImplementedError


def _unit(sample: Specimen, least: float) -> float:
    """The standard deviation that the axes allow for: from `least` to 4 times the sample's.

    It is 1 where it can be, so that the slider of the variance visibly scales the series.
    """
    deviation = sample.variance**0.5
    return max(least * deviation, min(1, 4 * deviation))


def _noted(traces: list[Json], xaxis: Json, yaxis: Json, *notes: str) -> Json:
    """A figure that cannot be zoomed, with a line of notes in the legend's place."""
    place = {"xref": "paper", "yref": "paper", "x": 0, "y": 1, "yanchor": "bottom"}
    note = {"text": "; ".join(filter(None, notes)), "showarrow": False, "xanchor": "left"} | place
    fixed = {"fixedrange": True, "zeroline": False, "showgrid": False}
    margin = {"l": 46, "r": 14, "t": 32, "b": 38}
    return figure(
        traces, xaxis | fixed, yaxis | fixed, showlegend=False, annotations=[note], margin=margin
    )


class _Ingredient(OfOneSample):
    """What comes before the eigenvalues, and so has no theory of its own."""

    tools = ()

    @property
    def summary(self) -> str:
        return self.shows


class SomeSeries(_Ingredient):
    """A few series one above another, all on one scale."""

    kind = "series"
    shows = "A few of the simulated series against time."
    reading = "This is one sample, and it keeps its random numbers as the sliders move."

    @property
    def title(self) -> str:
        n = self.specimen.scenario.n if self.specimen else self.scenario.n
        return f"1. Some of the {n} series" if n > _SERIES else f"1. The {n} series"

    def curves(self) -> Iterator[tuple]:
        if sample := self.specimen:
            for column, values in zip(sample.columns, sample.series.T, strict=True):
                yield f"series {column + 1}", np.arange(len(values)) + 1, values

    def _draw(self, sample: Specimen) -> Json:
        gap = _GAP * _unit(sample, least=0.7) / (1 if self.real else 2**0.5)
        count, (steps, shown) = sample.scenario.steps, sample.series.shape
        colours = [THEORY if column in sample.wave else SAMPLES for column in sample.columns]
        traces = [
            line(np.arange(steps) + 1, values / gap - place, "", colours[place], width=1.1)
            | {"hoverinfo": "skip", "hovertemplate": None}
            for place, values in enumerate(sample.series.T)
        ]
        ticks = {
            "tickvals": (-np.arange(shown)).tolist(),
            "ticktext": (sample.columns + 1).tolist(),
        }
        cut = sample.scenario.n < self.scenario.n
        return _noted(
            traces,
            axis("step", range=[1, max(steps, 2)]),
            axis("series", range=[0.35 - shown, 0.65], **ticks),
            (f"The first {steps} of " if steps < count else "") + f"T = {count:,} steps",
            "orange: one wave, a quarter turn apart" if sample.wave else "",
            "" if self.real else "real parts",
            f"N cut from {self.scenario.n:,}, same r" if cut else "",
        )


class Matrix(_Ingredient):
    """The estimator's entries, in colours whose scale is the variance of a large series."""

    kind = "matrix"
    shows = "The entries of the matrix that is estimated from the series."

    @property
    def title(self) -> str:
        estimator = (self.specimen or self).scenario.estimator
        if self.whitened:
            return f"2. Their matrix of the dynamics, t = {self.lag}"
        if isinstance(estimator, Shifted):
            return f"2. Their {estimator.kind} matrix, t = {estimator.lag}"
        return "2. Their covariance matrix"

    def curves(self) -> Iterator[tuple]:
        if sample := self.specimen:
            yield "matrix, real part", *np.meshgrid(sample.rows + 1, sample.rows + 1), sample.matrix

    def _draw(self, sample: Specimen) -> Json:
        n, size = sample.scenario.n, len(sample.rows)
        scale = 1 if self.whitened else sample.variance
        places = typed(np.linspace(1, n, size))
        cells: Json = {
            "type": "heatmap",
            "x": places,
            "y": places,
            "z": typed(sample.matrix),
            "zmin": -scale,
            "zmax": scale,
            "colorscale": _SIGNED,
            "colorbar": {"thickness": 8, "outlinewidth": 0, "nticks": 5, "xpad": 6, "len": 0.8},
            "hovertemplate": "%{z:.3g}<extra></extra>",
        }
        if n <= _LABELLED:
            text = [[number(value) for value in row] for row in sample.matrix]
            cells |= {"text": text, "texttemplate": "%{text}", "textfont": {"size": 22}}
            cells |= {"xgap": 3, "ygap": 3, "opacity": 0.7, "showscale": False}
        square = {"constrain": "domain", "showline": False, "dtick": 1 if n <= 10 else None}
        return _noted(
            [cells],
            axis("series", range=[0.5, n + 0.5], **square),
            axis("series", range=[n + 0.5, 0.5], scaleanchor="x", **square),
            "" if self.real else "Real parts",
            f"{size} of its {n} rows" if size < n else "",
        )


class Ellipse(OfOneSample):
    """Two series against each other. The ellipse's half-axes are 2√λ, along the eigenvectors."""

    kind = "ellipse"
    heading = "3. Its eigenvalues, as an ellipse"
    shows = "One series against the other, with the ellipse of their covariance matrix."
    needs_lagged = False
    tools = ()

    def prepare(self) -> None:
        super().prepare()
        if not is_pair(self.scenario):
            raise ValueError("kind 'ellipse' needs n = 2 and the equal-time estimator")

    @property
    def summary(self) -> str:
        values = map(precise, self.specimen.eigenvalues[::-1] if self.specimen else [])
        return f"{self.shows} The eigenvalues are {' and '.join(values)}."

    def offers(self) -> list[str]:
        return []  # the equation is that of many series

    def curves(self) -> Iterator[tuple]:
        if self.specimen:
            yield "sample eigenvalues", self.specimen.eigenvalues, np.zeros(2)

    def _draw(self, sample: Specimen) -> Json:
        values, vectors = np.linalg.eigh(sample.matrix)
        halves = 2 * np.sqrt(np.maximum(values, 0)) * vectors
        angles = np.linspace(0, 2 * np.pi, 97)
        circle = np.array([np.cos(angles), np.sin(angles)])
        traces = [
            dots(sample.series[:, 0], sample.series[:, 1], "One step", opacity=0.6, size=6),
            line(halves[0] @ circle, halves[1] @ circle, "Ellipse") | {"showlegend": False},
        ]
        for index, name, colour in [(1, "λ₁", THEORY), (0, "λ₂", EXTRAS[1])]:
            x, y = np.outer(halves[:, index], [-1, 1])
            traces.append(line(x, y, f"{name} = {number(values[index])}", colour, width=3))
        if self.picture and len(true := self.picture.true_values) == 1:
            x, y = 2 * true.real**0.5 * circle
            traces.append(line(x, y, "Truth", MUTED, dash="dash"))
        reach = _ELLIPSE_REACH * _unit(sample, least=1)
        frame = {"range": [-reach, reach], "fixedrange": True}
        return figure(traces, axis("series 1", **frame), axis("series 2", scaleanchor="x", **frame))


class _Eigenvalues(OfOneSample):
    """Fills the place that the chart of a whole spectrum keeps for Monte Carlo."""

    sampled = False

    @property
    def title(self) -> str:
        zeros = np.count_nonzero(self.specimen.eigenvalues == 0) if self.specimen else 0
        hidden = f", but for {zeros} that are 0" if zeros else ""
        return f"3. Its {counted((self.specimen or self).scenario.n, 'eigenvalue')}{hidden}"

    def curves(self) -> Iterator[tuple]:
        yield from super().curves()
        if self.specimen:
            values = self.specimen.eigenvalues
            yield "sample eigenvalues", values.real, values.imag

    @staticmethod
    def _filled(drawn: Json, sample: Specimen) -> Json:
        filled = with_samples(drawn, sample.eigenvalues)
        filled["data"][0] |= {"name": "This matrix", "meta": {}}
        return filled


class SamplePlane(_Eigenvalues, Plane):
    """The sample's complex eigenvalues inside the theory's borderline."""

    kind = "sample-plane"

    def _draw(self, sample: Specimen) -> Json:
        drawn = self._filled(Plane.figure(self), sample)
        drawn["data"][0]["marker"] |= {"size": 6, "opacity": 0.8}
        return drawn


class SampleDensity(_Eigenvalues, Density):
    """The sample's real eigenvalues, as a histogram and one by one, under the theory's density."""

    kind = "sample-density"

    def widened(self, window: Window) -> Window:
        x0, x1, y0, y1 = super().widened(window)
        if self.specimen and self.picture and not self.picture.unbounded:
            x1 = max(x1, _ROOM * self.specimen.eigenvalues.max())
        return x0, x1, y0, y1 * _OVERSHOOT

    def _draw(self, sample: Specimen) -> Json:
        drawn = self._filled(Density.figure(self), sample)
        values = sample.eigenvalues[sample.eigenvalues != 0]
        marker = {"symbol": "line-ns", "size": 16, "line": {"color": SAMPLES, "width": 1.5}}
        ticks = {"mode": "markers", "marker": marker, "yaxis": "y2", "showlegend": False}
        drawn["data"].append(line(values, np.full(len(values), 0.06), "Eigenvalues") | ticks)
        foot = {"overlaying": "y", "range": [0, 1], "visible": False, "fixedrange": True}
        drawn["layout"]["yaxis2"] = foot
        return drawn
