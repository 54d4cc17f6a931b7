"""Case 2: a covariance between series times a covariance between times."""

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Array, Floats
from ...errors import ScenarioError
from ..estimators import EqualTime
from .base import Estimator, GeneralModel, checked_steps
from .matrices import ROUNDING, checked_array, covariance_eigenvalues, exactly_one


class Factorised(GeneralModel):
    """Returns R = C^½ X A^½ with X white, so that E[R_ia conj(R_jb)] = C_ij A_ba.

    Give A in exactly one way: as `a`, `power` or `steps`.

    Parameters
    ----------
    c : array_like
        The N × N matrix C, or its N eigenvalues.
    a : array_like, optional
        The T × T matrix A, or for the plain equal-time estimator its T eigenvalues.
    power : array_like, optional
        The power spectrum at the frequencies j/T, j = 0, …, T − 1. A is then circulant.
    steps : int, optional
        Just T, for A = 1.
    estimator : EqualTime, Lagged or Symmetrised, default EqualTime()
        The matrix whose eigenvalues are wanted.
    e : array_like, optional
        A T × T matrix E for the estimator R E R†/T, in place of `estimator`.

    Examples
    --------
    >>> import rmtcov
    >>> model = rmtcov.Factorised([[2, 1], [1, 2]], steps=8)
    >>> model.variances.round(6), model.r
    (array([1., 3.]), 0.25)
    """

    variances: Floats  # the eigenvalues of C, which are all that the spectrum depends on
    a: Array | None
    power: Floats | None  # whenever `a` is None

    def __init__(
        self,
        c: ArrayLike,
        a: ArrayLike | None = None,
        *,
        power: ArrayLike | None = None,
        steps: int | None = None,
        estimator: Estimator | None = None,
        e: ArrayLike | None = None,
    ) -> None:
        wanted = "a square matrix or a list of eigenvalues"
        variances = covariance_eigenvalues("c", checked_array("c", c, (1, 2), wanted))
        exactly_one(a=a, power=power, steps=steps)
        if a is not None:
            time = checked_array("a", a, (1, 2), wanted)
        elif power is not None:
            time = checked_array("power", power, (1,), "a list of T numbers")
        else:
            time = np.ones(checked_steps(steps))
        levels = covariance_eigenvalues("power" if a is None else "a", time)
        if time.ndim == 2:
            fields = {"a": time, "power": None, "is_real": not np.iscomplexobj(time)}
        else:
            even = np.abs(levels[1:] - levels[:0:-1]).max(initial=0) <= ROUNDING * levels.max()
            fields = {"a": None, "power": levels, "is_real": a is not None or bool(even)}
        super().__init__(len(variances), len(time), estimator, e, variances=variances, **fields)
        if a is not None and time.ndim == 1 and (e is not None or self.estimator != EqualTime()):
            allowed = (
                "must be a matrix for this estimator, which depends on more than its eigenvalues: "
                "give numpy.diag(a) for variances by time step, or power= for a power spectrum"
            )
            raise ScenarioError({"a": allowed})
