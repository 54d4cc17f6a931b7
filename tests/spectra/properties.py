"""Random scenarios from all that the controls can reach, and what must hold for each."""

import numpy as np
from scipy.spatial import KDTree

import rmtcov
from rmtcov.scenario import PARAMETERS
from rmtcov.spectra.coverage import missing_theory
from rmtcov.spectra.picture import density_map, picture

MASS_TOLERANCE = 2e-4


def slider(rng, name):
    """A position of the slider; one draw in five is an end of it."""
    low, high, step = PARAMETERS[name].slider
    if rng.random() < 0.2:
        return rng.choice([low, high]).item()
    value = low * (high / low) ** rng.random() if PARAMETERS[name].log else rng.uniform(low, high)
    return round(round(value / step) * step, 6)


def _fields(rng, prefix, *names):
    return {name: slider(rng, f"{prefix}.{name}") for name in names}


def _assets(rng, memory):
    kind = rng.choice(["sectors", "power-law", "market"], p=[0.75, 0.15, 0.1]).item()
    tau = slider(rng, "tau") * memory
    if kind == "market":
        return {"kind": kind, **_fields(rng, kind, "alpha", "beta", "gamma")}
    if kind == "power-law":
        return {"kind": kind, "tau": tau, **_fields(rng, kind, "mu", "lambda_min")}
    count = rng.choice([1, 1, 2, 2, 3, 4, 5])
    shares = np.array([slider(rng, "sectors.shares") for _ in range(count)])
    if memory and rng.random() < 0.5:
        tau = [slider(rng, "tau") for _ in range(count)]
    variances = [slider(rng, "sectors.variances") for _ in range(count)]
    return {"variances": variances, "shares": list(shares / shares.sum()), "tau": tau}


def _distribution(rng):
    kinds = ["gaussian", "student-common", "student-per-step", "levy"]
    kind = rng.choice(kinds, p=[0.55, 0.1, 0.175, 0.175]).item()
    if kind == "levy":
        fields = _fields(rng, kind, "alpha", "beta", "gamma")
        return {"kind": kind, **fields, "beta": fields["beta"] * (fields["alpha"] != 1)}
    return {"kind": kind, **({} if kind == "gaussian" else _fields(rng, "student", "mu", "theta"))}


def _estimator(rng, steps):
    kind = rng.choice(["equal-time", "lagged", "symmetrised"], p=[0.2, 0.65, 0.15]).item()
    estimator = {"kind": kind, "ewma": slider(rng, "ewma") * (rng.random() < 0.25)}
    if kind == "equal-time":
        return estimator
    estimator |= {
        "lag": 1 if rng.random() < 0.2 else slider(rng, "lag"),
        "wrap": rng.random() < 0.6,
    }
    if rng.random() < 0.35:
        lag = steps // rng.integers(2, 9) if rng.random() < 0.6 else rng.integers(steps // 2 + 1)
        estimator |= {"finite_lag": True, "lag": max(int(lag), 1)}
        estimator["ewma"] = min(estimator["ewma"], steps / 2)
    return estimator


def random_scenario(seed):
    """A scenario that has a theory."""
    rng = np.random.default_rng(seed)
    while True:
        r, n = 1.0 if rng.random() < 0.08 else slider(rng, "r"), slider(rng, "n")
        parts = {"assets": _assets(rng, rng.random() < 0.6), "distribution": _distribution(rng)}
        estimator = _estimator(rng, round(n / r))
        scenario = rmtcov.Scenario.from_dict({"r": r, "n": n, "estimator": estimator, **parts})
        if missing_theory(scenario) is None:
            return scenario


def integral(density, ends):
    """∫ density between consecutive ends, by Gauss rules in log |x|, halved until stable."""
    nodes, weights = np.polynomial.legendre.leggauss(6)
    angle = np.pi * (nodes + 1) / 2  # x ∝ 1 − cos removes a square root at either end

    def rule(low, high):
        span = np.log(high / low)[:, None]
        x = low[:, None] * np.exp(span * (1 - np.cos(angle)) / 2)
        return (density(x) * x * span * np.sin(angle)) @ weights * np.pi / 4

    low, high = (side[ends[:-1] * ends[1:] > 0] for side in (ends[:-1], ends[1:]))
    whole, total = rule(low, high), 0.0
    for _ in range(14):
        middle = low * np.sqrt(high / low)
        low, high = np.append(low, middle), np.append(middle, high)
        halves = rule(low, high)
        unsettled = np.tile(np.abs(halves.reshape(2, -1).sum(axis=0) - whole) > 4e-6, 2)
        total += halves[~unsettled].sum()
        low, high, whole = low[unsettled], high[unsettled], halves[unsettled]
        if not len(low):
            break
    return total + whole.sum()


