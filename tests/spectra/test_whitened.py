"""The law of c(t) c(0)⁻¹ and the outliers of waves, against closed forms and simulation."""

import numpy as np
import pytest

import rmtcov
from rmtcov import Lagged, Levy, Scenario, Sectors, StudentCommon, StudentSlow, Symmetrised
from rmtcov.spectra.picture import picture
from tests.spectra.laws import law

WAVE = {"factors": [1], "factor_tau": 15, "factor_period": 10}
BETA = np.exp(-1 / 15 + 2j * np.pi / 10)


def lagged(lag=1, **options):
    return {"estimator": Lagged(lag=lag, whiten=True, **options)}


def symmetrised(lag=1, **options):
    return {"estimator": Symmetrised(lag=lag, whiten=True, **options)}


@pytest.mark.parametrize("r", [0.001, 0.3, 0.95, 0.999])
def test_white_noise_fills_the_disk_of_radius_root_r(r):
    spectrum, radii = law(r, 3, whiten=True), np.sqrt(r * np.linspace(0.01, 0.9999, 9))
    assert np.abs(spectrum.borderlines[0]) == pytest.approx(np.sqrt(r))
    assert spectrum.cdf(radii) == pytest.approx((1 - r) / r * radii**2 / (1 - radii**2), abs=3e-5)
    density = (1 - r) / (np.pi * r * (1 - radii**2) ** 2)
    assert spectrum.density(radii * np.exp(2j)) == pytest.approx(density, rel=1e-3)
    end = np.sqrt(r * (2 - r))
    (edges,) = law(r, 3, kind="symmetrised", whiten=True).edges
    assert edges == pytest.approx((-end, end), abs=1e-8)


def test_a_faint_memory_traces_the_same_disk():
    """Both ways to the law meet, with EWMA too, whose radius has a formula of its own."""
    for ewma in (0, 2):
        disk, traced = (law(0.3, 1, tau=tau, ewma=ewma, whiten=True) for tau in (0, 0.05))
        assert np.abs(traced.borderlines[0]) == pytest.approx(abs(disk.borderlines[0][0]), rel=1e-3)
        z = np.array([0.1, -0.2 + 0.3j, 0.5j])
        assert traced.density(z) == pytest.approx(disk.density(z), rel=1e-3)


def test_noise_invents_slow_modes_and_oscillations():
    view = picture(Scenario(r=0.3, assets=Sectors(tau=3), **lagged()))
    (outline,) = view.borderlines
    # The largest real and imaginary parts in simulated samples, which reach a little further.
    assert (outline.real.max(), outline.imag.max()) == pytest.approx((0.91, 0.52), abs=0.02)
    assert view.true_values == pytest.approx([np.exp(-1 / 3)])
    assert (view.true_decay, view.noise_decay) == pytest.approx(
        (3, -1 / np.log(outline.real.max()))
    )


def test_the_mean_eigenvalue_tends_to_the_true_one():
    """At a small r each group is an island around its autocorrelation, which is real."""
    assets = Sectors(variances=[1, 50], shares=[0.7, 0.3], tau=[6, 4], period=[0, 5])
    view = picture(Scenario(r=0.001, assets=assets, **lagged(2)))
    true = [np.exp(-2 / 4) * np.cos(4 * np.pi / 5), np.exp(-2 / 6)]
    assert view.true_values == pytest.approx(true)
    centres = sorted((z.real.min() + z.real.max()) / 2 for z in view.borderlines)
    assert centres == pytest.approx(true, abs=0.005)


