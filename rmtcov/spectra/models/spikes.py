"""Series of finite number beside the bulk, and the self-energy K(z) that the bulk gives them.

A spike is a planted factor, or the market and the mean of the other assets. With its spectrum S(p),

    K(z) = ⟨S(p) e(p) W/(1 − e(p) W γ(p))⟩ over frequencies and weights,

where γ(p) = Σ_m Â_m(p) g_m is the bulk's at z. An outlier is a z that is an eigenvalue of K(z).

A whitened estimator has e − z in place of e, and an outlier where that mean is singular. So there K
is z plus the mean, for a spike whose covariance is 1.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...scenario import Factor, Lagged, Market, Scenario, Shifted
from ..nodes.memory import grouped, panel_ends
from ..nodes.variances import mean_variance
from ..solver.points import Solution
from ..solver.system import NODES, ORDER, WEIGHTS, System
from .truth import market_covariance, market_transition

# The two highest Legendre coefficients of a function, from its values at the nodes. A panel is
# halved while they exceed this share of the spike's variance; its error is about their square.
TOP_TERMS = WEIGHTS[:, None] * np.polynomial.legendre.legvander(NODES, ORDER - 1)[:, -2:] * ORDER
TOLERANCE, MOST_HALVINGS = 1e-5, 24
AT_ONCE = 200_000  # pairs of a point and a node, which bounds the memory
SMALL = 1e-6  # below this an expansion to first order replaces a quotient that cancels


class Spike(NamedTuple):
    """One or two series that are independent of the bulk."""

    spectrum: Callable[[Array], Array]  # S at each p, as a matrix, in the law's unit
    poles: Array
    variance: float  # the mean of the trace of S
    frequency: float = 0.0  # of half a travelling wave, whose S is not even in p


class Nodes(NamedTuple):
    """Listed nodes of time."""

    p: Array
    shares: Array
    phases: Array


def _factor_spectrum(factor: Factor, variance: float, p: Array) -> Array:
    return variance * factor.memory.power(p - factor.frequency)[:, None, None]


def _market_spectrum(transition: Array, basis: Array, p: Array) -> Array:
    """S = H H†, with H = (1 − B exp(−2πip))⁻¹ written in another basis."""
    shift = np.exp(-2j * np.pi * p)
    top, own = 1 / (1 - transition[0, 0] * shift), 1 / (1 - transition[1, 1] * shift)
    link = basis[1, 0] * top + basis[1, 1] * transition[1, 0] * shift * top * own
    top, own = basis[0, 0] * top, basis[1, 1] * own
    cross = top * link.conj()
    entries = [abs(top) ** 2, cross, cross.conj(), abs(link) ** 2 + abs(own) ** 2]
    return np.array(entries).T.reshape(-1, 2, 2)


def spikes_of(scenario: Scenario) -> list[Spike]:
    """The planted series, or the market of the paper's model 4c."""
    assets, unit = scenario.assets, mean_variance(scenario.assets)
    if isinstance(assets, Market):
        step = market_transition(assets, scenario.n)
        a, b, c = assets.alpha, step[1, 0], assets.gamma
        if scenario.whitened:
            basis, variance = np.linalg.inv(np.linalg.cholesky(market_covariance(step))), 2.0
        else:
            basis = np.eye(2) / math.sqrt(unit)
            variance = (1 + b * b / (1 - abs(c)) ** 2) / (1 - a * a) / unit + 1  # a bound
        return [Spike(partial(_market_spectrum, step, basis), np.diag(step), variance)]
    spikes = []
    for factor in assets.planted:
        variance = 1.0 if scenario.whitened else factor.variance / unit
        poles = factor.memory.poles * np.exp(2j * np.pi * factor.frequency)
        spectrum = partial(_factor_spectrum, factor, variance)
        spikes.append(Spike(spectrum, poles, variance, factor.frequency))
    return spikes


def couplings(system: System, solution: Solution) -> Array:
    """g_m = r Σ_k p_k c_k/(z − c_k Σ_m) outside the bulk, with a row for each point."""
    z, sectors = solution.points[:, None], system.variances
    sigma = solution.states[:, 0::3] + 1j * solution.states[:, 1::3]
    if system.whitened:
        return -system.r * sectors.shares / sigma
    if sectors.power_mu:  # one group, for which g Σ = r (zG − 1)
        faint = np.abs(sigma) < SMALL * np.abs(z)
        moment = z * solution.green[:, None] - 1
        return system.r * np.where(faint, 1 / z, moment / np.where(faint, 1, sigma))
    poles = np.repeat(sigma, np.diff(sectors.first), axis=1) * sectors.values
    terms = system.r * sectors.shares * sectors.values / (z - poles)
    return np.add.reduceat(terms, sectors.first[:-1], axis=1)


