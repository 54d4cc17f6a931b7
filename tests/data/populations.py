"""Simulated panels together with their true covariance."""

import numpy as np

from rmtcov.arrays import Floats
from tests.data import panels as make
from tests.data.panels import Rng

Known = tuple[Floats, Floats]  # a panel and its true covariance


def loss(estimate: Floats, truth: Floats) -> float:
    """‖Ĉ − C‖²/N, in the Frobenius norm."""
    return float(np.sum((estimate - truth) ** 2) / len(truth))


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


def listed_late(rng: Rng, panel: Floats, earliest: float = 0.3, latest: float = 0.85) -> Floats:
    """A copy in which a quarter of the series have NaN until a share of the way through."""
    late, (steps, n) = panel.copy(), panel.shape
    for k in rng.choice(n, n // 4, replace=False):
        late[: int(rng.uniform(earliest, latest) * steps), k] = np.nan
    return late


def shared_step(rng: Rng, share: float) -> Floats:
    """All series jump together, this share of the way through."""
    return 5 * (np.arange(400) > share * 400)[:, None] + make.gaussian(rng, 30, 400)


def shared_events(rng: Rng, count: int, size: float) -> Floats:
    """Four of twelve series share a few large values."""
    panel = make.gaussian(rng, 12, 1500)
    panel[rng.choice(1500, count, replace=False), :4] += size
    return panel


def share_classes(rng: Rng, n: int, steps: int) -> Floats:
    """A factor model in which series 1 nearly repeats series 0, and series 3 mirrors series 2."""
    panel, _ = factor_model(rng, n, steps)
    panel[:, 1] = panel[:, 0] + 0.1 * rng.normal(size=steps)
    panel[:, 3] = -panel[:, 2] + 0.2 * rng.normal(size=steps)
    return panel
