"""A cleaned covariance matrix, with the evidence for it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...lazy import lazy
from ...plotting import plot
from ..numerics.components import as_correlation
from ..numerics.rank import Relations
from ..result import Result

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


@dataclass(frozen=True, repr=False, eq=False)
class Cleaned(Result):
    """A cleaned covariance matrix, with the evidence for it.

    Attributes
    ----------
    covariance, correlation, precision : DataFrame
        The matrix in the data's units, the same with a unit diagonal, and its inverse.
    method : str
        The method with the largest of the `shares`.
    shares : dict
        Each method's share of the matrix.
    sample_eigenvalues, eigenvalues : ndarray
        Of the correlation matrix before and after, largest first. Beyond 1,500 series with fewer
        steps than series, those after are approximate, and the smallest are given as their mean.
    held_out : Series
        The loss on held-out steps of the "sample" covariance, of each method, and of the default's
        "choice". Lower is better. It is empty below 20 steps.
    clearly_worse : bool
        Whether a method that was named does clearly worse there than the default.
    weighted : bool
        Whether wild steps were weighted down, which the default does where tails are fat.
    rank : int
        N, or less if the series are exact combinations of each other.
    modelled : DataFrame or None
        True for each value that was missing and was drawn from the model.
    risk : dict
        The standard deviation of the minimum-variance portfolio, in the data's units: as the
        matrix has it ("predicted"), and on steps that did not choose its weights ("held_out").
        Both are NaN if `rank` is below N, and the second if `held_out` is empty.
    asked : str
        The method that was asked for.
    relations : Relations or None
        The exact combinations, if `rank` is below N.
    part : tuple or None
        The number of steps and of series behind `held_out`, if the panel was too large for all.
    """

    covariance: pd.DataFrame
    method: str
    sample_eigenvalues: Floats
    eigenvalues: Floats
    shares: dict[str, float]
    held_out: pd.Series
    clearly_worse: bool
    weighted: bool
    rank: int
    modelled: pd.DataFrame | None
    risk: dict[str, float]
    asked: str
    relations: Relations | None
    part: tuple[int, int] | None

    @lazy
    def correlation(self) -> pd.DataFrame:
        """The cleaned correlation matrix."""
        matrix = as_correlation(self.covariance.to_numpy())
        np.fill_diagonal(matrix, 1)
        return pd.DataFrame(matrix, self.covariance.index, self.covariance.columns)

    @lazy
    def precision(self) -> pd.DataFrame:
        """The inverse of `covariance`, through the correlations so that units cost no digits."""
        scales = np.sqrt(np.diag(self.covariance))
        matrix = np.linalg.inv(self.correlation) / np.outer(scales, scales)
        return pd.DataFrame((matrix + matrix.T) / 2, self.covariance.index, self.covariance.columns)

    def plot(self, kind: str = "eigenvalues") -> "Figure":
        """Draw the "eigenvalues" before and after, the "correlation" or the "held-out" losses."""
        return plot("data.of_result", self, kind)

    def _table(self) -> pd.DataFrame:
        return self.held_out.to_frame().T
