"""Small general models with nothing special about them."""

import numpy as np
from scipy.linalg import toeplitz

import rmtcov

LAG = rmtcov.Lagged(lag=1)


def ginibre(n, seed, real=True):
    parts = np.random.default_rng(seed).standard_normal((2, n, n)) / np.sqrt(n)
    return parts[0] if real else (parts[0] + 1j * parts[1]) / np.sqrt(2)


def covariance(n, seed, real=True):
    root = ginibre(n, seed, real)
    return root @ root.conj().T + 0.2 * np.eye(n)


def memory(keep, steps):
    return toeplitz(keep ** np.arange(steps))


def ar_power(tau, frequencies):
    keep = np.exp(-1 / tau)
    return (1 - keep**2) / np.abs(1 - keep * np.exp(2j * np.pi * frequencies)) ** 2


def tensor(n, steps, keeps=(0.7, -0.5, 0.6j)):
    """A sum of products that commute on neither side."""
    terms = [
        (covariance(n, k, np.isrealobj(keep)), memory(keep, steps)) for k, keep in enumerate(keeps)
    ]
    return sum(np.einsum("ij,ba->ijab", c, a) for c, a in terms)


def moving_average(n):
    """The spectral matrix of x_a = e_a + K e_(a−1), as a function."""
    kick = 0.8 * ginibre(n, 5, real=False) + 0.5j * np.eye(n)

    def spectrum(p):
        transfer = np.eye(n) + kick * np.exp(-2j * np.pi * p)
        return transfer @ transfer.conj().T

    return spectrum, kick