@pytest.mark.slow
def test_the_many_long_memories_of_real_data_are_traced():
    partials = np.outer(np.ones(8), [0, -0.6, 0.4, -0.3])
    partials[:, 0] = 1 - np.geomspace(0.002, 0.6, 8)
    cuts = [1, 2, 4, 8, 12, 20, 32]
    assets = rmtcov.Profile(variances=[9, 1], ranks=[1, 64], cuts=cuts, partials=partials.ravel())
    scenario = Scenario(r=0.02, n=64, assets=assets, **lagged(wrap=False))
    view = picture(scenario)
    moduli = np.abs(rmtcov.simulate(scenario, 4, real=True).eigenvalues)
    x = np.quantile(moduli, [0.25, 0.6, 0.9])
    assert not view.approximate
    leak = 0.35 / np.sqrt(64)  # the share of a sample that lies beyond an edge
    assert np.interp(x, view.x, view.cdf) == pytest.approx([0.25, 0.6, 0.9], abs=leak)


@pytest.mark.parametrize("lag", [1, 2, 5])
def test_a_wave_over_white_noise_has_its_closed_forms(lag):
    pair = sorted([BETA**lag, BETA.conjugate() ** lag], key=lambda z: -z.imag)
    whitened = law(0.25, lag, whiten=True, **WAVE)
    assert whitened.outliers == pytest.approx(pair, rel=1e-6)
    assert law(0.25, lag, **WAVE).outliers == pytest.approx(1.25 * np.array(pair), rel=1e-6)
    scenario = Scenario(r=0.25, assets=WAVE, **lagged(lag))
    assert picture(scenario, draft=True).outliers == pytest.approx(pair, rel=1e-6)


def test_a_wave_is_seen_only_beyond_root_r():
    seen = [len(law(f * abs(BETA) ** 2, 1, whiten=True, **WAVE).outliers) for f in (0.99, 1.01)]
    assert seen == [2, 0]
    weak = law(0.2, 1, whiten=True, tau=3, **WAVE | {"factors": [1e-3]})
    assert weak.outliers[0] == pytest.approx(0.738 + 0.560j, abs=1e-3)


def test_at_equal_times_a_wave_is_two_factors():
    assert law(0.25, **WAVE | {"factors": [2]}).outliers == pytest.approx([2.5, 2.5])


