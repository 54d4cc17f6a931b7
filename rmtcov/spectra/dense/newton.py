"""Newton's method for x = time(series(x, z)), followed down in a regulator η.

A Hermitian estimator has 1 × 1 blocks and is solved at z + iη. A lagged one has 2 × 2 blocks, and
iη times the mean covariance is added on their diagonal. For η > 0 just one solution has its
imaginary part of the right sign, so whatever passes that test is the answer.
"""

from collections import deque
from dataclasses import dataclass

import numpy as np
from scipy.sparse.linalg import LinearOperator, gmres

from ...arrays import Array
from ...errors import NotConverged
from ...lazy import lazy
from . import tuning
from .system import Equation

_SIGNS = np.diag([1, -1])


class TooFewNodes(Exception):
    """The frequencies of the equation do not resolve it at some point."""


class Point:
    """Both sides evaluated at x, which need not be a solution yet."""

    def __init__(self, equation: Equation, z: complex, eta: float, x: Array) -> None:
        self.equation, self.z, self.eta, self.x = equation, z, eta, x
        self.doubled = x.shape[1] == 2
        self.sigma = x - 1j * eta * equation.mean[:, None, None] * np.eye(2) if self.doubled else x
        self.where = z if self.doubled else z + 1j * eta
        self.series = equation.series.resolvent(self.sigma, self.where)
        self.y = equation.series.project(self.series)
        self.time = equation.time.resolvent(self.y)
        self.image = equation.time.project(self.time)

    @property
    def moment(self) -> complex:
        """z G(z) = 1 + (1/r) Σ_m x_m y_m."""
        return complex(1 + np.sum(self.sigma[:, 0] * self.y[:, :, 0]) / self.equation.r)

    @property
    def damping(self) -> float:
        """An imaginary part that vanishes with η outside the spectrum, and not inside."""
        return -float(self.equation.mean @ self.sigma[:, 0, 0].imag)

    @lazy
    def units(self) -> Array:
        """The size of each unknown. Outside the spectrum, those on the diagonal are of order η."""
        sizes = np.abs(self.sigma).max(axis=0)
        floor = max(sizes.max(), min(abs(self.where), 1))
        sizes = np.where(np.eye(2), sizes, floor) if self.doubled else floor
        return np.broadcast_to(sizes, self.x.shape).ravel()

    @lazy
    def slope(self) -> Array | LinearOperator:
        """dy/dx."""
        return self.equation.series.sandwich(self.series, self.series)

    @lazy
    def _gauge(self) -> tuple[Array, Array]:
        """A direction in x, and the function of y whose value is added to the residual along it.

        At η = 0 one may multiply x₁₁ and divide x₂₂ by any number, so Newton's matrix is nearly
        singular. Every solution has equal mean y₁₁ and y₂₂, and that condition pins the number.
        """
        if not self.doubled:
            return np.zeros(self.x.size), np.zeros(self.x.size)
        mean = self.equation.mean[:, None, None]
        total = np.sum(mean * np.eye(2) * self.y)
        return (_SIGNS * self.sigma).ravel(), (mean * _SIGNS).ravel() / total

    @property
    def residual(self) -> Array:
        """Zero at a solution."""
        direction, condition = self._gauge
        return (self.image - self.x).ravel() + direction * (condition @ self.y.ravel())

    @lazy
    def feedback(self) -> Array | LinearOperator:
        """The derivative of the residual by y."""
        direction, condition = self._gauge
        back = self.equation.time.sandwich(self.time, self.time)
        if isinstance(back, np.ndarray):
            return back + np.outer(direction, condition)
        return LinearOperator(
            back.shape, lambda y: back @ y + direction * (condition @ y), dtype=complex
        )

    def correction(self, residual: Array, accuracy: float) -> Array:
        """The change in x that cancels a residual, to first order."""
        units, loop = self.units, self.feedback @ self.slope
        if isinstance(loop, np.ndarray):
            matrix = np.eye(len(units)) - loop * units / units[:, None]
            return units * np.linalg.solve(matrix, residual / units)
        operator = LinearOperator(
            loop.shape, lambda v: v - loop @ (units * v) / units, dtype=complex
        )
        step, failed = gmres(operator, residual / units, rtol=accuracy, restart=100, maxiter=3)
        if failed:
            raise np.linalg.LinAlgError("GMRES did not converge")
        return units * step

    def is_physical(self) -> bool:
        """Whether the imaginary part has the sign that a resolvent gives it."""
        if self.doubled:
            parts = self.sigma[:, 0, 0].imag, self.sigma[:, 1, 1].imag
            return all(self.equation.series.eigenvalues(part).max() <= 0 for part in parts)
        return bool(self.equation.series.eigenvalues(self.x[:, 0, 0].imag).max() < self.eta / 2)

    def require_resolved(self) -> None:
        """Raise `TooFewNodes` if half the frequencies give a different answer."""
        if self.equation.rough is not None:
            error = (self.equation.rough.project(self.time) - self.image).ravel() / self.units
            if np.abs(error).max() > tuning.QUADRATURE_TOLERANCE:
                raise TooFewNodes


