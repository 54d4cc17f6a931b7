"""Fit the simple models, and where none of them matches, a profile."""

from typing import Any

import numpy as np

from ...progress import Progress, reporting
from ..numerics.components import MIXED_UNITS
from ..standardised import standardise
from ..testing.leads import leads_of
from .moments.families import FAMILIES
from .moments.ranking import simple_fits
from .profile.explanation import fit_profile, work
from .results import Fits
from .sample import affordable_part, sample_of


def fit(data: Any, *, progress: Progress = False) -> Fits:
    """Find the model that describes a panel's eigenvalues, at equal times and at lag 1.

    Up to 13 simple models are fitted and ranked. If none of them matches, a profile with slow
    volatility is fitted too, and comes first. No model has leads, so none `fits` data that do.

    Models describe the covariance, so other units for some series can give another winner. They
    see only what a rotation of the series leaves alone: a sector is a group of eigenvalues, and
    need not be a group of columns. Of a very large panel only a part is fitted.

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
    whole = standardise(data)
    series = affordable_part(whole)
    sample = sample_of(series, series.deviations)
    with reporting(progress, len(FAMILIES) + work(series.n, series.steps), "Fitting") as done:
        models = simple_fits(sample, done)
        if not any(model.matches for model in models):
            # In mixed units the components would be the series themselves, in order of size.
            if series.deviations.max() > MIXED_UNITS * series.deviations.min():
                sample = sample_of(series, np.ones(series.n))
            models = (fit_profile(sample, done), *models)
    fits = Fits(
        models,
        sample.unit * sample.components.eigenvalues,
        sample.unit * sample.lagged,
        (whole.steps, whole.n),
        sample.equal_variances,
        screening=series.screening,
        step=series.step,
    )
    return fits.given("leads") if leads_of(series, lag=1, seed=0).found else fits
