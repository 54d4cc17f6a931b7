"""What the general models share: their sizes and their estimator."""

import reprlib
from typing import Any

import numpy as np

from ...arrays import Array
from ...errors import ScenarioError
from ..estimators import EqualTime, Estimator, Lagged, Shifted, whitens
from ..parameters import PARAMETERS
from .matrices import ROUNDING, checked_matrix, exactly_one, is_hermitian


def checked_steps(steps: Any) -> int:
    """T as a plain integer; it has the range of N."""
    try:
        return int(PARAMETERS["n"].check(steps))
    except ValueError as error:
        raise ScenarioError({"steps": str(error)}) from None


class GeneralModel:
    """N Gaussian series of T steps, and the estimator R E R† F / T.

    E comes from `estimator` unless the matrix `e` is given, and F is the identity unless `f` is.
    `lagged` says that the eigenvalues are complex; `is_real`, that real returns can have the
    model's covariance. A model cannot be changed once it is made.
    """

    n: int
    steps: int
    estimator: Estimator
    e: Array | None
    f: Array | None
    lagged: bool
    is_real: bool

    def __init__(
        self, n: int, steps: int, estimator: Any, e: Any = None, f: Any = None, **fields: Any
    ) -> None:
        if e is not None:
            exactly_one(estimator=estimator, e=e)
            e = checked_matrix("e", e, steps)
        estimator = EqualTime() if estimator is None else estimator
        if not isinstance(estimator, Estimator):
            allowed = f"must be EqualTime, Lagged or Symmetrised, not {reprlib.repr(estimator)}"
            raise ScenarioError({"estimator": allowed})
        if isinstance(estimator, Shifted) and estimator.lag >= steps:
            allowed = f"must be below T = {steps}, not {estimator.lag}"
            raise ScenarioError({"estimator.lag": allowed})
        if whitens(estimator) and (n >= steps or f is not None):
            unless = "with a matrix f" if n < steps else f"unless N = {n} is below T = {steps}"
            raise ScenarioError({"estimator.whiten": f"must be false {unless}"})
        lagged = isinstance(estimator, Lagged) or (e is not None and not is_hermitian(e))
        if f is not None:
            f = checked_matrix("f", f, n)
            values = np.linalg.eigvalsh(f)
            lagged = lagged or not is_hermitian(f) or bool(values[0] < -ROUNDING * values[-1])
        vars(self).update(fields, n=n, steps=steps, estimator=estimator, e=e, f=f, lagged=lagged)

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"a {type(self).__name__} model cannot be changed; make a new one")

    def __repr__(self) -> str:
        estimator = repr(self.estimator) if self.e is None else "a matrix E"
        return f"<{type(self).__name__} model: N = {self.n}, T = {self.steps}, {estimator}>"

    @property
    def r(self) -> float:
        """N/T."""
        return self.n / self.steps

    @property
    def is_mirrored(self) -> bool:
        """Whether everything is real, which makes the spectrum symmetric about the real axis."""
        return self.is_real and all(each is None or np.isrealobj(each) for each in (self.e, self.f))


def not_a_model(value: Any) -> ScenarioError:
    """The error for what is neither a scenario nor a general model."""
    allowed = "must be a Scenario (see Scenario.from_dict), Factorised, Stationary or Tensor"
    return ScenarioError({"scenario": f"{allowed}, not {reprlib.repr(value)}"})
