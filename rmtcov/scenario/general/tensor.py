"""Case 1: any covariance between the N T returns."""

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Array
from ...errors import ScenarioError
from .base import Estimator, GeneralModel
from .matrices import checked_array, covariance_eigenvalues


def as_matrix(covariance: Array) -> Array:
    """The N T × N T covariance of R read row by row."""
    n, _, steps, _ = covariance.shape
    return covariance.transpose(0, 2, 1, 3).reshape(n * steps, n * steps)


class Tensor(GeneralModel):
    """Gaussian returns with any covariance between series and times, and the estimator R E R† F/T.

    Parameters
    ----------
    covariance : array_like of shape (N, N, T, T)
        E[R_ia conj(R_jb)] at [i, j, a, b]. It must be positive definite.
    estimator : EqualTime, Lagged or Symmetrised, default EqualTime()
        The estimator that gives E.
    e : array_like, optional
        The T × T matrix E, in place of `estimator`.
    f : array_like, optional
        The N × N matrix F. It is the identity by default.

    Examples
    --------
    >>> import numpy as np, rmtcov
    >>> rmtcov.Tensor(np.multiply.outer(np.eye(2), np.eye(4)))
    <Tensor model: N = 2, T = 4, EqualTime()>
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
        tensor = checked_array("covariance", covariance, (4,), wanted)
        n, _, steps, _ = tensor.shape
        if tensor.shape != (n, n, steps, steps):
            raise ScenarioError({"covariance": f"must be {wanted}, not of shape {tensor.shape}"})
        covariance_eigenvalues("covariance", as_matrix(tensor), definite=True)
        super().__init__(n, steps, estimator, e, f, covariance=tensor, is_real=np.isrealobj(tensor))
