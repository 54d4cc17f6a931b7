"""A planted factor's outlier, and the overlap of its eigenvector, against its strength.

The strength is the factor's variance. Dividing by c(0) cancels that, and there it is the memory.
"""

import cmath
import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

from ..arrays import Array, Floats
from ..errors import NoTheory
from ..scenario import EqualTime, PowerLaw, Scenario, Sectors, is_lagged
from ..spectra import core_of, theory
from ..spectra.models.outliers import Outliers
from ..spectra.models.truth import true_value
from ..spectra.ranges import explained
from ..spectra.solver.system import System

# Points along a gap, in log z. They are closest at its edges, where z − edge ∝ (ℓ − ℓ_c)².
_PLACES = np.sin(np.pi / 2 * np.sin(np.linspace(0, np.pi / 2, 120)) ** 2) ** 2
_ROUNDING = 1e-12  # a K/z below this is zero, as for a factor without memory at a lag
_FEWEST = 4  # points for a cubic
_LEAST_RISE = 1e-6  # of log ℓ between two points of the spline, well above the solver's error
_SEARCHED, _DRAFT_SEARCHED = 20, 5  # strengths at which the outliers are looked for, one by one
_BISECTIONS, _DRAFT_BISECTIONS = 8, 2  # which then place the threshold between two of them
_NEAR_EDGE = 1.01  # ℓ(z) is continued to the edge only from a z within this factor of it
_UNBOUNDED = "This spectrum is unbounded, so no factor can escape beyond it."


@dataclass(frozen=True, eq=False)
class FactorCurve:
    """What becomes of one factor at each of the `strengths`. Of a wave in the plane it has |λ|."""

    strengths: Floats = field(repr=False)
    outlier: Floats = field(repr=False)  # NaN while the factor hides in the bulk
    true: Floats = field(repr=False)  # ℓ ρ(t), which endless data would give
    overlap: Floats | None = field(repr=False)  # squared; for the equal-time estimator only
    threshold: float  # the least ℓ that escapes beyond the `edge`; infinite if none does
    edge: float  # where the bulk ends on the positive real axis, or where the outlier leaves it
    heading: complex = 1  # from zero to that place


def strength_of(scenario: Scenario) -> float:
    """That of the first factor."""
    strengths = getattr(scenario.assets, "factor_tau" if scenario.whitened else "factors")
    return float(np.ravel(strengths)[0])


def is_turning(scenario: Scenario) -> bool:
    """Whether the first factor is a wave whose eigenvalues leave the real axis."""
    return is_lagged(scenario) and bool(scenario.assets.planted[0].frequency)


def with_factor(scenario: Scenario, strength: float) -> Scenario:
    """The scenario with its first factor alone, at this strength. Factors do not interact."""
    tau, period = (
        np.append(getattr(scenario.assets, name, 0.0), 0.0)[0].item()
        for name in ("factor_tau", "factor_period")
    )
    variance, tau = (1.0, strength) if scenario.whitened else (strength, tau)
    first = {"factors": (variance,), "factor_tau": tau, "factor_period": period}
    return scenario.model_copy(update={"assets": scenario.assets.model_copy(update=first)})


def _true_value(scenario: Scenario, strength: float) -> complex:
    alone = with_factor(scenario, strength)
    return true_value(alone, alone.assets.planted[0])


def factor_curve(scenario: Scenario, strengths: ArrayLike, draft: bool = False) -> FactorCurve:
    """The rightmost real outlier, as the scenario's first factor changes its variance ℓ.

    K(z) is proportional to ℓ, so each z outside the bulk is the outlier of one ℓ(z) = z/K₁(z). The
    squared overlap 1/(1 − K′(z)) is then d log z/d log ℓ. That does not hold for the dynamics, or
    for a wave at a lag, whose outliers are searched for at a few strengths up to the largest.
    """
    strengths = np.asarray(strengths, float)
    waves = any(factor.frequency for factor in scenario.assets.planted[:1])
    with explained(scenario):
        if scenario.whitened or (waves and not isinstance(scenario.estimator, EqualTime)):
            return _searched_curve(scenario, float(strengths.max()), draft)
        return _curve(scenario, strengths)


def _escaped(scenario: Scenario, strength: float, draft: bool) -> complex:
    """The outlier that is nearest to the factor's true value; NaN if there is none."""
    law = theory(with_factor(scenario, strength))
    if core_of(law).unbounded:
        raise NoTheory(_UNBOUNDED)
    found = core_of(law).draft.find_outliers(True) if draft else law.outliers
    misses = np.abs(found - _true_value(scenario, strength))
    return complex(found[misses.argmin()]) if len(found) else complex(math.nan)


def _searched_curve(scenario: Scenario, strongest: float, draft: bool) -> FactorCurve:
    """The threshold is the strength beyond which the factor never hides again."""
    count, halvings = (_DRAFT_SEARCHED, _DRAFT_BISECTIONS) if draft else (_SEARCHED, _BISECTIONS)
    found = {
        strength: _escaped(scenario, strength, draft)
        for strength in (strongest * (np.arange(1, count + 1) / count) ** 2).tolist()
    }
    low = max((strength for strength, z in found.items() if cmath.isnan(z)), default=0.0)
    high = min((strength for strength in found if strength > low), default=math.inf)
    for _ in range(halvings if high < math.inf else 0):
        middle = (low + high) / 2
        found[middle] = _escaped(scenario, middle, draft)
        low, high = (middle, high) if cmath.isnan(found[middle]) else (low, middle)
    strengths = np.array(sorted(found))
    height = np.abs if is_turning(scenario) else np.real
    outlier = height([found[strength] for strength in strengths.tolist()])
    true = [_true_value(scenario, strength) for strength in strengths.tolist()]
    leaves = found.get(high, true[-1])
    heading = cmath.exp(1j * cmath.phase(leaves))
    threshold = high if low else 0.0
    return FactorCurve(strengths, outlier, height(true), None, threshold, height(leaves), heading)


def _curve(scenario: Scenario, strengths: Floats) -> FactorCurve:
    strongest = float(strengths.max())
    scenario = with_factor(scenario, strongest)
    if not isinstance(scenario.assets, Sectors | PowerLaw):
        raise NoTheory("Factors can be planted among sectors or power-law variances only.")
    law = core_of(theory(scenario))
    bulk, finder = getattr(law, "line", law), law.setting.outliers
    if law.unbounded:
        raise NoTheory(_UNBOUNDED)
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
            outlier[seen] = np.sign(z[0]) * np.exp(spline(np.log(strengths[seen]))) * law.unit
            overlap[seen] = np.clip(spline(np.log(strengths[seen]), 1), 0, 1)
    return FactorCurve(
        strengths,
        outlier,
        strengths * _true_value(scenario, 1.0).real,
        overlap if isinstance(scenario.estimator, EqualTime) else None,
        threshold,
        float(gaps[-1, 0]) * law.unit,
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
