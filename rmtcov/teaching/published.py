"""Published formulas for the radial density that are not exact, to draw beside the right one.

All three are from A. Jarosz, arXiv:1010.2981. It offers the first as a conjecture, and itself
refutes the other two.
"""

import numpy as np

from ..arrays import Floats
from ..errors import NoTheory
from ..scenario import EqualTime, Gaussian, Lagged, Scenario, Sectors, StudentPerStep, Symmetrised
from ..spectra import core_of, theory
from ..spectra.laws.hermitian import HermitianLaw
from ..spectra.laws.radial import nodes_from_equal_time
from ..spectra.nodes.systems import base_system
from ..spectra.nodes.variances import power_quantile
from ..spectra.ranges import explained

Curve = tuple[Floats, Floats]

OVERLAYS = {
    "conjecture": "Paper's conjecture",
    "abel": "Abel transform",
    "multiplication": "Multiplication law",
}
_TAIL = 1e-4  # the share left off beside a circle, where rounding spoils the density
_RADII, _NODES = 161, 48  # of the Abel transform: enough for a smooth curve, and for each integral


def _closed(radii: Floats, density: Floats, share: Floats, r: float) -> Curve:
    """The part of a curve that holds the mass, brought down to zero at both ends."""
    kept = (share > (1 - 1 / r + _TAIL if r >= 1 else _TAIL / 100)) & (share < 1 - _TAIL)
    return np.pad(radii[kept], 1, "edge"), np.pad(density[kept], 1)


def _conjecture(scenario: Scenario) -> Curve:
    """The step from the equal-time law to the lagged one, taken although the weights vary."""
    equal_time = EqualTime(ewma=scenario.estimator.ewma)
    law = core_of(theory(scenario.model_copy(update={"estimator": equal_time})))
    assert isinstance(law, HermitianLaw)
    radii, density, share = nodes_from_equal_time(law.resolvent, scenario.r)
    return _closed(radii * law.unit, density / law.unit, share, scenario.r)


def _abel(scenario: Scenario) -> Curve:
    """The rotationally symmetric law whose real part, times √2, has the symmetrised density ρ:

        share outside R = 2√2 ∫₀^∞ ρ(√(2R² + 2s²)) ds.

    This is the inverse Abel transform, scaled to be exact for the Ginibre ensemble. It can give a
    negative density.
    """
    law = theory(scenario.model_copy(update={"estimator": Symmetrised(lag=1)}))
    bounds = law.edges[-1][1] / np.sqrt(2) * np.sin(np.linspace(0, np.pi / 2, _RADII)) ** 2
    # Within each interval of the support, s runs as a cosine, which absorbs square-root edges.
    angles = np.pi * (np.arange(_NODES) + 0.5) / _NODES
    outside = np.zeros(len(bounds))
    for interval in law.edges:
        ends = np.maximum(interval, 0)[:, None] ** 2 / 2 - bounds**2
        low, high = np.sqrt(np.maximum(ends, 0))
        s = low[:, None] + np.outer(high - low, np.sin(angles / 2) ** 2)
        values = law.density(np.sqrt(2) * np.hypot(bounds[:, None], s))
        outside += 2 * np.sqrt(2) * (high - low) * (values @ np.sin(angles)) / np.sin(angles).sum()
    outside[0] = 1 - law.zero_mass
    radii, density = (bounds[1:] + bounds[:-1]) / 2, -np.diff(outside) / np.diff(bounds)
    return np.append(radii, bounds[-1]), np.append(density, 0)


def _multiplication(scenario: Scenario) -> Curve:
    """The free multiplication law, misapplied to C and the lagged estimator of white noise:

    M = mean of σ⁴/(ζ − σ⁴),    R² = ζ r M (1 + r + 2rM)²/(1 + r + rM),    share inside R = 1 + M

    for ζ from 0 to −∞.
    """
    r, system = scenario.r, base_system(scenario.r, scenario.assets)
    variances, shares = system.variances.values, system.variances.shares
    if system.variances.power_mu:
        tails = 1 / (1 + np.exp(np.linspace(-20, 30, 201)))
        variances = np.array([power_quantile(system, tail) for tail in tails])
        shares = tails * (1 - tails) / (tails @ (1 - tails))
    logs = np.arange(2 * np.log(variances.min()) - 15, 2 * np.log(variances.max()) + 15, 0.025)
    parts = 1 / (1 + np.exp(logs[:, None]) / variances**2)
    m, growth = -parts @ shares, parts * (1 - parts) @ shares  # M and dM/d log|ζ|
    logs, growth, m = (column[r * m > -1] for column in (logs, growth, m))
    single, double = 1 + r + r * m, 1 + r + 2 * r * m
    radii = system.unit * double * np.sqrt(-np.exp(logs) * r * m / single)
    stretch = (1 + growth * (1 / m + 4 * r / double - r / single)) / 2  # d log R/d log|ζ|
    return _closed(radii, growth / (radii * stretch), 1 + m, r)


def overlays(scenario: Scenario) -> dict[str, str]:
    """The key and label of each formula that was published for this scenario."""
    assets, estimator = scenario.assets, scenario.estimator
    if not isinstance(estimator, Lagged) or estimator.whiten:
        return {}
    if assets.kind in ("market", "profile") or scenario.has_memory:
        return {}
    equal = isinstance(assets, Sectors) and len(set(assets.variances)) == 1
    gaussian = isinstance(scenario.distribution, Gaussian)
    per_step = isinstance(scenario.distribution, StudentPerStep)
    plain = gaussian and not estimator.ewma and not estimator.finite_lag
    applies = {
        "conjecture": equal and (per_step or (gaussian and estimator.ewma > 0)),
        "abel": equal and plain,
        "multiplication": plain and not equal,
    }
    return {key: label for key, label in OVERLAYS.items() if applies[key]}


def overlay(scenario: Scenario, key: str) -> Curve:
    """The radial density that a published formula gives, to draw beside the right one.

    Parameters
    ----------
    scenario : Scenario
        A lagged scenario without memory. `NoTheory` is raised if the formula is not meant for it.
    key : {"conjecture", "abel", "multiplication"}
        The formula.

    Returns
    -------
    radii, density : ndarray
        The curve, without the zero modes.

    Examples
    --------
    >>> import rmtcov
    >>> from rmtcov.teaching import overlay
    >>> radii, density = overlay(rmtcov.Scenario(r=0.5, estimator=rmtcov.Lagged(lag=1)), "abel")
    >>> radii.shape == density.shape
    True
    """
    if key not in OVERLAYS:
        raise ValueError(f"overlay must be one of {', '.join(OVERLAYS)}, not {key!r}")
    if key not in overlays(scenario):
        raise NoTheory(f"The formula “{OVERLAYS[key]}” was not published for this scenario.")
    formulas = {"conjecture": _conjecture, "abel": _abel, "multiplication": _multiplication}
    with explained(scenario):
        return formulas[key](scenario)
