import numpy as np
import pytest
from scipy.linalg import solve_discrete_lyapunov

import rmtcov
from rmtcov.simulation.general import returns_of
from tests.spectra.general.models import (
    ar_power,
    covariance,
    ginibre,
    memory,
    moving_average,
    tensor,
)


def assert_covariance(model, expected, real=False):
    """`expected[i, j, a, b]` is E[R_ia conj(R_jb)]."""
    draw, rng = returns_of(model, real)[0], np.random.default_rng(0)
    samples = np.array([draw(rng) for _ in range(3000)])
    assert np.isrealobj(samples) == real
    found = np.einsum("kai,kbj->ijab", samples, samples.conj()) / len(samples)
    assert found == pytest.approx(expected, abs=0.08 * np.abs(expected).max())


def from_lags(lags, steps):
    """The tensor from lags[k] = E[x_(a+k) x_a†]."""
    blocks = [
        [lags[a - b] if a >= b else lags[b - a].conj().T for b in range(steps)]
        for a in range(steps)
    ]
    return np.transpose(blocks, (2, 3, 0, 1))


def test_factorised_matrix():
    a = memory(0.7j, 3)
    assert_covariance(rmtcov.Factorised([1, 2], a), np.einsum("ij,ba->ijab", np.diag([1, 2]), a))


@pytest.mark.parametrize(("shift", "real"), [(0, True), (0.25, False)])
def test_factorised_power(shift, real):
    model = rmtcov.Factorised([1], power=ar_power(1.5, np.arange(12) / 12 - shift))
    keep = np.exp(-1 / 1.5 + 2j * np.pi * shift)
    lags = [np.array([[keep**k + keep.conj() ** (12 - k)]]) for k in range(12)]
    assert_covariance(model, from_lags(lags, 12), real)


@pytest.mark.parametrize("real", [False, True])
def test_a_var_starts_stationary(real):
    var, noise = [0.7 * ginibre(2, 1, real), -0.6 * np.eye(2)], covariance(2, 2, real)
    step = np.block([var, [np.eye(2), np.zeros((2, 2))]])
    state = solve_discrete_lyapunov(step, np.pad(noise, (0, 2)))
    lags = [(np.linalg.matrix_power(step, k) @ state)[:2, :2] for k in range(3)]
    assert_covariance(rmtcov.Stationary(steps=3, var=var, noise=noise), from_lags(lags, 3), real)


def test_spectral_matrix():
    spectrum, kick = moving_average(2)
    lags = [np.eye(2) + kick @ kick.conj().T, kick, 0 * kick]
    assert_covariance(rmtcov.Stationary(steps=3, spectrum=spectrum), from_lags(lags, 3))


def test_tensor():
    assert_covariance(rmtcov.Tensor(tensor(2, 3)), tensor(2, 3))


def test_the_mean_eigenvalue_has_e_and_f_in_their_places():
    e, f = np.eye(3, k=1) + 0.5j * np.eye(3), ginibre(2, 0, real=False)
    values = rmtcov.simulate(rmtcov.Tensor(tensor(2, 3), e=e, f=f), 3000).eigenvalues
    assert values.mean() == pytest.approx(np.einsum("ijab,ab,ji", tensor(2, 3), e, f) / 6, rel=0.06)
