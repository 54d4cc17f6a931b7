"""Checks of the arrays that describe a general model."""

import reprlib
from typing import Any

import numpy as np

from ...arrays import Array, Floats
from ...errors import ScenarioError

# Relative size below which an asymmetry or a negative eigenvalue is put down to rounding.
ROUNDING = 1e-10


def adjoint(matrices: Array) -> Array:
    """The conjugate transpose of a matrix, or of each in a stack."""
    return matrices.conj().swapaxes(-1, -2)


def is_hermitian(matrices: Array) -> bool:
    """Whether a matrix, or each in a stack, equals its adjoint up to rounding."""
    return bool(np.abs(matrices - adjoint(matrices)).max() <= ROUNDING * np.abs(matrices).max())


def significant(eigenvalues: Array) -> Array:
    """Which eigenvalues of a matrix (along the last axis) can be told from zero."""
    sizes = np.abs(eigenvalues)
    return sizes > 4 * np.finfo(float).eps * sizes.shape[-1] * sizes.max(axis=-1, keepdims=True)


def root(covariance: Array) -> Array:
    """The Hermitian square root of a matrix, or of each in a stack."""
    values, vectors = np.linalg.eigh(covariance)
    roots = np.sqrt(np.where(significant(values) & (values > 0), values, 0))
    return (vectors * roots[..., None, :]) @ adjoint(vectors)


def rank(matrix: Array) -> int:
    """The number of singular values that can be told from zero."""
    return int(significant(np.linalg.svd(matrix, compute_uv=False)).sum())


def checked_array(name: str, value: Any, ranks: tuple[int, ...], wanted: str) -> Array:
    """A read-only copy with one of these numbers of axes; real unless it has to be complex."""
    try:
        array = np.array(value)
    except ValueError:
        array = np.array(None)
    if array.dtype.kind not in "iufc":
        raise ScenarioError({name: f"must be {wanted}, not {reprlib.repr(value)}"})
    if array.ndim not in ranks or not array.size:
        raise ScenarioError({name: f"must be {wanted}, not an array of shape {array.shape}"})
    if not np.isfinite(array).all():
        raise ScenarioError({name: f"must be finite, not hold {array[~np.isfinite(array)][0]}"})
    array = array.astype(complex) if array.imag.any() else array.real.astype(float)
    array.flags.writeable = False
    return array


def require_square(name: str, array: Array, size: int | None = None) -> None:
    """Raise unless the last two axes both have this length, or any one length."""
    rows, columns = array.shape[-2:]
    if rows != columns or size not in (None, rows):
        wanted = "square" if size is None else f"{size} × {size}"
        raise ScenarioError({name: f"must be {wanted}, not {rows} × {columns}"})


def checked_matrix(name: str, value: Any, size: int) -> Array:
    """A constant size × size matrix in an estimator."""
    matrix = checked_array(name, value, (2,), f"a {size} × {size} matrix")
    require_square(name, matrix, size)
    if not matrix.any():
        raise ScenarioError({name: "must have an entry that is not zero"})
    return matrix


def covariance_eigenvalues(name: str, array: Array, definite: bool = False) -> Floats:
    """The eigenvalues of a covariance matrix, a stack of them, or a list that already is them."""
    if array.ndim == 1:
        if np.iscomplexobj(array):
            raise ScenarioError({name: f"must be real, not hold {array[array.imag != 0][0]}"})
        values = array
    else:
        require_square(name, array)
        if not is_hermitian(array):
            gap = np.abs(array - adjoint(array)).max()
            allowed = f"must be Hermitian, not differ from its adjoint by {gap:g}"
            raise ScenarioError({name: allowed})
        values = np.linalg.eigvalsh(array)
    kept = np.where(significant(values) & (values > 0), values, 0.0)
    enough = kept.all() if definite else kept.any()
    if values.min() < -ROUNDING * values.max() or not enough:
        wanted = "positive definite" if definite else "positive semi-definite and not zero"
        raise ScenarioError({name: f"must be {wanted}, not have the eigenvalue {values.min():g}"})
    return kept


def exactly_one(**choices: Any) -> None:
    """Raise unless exactly one of the arguments was given."""
    given = [name for name, value in choices.items() if value is not None]
    if len(given) != 1:
        allowed = f"are alternatives: give exactly one, not {' and '.join(given) or 'none'}"
        raise ScenarioError({", ".join(choices): allowed})