class SelfEnergy:
    """K of one spike, over the `listed` nodes of a finite lag or else over all frequencies."""

    def __init__(self, scenario: Scenario, system: System, spike: Spike, listed: Nodes | None):
        self._system, self.spike, self._listed = system, spike, listed
        self._memories, self._estimator = grouped(scenario.assets.memories)[0], scenario.estimator
        self._lag = self._estimator.lag if isinstance(self._estimator, Shifted) else 0
        if listed is None:
            poles = [*spike.poles, *system.memories.poles.ravel()]
            ends = panel_ends(self._lag + 1, poles)
            ends = ends if system.hermitian else np.r_[-ends[:0:-1], ends]
            self._span, self._panels = np.ptp(ends), np.array([ends[:-1], ends[1:]])
        self._first = self._terms(listed or self._on_panels(self._panels))

    def _on_panels(self, panels: Array) -> Nodes:
        half = (panels[1] - panels[0])[:, None] / 2
        p = (panels[0, :, None] + half * (1 + NODES)).ravel()
        phases = np.exp(2j * np.pi * self._lag * p)
        real = not isinstance(self._estimator, Lagged)
        return Nodes(p, np.repeat(half / self._span, ORDER), phases.real if real else phases)

    def _terms(self, nodes: Nodes) -> tuple[Array, Array, Array]:
        """Â of each group, e, and ω S, at each node."""
        powers = np.array([memory.power(nodes.p) for memory in self._memories])
        spectrum = self.spike.spectrum(nodes.p)
        if self._system.hermitian:  # the node stands for −p too, where a real process has conj S
            mirror = self.spike.spectrum(-nodes.p) if self.spike.frequency else spectrum
            spectrum = (spectrum + mirror).real / 2
        return powers, nodes.phases, spectrum.reshape(len(nodes.p), -1) * nodes.shares[:, None]

    def _response(self, x: Array) -> Array:
        """⟨W/(1 − Wx)⟩ over the EWMA weights, whose law is dW/(ϑW)."""
        ewma, oldest = self._system.weights.ewma, self._system.weights.oldest
        if not ewma:
            return 1 / (1 - x)
        y = x * ewma / (1 - oldest * x)
        small = np.abs(y) < SMALL
        return np.where(small, 1 + y / 2, -np.log(1 - y) / (y + small)) / (1 - oldest * x)

    def _integral(self, g: Array, shift: Array) -> Array:
        """The mean that defines K, with the phases e − shift."""
        (powers, phases, weighted), total = self._first, 0.0
        panels = np.empty((2, 0)) if self._listed else self._panels
        for left in range(MOST_HALVINGS, -1, -1):
            phases = phases - shift[:, None] if self._system.whitened else phases
            response = phases * self._response(phases * (g @ powers))
            if self._listed:
                return response @ weighted
            terms = (response[:, None, :] * weighted.T).reshape(
                len(g), weighted.shape[1], -1, ORDER
            )
            doubt = np.abs(terms @ TOP_TERMS).max(axis=(0, 1, 3))
            split = (doubt > TOLERANCE * self.spike.variance) & (left > 0)
            total += (terms @ WEIGHTS) @ ~split
            if not split.any():
                break
            low, high = panels[:, split]
            panels = np.array([np.r_[low, (low + high) / 2], np.r_[(low + high) / 2, high]])
            powers, phases, weighted = self._terms(self._on_panels(panels))
        return np.asarray(total)

    def eigenvalues(self, g: Array, z: Array | None = None) -> Array:
        """Those of K for each row of couplings, in increasing real part.

        Only a whitened estimator needs the points z at which the couplings were taken.
        """
        shift = np.asarray(z) if self._system.whitened else np.zeros(len(g))
        count = min(len(g), 1 + len(g) * len(self._first[1]) // AT_ONCE)
        parts = np.array_split(g, count), np.array_split(shift, count)
        values = np.concatenate(list(map(self._integral, *parts)))
        if values.shape[1] > 1:
            values = np.linalg.eigvals(values.reshape(-1, 2, 2)).astype(complex)
            values = np.take_along_axis(values, values.real.argsort(axis=1), axis=1)
        return values + shift[:, None]
