import numpy as np
import pytest
from scipy.linalg import solve_toeplitz

from rmtcov.scenario.memory import Exponential, autoregression, memory_of

P = np.arange(4096) / 4096
KINDS = [
    memory_of(0),
    memory_of(3),
    memory_of(3, 2),
    memory_of(4, 8),
    autoregression([0.9, -0.5, 0.3, 0.1]),
    autoregression([0, 0, 0, 0.5]),
    autoregression([0.8, -0.25]),  # the pole ½ twice
]


@pytest.mark.parametrize("memory", KINDS, ids=repr)
def test_the_power_the_poles_and_the_state_space_are_one_process(memory):
    transition, noise, start = memory.state_space()
    assert transition @ start @ transition.T + noise == pytest.approx(start, abs=1e-12)
    rho = [(np.linalg.matrix_power(transition, k) @ start)[0, 0] for k in range(20)]
    assert memory.autocorrelation(np.arange(20)) == pytest.approx(rho, abs=1e-9)
    assert np.fft.ifft(memory.power(P))[:20] == pytest.approx(rho, abs=1e-9)


def test_an_autoregression_has_the_partial_autocorrelations_it_was_given():
    partials = [0.9, -0.5, 0.3, 0.1]
    rho = autoregression(partials).autocorrelation(np.arange(6))
    found = [solve_toeplitz(rho[:k], rho[1 : k + 1])[-1] for k in range(1, 6)]
    assert found == pytest.approx([*partials, 0], abs=1e-9)


def test_limits_are_the_simpler_kind():
    assert memory_of(0, 5) == autoregression([]) == autoregression([0, 0]) == Exponential(0)
    assert autoregression([0.5, 0]) == Exponential(0.5)
    assert memory_of(4, 1e9).power(P) == pytest.approx(memory_of(4).power(P))
    assert memory_of(4, 2 + 1e-9).power(P) == pytest.approx(memory_of(4, 2).power(P))
