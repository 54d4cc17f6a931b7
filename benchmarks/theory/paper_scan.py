"""The paper's own way to a borderline of model 3, as a baseline: scan the G plane by residues."""

import numpy as np


def scan(r: float, tau: float, lag: int, reach: float, size: int = 1000) -> np.ndarray:
    """Points z of the borderline, from the cells of a size × size grid that it passes through.

    With P(u) = 1 − A₂u + u² + rA₁G u^(t+1) and W = P(u) u^(t+1) conj(P)(1/u), the borderline has
    r A₁² ∮ u^t/W = 1/|G|², and lies at z = A₁ ∮ u^(2t−1) (A₂u − u² − 1)/W.
    """
    a1, a2 = 2 * np.sinh(1 / tau), 2 * np.cosh(1 / tau)
    axis = np.linspace(-reach, reach, size)
    companion = np.tile(np.eye(lag + 1, k=-1, dtype=complex), (size, 1, 1))
    found = []
    for y in axis:
        g = axis + 1j * y
        k = (r * a1 * g)[:, None]
        companion[:, :3, -1] = np.array([-1, a2, -1]) / k
        roots = np.linalg.eigvals(companion)
        inside = np.abs(roots) < 1
        u = np.where(inside, roots, 1 / roots.conj())
        quadratic, slope = 1 - a2 * u + u * u, 2 * u - a2
        p, q = quadratic + k * u ** (lag + 1), k.conj() + u ** (lag - 1) * quadratic
        dp = slope + (lag + 1) * k * u**lag
        dq = u ** (lag - 2) * ((lag - 1) * quadratic + u * slope)
        residues = 1 / np.where(inside, dp * q, p * dq)
        excess = r * a1**2 * (u**lag * residues).sum(axis=1).real * np.abs(g) ** 2 - 1
        z = -a1 * (u ** (2 * lag - 1) * quadratic * residues).sum(axis=1)
        found.append(z[np.abs(excess) < 2e-3])
    return np.concatenate(found)
