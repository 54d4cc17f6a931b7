"""The data as the models see them: principal components, of no more than can be afforded."""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Complexes, Floats
from ..numerics.components import Components, principal_components, root_mean_square
from ..standardised import Standardised

_MOST_COST = 1.3  # the time of a fit hardly grows up to here, since its rounds become fewer
_WHOLE_UP_TO = 8.0  # about 1,000 series by 2,000 steps


def cost(n: int, steps: int) -> float:
    """The time to draw a sample and find its components, in units of that for 500 × 1,000."""
    return n * steps * (min(n, steps) + 200) / (500 * 1000 * 700)


def affordable_part(series: Standardised) -> Standardised:
    """All of a panel; or of a very large one, its first steps and evenly spaced series.

    A long panel loses steps, down to four for each series, and a wide one loses series.
    """
    n, steps = series.n, series.steps
    if cost(n, steps) <= _WHOLE_UP_TO:
        return series
    while cost(n, steps) > _MOST_COST:
        n, steps = (n, int(0.95 * steps)) if steps > 4 * n else (int(0.95 * n), steps)
    columns = np.linspace(0, series.n - 1, n).astype(int)
    columns = columns[np.ptp(series.standard[:steps, columns], axis=0) > 0]
    if len(columns) < 2:
        return series
    values = series.standard[:steps, columns]
    values -= values.mean(axis=0)
    scales = root_mean_square(values)
    deviations, names = scales * series.deviations[columns], series.names[columns]
    return replace(series, standard=values / scales, deviations=deviations, names=names)


@dataclass(frozen=True)
class Sample:
    """`components` and the eigenvalues of c(1) are in units of the mean variance, `unit`.

    With `equal_variances` the series were standardised, by the user or by the fit. Their true
    matrix is then a correlation matrix, whose eigenvalues must have the same sum as the sample's.
    """

    series: Standardised
    components: Components
    lagged: Complexes
    unit: float
    equal_variances: bool
    rescaled: bool


def sample_of(series: Standardised, deviations: Floats) -> Sample:
    """The series at these standard deviations. It is `rescaled` if they are not their own."""
    unit = float(np.mean(deviations**2))
    components = principal_components(series.standard * (deviations / np.sqrt(unit)))
    equal = bool(np.allclose(deviations**2 / unit, 1, rtol=1e-3))
    rescaled = deviations is not series.deviations
    return Sample(series, components, components.lagged_eigenvalues(1), unit, equal, rescaled)
