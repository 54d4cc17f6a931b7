"""Gaussian elimination in place, for systems too small to repay a call into LAPACK."""

from ...arrays import Array
from .glue.decorators import kernel


@kernel
def factor(matrix: Array, pivots: Array, size: int) -> None:
    """Overwrite the leading block with its LU factors, using partial pivoting."""
    for k in range(size):
        best = k
        for i in range(k + 1, size):
            if abs(matrix[i, k]) > abs(matrix[best, k]):
                best = i
        pivots[k] = best
        for j in range(size):
            matrix[k, j], matrix[best, j] = matrix[best, j], matrix[k, j]
        for i in range(k + 1, size):
            matrix[i, k] /= matrix[k, k]
            for j in range(k + 1, size):
                matrix[i, j] -= matrix[i, k] * matrix[k, j]


@kernel
def substitute(matrix: Array, pivots: Array, size: int, vector: Array) -> None:
    """Overwrite `vector` with the solution, given the output of `factor`."""
    for k in range(size):
        vector[k], vector[pivots[k]] = vector[pivots[k]], vector[k]
    for i in range(size):
        for j in range(i):
            vector[i] -= matrix[i, j] * vector[j]
    for i in range(size - 1, -1, -1):
        for j in range(i + 1, size):
            vector[i] -= matrix[i, j] * vector[j]
        vector[i] /= matrix[i, i]


@kernel
def copy(source: Array, target: Array, size: int) -> None:
    """Slice assignment, which Numba compiles slowly."""
    for i in range(size):
        target[i] = source[i]
