"""`rmtcov.clean` as a scikit-learn covariance estimator. Only this module needs scikit-learn."""

from typing import Any, Self

import numpy as np
from scipy.linalg import solve_triangular

from .data.cleaning import FEWEST_STEPS, Cleaned, clean
from .data.cleaning.gaps import patterns
from .data.numerics.components import FLOOR

try:
    from sklearn.covariance import EmpiricalCovariance
    from sklearn.utils.validation import check_is_fitted, validate_data
except ImportError as error:
    raise ImportError(
        "rmtcov.estimators needs scikit-learn 1.6 or later: pip install --upgrade scikit-learn"
    ) from error

__all__ = ["CleanCovariance"]

_ROUNDING = 1e-14  # a feature that spans less of its mean is constant


class CleanCovariance(EmpiricalCovariance):
    """A covariance estimator that removes sampling noise, as `rmtcov.clean` does.

    Parameters
    ----------
    method : {"auto", "clip", "nonlinear", "memory", "cross-validated", "tree"}
        Held-out rows choose the default's blend. It takes the rows as time steps, oldest first.
    missing : {"refuse", "model"}
        "model" accepts NaN, and draws the missing values given the known ones.
    seed : int
        For those draws, and for the tree's resamples.

    Attributes
    ----------
    covariance_, precision_ : ndarray
        The cleaned matrix and its inverse. A constant feature is uncorrelated with the others,
        and has a millionth of their mean variance, so that the inverse exists.
    location_ : ndarray
        Each feature's mean.
    cleaned_ : Cleaned or None
        The result of `rmtcov.clean` for the features that vary, with its evidence and summary.
        None if fewer than two vary.

    Examples
    --------
    >>> import numpy as np
    >>> from sklearn.covariance import EmpiricalCovariance
    >>> from rmtcov.estimators import CleanCovariance
    >>> past, future = np.random.default_rng(0).normal(size=(2, 60, 30))
    >>> cleaned, sample = CleanCovariance().fit(past), EmpiricalCovariance().fit(past)
    >>> print(cleaned.score(future) > sample.score(future))
    True
    """

    store_precision = True
    assume_centered = False

    def __init__(self, method: str = "auto", *, missing: str = "refuse", seed: int = 0) -> None:
        self.method = method
        self.missing = missing
        self.seed = seed

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = self.missing == "model"
        return tags

    def fit(self, X: Any, y: Any = None) -> Self:
        """Estimate the covariance of X, which has a row for each sample; y is ignored."""
        values = self._checked(X, ensure_min_samples=FEWEST_STEPS)
        if np.isnan(values).all(axis=0).any():
            raise ValueError("X must have known values of every feature, but one is all NaN")
        self.location_ = np.nanmean(values, axis=0)
        spans = np.nanmax(values, axis=0) - np.nanmin(values, axis=0)
        varies = spans > _ROUNDING * abs(self.location_)
        variances = np.zeros(len(varies))
        variances[varies] = np.nanvar(values[:, varies], axis=0, ddof=1)
        variances[~varies] = FLOOR * (variances[varies].mean() if varies.any() else 1)
        self.covariance_, self.precision_ = np.diag(variances), np.diag(1 / variances)
        self.cleaned_: Cleaned | None = None
        if varies.sum() > 1:
            options: dict[str, Any] = {"missing": self.missing, "seed": self.seed}
            self.cleaned_ = clean(values[:, varies], self.method, **options)
            self.covariance_[np.ix_(varies, varies)] = self.cleaned_.covariance
            self.precision_[np.ix_(varies, varies)] = self.cleaned_.precision
        return self

    def score(self, X_test: Any, y: Any = None) -> float:
        """The mean Gaussian log-likelihood of a row of X_test, over its known values."""
        return float(-np.mean(np.add(*self._marginals(X_test))) / 2)

    def mahalanobis(self, X: Any) -> np.ndarray:
        """Each row's squared distance from `location_`, over its known values."""
        return self._marginals(X)[0]

    def _marginals(self, X: Any) -> tuple[np.ndarray, np.ndarray]:
        """xᵀC⁻¹x and log det 2πC for each row x, over its known values."""
        check_is_fitted(self)
        centred = self._checked(X, reset=False) - self.location_
        lengths, logs = np.zeros((2, len(centred)))
        for cells, root in patterns(~np.isnan(centred), self.covariance_):
            whitened, rows = solve_triangular(root, centred[cells].T, lower=True), cells[0].ravel()
            lengths[rows] = np.sum(whitened**2, axis=0)
            logs[rows] = np.log(2 * np.pi * root.diagonal() ** 2).sum()
        return lengths, logs

    def _checked(self, X: Any, **options: Any) -> np.ndarray:
        finite = "allow-nan" if self.missing == "model" else True
        return validate_data(self, X, dtype=np.float64, ensure_all_finite=finite, **options)
