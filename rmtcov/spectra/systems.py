"""From a scenario's assets and estimator to the system that the solver reads."""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..scenario import Market, PowerLaw, Sectors
from .solver.system import ATOMS, CIRCLE, NO_PHASE, System

Assets = Sectors | PowerLaw | Market
BLUR = 1e-4


class Extent(NamedTuple):
    """Products of a variance, a power spectrum and a weight lie between these two."""

    low: float
    high: float


def pole(tau: float) -> float:
    """The AR(1) coefficient b = exp(−1/τ); below rounding error it counts as no memory."""
    return math.exp(-1 / tau) if tau > 0.03 else 0.0


def poles(assets: Assets) -> list[float]:
    """The AR(1) coefficient of each sector, in absolute value."""
    if isinstance(assets, Market):
        return [abs(assets.gamma)]
    return [pole(tau) for tau in (assets.taus if isinstance(assets, Sectors) else [assets.tau])]


def mean_variance(assets: Assets) -> float:
    """The unit in which the solver works. The bulk of the market model has 1/(1 − γ²)."""
    if isinstance(assets, Sectors):
        return float(np.average(assets.variances, weights=assets.shares))
    return 1 / (1 - assets.gamma**2) if isinstance(assets, Market) else 1.0


def white_system(r: float, assets: Assets, ewma: float = 0.0) -> System:
    """The assets at unit mean variance, with one time node of phase 1; callers replace that."""
    variances, shares = np.ones(1), np.ones(1)
    if isinstance(assets, Sectors):
        variances = np.array(assets.variances) / mean_variance(assets)
        shares = np.array(assets.shares) / sum(assets.shares)
    groups, group = np.unique(poles(assets), return_inverse=True)
    order = np.argsort(group, kind="stable")
    ewma = ewma if ewma > 1e-6 else 0.0  # the spectrum changes as ϑ²
    oldest = ewma / math.expm1(ewma) if ewma else 1.0
    power = (assets.mu, assets.lambda_min) if isinstance(assets, PowerLaw) else (0.0, 0.0)
    system = System(
        r=float(r),
        hermitian=True,
        top=0.0,
        first=np.searchsorted(group[order], np.arange(len(groups) + 1)).astype(np.int64),
        shares=shares[order],
        variances=variances[order],
        masses=np.bincount(group, shares * variances**2),
        power_mu=power[0],
        power_min=power[1],
        kind=ATOMS,
        atoms=np.array([[1.0], [1.0], [0.0]]),
        phase=NO_PHASE,
        lag=0,
        sign=1.0,
        poles=groups,
        breaks=np.zeros(1),
        student_mu=0.0,
        links=np.zeros((1, 1)),
        link_weights=np.zeros(1),
        run_in=0,
        ewma=ewma,
        oldest=oldest,
        newest=oldest + ewma,
        blur=0.0,
    )
    return system._replace(top=2 * (1 + math.sqrt(r)) ** 2 * extent(system).high)


def extent(system: System) -> Extent:
    """Bounds on c Â(p) W, taking 1 for the largest variance of a power law."""
    b = np.repeat(system.poles, np.diff(system.first))
    peaks = (1 + b) / (1 - b)
    low = float(np.min(system.variances / peaks)) * (system.power_min or 1.0)
    return Extent(low * system.oldest, float(np.max(system.variances * peaks)) * system.newest)


def power_quantile(system: System, tail: float) -> float:
    """The variance that a share `tail` of a power law exceeds; 1 without a power law."""
    mu, floor = system.power_mu, system.power_min
    return floor + (mu - 1) * (1 - floor) * math.expm1(-math.log(tail) / mu) if mu else 1.0


def panel_ends(lag: int, longest_pole: float, whole: bool) -> Array:
    """Panels over p in [0, ½], or [−½, ½], that resolve the phase and the peak of Â at p = 0."""
    ends = np.linspace(0, 0.5, max(lag, 1) + 1)
    width = -math.log(max(longest_pole, 1e-9)) / math.pi
    halvings = max(0, math.ceil(math.log(ends[1] / width, 4)))
    ends = np.concatenate([[0], ends[1] / 4.0 ** np.arange(halvings, 0, -1), ends[1:]])
    return np.concatenate([-ends[:0:-1], ends]) if whole else ends


def on_circle(system: System, phase: int, lag: int, hermitian: bool) -> System:
    """Make the time nodes the frequencies p."""
    lag = lag if system.poles.any() else min(lag, 1)  # without memory only the phase is left
    return system._replace(
        kind=CIRCLE,
        hermitian=hermitian,
        phase=phase,
        lag=lag,
        breaks=panel_ends(lag, system.poles.max(), whole=not hermitian),
        blur=BLUR if system.ewma and not hermitian else 0.0,
    )


def with_atoms(system: System, weights: Array, phases: Array) -> System:
    """Make the time nodes the given phases e_j; those that are zero contribute nothing."""
    kept = np.abs(phases) > 1e-12
    inverse = 1 / phases[kept]
    atoms = np.array([weights[kept], inverse.real, inverse.imag])
    return system._replace(atoms=atoms, hermitian=not np.iscomplexobj(phases))


def equal_time_system(system: System) -> System:
    """Without memory one time node is enough."""
    return on_circle(system, NO_PHASE, 0, True) if system.poles.any() else system
