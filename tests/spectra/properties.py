"""Random scenarios, from all that the controls reach and what real data need, and their checks."""

import numpy as np
from scipy.spatial import KDTree

import rmtcov
from rmtcov.scenario import PARAMETERS
from rmtcov.spectra import core_of
from rmtcov.spectra.coverage import missing_theory
from rmtcov.spectra.picture import _law, density_map, picture

MASS_TOLERANCE, DRAWN_TOLERANCE = 2e-4, 1e-3


def slider(rng, name):
    """A position of the slider; one draw in five is an end of it."""
    low, high, step = PARAMETERS[name].slider
    if rng.random() < 0.2:
        return rng.choice([low, high]).item()
    value = low * (high / low) ** rng.random() if PARAMETERS[name].log else rng.uniform(low, high)
    return round(round(value / step) * step, 6)


def _fields(rng, prefix, *names):
    return {name: slider(rng, f"{prefix}.{name}") for name in names}


def _decades(rng, low, high):
    """Even in the logarithm, with one draw in five at an end."""
    share = rng.integers(2) if rng.random() < 0.2 else rng.random()
    return float(f"{low * (high / low) ** share:.3g}")


def _profile(rng, wide):
    """Like a fit to real data: falling variances, and an autoregression for each group of ranks."""
    modes = rng.integers(20, 150)
    ranks = np.unique(np.geomspace(1, modes, rng.integers(2, 8)).round().astype(int))
    falls = np.cumsum(rng.random(len(ranks)))
    spread = _decades(rng, 10, 1e10 if wide else 1e3)
    groups = 20 if wide and rng.random() < 0.1 else rng.integers(1, 6)
    partials = rng.uniform(-0.4, 0.4, (groups, rng.integers(1, 4)))
    partials[:, 0] = np.sort(rng.uniform(-0.3, 0.995 if wide else 0.9, groups))[::-1]
    return {
        "kind": "profile",
        "variances": list(spread ** ((falls[-1] - falls) / np.ptp(falls))),
        "ranks": list(ranks),
        "cuts": sorted(1 + rng.choice(modes - 1, groups - 1, replace=False)),
        "partials": list(partials.round(3).ravel()),
    }


def _assets(rng, memory, wide):
    """`wide` goes beyond the sliders, to the values that models of real data have."""
    kinds = ["sectors", "power-law", "market", "profile"]
    kind = rng.choice(kinds, p=[0.7, 0.15, 0.08, 0.07]).item()
    if kind == "market":
        return {"kind": kind, **_fields(rng, kind, "alpha", "beta", "gamma")}
    if kind == "profile":
        return _profile(rng, wide)

    def tau():
        return (_decades(rng, 0.1, 1e4) if wide else slider(rng, "tau")) * memory

    shared = {"tau": tau(), "period": slider(rng, "period") * (memory and rng.random() < 0.3)}
    if rng.random() < 0.25:
        factors = [slider(rng, "factors") * rng.choice([1, 10]) for _ in range(rng.integers(1, 4))]
        shared |= {"factors": factors, "factor_tau": slider(rng, "factor_tau") * rng.integers(2)}
    if kind == "power-law":
        floor = {"lambda_min": _decades(rng, 1e-10, 0.1)} if wide else {}
        return {"kind": kind, **shared, **_fields(rng, kind, "mu", "lambda_min"), **floor}
    count = 20 if wide and rng.random() < 0.05 else rng.choice([1, 1, 2, 2, 3, 4, 5])
    shares = np.array([slider(rng, "sectors.shares") for _ in range(count)])
    if memory and rng.random() < 0.5:
        shared["tau"] = [tau() for _ in range(count)]
    variances = [
        _decades(rng, 1e-5, 1e5) if wide else slider(rng, "sectors.variances") for _ in range(count)
    ]
    return {"variances": variances, "shares": list(shares / shares.sum()), **shared}


def _distribution(rng):
    kinds = ["gaussian", "student-common", "student-per-step", "student-slow", "levy"]
    kind = rng.choice(kinds, p=[0.55, 0.08, 0.12, 0.12, 0.13]).item()
    if kind == "levy":
        fields = _fields(rng, kind, "alpha", "beta", "gamma")
        return {"kind": kind, **fields, "beta": fields["beta"] * (fields["alpha"] != 1)}
    return {"kind": kind, **({} if kind == "gaussian" else _fields(rng, "student", "mu", "theta"))}


def _estimator(rng, steps):
    kind = rng.choice(["equal-time", "lagged", "symmetrised"], p=[0.25, 0.55, 0.2]).item()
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
        wide = rng.random() < 0.2
        r = _decades(rng, 0.005, 2) if wide else r
        assets = _assets(rng, rng.random() < 0.6, wide)
        parts = {"assets": assets, "distribution": _distribution(rng)}
        estimator = _estimator(rng, round(n / r))
        groups = len(assets.get("cuts", [])) + np.size(assets.get("tau"))
        if "lag" in estimator and not estimator.get("finite_lag") and (wide or groups > 2):
            estimator["lag"] = 1 + estimator["lag"] % (3 if groups > 5 else 10)  # to save time
        scenario = rmtcov.Scenario.from_dict({"r": r, "n": n, "estimator": estimator, **parts})
        if missing_theory(scenario) is None:
            return scenario


