"""The polynomial equations and radii that Jarosz (arXiv:1010.2981) derives for single models."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from rmtcov.teaching.phase_diagram import critical_ratio
from tests.spectra.laws import axis_crossings, law

FIVE = [1, 2, 4, 6, 8]


def real_roots(coefficients):
    roots = np.roots(coefficients)
    return np.sort(roots[np.abs(roots.imag) < 1e-9].real)


def radii(spectrum):
    return sorted(np.abs(curve).mean() for curve in spectrum.borderlines)


@pytest.mark.parametrize("r", [1e-4, 0.02, 0.5, 0.99, 1, 1.01, 2, 10, 1000])
def test_marchenko_pastur(r):
    low, high, spectrum = (1 - r**0.5) ** 2, (1 + r**0.5) ** 2, law(r)

    def density(x):
        return np.sqrt((high - x) * (x - low)) / (2 * np.pi * r * x)

    x = np.linspace(low, high, 52)[1:-1]
    assert np.ravel(spectrum.edges) == pytest.approx([low, high], rel=1e-10)
    assert spectrum.density(x) == pytest.approx(density(x), rel=1e-9)
    assert spectrum.zero_mass == max(0, 1 - 1 / r)
    assert spectrum.cdf(x[20]) == pytest.approx(1 - quad(density, x[20], high)[0], abs=1e-8)
    assert list(spectrum.density([-1, low / 2, 2 * high])) == [0, 0, 0]


def test_five_sectors_to_ten_digits():
    spectrum, r = law(0.1, variances=FIVE), 0.1
    edges = [0.6467359140, 1.1611879720, 1.3724895682, 2.3936709210, 2.7987255469, 10.9865183327]
    assert np.ravel(spectrum.edges) == pytest.approx(edges, abs=1e-10)
    for x in np.linspace(0.5, 11.5, 60):
        # M = Σ p σ² (rM + 1)/(x − σ² (rM + 1)), cleared of its denominators
        terms = [c * np.polynomial.Polynomial([1, r]) for c in FIVE]
        equation = np.polynomial.Polynomial([0, 1]) * np.prod([x - term for term in terms])
        for k, term in enumerate(terms):
            equation -= 0.2 * term * np.prod([x - t for j, t in enumerate(terms) if j != k])
        expected = np.abs(equation.roots().imag).max() / (np.pi * x)
        assert spectrum.density(x) == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize("r", [0.02, 0.5, 1, 10 / 9, 2, 10])
def test_model_1_lagged(r):
    spectrum = law(r, 1)
    inner, outer = (max(r - 1, 0) ** 3 / r) ** 0.5, (r * (1 + r)) ** 0.5
    assert radii(spectrum) == pytest.approx([inner] * (r > 1) + [outer], rel=1e-12)
    for x in inner + (outer - inner) * np.array([1e-4, 0.01, 0.2, 0.5, 0.9, 0.9999]):
        cubic = [4 * r**3, 4 * r**2 * (1 + 2 * r), r * ((1 + r) * (1 + 5 * r) - x**2)]
        m = real_roots([*cubic, (1 + r) * (r * (1 + r) - x**2)])[-1]
        assert spectrum.cdf(x) == pytest.approx(1 + m, abs=1e-6)
        slope = 2 * x * (r * m + 1 + r) / np.polyval(np.multiply(cubic, [3, 2, 1]), m)
        assert spectrum.radial_density(x) == pytest.approx(slope, rel=1e-4)
        assert spectrum.density(1j * x) == pytest.approx(slope / (2 * np.pi * x), rel=1e-4)


@pytest.mark.parametrize("r", [0.1, 0.5, 1, 3])
def test_model_1_symmetrised(r):
    spectrum = law(r, 3, kind="symmetrised")
    for x in spectrum.edges[-1][1] * np.array([-0.9, -0.2, 0.01, 0.6]):
        quartic = [r**2, 2 * r * (1 + r), 1 + 4 * r + r**2 - x**2, 2 * (1 + r - x**2 / r), 1]
        roots = np.abs(np.roots(quartic).imag) / (np.pi * abs(x))
        assert spectrum.density(x) > 0
        assert np.abs(roots / spectrum.density(x) - 1).min() < 1e-7


@pytest.mark.parametrize("r", [1.5, 4])
def test_inner_radius_of_the_power_law(r):
    floor = 0.35
    f0 = 1 - 2 * floor
    root = np.sqrt((r - 1) * (r - 1 + 8 * floor * f0))
    below, above = (r - 1 - root) / 4, (r - 1 + root) / 4

    def equation(f):
        bracket = -(r - 1) * f0**2 - (2 + r - 4 * floor) * f + f * f
        return (
            2 * (1 - floor) ** 2 * np.log((f + floor) / (1 - floor)) + (f - f0) / (r * f) * bracket
        )

    f = brentq(equation, above, 100)
    expected = np.sqrt(2 * f * f * (f - above) * (f - below) / ((f - f0) * (f + floor)))
    spectrum = law(r, 1, assets={"kind": "power-law", "mu": 2, "lambda_min": floor})
    assert radii(spectrum) == pytest.approx([expected], rel=1e-8)
    assert (
        spectrum.radial_density(0.999 * expected) == 0 < spectrum.radial_density(1.001 * expected)
    )


def test_radii_with_a_volatility_per_step():
    r, mu = 2, 10
    spectrum = law(r, 1, distribution={"kind": "student-per-step", "mu": mu})
    outer = r * mu**2 * ((r + 1) * mu - 2 * (r + 2)) / ((mu - 2) ** 2 * (mu - 4))
    inner = (r - 1) ** 3 * mu / (r * mu + 2 * (r - 1))
    assert radii(spectrum) == pytest.approx(np.sqrt([inner, outer]), rel=1e-10)


@pytest.mark.parametrize(("r", "tau"), [(0.02, 2.5), (0.5, 0.5), (0.9, 12.5), (3, 20)])
def test_model_3_equal_time(r, tau):
    spectrum, chi, s = law(r, tau=tau), 1 / np.tanh(1 / tau), r * r
    sextic = [
        chi**2 - 1,
        -6 * r * chi * (chi**2 - 1),
        3 * (1 - s) - (2 + 9 * s) * chi**2 + 12 * s * chi**4,
        2 * r * chi * (3 * (1 + 2 * s) - (5 + 2 * s) * chi**2 - 4 * s * chi**4),
        -3 * (1 + 7 * s + s * s) + (1 + 26 * s - 9 * s * s) * chi**2 + s * (1 + 12 * s) * chi**4,
        -2 * r * chi * (3 * (1 - s) * (2 + s) + s * (5 + 3 * s) * chi**2),
        (1 - s) ** 2 * (1 - s + s * chi**2),
    ]
    edges = real_roots(sextic)
    assert np.ravel(spectrum.edges) == pytest.approx(edges[edges > 0], rel=1e-7)
    for x in np.geomspace(*spectrum.edges[0], 9)[1:-1]:
        quartic = [s * x * x, -2 * r * x * (chi * x + r), x * x + 4 * r * chi * x + s - 1]
        roots = np.roots([*quartic, -2 * (x + r * chi), 1]).imag / np.pi
        assert np.abs(roots / spectrum.density(x) - 1).min() < 1e-7


def outer_crossings(r, tau):
    a1, a2 = 2 * np.sinh(1 / tau), 2 * np.cosh(1 / tau)
    k, d = r * a1, 4 - a2**2
    quintic = [4 * k**5, k**2 * a1**2 * (a2**2 + 36 * r**2 - a2**2 * r**2), 16 * k**3 * (4 + d)]
    g = real_roots([*quintic, 2 * k**2 * d * (24 + d), 12 * k * d**2, d**3])
    return -(d + 2 * k * g + r * (1 - r) * a1**2 * g**2) / (2 * k * (1 + k * g) * g**2)


def inner_crossings(r, tau):
    a1, a2 = 2 * np.sinh(1 / tau), 2 * np.cosh(1 / tau)
    g = (2 * r - 1 + np.array([-1, 1]) * np.sqrt(1 - r * (1 - r) * a2**2)) / (r * (1 - r) * a1)
    k = r * a1 * g
    return -(2 - a2**2 + k) / ((1 + k) * g * (2 + k))


@pytest.mark.parametrize("tau", [0.5, 2.5, 12.5, 20])
@pytest.mark.parametrize("r", [0.02, 0.1, 0.6, 0.9])
def test_model_3_crosses_the_real_axis_at_lag_1(r, tau):
    outer, *holes = law(r, 1, tau=tau).borderlines
    assert len(holes) == (r > critical_ratio(tau))
    crossings = axis_crossings([outer])
    assert len(crossings) == 2
    for x in crossings:
        assert np.abs(outer_crossings(r, tau) - x).min() < 1e-6 * np.ptp(crossings)
    if holes:
        assert axis_crossings(holes) == pytest.approx(np.sort(inner_crossings(r, tau)), rel=1e-6)


def test_known_crossings_and_the_thin_tip():
    found = axis_crossings(law(0.9, 1, tau=2.5).borderlines)
    assert found == pytest.approx([-0.20731, -0.00209, 1.30888, 7.24904], abs=1e-5)
    assert axis_crossings(law(0.9, 1, tau=12.5).borderlines)[-1] == pytest.approx(27.857, abs=1e-3)


@pytest.mark.parametrize("tau", [1, 5])
def test_the_hole_opens_at_the_critical_ratio(tau):
    ratio = float(critical_ratio(tau))
    assert [len(law(ratio + step, 1, tau=tau).borderlines) for step in (-1e-4, 1e-4)] == [1, 2]


@pytest.mark.parametrize("alpha", [0.5, 1.5])
@pytest.mark.parametrize("r", [1e-3, 0.02, 0.9, 10])
def test_lower_edge_of_symmetric_free_levy(r, alpha):
    """It is the largest z that the equation below takes for a real rM < −min(r, 1)."""
    m = -np.geomspace(min(r, 1), max(r, 1), 200_000)
    edge = np.max((1 + r / m) * (1 + m) * (-m) ** (1 - 2 / alpha))
    spectrum = law(r, distribution={"kind": "levy", "alpha": alpha})
    assert np.ravel(spectrum.edges) == pytest.approx([edge, np.inf], rel=1e-6)


@pytest.mark.parametrize(("r", "alpha"), [(0.5, 1.5), (0.3, 0.8), (1, 1), (2, 1.5)])
def test_symmetric_free_levy(r, alpha):
    """z = γ^(2/α) (1 + 1/M)(1 + rM)(−rM)^(1 − 2/α) has a root whose Im M gives the density."""
    spectrum = law(r, distribution={"kind": "levy", "alpha": alpha, "gamma": 2})

    def z(size):
        m = size * np.exp(1j * angle)
        return 2 ** (2 / alpha) * (1 + r / m) * (1 + m) * (-m) ** (1 - 2 / alpha)

    angle = -np.pi + 0.8 * np.pi * alpha / 2
    size = brentq(lambda size: z(size).imag, 1e-6, r**0.5 * 1.0001)
    x = z(size).real
    assert spectrum.density(x) == pytest.approx(-size * np.sin(angle) / (np.pi * r * x), rel=1e-7)
