import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import rmtcov
from benchmarks import data_panels as make
from benchmarks.data_signals import above_plain_edge
from rmtcov.data.autoregression import one_step, whitening_filters


@pytest.fixture
def rng():
    return np.random.default_rng(0)


NOISES = {
    "memory": lambda rng: make.gaussian(rng, 30, 150, 4),
    "memory, N > T": lambda rng: make.gaussian(rng, 60, 40, 2),
    "random walks": lambda rng: make.gaussian(rng, 20, 100).cumsum(axis=0),
    "fat tails": lambda rng: make.student(rng, make.gaussian(rng, 30, 150), 3),
}


@pytest.mark.parametrize("noise", NOISES)
def test_noise_that_crosses_the_plain_edge_has_no_signals(rng, noise):
    results = [rmtcov.signals(NOISES[noise](rng)) for _ in range(40)]
    assert sum(result.count > 0 for result in results) <= 4
    assert min(above_plain_edge(x.eigenvalues, x.noise.steps) for x in results) > 0


@pytest.mark.parametrize(
    ("n", "steps", "strengths", "tau"),
    [(80, 400, (40, 6, 2), 0), (80, 400, (30, 10), 3), (150, 60, (40, 20), 0), (5, 1000, (4,), 0)],
)
def test_planted_factors_are_counted(rng, n, steps, strengths, tau):
    panel = make.planted(rng, n, steps, strengths, tau) * rng.uniform(0.001, 0.1, n) + 5
    result = rmtcov.signals(panel)
    assert result.count == len(strengths) == np.sum(result.eigenvalues > result.threshold)


def test_loadings_name_the_series_in_a_signal(rng):
    frame = pd.DataFrame(make.gaussian(rng, 20, 2000), columns=list("abcdefghijklmnopqrst"))
    frame[["c", "k", "s"]] += make.gaussian(rng, 1, 2000)
    result = rmtcov.signals(frame)
    loadings = result.loadings["signal 1"]
    np.testing.assert_allclose(loadings[["c", "k", "s"]], np.sqrt(2 / 3), atol=0.03)
    assert loadings.drop(["c", "k", "s"]).abs().max() < 0.15
    assert result.eigenvalues == pytest.approx(np.linalg.eigvalsh(frame.corr())[::-1])


def test_the_noise_scenario_ends_near_the_threshold(rng):
    result = rmtcov.signals(make.planted(rng, 100, 500, (50,), tau=3))
    assert result.noise.assets.tau == pytest.approx(3, rel=0.1)
    assert rmtcov.theory(result.noise).edges[-1][1] == pytest.approx(result.threshold, rel=0.2)


def test_autoregressions_are_recovered(rng):
    short = make.gaussian(rng, 4000, 50, 2)
    assert one_step(short - short.mean(axis=0)).mean() == pytest.approx(np.exp(-0.5), abs=0.01)
    cycles = lfilter([1], [1, -1.2, 0.7], make.gaussian(rng, 30, 1000), axis=0)
    assert whitening_filters(cycles).mean(axis=0) == pytest.approx([1, -1.2, 0.7], abs=0.02)