MEMORY, CYCLE = Sectors(tau=3), Sectors(variances=[1, 30], tau=[1, 8], period=[0, 5])
PROFILE = rmtcov.Profile(
    variances=[50, 0.1], ranks=[1, 40], cuts=[4, 20], partials=[0.9, -0.5, 0.5, 0.2, -0.2, 0.1]
)
WHITE, GAUSSIAN = {"assets": Sectors()}, {"distribution": rmtcov.Gaussian()}
# name: (the scenario, what a wrong law has instead)
CASES = {
    "white": (lagged(), {"estimator": Lagged(lag=1)}),
    "sectors": (
        {"assets": Sectors(variances=[1, 99], tau=[1, 9]), **lagged(2)},
        {"assets": MEMORY},
    ),
    "power law": ({"assets": rmtcov.PowerLaw(mu=1.2, lambda_min=0.1, tau=2), **lagged()}, WHITE),
    "cycle": ({"assets": CYCLE, **lagged()}, {"assets": Sectors(variances=[1, 30], tau=[1, 8])}),
    "profile": ({"assets": PROFILE, **lagged(wrap=False)}, {"assets": Sectors(tau=0.8)}),
    "market": ({"assets": rmtcov.Market(alpha=0.9, beta=1, gamma=0.6), **lagged()}, WHITE),
    "EWMA": (lagged(ewma=6), lagged(ewma=3)),
    "EWMA, memory": ({"assets": Sectors(tau=1), **lagged(ewma=6)}, lagged()),
    "common volatility": (
        {"assets": MEMORY, "distribution": StudentCommon(mu=1), **lagged()},
        {"distribution": StudentSlow(mu=1)},
    ),
    "slow volatility": ({"n": 240, "distribution": StudentSlow(mu=2), **lagged()}, GAUSSIAN),
    "slow volatility, memory": (
        {"assets": Sectors(tau=1), "distribution": StudentSlow(mu=2), **lagged()},
        GAUSSIAN,
    ),
    "Lévy": ({"assets": MEMORY, "distribution": Levy(alpha=0.7, beta=0.5), **lagged()}, WHITE),
    "symmetrised, cycle": ({"assets": CYCLE, **symmetrised(2)}, symmetrised(3)),
    "symmetrised, EWMA": ({"assets": MEMORY, **symmetrised(3, ewma=6)}, symmetrised(3)),
    "symmetrised, slow volatility": (
        {"assets": Sectors(tau=1), "distribution": StudentSlow(mu=2), **symmetrised()},
        GAUSSIAN,
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_the_right_law_agrees_with_simulation_and_a_wrong_one_does_not(name):
    fields, changes = CASES[name]
    right, wrong = (Scenario(r=0.25, **{"n": 120} | fields | more) for more in ({}, changes))
    values = rmtcov.simulate(right, 6, real=list(CASES).index(name) % 3 == 2).eigenvalues
    shares = np.linspace(0.1, 0.8, 8)
    x = np.quantile(np.abs(values) if np.iscomplexobj(values) else values, shares)
    gaps = [np.abs(rmtcov.theory(each).cdf(x) - shares).max() for each in (right, wrong)]
    assert gaps[0] < 0.03 and gaps[1] > 0.05


def test_the_density_is_right_in_angle_too():
    scenario = Scenario(r=0.25, n=120, assets=CYCLE, **lagged(2))
    values = rmtcov.simulate(scenario, 6).eigenvalues
    x = np.linspace(-1, 1, 120)
    z = x + 1j * x[60:, None]
    mass = rmtcov.theory(scenario).density(z)
    for power in (1, 2, 3):
        moment = np.average(z**power, weights=mass).real
        assert moment == pytest.approx(np.mean(values**power).real, abs=0.015)


OUTLIERS = {
    "a wave beside memory": ({"tau": 1, **WAVE}, lagged(2, ewma=2)),
    "a wave, symmetrised": ({**WAVE, "factor_period": 3}, symmetrised()),
    "a wave, not whitened": ({"tau": 1, **WAVE, "factors": [3]}, {"estimator": Lagged(lag=2)}),
    "a wave at a finite lag": (
        {**WAVE, "factors": [6]},
        {"estimator": Lagged(lag=3, finite_lag=True)},
    ),
    "a forgetful factor": ({"tau": 10, "factors": [1]}, lagged()),
    "a market": (rmtcov.Market(alpha=0.8, beta=0.5, gamma=-0.3), lagged()),
    "a market, symmetrised": (rmtcov.Market(alpha=0.8, beta=0.5, gamma=0.3), symmetrised()),
}


@pytest.mark.parametrize("name", OUTLIERS)
def test_samples_scatter_about_each_outlier(name):
    assets, estimator = OUTLIERS[name]
    scenario = Scenario(r=0.1, n=60, assets=assets, **estimator)
    outliers = rmtcov.theory(scenario).outliers
    values = rmtcov.simulate(scenario, 40).eigenvalues
    assert len(outliers) == 2 if "wave" in name else len(outliers) >= 1
    for outlier in outliers:
        count = np.isclose(outliers, outlier).sum()
        order = np.abs(values - outlier).argsort(axis=1)[:, :count]
        nearest = np.take_along_axis(values, order, axis=1).mean(axis=1)
        error = 3 * nearest.std() / np.sqrt(len(nearest)) + 0.01 * abs(outlier)
        assert nearest.mean() == pytest.approx(outlier, abs=error)


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        (lagged(20, finite_lag=True), "only at t ≪ T"),
        ({"distribution": rmtcov.StudentPerStep(mu=3), **lagged()}, "new at each step"),
        ({"assets": CYCLE, "distribution": Levy(alpha=1), **lagged()}, "share one memory"),
    ],
)
def test_what_has_no_law_says_why_and_can_be_simulated(fields, reason):
    scenario = Scenario(r=0.25, n=20, **fields)
    with pytest.raises(rmtcov.NoTheory, match=reason):
        rmtcov.theory(scenario)
    assert np.abs(rmtcov.simulate(scenario, 1).eigenvalues).max() < 1
