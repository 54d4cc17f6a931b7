"""Noise before any correlation. Arrays are T × N, with a row for each time step."""

import math
from functools import lru_cache

import numpy as np

from ..arrays import Array, Floats
from ..scenario import Levy


def gaussian(rng: np.random.Generator, steps: int, n: int, real: bool) -> Array:
    """Independent entries with E|x|² = 1."""
    if real:
        return rng.standard_normal((steps, n))
    return rng.normal(scale=math.sqrt(0.5), size=(steps, 2 * n)).view(complex)


def haar(rng: np.random.Generator, rows: int, columns: int, real: bool) -> Array:
    """The first columns of a Haar unitary, or orthogonal, matrix."""
    basis, triangle = np.linalg.qr(gaussian(rng, rows, columns, real))
    return basis * np.sign(triangle.diagonal())


@lru_cache(maxsize=8)
def free_stable_quantiles(alpha: float, beta: float, count: int) -> Floats:
    """The quantiles at (k + ½)/count of the free stable law with γ = 1.

    Its Green function solves x = b G^(α−1) + 1/G. With G = ρ exp(−iθ) and ψ = (α − 1)θ − arg b,

        ρ^α = sin θ / sin ψ        x = sin(θ + ψ) / (ρ sin ψ)
        π P(X > x) = θ − (1 − 1/α) sin θ sin(θ + ψ) / sin ψ        θ in (0, π)
    """
    phase = np.pi * (1 + alpha * (1 + beta) / 2 if alpha < 1 else (alpha / 2 - 1) * (1 + beta))
    above = np.pi * (np.arange(count, 0, -1) - 0.5) / count
    theta = np.full(count, np.pi / 2)
    for halving in range(2, 56):  # bisection, down to the last bit of θ
        psi = (alpha - 1) * theta - phase
        ratio = np.sin(theta + psi) / np.sin(psi)
        lack = above - theta + (1 - 1 / alpha) * np.sin(theta) * ratio
        theta += np.sign(lack) * np.pi / 2**halving
    return ratio * (np.sin(psi) / np.sin(theta)) ** (1 / alpha)


def free_levy(rng: np.random.Generator, levy: Levy, steps: int, n: int, real: bool) -> Array:
    """√T max(r, 1)^(1 − 1/α) times a corner of U diag(q) V†, for max(N, T) stable quantiles q.

    The power of r makes one formula for the spectrum hold on both sides of r = 1.
    U and V are independent: a corner of U diag(q) U† has a Hermitian block, which a lag would see.
    Only min(N, T) columns of either are drawn, so the cost is that of two thin QR factorisations.
    """
    short, long = sorted((n, steps))
    quantiles = free_stable_quantiles(levy.alpha, levy.beta, long)
    largest_first = np.sort(np.abs(quantiles))[::-1, None]
    core = np.linalg.qr(largest_first * haar(rng, long, short, real), mode="r")
    if not isinstance(rng, np.random.Generator):  # steady numbers: LAPACK's signs jump as α moves
        core *= np.sign(core.diagonal())[:, None]
    scale = math.sqrt(steps) * long / steps * np.power(levy.gamma * steps / long, 1 / levy.alpha)
    tall = haar(rng, long, short, real) @ (scale * core)
    return tall if steps >= n else np.ascontiguousarray(tall.T)


def independent_stable(
    rng: np.random.Generator, levy: Levy, steps: int, n: int, real: bool, warm_up: int
) -> Array:
    """Independent stable entries over T^(1/α − 1/2), with `warm_up` more rows than T.

    Their range is γ r^(α/2 − 1)/Γ(1 + α), shared between the real and imaginary parts,
    which gives the equal-time spectrum the tail of the free law. The bulk still differs.
    """
    from scipy.stats import levy_stable  # slow to import, and seldom needed

    parts = 1 if real else 2
    width = levy.gamma * (n / steps) ** (levy.alpha / 2 - 1) / math.gamma(1 + levy.alpha)
    scale = math.sqrt(steps) * np.power(width / (parts * steps), 1 / levy.alpha)
    shape = (warm_up + steps, parts * n)
    entries = scale * levy_stable.rvs(levy.alpha, levy.beta, size=shape, random_state=rng)
    return entries if real else entries.view(complex)
