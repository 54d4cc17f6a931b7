"""The estimators. Each gives a frequency p its phase: 1, exp(2πitp) or cos(2πtp)."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

from pydantic import StrictBool, model_serializer

from .parameters import PARAMETERS
from .part import Part


class EqualTime(Part):
    """The usual covariance matrix c = R W² R†/T, with W² the EWMA weights.

    Parameters
    ----------
    ewma : float, default 0
        The newest observation weighs exp(ewma) times the oldest.

    Examples
    --------
    >>> import rmtcov
    >>> rmtcov.Scenario(r=0.5, estimator=rmtcov.EqualTime(ewma=2))
    Scenario(r=0.5, estimator=EqualTime(ewma=2.0))
    """

    title = "Equal-time"
    summary = "The usual covariance matrix: real eigenvalues."

    kind: Literal["equal-time"] = "equal-time"
    ewma: Annotated[float, PARAMETERS["ewma"]] = 0.0


class Shifted(Part):
    """What the two estimators with a lag share."""

    kind: str
    lag: Annotated[int, PARAMETERS["lag"]]
    ewma: Annotated[float, PARAMETERS["ewma"]] = 0.0
    wrap: StrictBool = True
    finite_lag: StrictBool = False
    whiten: StrictBool = False

    @model_serializer(mode="wrap")
    def _without_unused(self, dump: Callable[[Any], dict[str, Any]]) -> dict[str, Any]:
        """`whiten` joined version 1 of the format later, so it is written only when it is used."""
        return {name: it for name, it in dump(self).items() if name != "whiten" or self.whiten}


class Lagged(Shifted):
    """The matrix c(t)_ij = (1/T) Σ_a w_a w_(a+t) R_ia conj(R_j,a+t), with complex eigenvalues.

    Parameters
    ----------
    lag : int
        t, the steps between the two times that are compared.
    ewma : float, default 0
        The newest observation weighs exp(ewma) times the oldest.
    wrap : bool, default True
        The sum over time runs modulo T. Otherwise it stops at T − t, and is divided by that.
    finite_lag : bool, default False
        Ask for the theory at this t/T, in place of that for t ≪ T.
    whiten : bool, default False
        Multiply by c(0)⁻¹, formed with the same weights. This gives the transition matrix of DMD,
        POP or a vector autoregression, and symmetrised that of TICA. It needs r < 1.

    Examples
    --------
    >>> import rmtcov
    >>> rmtcov.Lagged(lag=10, wrap=False)
    Lagged(lag=10, wrap=False)
    """

    title = "Lagged"
    summary = "Now against t steps later: complex eigenvalues."

    kind: Literal["lagged"] = "lagged"


class Symmetrised(Shifted):
    """The Hermitian part (c(t) + c(t)†)/2 of the lagged matrix, with real eigenvalues.

    Parameters
    ----------
    lag, ewma, wrap, finite_lag, whiten
        As for `Lagged`.

    Examples
    --------
    >>> import rmtcov
    >>> rmtcov.Symmetrised(lag=1)
    Symmetrised(lag=1)
    """

    title = "Symmetrised"
    summary = "The Hermitian part of the lagged matrix."

    kind: Literal["symmetrised"] = "symmetrised"


Estimator = EqualTime | Lagged | Symmetrised


def whitens(estimator: Estimator) -> bool:
    """Whether the matrix is multiplied by c(0)⁻¹."""
    return isinstance(estimator, Shifted) and estimator.whiten
