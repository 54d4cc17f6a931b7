"""Runs every compiled function once, so that no request has to wait for it."""

import numpy as np

from ..scenario import Lagged, Levy, Scenario, Sectors
from ..simulation import sample_batch
from ..spectra.picture import picture

# Between them these reach every kernel of the theory; tests/test_jit.py holds them to it.
_MEMORY = Scenario(r=0.5, n=4, assets=Sectors(tau=1), estimator=Lagged(lag=1))
_SCENARIOS = (_MEMORY, Scenario(r=0.5, distribution=Levy(alpha=1.5)))


def load_solver() -> None:
    """Compile the solver and the sampler, or load them if that was done before."""
    for scenario in _SCENARIOS:
        picture(scenario, draft=True)
    sample_batch(_MEMORY, 0, 0, 1)


def load_analyses() -> None:
    """The same for the analyses of data, with pandas, which the explorer never waits for."""
    from ..data import fitting
    from ..data.reading import pipeline  # noqa: F401

    fitting.fit(np.random.default_rng(0).standard_normal((60, 6)))
