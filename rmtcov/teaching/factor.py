"""A planted factor's outlier, and the overlap of its eigenvector, against its strength."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

from ..arrays import Array, Floats
from ..errors import NoTheory
from ..scenario import EqualTime, PowerLaw, Scenario, Sectors
from ..spectra import theory
from ..spectra.models.outliers import Outliers
from ..spectra.models.truth import true_values
from ..spectra.ranges import explained
from ..spectra.solver.system import System

# Points along a gap, in log z. They are closest at its edges, where z − edge ∝ (ℓ − ℓ_c)².
_PLACES = np.sin(np.pi / 2 * np.sin(np.linspace(0, np.pi / 2, 120)) ** 2) ** 2
_ROUNDING = 1e-12  # a K/z below this is zero, as for a factor without memory at a lag
_FEWEST = 4  # points for a cubic
_LEAST_RISE = 1e-6  # of log ℓ between two points of the spline, well above the solver's error
_NEAR_EDGE = 1.01  # ℓ(z) is continued to the edge only from a z within this factor of it


@dataclass(frozen=True, eq=False)
class FactorCurve:
    """What becomes of one factor at each of the `strengths` ℓ."""

    strengths: Floats = field(repr=False)
    outlier: Floats = field(repr=False)  # NaN while the factor hides in the bulk
    true: Floats = field(repr=False)  # ℓ ρ(t), which endless data would give
    overlap: Floats | None = field(repr=False)  # squared; for the equal-time estimator only
    threshold: float  # the least ℓ that escapes beyond the `edge`; infinite if none does
    edge: float  # where the bulk ends on the positive real axis


def with_factor(scenario: Scenario, strength: float) -> Scenario:
    """The scenario with its first factor alone, at this strength. Factors do not interact."""
    tau = np.append(getattr(scenario.assets, "factor_tau", 0.0), 0.0)[0].item()
    assets = scenario.assets.model_copy(update={"factors": (strength,), "factor_tau": tau})
    return scenario.model_copy(update={"assets": assets})


def factor_curve(scenario: Scenario, strengths: ArrayLike) -> FactorCurve:
    """The rightmost real outlier, as the scenario's first factor changes its variance ℓ.

    K(z) is proportional to ℓ, so each z outside the bulk is the outlier of one ℓ(z) = z/K₁(z). The
    squared overlap 1/(1 − K′(z)) is then d log z/d log ℓ.
    """
    with explained(scenario):
        return _curve(scenario, np.asarray(strengths, float))


def _curve(scenario: Scenario, strengths: Floats) -> FactorCurve:
    strongest = float(strengths.max())
    scenario = with_factor(scenario, strongest)
    if not isinstance(scenario.assets, Sectors | PowerLaw):
        raise NoTheory("Factors can be planted among sectors or power-law variances only.")
    law = theory(scenario)
    bulk, finder = getattr(law, "_line", law), law._setting.outliers
    if law._unbounded:
        raise NoTheory("This spectrum is unbounded, so no factor can escape beyond it.")
    if not isinstance(finder, Outliers):
        raise NoTheory("Outliers are not predicted for this distribution and estimator.")
    gaps, energy = finder.gaps(bulk), finder.energies()[0]
    outlier, overlap, threshold = np.full(strengths.shape, np.nan), 0 * strengths, math.inf
    for z in finder.along(gaps, _PLACES):  # from left to right, so that the rightmost is kept
        free, g, _ = finder.outside(z)
        if free.sum() < _FEWEST:
            continue
        z, reached = z[free], energy.eigenvalues(g)[:, 0].real / z[free]
        needed = strongest / np.where(reached > _ROUNDING, reached, np.nan)
        for run in _monotone(np.log(needed)):
            spline = CubicSpline(np.log(needed[run]), np.log(np.abs(z[run])))
            lowest = needed[run[0]]
            if run[0] < run[-1] and z[0] > gaps[-1, 0]:
                lowest = threshold = _threshold(z[run], needed[run], gaps[-1, 0], finder.system)
            seen = (strengths > lowest) & (strengths <= needed[run[-1]])
            outlier[seen] = np.sign(z[0]) * np.exp(spline(np.log(strengths[seen]))) * law._unit
            overlap[seen] = np.clip(spline(np.log(strengths[seen]), 1), 0, 1)
    alone = scenario.model_copy(update={"assets": Sectors(tau=scenario.assets.factor_tau)})
    return FactorCurve(
        strengths,
        outlier,
        strengths * true_values(alone)[0],
        overlap if isinstance(scenario.estimator, EqualTime) else None,
        threshold,
        float(gaps[-1, 0]) * law._unit,
    )


def _monotone(values: Array) -> list[Array]:
    """The indices of each stretch in which the values rise or fall, in the order of the values."""
    steps = np.diff(values)
    ways = np.where(np.abs(steps) > _LEAST_RISE, np.sign(steps), 0).astype(int)
    runs = np.split(np.arange(len(ways)), np.flatnonzero(np.diff(ways)) + 1)
    return [
        np.append(run, run[-1] + 1)[:: ways[run[0]]]
        for run in runs
        if ways[run[0]] and len(run) >= _FEWEST
    ]


def _threshold(z: Array, needed: Array, edge: float, system: System) -> float:
    """Continue ℓ(z) to the edge, if it has come near: in √(z − edge) for a real spectrum."""
    if z[0] > _NEAR_EDGE * edge:
        return float(needed[0])
    distance = (z[:2] - edge) ** (0.5 if system.hermitian else 1)
    return float(needed[0] - distance[0] * (needed[1] - needed[0]) / (distance[1] - distance[0]))