def newton(
    equation: Equation, z: complex, eta: float, x: Array, tolerance: float = tuning.TOLERANCE
) -> Point | None:
    """The solution that x leads to, or None."""
    try:
        with np.errstate(all="raise", under="ignore"):
            for _ in range(tuning.MOST_STEPS):
                point = Point(equation, z, eta, x)
                residual = point.residual
                error = np.abs(residual / point.units).max()
                if error < tolerance:
                    return point
                needed = max(error, tuning.OVERSOLVE * tolerance / error)
                accuracy = min(tuning.LOOSEST_STEP, needed)
                x = x + point.correction(residual, accuracy).reshape(x.shape)
    except (FloatingPointError, np.linalg.LinAlgError):
        pass
    return None


@dataclass
class Solver:
    """Solutions at points of the plane, each started from the nearest of the latest ones."""

    equation: Equation
    block: int

    def __post_init__(self) -> None:
        self._latest: deque[tuple[complex, Array]] = deque(maxlen=256)

    def _physical(
        self, z: complex, eta: float, x: Array, tolerance: float = tuning.TOLERANCE
    ) -> Point | None:
        point = newton(self.equation, z, eta, x, tolerance)
        return point if point and point.is_physical() else None

    def _followed(self, z: complex, target: float) -> Point:
        eta = tuning.FIRST_HEIGHT * max(self.equation.bound, abs(z))
        start = np.zeros((len(self.equation.mean), self.block, self.block), complex)
        x, ratio = Point(self.equation, z, eta, start).image, tuning.FIRST_RATIO
        for _ in range(tuning.MOST_STRIDES):
            lower = max(eta / ratio, target)
            tolerance = tuning.TOLERANCE if lower == target else tuning.SLACK * min(lower, 1) ** 0.5
            point = self._physical(z, lower, x, tolerance)
            if point is None:
                ratio = (eta / lower) ** tuning.RETREAT
            elif lower == target:
                return point
            else:
                eta, x, ratio = lower, point.x, min(ratio**tuning.QUICKEN, tuning.BOLD_RATIO)
        raise NotConverged(f"the general equation did not converge at {self.equation.place(z)}")

    def at(self, z: complex) -> Point:
        """The solution at z ≠ 0, in the equation's units, with η small beside z."""
        on_line = tuning.LINE_REGULATOR * max(abs(z), tuning.LEAST_SIZE)
        eta = tuning.PLANE_REGULATOR * abs(z) if self.block == 2 else on_line
        point = None
        if known := list(self._latest):
            point = self._physical(z, eta, min(known, key=lambda item: abs(item[0] - z))[1])
        point = point or self._followed(z, eta)
        point.require_resolved()
        self._latest.append((z, point.x))
        return point

    def is_inside(self, point: Point) -> bool:
        """Whether the damping stays when η changes, rather than changing with it."""
        if point.damping < 10 * tuning.TOLERANCE * point.units[0]:
            return False
        z, eta = point.z, 4 * point.eta
        other = self._physical(z, eta, point.x) or self._followed(z, eta)
        return other.damping < 2 * point.damping
