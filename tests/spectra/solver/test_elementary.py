import numpy as np
from numba import njit
from scipy.special import spence

from rmtcov.spectra.solver.elementary import atan2, log
from rmtcov.spectra.solver.potential import _im_dilogarithm


@njit
def evaluate(x, y):
    return log(abs(x)), atan2(y, x), _im_dilogarithm(x, y)


def test_against_numpy_and_scipy():
    rng = np.random.default_rng(0)
    x, y = rng.normal(size=(2, 3000)) * np.exp(rng.normal(size=(2, 3000)) * 4)
    logs, angles, dilogarithms = np.array([evaluate(*pair) for pair in zip(x, y, strict=True)]).T
    np.testing.assert_allclose(logs, np.log(np.abs(x)), rtol=1e-14)
    np.testing.assert_allclose(angles, np.arctan2(y, x), rtol=1e-14)
    np.testing.assert_allclose(dilogarithms, spence(1 - x - 1j * y).imag, atol=1e-12)
