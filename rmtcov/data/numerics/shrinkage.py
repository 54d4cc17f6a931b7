"""Rules that replace a sample correlation matrix's eigenvalues, and the matrix that results.

Each rule returns all N eigenvalues, in the order of the components and with the same sum.
"""

import numpy as np
from scipy.optimize import brentq

from ...arrays import Floats
from .components import FLOOR, Components
from .rank import Relations

_TELLING = 3  # two steps that agree in so many leading components are one step repeated


def rebuilt(components: Components, eigenvalues: Floats) -> Floats:
    """The positive definite matrix with these N eigenvalues and the components' directions.

    The zero components have no directions of their own, and share the first value left over.
    """
    directions, rank = components.directions, len(components.variances)
    eigenvalues = np.maximum(eigenvalues, FLOOR * eigenvalues.mean())
    rest = eigenvalues[rank] if rank < len(eigenvalues) else 0
    matrix = (directions * (eigenvalues[:rank] - rest)) @ directions.T
    matrix[np.diag_indices_from(matrix)] += rest
    return matrix


def scale(matrix: Floats, scales: Floats) -> None:
    """Multiply each row and each column by its scale, in place."""
    matrix *= scales
    matrix *= scales[:, None]


def within_span(matrix: Floats, relations: Relations | None, outside: float = 0) -> Floats:
    """The matrix within the span of the data, and `outside` (or the data's variance) beyond."""
    if relations is None:
        return matrix
    span, outside = relations.directions, outside or max(FLOOR, relations.remainder)
    matrix = span @ (span.T @ matrix @ span - outside * np.eye(relations.rank)) @ span.T
    matrix[np.diag_indices_from(matrix)] += outside
    return matrix


def clipped(components: Components) -> Floats:
    """Those above the Marchenko–Pastur edge (1 + √r)² stay, and the others become their mean."""
    values = components.eigenvalues
    noise = values <= components.white_edge
    values[noise] = values[noise].mean()
    return values


def nonlinear(components: Components) -> Floats:
    """ξ = λ / |1 − r + r λ G(λ)|², in Ledoit and Wolf's quadratic-inverse form.

    λ G(λ) is the mean over j of λ/(λ − λ_j − i h λ), extrapolated to h = 0 from 2, 4 and 6 times
    their width (min(r, 1/r)²/N)^0.35. With more series than steps the same holds for the T × T
    problem, where r = 1. Zero components with steps to spare are exact relations, and stay 0.
    """
    variances, eigenvalues, free = (
        components.variances,
        components.eigenvalues,
        _free_steps(components),
    )
    rank, n = len(variances), len(eigenvalues)
    r = min(1, rank / free)
    width = (min(n / free, free / n) ** 2 / n) ** 0.35
    gaps = 1 - variances / variances[:, None]
    near, middle, far = (np.mean(1 / (gaps - 1j * k * width), axis=1) for k in (2, 4, 6))
    green = 3 * near - 3 * middle + far
    values = np.pad(variances / np.abs(1 - r + r * green) ** 2, (0, n - rank))
    spare = min(3 * np.sqrt(free), free / 2)
    if free - rank < spare:
        shift, value = _lowest(eigenvalues, free, spare)
        values[eigenvalues < shift] = value
    return values * variances.sum() / values.sum()


def _free_steps(components: Components) -> int:
    """T − 1, or fewer if repeated steps (holidays with no returns, say) limit the rank."""
    steps, rank = components.scores.shape
    if rank < min(steps - 1, len(components.directions)):
        leading = components.scores[:, :_TELLING] / np.sqrt(components.variances[:_TELLING])
        if len(np.unique(leading.round(7), axis=0)) <= rank + 1 and rank > _TELLING:
            return rank
    return steps - 1


def _lowest(eigenvalues: Floats, free: int, spare: float) -> tuple[float, float]:
    """A shift s, and one value for all the eigenvalues below it, zero components included.

    Near N = T the smallest eigenvalues are too sparse to estimate G, and would come out many times
    too small. Their mean true variance, tr C (c + s)⁻¹ / tr (c + s)⁻¹, is known all the same:
    tr C (c + s)⁻¹ = T h/(T − h) with h = Σ λ/(λ + s). The shift leaves T − h = `spare` steps.
    """
    used = free - spare

    def excess(log_shift: float) -> float:
        return np.sum(eigenvalues / (eigenvalues + np.exp(log_shift))) - used

    shift = np.exp(brentq(excess, *(np.log(eigenvalues[0]) + np.array([-60, 5]))))
    return shift, free * used / spare / np.sum(1 / (eigenvalues + shift))
