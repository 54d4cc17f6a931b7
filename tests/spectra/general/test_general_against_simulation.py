import numpy as np
import pytest

import rmtcov
from rmtcov import Factorised, Stationary, Tensor
from tests.spectra.general.models import (
    LAG,
    ar_power,
    covariance,
    ginibre,
    memory,
    moving_average,
    tensor,
)

OPEN = rmtcov.Symmetrised(lag=2, wrap=False, ewma=1)
HERMITIAN = {
    "C and A": lambda: Factorised(covariance(40, 1), memory(0.6j, 80)),
    "spectra, both singular": lambda: Factorised([0, 1, 3] * 20, a=[0, 0, 1, 5] * 15),
    "weights on a power spectrum": lambda: Factorised(
        [1, 3] * 30, power=ar_power(2, np.arange(45) / 45 - 0.1), estimator=OPEN
    ),
    "indefinite E": lambda: Factorised(
        [1, 2] * 20, memory(0.5, 60), e=covariance(60, 2, False) - np.eye(60)
    ),
    "VAR(2)": lambda: Stationary(
        steps=90, var=[0.4 * ginibre(30, 1), -0.3 * np.eye(30)], noise=covariance(30, 2)
    ),
    "spectrum": lambda: Stationary(
        steps=150, spectrum=moving_average(30)[0], estimator=rmtcov.Symmetrised(lag=1)
    ),
    "tensor": lambda: Tensor(tensor(16, 25), estimator=OPEN, f=covariance(16, 7)),
    "tensor, singular F": lambda: Tensor(tensor(20, 24), f=np.diag([0, 1, 1, 2] * 5)),
}
LAGGED = {
    "C and A": lambda: Factorised([1, 3] * 12, memory(0.5, 36), estimator=LAG),
    "E, with zero modes": lambda: Factorised(
        [1, 3] * 30, steps=30, e=ginibre(30, 3, False) + 1j * np.eye(30)
    ),
    "complex power": lambda: Factorised(
        [1] * 40, power=ar_power(1, np.arange(80) / 80 - 0.2), estimator=LAG
    ),
    "VAR": lambda: Stationary(
        steps=60, var=0.25 * ginibre(20, 1) + 0.3 * np.eye(20), estimator=LAG
    ),
    "spectrum": lambda: Stationary(steps=80, spectrum=moving_average(24)[0], estimator=LAG),
    "tensor": lambda: Tensor(
        tensor(16, 24),
        e=np.eye(24, k=1) + 0.5j * np.eye(24),
        f=np.eye(16) + 0.5 * ginibre(16, 4, False),
    ),
}


def sample(model):
    return rmtcov.simulate(model, 16_000 // model.n).eigenvalues.ravel()


@pytest.mark.parametrize("name", HERMITIAN)
def test_hermitian_law(name):
    model = HERMITIAN[name]()
    law, values = rmtcov.theory(model), sample(model)
    assert law.zero_mass == pytest.approx((values == 0).mean())
    x = np.quantile(values[values != 0], np.linspace(0.05, 0.95, 10))
    assert law.cdf(x) == pytest.approx((values[:, None] <= x).mean(axis=0), abs=0.008)
    step = 1e-5 * np.abs(x)
    assert law.density(x) == pytest.approx(
        (law.cdf(x + step) - law.cdf(x - step)) / (2 * step), rel=2e-3, abs=1e-4
    )
    if not isinstance(model, Stationary):  # slower, and checked against the scenarios
        edges = np.array(law.edges)
        assert np.diff(law.cdf(edges)).sum() == pytest.approx(
            1 - law.zero_mass * (not (edges.prod(axis=1) < 0).any()), abs=1e-5
        )


@pytest.mark.parametrize("name", LAGGED)
def test_lagged_law(name):
    """The centre of mass fixes the orientation, which the moduli alone cannot see."""
    model = LAGGED[name]()
    law, values = rmtcov.theory(model), sample(model)
    assert law.zero_mass == pytest.approx((values == 0).mean())
    nonzero = values[values != 0]
    radii = np.quantile(np.abs(nonzero), [0.35, 0.65])
    assert law.cdf(radii) == pytest.approx(
        (np.abs(values)[:, None] <= radii).mean(axis=0), abs=0.015
    )
    for z in (nonzero.mean() * 0.7, radii[0] * (0.9 + 0.4j)):
        reach = 0.3 * abs(z)
        disk = z + reach * np.sqrt((np.arange(24) + 0.5) / 24) * np.exp(2.39996j * np.arange(24))
        share = law.density(disk).mean() * np.pi * reach**2
        assert (np.abs(values - z) < reach).mean() == pytest.approx(share, rel=0.2, abs=0.002)


def test_borderlines_are_where_the_density_ends():
    e, f = np.eye(8, k=1) + 0.5j * np.eye(8), np.eye(5) + 0.5 * ginibre(5, 4, False)
    law = rmtcov.theory(Tensor(tensor(5, 8), e=e, f=f))
    assert law.borderlines
    for curve in law.borderlines:
        assert curve[0] == curve[-1]
        points, left = curve[1:-1:60], 0.1j * (curve[2::60] - curve[:-2:60])
        assert law.density(points + left).all()
        assert not law.density(points - left).any()