def random_whitened(seed):
    """A whitened scenario that has a theory; two in five of those with factors have waves."""
    rng = np.random.default_rng([seed, 1])
    while True:
        wide = rng.random() < 0.2
        r = _decades(rng, 0.002, 0.99) if wide else _decades(rng, 0.02, 0.95)
        assets = _assets(rng, rng.random() < 0.85, wide)
        if "factors" in assets and rng.random() < 0.4:
            assets["factor_period"] = slider(rng, "factor_period")
        groups = len(assets.get("cuts", [])) + np.size(assets.get("tau"))
        lag = 1 if rng.random() < 0.35 else slider(rng, "lag")
        estimator = {
            "kind": "lagged" if rng.random() < 0.7 else "symmetrised",
            "lag": 1 + lag % (3 if groups > 5 else 10) if wide or groups > 2 else lag,
            "ewma": slider(rng, "ewma") * (rng.random() < 0.25),
            "whiten": True,
        }
        parts = {"assets": assets, "distribution": _distribution(rng), "estimator": estimator}
        scenario = rmtcov.Scenario.from_dict({"r": r, "n": slider(rng, "n"), **parts})
        if missing_theory(scenario) is None:
            return scenario


def integral(density, low, high, tolerance):
    """∫ density over these intervals, by Gauss rules in log |x|, halved until stable."""
    nodes, weights = np.polynomial.legendre.leggauss(6)
    angle = np.pi * (nodes + 1) / 2  # x ∝ 1 − cos removes a square root at either end

    def rule(low, high):
        span = np.log(high / low)[:, None]
        x = low[:, None] * np.exp(span * (1 - np.cos(angle)) / 2)
        return (density(x) * x * span * np.sin(angle)) @ weights * np.pi / 4

    whole, total = rule(low, high), 0.0
    for _ in range(14):
        middle = low * np.sqrt(high / low)
        low, high = np.append(low, middle), np.append(middle, high)
        halves = rule(low, high)
        unsettled = np.tile(np.abs(halves.reshape(2, -1).sum(axis=0) - whole) > tolerance, 2)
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
    marks = core_of(law).landmarks() * core_of(law).unit
    ends = np.union1d(view.x[:: max(len(view.x) // 25, 1)], marks)
    ends = ends[(ends >= marks[0]) & (ends <= marks[-1])]
    cdf, one_sign = law.cdf(ends), ends[:-1] * ends[1:] > 0
    outside = cdf[0] + np.diff(cdf)[~one_sign].sum() + 1 - cdf[-1] - law.zero_mass
    assert abs(outside) < (0.02 if core_of(law).fading else 2e-3), (
        f"{outside:.2g} lies beyond the curve"
    )
    density = law.radial_density if view.lagged else law.density
    # A rule and its halves can agree by chance, so a miss is integrated again, more finely.
    for parts, tolerance in ((1, 3e-5), (7, 4e-6)):
        cuts = np.geomspace(ends[:-1][one_sign], ends[1:][one_sign], parts + 1)
        mass = integral(density, cuts[:-1].ravel(), cuts[1:].ravel(), tolerance)
        gap = mass - np.diff(cdf)[one_sign].sum()
        if abs(gap) < MASS_TOLERANCE:
            break
    assert abs(gap) < MASS_TOLERANCE, f"the density integrates to {gap:.2g} more than the cdf"
    assert core_of(law).fading or abs(cdf[-1] - 1) < MASS_TOLERANCE, "the cdf does not reach 1"


def check_support(law, view, rng):
    """The density is positive within the borderlines or edges, and zero outside them."""
    radius = np.interp(rng.random(400), (view.cdf - view.cdf[0]) / np.ptp(view.cdf), view.x)
    radius = np.append(radius, rng.uniform(*view.window[:2], 200))
    if view.approximate:
        return  # its line is held against traced ones in test_untraced.py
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
    faint = core_of(law).fading or "volatilities" in view.status
    assert faint or density[inside].all(), "there is an empty place inside the spectrum"


def check_scaling(scenario, law, view):
    if not isinstance(scenario.assets, rmtcov.Sectors):
        return
    mapping = scenario.to_dict()
    mapping["assets"]["variances"] = [1e-4 * value for value in scenario.assets.variances]
    mapping["assets"]["factors"] = [1e-4 * value for value in scenario.assets.factors]
    scaled, x = rmtcov.theory(rmtcov.Scenario.from_dict(mapping)), view.x[3::23]
    factor = 1 if scenario.whitened else 1e-4
    assert np.abs(scaled.cdf(factor * x) - law.cdf(x)).max() < 1e-4, "the spectrum does not scale"


def check_curve(law, view):
    """What is drawn is what `cdf` gives, which in the plane is by another method."""
    some = slice(2, None, len(view.x) // 6 + 1)
    gap = np.abs(law.cdf(view.x[some]) - view.cdf[some]).max()
    assert gap < DRAWN_TOLERANCE, f"the picture is off by {gap:.2g}"
    assert not law.density(view.outliers).any(), "an outlier lies within the bulk"
    for curves in view.contours.values():
        assert curves and np.isfinite(np.concatenate(curves)).all(), "a contour is missing"


def check(scenario):
    view, law = picture(scenario), _law(scenario)
    for each in (picture(scenario, draft=True), view):
        assert np.isfinite([each.x, each.curve, each.cdf]).all() and np.isfinite(each.window).all()
        assert (each.curve >= 0).all() and (np.diff(each.x) > 0).all()
    if view.lagged:
        density = density_map(scenario, view.window, 32).density
        assert np.isfinite(density).all() and (density >= 0).all()
    if scenario.whitened:
        extremes = np.r_[np.ravel(view.edges), *view.borderlines, view.outliers]
        assert np.abs(extremes).max() < 1.001, "the spectrum leaves the unit circle"
        assert view.noise_decay > 0, "the noise shows no decay time"
    check_curve(law, view)
    check_mass(law, view)
    check_support(law, view, np.random.default_rng(len(view.x)))
    check_scaling(scenario, law, view)
