"""Losses ‖Ĉ − C‖²/N of the cleaned covariance: python -m benchmarks.data.cleaning"""

from collections.abc import Callable
from functools import partial

import numpy as np
from sklearn.covariance import LedoitWolf

import rmtcov
from benchmarks.data.tables import generators, heading, panel_count, row
from rmtcov.arrays import Floats
from rmtcov.data.cleaning import METHODS
from rmtcov.data.cleaning.estimates import Candidate, Estimates
from tests.data import panels as make
from tests.data.panels import Rng
from tests.data.populations import (
    Known,
    factor_model,
    loss,
    tau_by_mode,
    tau_by_series,
    three_levels,
)


def cleaned(method: str, panel: Floats) -> Floats:
    """A named method skips the held-out trials, which do not change its matrix."""
    if method == "auto":
        return rmtcov.clean(panel).covariance.to_numpy()
    return Estimates(panel.copy()).covariance({Candidate(method): 1})


ESTIMATORS: dict[str, Callable[[Floats], Floats]] = {
    "Sample": lambda panel: np.cov(panel, rowvar=False),
    "`LedoitWolf`": lambda panel: LedoitWolf(store_precision=False).fit(panel).covariance_,
    **{f"`{name}`": partial(cleaned, name) for name in [*METHODS][1:] + ["auto"]},
}


CASES: dict[str, Callable[[Rng], Known]] = {
    "three levels, 200 × 400": three_levels,
    "the same, τ = 3": partial(three_levels, tau=3),
    "the same, τ = 0.2 to 6 by series": tau_by_series,
    "the same, τ = 0, 1, 4 by level": tau_by_mode,
    "the same, Student μ = 4": partial(three_levels, mu=4),
    "the same, Student μ = 4, τ = 3": partial(three_levels, mu=4, tau=3),
    "three levels, 200 × 200": partial(three_levels, steps=200),
    "three levels, 200 × 100, τ = 3": partial(three_levels, steps=100, tau=3),
    "three levels, 5 × 60": partial(three_levels, n=5, steps=60),
    "factors, 100 × 500": partial(factor_model, n=100, steps=500),
    "factors, 200 × 100": partial(factor_model, n=200, steps=100),
    "factors, 100 × 500, τ = 3": partial(factor_model, n=100, steps=500, factor_tau=3, own_tau=3),
    "the same, memory in the factors only": partial(factor_model, n=100, steps=500, factor_tau=3),
    "the same, memory in the noise only": partial(factor_model, n=100, steps=500, own_tau=3),
    "identity, 100 × 200": lambda rng: (make.gaussian(rng, 100, 200), np.eye(100)),
}


def main() -> None:
    panels = panel_count(__doc__, 12)
    heading("Population, N × T", *ESTIMATORS)
    for name, case in CASES.items():
        losses = [
            [loss(estimator(panel), truth) for estimator in ESTIMATORS.values()]
            for panel, truth in map(case, generators(name, panels))
        ]
        row([name, *(f"{mean:#.3g}" for mean in np.mean(losses, axis=0))])


if __name__ == "__main__":
    main()
