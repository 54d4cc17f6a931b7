"""The two halves of the general equation: one for the series, one for time.

A side has Hermitian matrices B_m and a factor P (F/z for the series, E for time). Given a small
block x_m for each m, it forms

    W = (P⁻¹ − Σ_m x_m ⊗ B_m)⁻¹        y_m = (1/T) tr B_m W, block by block.

Blocks are 1 × 1, or 2 × 2 inside a complex spectrum, where P stands for [[0, P†], [P, 0]].
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy.sparse.linalg import LinearOperator

from ...arrays import Array, Floats
from ...scenario.general.matrices import adjoint

# Up to this many unknowns a derivative is cheaper as a matrix than as a function.
_MOST_EXPLICIT = 48


@dataclass(frozen=True)
class MatrixSide(ABC):
    """`weight` is what a trace gives each row: 1/T, or a quadrature weight.

    `factor` is P at z = 1: its diagonal where that is all there is, else a matrix.
    """

    basis: Array
    factor: Array
    weight: Floats

    @abstractmethod
    def resolvent(self, x: Array, z: complex = 1) -> Array:
        """W, with the two block indices first."""

    @abstractmethod
    def project(self, resolvent: Array) -> Array:
        """y from W."""

    @abstractmethod
    def traces(self) -> Floats:
        """(1/T) tr B_m."""

    @abstractmethod
    def eigenvalues(self, x: Array, diagonal: Array | float = 0.0) -> Array:
        """Those of diag(diagonal) + Σ x_m B_m, for numbers x_m."""

    @abstractmethod
    def dagger(self, resolvent: Array) -> Array:
        """W† for 1 × 1 blocks."""

    @abstractmethod
    def _between(self, left: Array, x: Array, right: Array) -> Array:
        """left (Σ x_m ⊗ B_m) right."""

    @abstractmethod
    def _pairs(self, left: Array, right: Array) -> Array:
        """(1/T) tr B_m left_ac B_n right_db, indexed [m, a, b, n, c, d]."""

    def sandwich(self, left: Array, right: Array) -> Array | LinearOperator:
        """x → the projection of left (Σ x_m ⊗ B_m) right. With W on both sides this is dy/dx."""
        shape = len(self.basis), len(left), len(left)
        size = shape[0] * shape[1] ** 2
        if size <= _MOST_EXPLICIT:
            return self._pairs(left, right).reshape(size, size)

        def apply(x: Array) -> Array:
            return self.project(self._between(left, x.reshape(shape), right)).ravel()

        return LinearOperator((size, size), apply, dtype=complex)

    def phase(self, x: Array, z: complex = 1) -> float:
        """(1/T) Im log det(P⁻¹ − Σ x_m B_m) for a diagonal P; no eigenvalue is below the axis."""
        values = self.eigenvalues(-x[:, 0, 0], z / self.factor)
        return float(self.weight @ np.arctan2(np.abs(values.imag), values.real))


def _times_real(values: Array, matrix: Floats) -> Array:
    """values @ matrix without a complex copy of the large real matrix."""
    parts = np.concatenate([values.real, values.imag]) @ matrix
    return parts[: len(values)] + 1j * parts[len(values) :]


class Diagonal(MatrixSide):
    """Matrices that share their eigenvectors; `basis[m]` holds the eigenvalues of B_m."""

    def _combined(self, x: Array) -> Array:
        return _times_real(x.reshape(len(x), -1).T, self.basis).reshape(*x.shape[1:], -1)

    def resolvent(self, x: Array, z: complex = 1) -> Array:
        sigma, p = self._combined(x), self.factor / z
        if len(sigma) == 1:
            return p / (1 - p * sigma)
        (a, b), (c, d) = sigma
        size = np.abs(p) ** 2
        upper, lower = 1 - p * b, 1 - p.conj() * c
        cofactors = np.array([[size * d, p.conj() * upper], [p * lower, size * a]])
        return cofactors / (upper * lower - size * a * d)

    def project(self, resolvent: Array) -> Array:
        rows = (resolvent * self.weight).reshape(-1, len(self.weight))
        return _times_real(rows, self.basis.T).T.reshape(-1, *resolvent.shape[:2])

    def traces(self) -> Floats:
        return self.basis @ self.weight

    def eigenvalues(self, x: Array, diagonal: Array | float = 0.0) -> Array:
        return diagonal + x @ self.basis

    def dagger(self, resolvent: Array) -> Array:
        return resolvent.conj()

    def _between(self, left: Array, x: Array, right: Array) -> Array:
        return np.einsum("adj,dbj->abj", np.einsum("acj,cdj->adj", left, self._combined(x)), right)

    def _pairs(self, left: Array, right: Array) -> Array:
        count, block, nodes = len(self.basis), len(left), len(self.weight)
        first = (self.basis * self.weight)[:, None, None] * left
        second = self.basis[:, None, None] * right
        pairs = first.reshape(-1, nodes) @ second.reshape(-1, nodes).T
        return pairs.reshape((count, block, block) * 2).transpose(0, 1, 5, 3, 2, 4)


def _joined(blocks: Array) -> Array:
    size = blocks.shape[0] * blocks.shape[2]
    return blocks.transpose(0, 2, 1, 3).reshape(size, size)


def _split(matrix: Array, block: int) -> Array:
    size = len(matrix) // block
    return matrix.reshape(block, size, block, size).transpose(0, 2, 1, 3)


class Dense(MatrixSide):
    """Any Hermitian matrices; `basis` is M × n × n and complex."""

    def _combined(self, x: Array) -> Array:
        rows = x.reshape(len(x), -1).T @ self.basis.reshape(len(x), -1)
        return _joined(rows.reshape(*x.shape[1:], *self.basis.shape[1:]))

    def resolvent(self, x: Array, z: complex = 1) -> Array:
        p = (np.diag(self.factor) if self.factor.ndim == 1 else self.factor) / z
        if x.shape[1] == 2:
            p = _joined(np.array([[0 * p, adjoint(p)], [p, 0 * p]]))
        return _split(np.linalg.solve(np.eye(len(p)) - p @ self._combined(x), p), x.shape[1])

    def project(self, resolvent: Array) -> Array:
        block, count = len(resolvent), len(self.basis)
        columns = resolvent.swapaxes(2, 3).reshape(block**2, -1).T
        traces = self.basis.reshape(count, -1) @ columns
        return self.weight[0] * traces.reshape(count, block, block)

    def traces(self) -> Floats:
        return self.basis.diagonal(axis1=1, axis2=2).real @ self.weight

    def eigenvalues(self, x: Array, diagonal: Array | float = 0.0) -> Array:
        matrix = self._combined(x[:, None, None]) + diagonal * np.eye(len(self.weight))
        hermitian = np.isrealobj(x) and np.isrealobj(diagonal)
        return np.linalg.eigvalsh(matrix) if hermitian else np.linalg.eigvals(matrix)

    def dagger(self, resolvent: Array) -> Array:
        return adjoint(resolvent)

    def _between(self, left: Array, x: Array, right: Array) -> Array:
        return _split(_joined(left) @ self._combined(x) @ _joined(right), len(left))

    def _pairs(self, left: Array, right: Array) -> Array:
        count, block, entries = len(self.basis), len(left), len(self.weight) ** 2
        first = self.basis[:, None, None] @ left
        second = first if right is left else self.basis[:, None, None] @ right
        pairs = first.reshape(-1, entries) @ second.swapaxes(3, 4).reshape(-1, entries).T
        return self.weight[0] * pairs.reshape((count, block, block) * 2).transpose(0, 1, 5, 3, 2, 4)
