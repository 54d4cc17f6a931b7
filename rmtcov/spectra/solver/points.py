"""The Python face of the solver: arrays of points in, a `Solution` out."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...errors import NotConverged
from . import newton, tuning
from .system import System, workspace


@dataclass(frozen=True)
class Solution:
    """What the solver found at each point. Read `results` through the properties."""

    points: Array
    states: Array
    results: Array
    blur: float = 0.0

    def _pair(self, real: int, imaginary: int, sign: int) -> Array:
        return self.results[:, real] + (sign * 1j) * self.results[:, imaginary]

    @property
    def green(self) -> Array:
        """G(z) of a lagged estimator."""
        return self._pair(newton.G_X, newton.G_Y, 1)

    @property
    def green_x(self) -> Array:
        """∂G/∂x of a lagged estimator."""
        return self._pair(newton.DX_X, newton.DX_Y, 1)

    @property
    def green_y(self) -> Array:
        """∂G/∂y of a lagged estimator."""
        return self._pair(newton.DY_X, newton.DY_Y, 1)

    @property
    def area_density(self) -> Array:
        """(1/π) ∂G/∂z̄ inside the spectrum, and 0 outside."""
        density = (self.results[:, newton.DX_X] - self.results[:, newton.DY_Y]) / (2 * np.pi)
        return np.where(self.inside, np.maximum(density, 0), 0)

    @property
    def resolvent(self) -> Array:
        """G(x + iε) of a Hermitian estimator."""
        return self._pair(newton.G_X, newton.G_H, -1)

    @property
    def resolvent_slope(self) -> Array:
        """G′(x + iε) of a Hermitian estimator."""
        return self._pair(newton.DX_X, newton.DX_H, -1)

    @property
    def share(self) -> Array:
        """The cdf of a Hermitian estimator, if it was asked for."""
        return self.results[:, newton.SHARE]

    @property
    def depth(self) -> Array:
        """s/|z|, which falls to zero towards the edge of the spectrum."""
        return self.results[:, newton.DEPTH]

    @property
    def inside(self) -> Array:
        """Where s does not vanish with ε, or an EWMA weight sits on the pole."""
        covered = self.results[:, newton.NEAREST] < (tuning.GUARD * self.blur) ** 2
        return (self.results[:, newton.GAIN] < tuning.INSIDE_BELOW) | covered


def _sidestep(
    system: System,
    points: Array,
    regulators: Array,
    options: tuple[float, bool],
    states: Array,
    results: Array,
) -> None:
    """Solve failed points again: in a needle, rounding can stall one and spare its neighbour."""
    steps = iter(tuning.SIDESTEPS)
    while len(failed := np.flatnonzero(~np.isfinite(results).all(axis=1))):
        if not (step := next(steps, 0)) or len(failed) > tuning.MOST_SIDESTEPPED:
            raise NotConverged(
                f"the solver did not converge at {len(failed)} of {len(points)} points, "
                f"first at {points[failed[0]]:.6g} times the mean variance"
            )
        moved, filled = (
            points[failed] * (1 + step),
            (np.zeros_like(states[failed]), results[failed]),
        )
        newton.solve_points(system, workspace(system), moved, regulators[failed], *options, *filled)
        states[failed], results[failed] = filled


def solve(
    system: System,
    points: Array,
    regulators: Array | None = None,
    *,
    starts: Array | None = None,
    shares: bool = False,
    rough: bool = False,
) -> Solution:
    """Solve at each z with its ε (by default negligible). Neighbours in order are the fastest.

    A row of `starts` is a state to begin from, or zeros to continue from the point before.
    A whitened estimator always has a negligible ε.
    """
    points = np.array(points, complex)
    if system.whitened:  # ε stands beside Σ, whose size the least power sets, and not beside z
        regulators = np.full(len(points), tuning.REGULATOR * system.low)
    elif regulators is None:
        share = tuning.POWER_LAW_REGULATOR if system.variances.power_mu else tuning.REGULATOR
        regulators = share * np.abs(points)
    regulators = np.array(regulators, float)
    states = np.zeros((len(points), 3 * system.groups)) if starts is None else starts.copy()
    results = np.empty((len(points), newton.COLUMNS))
    needle = not system.hermitian and np.abs(system.memories.poles).max() > tuning.NEEDLE_POLE
    tolerance = tuning.ROUGH_TOLERANCE if rough and not needle else tuning.TOLERANCE
    work = workspace(system)
    newton.solve_points(system, work, points, regulators, tolerance, shares, states, results)
    if not np.isfinite(results).all():
        _sidestep(system, points, regulators, (tolerance, shares), states, results)
    return Solution(points, states, results, system.weights.blur)
