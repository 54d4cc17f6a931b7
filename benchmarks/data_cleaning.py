"""Losses ‖Ĉ − C‖²/N of the cleaned covariance: python -m benchmarks.data_cleaning"""

from collections.abc import Callable
from functools import partial

import numpy as np
from sklearn.covariance import LedoitWolf

import rmtcov
from rmtcov.arrays import Floats

from . import data_panels as make
from .data_panels import Rng
from .data_tables import generators, heading, panel_count, row

Known = tuple[Floats, Floats]  # a panel and its true covariance


def _cleaned(method: str, panel: Floats) -> Floats:
    return rmtcov.clean(panel, method).covariance.to_numpy()


ESTIMATORS: dict[str, Callable[[Floats], Floats]] = {
    "Sample": lambda panel: np.cov(panel, rowvar=False),
    "`LedoitWolf`": lambda panel: LedoitWolf(store_precision=False).fit(panel).covariance_,
    **{f"`{name}`": partial(_cleaned, name) for name in ("clip", "nonlinear", "memory", "auto")},
}


def three_levels(rng: Rng, n: int = 200, steps: int = 400, tau: float = 0, mu: float = 0) -> Known:
    """Eigenvalues 1, 3 and 10 in shares of 20%, 40% and 40%, rotated at random."""
    root = make.rotated_root(rng, np.repeat([1.0, 3, 3, 10, 10], n // 5))
    panel = make.gaussian(rng, n, steps, tau) @ root
    if mu:
        panel = make.student(rng, panel, mu) * np.sqrt(1 - 2 / mu)
    return panel, root.T @ root


def factor_model(rng: Rng, n: int, steps: int, factor_tau: float = 0, own_tau: float = 0) -> Known:
    """A market, three smaller factors, and own variances from 0.5 to 2."""
    loadings = np.column_stack([rng.uniform(0.4, 1, n), rng.normal(0, 0.3, (n, 3))])
    own = rng.uniform(0.5, 2, n)
    panel = make.gaussian(rng, 4, steps, factor_tau) @ loadings.T
    panel += make.gaussian(rng, n, steps, own_tau) * np.sqrt(own)
    return panel, loadings @ loadings.T + np.diag(own)


def tau_by_series(rng: Rng) -> Known:
    """Innovations as in `three_levels`, and a τ from 0.2 to 6 for each series."""
    innovations, covariance = three_levels(rng, steps=500)
    taus = rng.uniform(0.2, 6, 200)
    keep = np.exp(-1 / taus)
    overlap = np.sqrt(np.outer(1 - keep**2, 1 - keep**2)) / (1 - np.outer(keep, keep))
    return make.remember(innovations, taus)[100:], covariance * overlap


def tau_by_mode(rng: Rng) -> Known:
    """As `three_levels`, with τ = 0, 1 and 4 for the three levels."""
    root = make.rotated_root(rng, np.repeat([1.0, 3, 3, 10, 10], 40))
    return make.gaussian(rng, 200, 400, np.repeat([0, 1, 1, 4, 4], 40)) @ root, root.T @ root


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


def loss(estimate: Floats, truth: Floats) -> float:
    return float(np.sum((estimate - truth) ** 2) / len(truth))


def main() -> None:
    panels = panel_count(__doc__, 50)
    heading("Population, N × T", *ESTIMATORS)
    for name, case in CASES.items():
        losses = [
            [loss(estimator(panel), truth) for estimator in ESTIMATORS.values()]
            for panel, truth in map(case, generators(name, panels))
        ]
        row([name, *(f"{mean:#.3g}" for mean in np.mean(losses, axis=0))])


if __name__ == "__main__":
    main()
