"""Which model could have produced a panel's equal-time and lagged matrices?

`simple` fits the paper's models by the method of moments. Where none fits, `explanation` fits a
profile (`profile`), holds it against its own samples (`judging`) and reads it (`learnt`, `words`).
"""

from typing import Any

import numpy as np

from ...progress import Progress, reporting
from ..numerics.components import principal_components
from ..standardised import standardise
from .explanation import explain, work
from .families import FAMILIES
from .results import Estimate, Explanation, Fit, Fits
from .simple import simple_fits

__all__ = ["Estimate", "Explanation", "Fit", "Fits", "fit"]

# Series whose sizes differ by more than this are taken to be in different units. Their modes would
# be the series themselves, in order of size, so the profile is fitted to their correlations.
_MIXED_UNITS = 20
_CLOSE = 4  # scores closer than this do not tell two models apart


def fit(data: Any, *, progress: Progress = False) -> Fits:
    """Find the model that describes a panel's eigenvalues, at equal times and at lag 1.

    Up to 13 simple models are fitted and ranked. If none of them fits, a profile with slow
    volatility is fitted too, and comes first. Models see only what a rotation of the series leaves
    alone: a sector is a group of eigenvalues, and need not be a group of columns.

    Parameters
    ----------
    data : Panel, DataFrame or array of shape (T, N)
        A row for each time step, the oldest first.
    progress : bool or callable, default False
        Show a progress bar, or call `progress(done, total)` after each step.

    Returns
    -------
    Fits
        The models, best first, each with a `scenario` for `theory` and `simulate`.

    Examples
    --------
    >>> import numpy as np, rmtcov
    >>> noise = np.random.default_rng(0).normal(size=(500, 20))
    >>> best = rmtcov.fit(noise)[0]
    >>> best.name, best.fits
    ('white noise', True)
    """
    series = standardise(data)
    unit = float(np.mean(series.deviations**2))
    modes = principal_components(series.standard * (series.deviations / np.sqrt(unit)))
    lagged = modes.lagged_eigenvalues(1)
    with reporting(progress, len(FAMILIES) + work(series.n, series.steps), "Fitting") as done:
        models = simple_fits(series, modes, lagged, unit, done)
        if not any(model.fits for model in models):
            mixed = bool(series.deviations.max() > _MIXED_UNITS * series.deviations.min())
            if mixed:
                unit, modes = 1.0, principal_components(series.standard)
                lagged = modes.lagged_eigenvalues(1)
            models = (explain(modes, lagged, unit, mixed, done), *models)
    return Fits(models, unit * modes.eigenvalues, unit * lagged, _summary(models))


def _summary(models: tuple[Fit, ...]) -> str:
    best, second = models[:2]
    if best.explanation:
        return best.summary
    if best.fits:
        close = f" The model of {second.name} does nearly as well." if second.score < _CLOSE else ""
        values = ", ".join(map(str, best.parameters))
        return f"The best model is {best.name}, and it fits: {values}.{close}"
    fitting = next(model for model in models if model.fits)
    return (
        f"The best score goes to {best.name}, but it does not quite fit. "
        f"The best model that does is {fitting.name}."
    )
