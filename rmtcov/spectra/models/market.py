"""The isolated eigenvalues of the market model, the paper's 4c."""

import math
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq, newton

from ...arrays import Array
from ...errors import NotConverged
from ...scenario import Lagged, Market, Scenario, Shifted
from ..equation.memory import panel_ends
from ..equation.variances import mean_variance
from ..laws.base import Law
from ..solver.points import solve
from ..solver.system import NODES, WEIGHTS, System

# An outlier nearer than this share of its size to the real axis is real, and to an edge is unseen.
APART = 1e-6


class MarketMode:
    """The market and the mean of the other assets: a VAR(1) with B₂ = [[α, 0], [β√(N − 1), γ]].

    With its spectrum S(p) = H H†, H = (1 − B₂ exp(−2πip))⁻¹, an outlier is a z outside the bulk
    that is an eigenvalue of K(z) = ∫ S(p) e(p) W/(1 − e(p) W γ(p)) over frequencies and weights.
    """

    def __init__(self, scenario: Scenario, market: Market, system: System, bulk: Law) -> None:
        self.system, self.bulk, unit = system, bulk, mean_variance(market)
        estimator = scenario.estimator
        lag = estimator.lag if isinstance(estimator, Shifted) else 0
        ends = panel_ends(lag + 1, [market.alpha, market.gamma])
        ends = np.interp(np.arange(4 * len(ends) - 3) / 4, np.arange(len(ends)), ends)
        half = np.diff(ends)[:, None] / 2
        p, weights = (ends[:-1, None] + half * (1 + NODES)).ravel(), (half * WEIGHTS).ravel()
        shift = np.exp(-2j * np.pi * np.concatenate([p, -p]))
        top, own = 1 / (1 - market.alpha * shift), 1 / (1 - market.gamma * shift)
        link = market.beta * math.sqrt(scenario.n - 1) * shift * top * own
        cross = top * link.conj()
        entries = [abs(top) ** 2, cross, cross.conj(), abs(link) ** 2 + abs(own) ** 2]
        self.spectrum = np.array(entries).T * np.tile(weights, 2)[:, None] / unit
        self.phase = shift**-lag if isinstance(estimator, Lagged) else (shift**lag).real
        self.power = abs(own) ** 2 / unit

    def eigenvalues(self, z: Array) -> Array:
        """Both eigenvalues of K at each z outside the bulk, in increasing real part."""
        system = self.system
        solution = solve(system, z)
        x = system.r * solution.green[:, None] * (self.power * self.phase)
        if system.weights.ewma:  # ∫ W/(1 − Wx) dW/(ϑW)
            x = x * system.weights.ewma / (1 - system.weights.oldest * x) + 0j
            mean = np.where(abs(x) < 1e-6, 1 + x / 2, -np.log(1 - x) / x)
            response = mean * (1 + system.weights.oldest * x / system.weights.ewma)
        else:
            response = 1 / (1 - x)
        values = np.linalg.eigvals(((response * self.phase) @ self.spectrum).reshape(-1, 2, 2))
        return np.take_along_axis(values, values.real.argsort(axis=1), axis=1)

    def _gaps(self) -> list[tuple[float, float]]:
        """The stretches of the real axis outside the bulk, cut at zero and at a bound on K."""
        curves = self.bulk._curves()
        ends = [z.real for curve in curves for z in curve[:-1] if abs(z.imag) < 1e-12 * abs(z)]
        ends = sorted(ends + list(np.ravel(self.bulk._intervals())))
        far = 4 * np.abs(self.spectrum).sum() * self.system.weights.newest + self.system.top
        gaps = []
        for low, high in list(pairwise([-far, *ends, far]))[::2]:
            gaps += [(low, APART * low), (APART * high, high)] if low < 0 < high else [(low, high)]
        return [(low, high) for low, high in gaps if low * high > 0]

    def real(self) -> tuple[list[complex], list[complex]]:
        """The real outliers, and starting points for complex ones."""
        found: list[complex] = []
        guesses: list[complex] = []
        places = (1 - np.cos(np.linspace(0.02, np.pi - 0.02, 14))) / 2
        for low, high in self._gaps():
            margin = 10 * self.system.weights.blur + APART
            x = np.sign(low) * abs(low) ** (1 - places) * abs(high) ** places
            x[[0, -1]] = min(low + margin * abs(low), x[0]), max(high - margin * abs(high), x[-1])
            values = self.eigenvalues(x)
            for k, branch in np.argwhere(np.diff(values.real > x[:, None], axis=0)):
                root = brentq(self._excess, x[k], x[k + 1], args=(branch,), xtol=1e-14, rtol=1e-9)
                value = self.eigenvalues(np.array([root]))[0, branch]
                (found if abs(value.imag) < APART * abs(value) else guesses).append(value)
            guesses += list(values[[0, -1], 1]) if max(-low, high) > self.system.top else []
        pairs = [z for z in guesses if abs(z.imag) > APART * abs(z)]
        return [complex(z.real) for z in found], pairs

    def _excess(self, x: float, branch: int) -> float:
        return float(self.eigenvalues(np.array([x]))[0, branch].real - x)

    def off_axis(self, guess: complex) -> complex | None:
        """Follow the secant method from `guess`; it has no answer if it enters the bulk."""

        def determinant(z: complex) -> complex:
            if solve(self.system, np.array([z])).inside[0]:
                raise NotConverged("inside the bulk")
            return complex(np.prod(z - self.eigenvalues(np.array([z]))))

        try:
            root = complex(newton(determinant, guess, x1=1.001 * guess, rtol=1e-9))
        except (NotConverged, RuntimeError):
            return None
        return root if abs(root.imag) > APART * abs(root) else None


def market_outliers(scenario: Scenario, system: System, bulk: Law) -> Array:
    """The outliers in the scenario's units, the largest first."""
    assert isinstance(scenario.assets, Market)
    mode = MarketMode(scenario, scenario.assets, system, bulk)
    found, guesses = mode.real()
    if pair := next(filter(None, map(mode.off_axis, guesses)), None):
        found += [pair, pair.conjugate()]
    return np.array(sorted(found, key=abs, reverse=True), complex) * bulk._unit