def winding(curves, points):
    """How often the closed curves wind around each point, in all."""
    turns = np.zeros(len(points))
    for curve in curves:
        start, end = curve[:-1], curve[1:]
        for k, z in enumerate(points):
            (cut,) = np.nonzero((start.imag > z.imag) != (end.imag > z.imag))
            change = end[cut] - start[cut]
            right = (
                start[cut].real + (z.imag - start[cut].imag) * change.real / change.imag > z.real
            )
            turns[k] += np.sign(change.imag[right]).sum()
    return turns


def check_mass(law, view):
    """The density, integrated, accounts for all that the cdf does not put beyond the curve."""
    marks = law._landmarks() * law._unit
    ends = np.union1d(view.x[:: max(len(view.x) // 25, 1)], marks)
    ends = ends[(ends >= marks[0]) & (ends <= marks[-1])]
    mass = integral(law.radial_density if view.lagged else law.density, ends)
    cdf = law.cdf(ends)
    around_zero = np.diff(cdf)[ends[:-1] * ends[1:] < 0].sum()
    outside = cdf[0] + around_zero + 1 - cdf[-1] - law.zero_mass
    assert abs(outside) < (0.02 if view.unbounded else 2e-3), f"{outside:.2g} lies beyond the curve"
    assert abs(mass + law.zero_mass + outside - 1) < MASS_TOLERANCE, "the mass is not 1"
    assert view.unbounded or abs(cdf[-1] - 1) < MASS_TOLERANCE, "the cdf does not reach 1"


def check_support(law, view, rng):
    """The density is positive within the borderlines or edges, and zero outside them."""
    radius = np.interp(rng.random(400), (view.cdf - view.cdf[0]) / np.ptp(view.cdf), view.x)
    radius = np.append(radius, rng.uniform(*view.window[:2], 200))
    if view.lagged and view.borderlines:
        z = radius * np.exp(1j * np.pi * rng.random(len(radius)) ** 2)
        points = np.concatenate([np.linspace(c[:-1], c[1:], 4).ravel() for c in view.borderlines])
        clear = KDTree(points.view(float).reshape(-1, 2)).query(z.view(float).reshape(-1, 2))[0]
        z = z[clear > 0.01 * np.abs(z)]
        inside, density = winding(view.borderlines, z) + view.unbounded > 0, law.density(z)
    elif not view.lagged:
        inside = np.searchsorted(np.ravel(view.edges), radius) % 2 == 1
        density = law.density(radius)
    else:
        return
    assert not density[~inside].any(), "there is density outside the spectrum"
    # Between the typical and the extreme growth along a Student chain lies almost no mass.
    faint = view.unbounded or "volatilities" in view.status
    assert faint or density[inside].all(), "there is an empty place inside the spectrum"


def check_scaling(scenario, law, view):
    if not isinstance(scenario.assets, rmtcov.Sectors):
        return
    mapping = scenario.to_dict()
    mapping["assets"]["variances"] = [1e-4 * value for value in scenario.assets.variances]
    scaled, x = rmtcov.theory(rmtcov.Scenario.from_dict(mapping)), view.x[3::23]
    assert np.abs(scaled.cdf(1e-4 * x) - law.cdf(x)).max() < 1e-4, "the spectrum does not scale"


def check(scenario):
    law, view = rmtcov.theory(scenario), picture(scenario)
    for each in (picture(scenario, draft=True), view):
        assert np.isfinite([each.x, each.curve, each.cdf]).all() and np.isfinite(each.window).all()
        assert (each.curve >= 0).all() and (np.diff(each.x) > 0).all()
    if view.lagged:
        density = density_map(scenario, size=32).density
        assert np.isfinite(density).all() and (density >= 0).all()
    check_mass(law, view)
    check_support(law, view, np.random.default_rng(0))
    check_scaling(scenario, law, view)
