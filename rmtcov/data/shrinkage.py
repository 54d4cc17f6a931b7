"""Rules that replace a sample correlation matrix's eigenvalues and keep its eigenvectors.

Each takes the eigenvalues that are not zero, largest first, and returns all N, with the same sum.
"""

import numpy as np

from ..arrays import Floats


def clipped(variances: Floats, n: int, steps: int) -> Floats:
    """Those above the Marchenko–Pastur edge (1 + √r)² stay, and the others become their mean."""
    values = np.pad(variances, (0, n - len(variances)))
    noise = values <= values.mean() * (1 + np.sqrt(n / steps)) ** 2
    values[noise] = values[noise].mean()
    return values


def nonlinear(variances: Floats, n: int, steps: int) -> Floats:
    """ξ = λ / |1 − r + r λ G(λ)|², in Ledoit and Wolf's quadratic-inverse form.

    λ G(λ) is the mean over j of λ/(λ − λ_j − i h λ), extrapolated to h = 0 from 2, 4 and 6 times
    their width (min(r, 1/r)²/N)^0.35. With more series than steps the same holds for the T × T
    problem, where r = 1, and the zero modes get 1/((r − 1) mean(1/λ)). Other zero modes are exact
    relations between series, and stay 0.
    """
    rank, free = len(variances), steps - 1
    wide = rank >= free and n > rank
    r = (n if wide else rank) / free
    width = (min(r, 1 / r) ** 2 / n) ** 0.35
    gaps = 1 - variances / variances[:, None]
    near, middle, far = (np.mean(1 / (gaps - 1j * k * width), axis=1) for k in (2, 4, 6))
    green = 3 * near - 3 * middle + far
    share = min(r, 1)
    values = variances / np.abs(1 - share + share * green) ** 2
    zero_modes = 1 / ((r - 1) * np.mean(1 / variances)) if wide else 0
    values = np.concatenate([values, np.full(n - rank, zero_modes)])
    return values * variances.sum() / values.sum()
