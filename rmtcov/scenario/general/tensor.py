"""Case 1: any covariance between the N T returns."""

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Array
from ...errors import ScenarioError
from .base import Estimator, GeneralModel
from .matrices import covariance_eigenvalues, numbers


def as_matrix(covariance: Array) -> Array:
    """The N T × N T covariance of R read row by row."""
    n, _, steps, _ = covariance.shape
    return covariance.transpose(0, 2, 1, 3).reshape(n * steps, n * steps)


class Tensor(GeneralModel):
    """Returns with E[R_ia conj(R_jb)] = covariance[i, j, a, b], which must be positive definite.

    The estimator is R E R† F / T. E comes from `estimator` (equal-time by default) or is the T × T
    matrix `e`, and F is the N × N matrix `f` (the identity by default).
    """

    covariance: Array

    def __init__(
        self,
        covariance: ArrayLike,
        *,
        estimator: Estimator | None = None,
        e: ArrayLike | None = None,
        f: ArrayLike | None = None,
    ) -> None:
        wanted = "an N × N × T × T array"
        tensor = numbers("covariance", covariance, (4,), wanted)
        n, _, steps, _ = tensor.shape
        if tensor.shape != (n, n, steps, steps):
            raise ScenarioError({"covariance": f"must be {wanted}, not of shape {tensor.shape}"})
        covariance_eigenvalues("covariance", as_matrix(tensor), definite=True)
        super().__init__(n, steps, estimator, e, f, covariance=tensor, is_real=np.isrealobj(tensor))
