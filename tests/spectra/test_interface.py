"""What callers of a law rely on, beyond its values."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import rmtcov
from rmtcov.spectra import core_of
from rmtcov.spectra.geometry.curves import signed_area
from rmtcov.spectra.solver import points
from tests.spectra.laws import axis_crossings, law

STUDENT = {"kind": "student-common", "mu": 4}
LEVY = {"kind": "levy", "alpha": 1.5}
KINDS = {
    "equal-time": {},
    "symmetrised": {"lag": 1, "kind": "symmetrised"},
    "radial": {"lag": 1},
    "plane": {"lag": 2, "tau": 2},
    "flat": {"lag": 25, "finite_lag": True},
    "mixture": {"distribution": STUDENT},
    "lagged mixture": {"lag": 2, "tau": 2, "distribution": STUDENT},
    "levy": {"distribution": {"kind": "levy", "alpha": 1.2}},
    "lagged levy": {"lag": 1, "distribution": {"kind": "levy", "alpha": 1.2}},
}


@pytest.mark.parametrize("options", KINDS.values(), ids=KINDS)
def test_any_array_in_gives_the_same_shape_out(options):
    spectrum = law(2, **options)
    x = np.array([[-np.inf, -1e30, 0], [1e30, np.inf, np.nan]])
    below = 0.25 * (options.get("kind") == "symmetrised")
    np.testing.assert_allclose(spectrum.cdf(x), [[0, 0, 0.5 + below], [1, 1, np.nan]], atol=1e-6)
    density = spectrum.density(x)
    assert np.isnan(density[1, 2]) and np.isfinite(density[0, 2])
    assert density[:, :2] == pytest.approx(0, abs=1e-20)
    assert spectrum.cdf([]).shape == spectrum.density([]).shape == (0,)
    assert np.ndim(spectrum.cdf(1)) == np.ndim(spectrum.density(1)) == 0
    assert len(spectrum.outliers) == 0
    assert pickle.loads(pickle.dumps(spectrum)).cdf(1.5) == pytest.approx(spectrum.cdf(1.5))


def test_a_hermitian_law_refuses_what_only_a_lagged_one_has():
    with pytest.raises(ValueError, match="must be real"):
        law(0.5).density([1 + 1j])
    with pytest.raises(ValueError, match="needs a lagged estimator"):
        law(0.5).radial_density([1])


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"tau": 1, "distribution": {"kind": "student-per-step", "mu": 5}}, "volatility per step"),
        ({"variances": [1, 2], "tau": [1, 2], "distribution": LEVY}, "share one memory"),
        ({"lag": 50, "tau": 30, "finite_lag": True, "wrap": False}, "forget within"),
        ({"lag": 50, "ewma": 1, "finite_lag": True}, "without wrap-around"),
    ],
)
def test_no_theory_says_why(options, reason):
    with pytest.raises(rmtcov.NoTheory, match=reason):
        law(0.5, **options)


def test_a_failed_solve_raises():
    broken = core_of(law(0.5, 1, tau=2))._system._replace(r=np.nan)
    with pytest.raises(rmtcov.NotConverged, match="2 of 2 points"):
        points.solve(broken, np.array([0.5, 1j]))


@pytest.mark.parametrize(
    ("options", "components", "holes"),
    [
        ({"r": 0.1, "lag": 1, "variances": [1, 5], "tau": [0.5, 2.5]}, 2, 0),
        ({"r": 0.9, "lag": 15, "tau": 12.5}, 1, 6),
        ({"r": 2, "lag": 25, "n": 200, "finite_lag": True}, 4, 0),
    ],
)
def test_borderlines_are_closed_smooth_and_complete(options, components, holes):
    curves = law(**options).borderlines
    assert [signed_area(curve) > 0 for curve in curves] == [True] * components + [False] * holes
    for curve in curves:
        steps = np.diff(curve)
        assert curve[0] == curve[-1]
        assert np.abs(np.angle(steps / np.roll(steps, 1))).max() < 0.2


def test_many_radii_agree_with_few():
    spectrum, x = law(0.9, 5, tau=12.5), np.geomspace(1e-4, 30, 2000)
    assert spectrum.cdf(x)[::40] == pytest.approx(spectrum.cdf(x[::40]), abs=1e-4)


def test_a_thousand_variances():
    variances = np.geomspace(0.5, 8, 1000)
    spectrum = law(0.3, variances=list(variances))
    x = np.geomspace(*np.ravel(spectrum.edges)[[0, -1]], 3000)
    moments = [np.trapezoid(x**k * spectrum.density(x), x) for k in range(3)]
    mean, square = variances.mean(), (variances**2).mean()
    assert moments == pytest.approx([1, mean, square + 0.3 * mean**2], rel=1e-4)


def test_a_tiny_sector_far_away_is_found():
    options = {"variances": [1, 40], "shares": [1 - 1e-5, 1e-5]}
    assert len(law(0.1, **options).edges) == 2
    assert len(axis_crossings(law(0.1, 1, tau=2, **options).borderlines)) == 4


def test_threads_share_a_law():
    spectrum, z = law(0.5, 10, tau=5), np.linspace(-1, 2, 300) + 0.1j
    with ThreadPoolExecutor(4) as pool:
        assert all(
            np.array_equal(d, spectrum.density(z)) for d in pool.map(spectrum.density, [z] * 8)
        )
