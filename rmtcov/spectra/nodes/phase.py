"""The phase e that an estimator gives each node of time."""

from typing import assert_never

import numpy as np

from ...arrays import Array
from ...scenario import EqualTime, Estimator, Lagged, Symmetrised
from ..solver import tuning
from ..solver.system import COSINE, EXPONENTIAL, FREQUENCIES, PROFILE, QY, Phase, System
from .memory import panel_ends

ZERO_PHASE = 1e-12  # a cosine below this is zero but for rounding


def on_frequencies(system: System, estimator: Estimator) -> System:
    """The nodes for t ≪ T: every frequency p, with e = 1, exp(2πitp) or cos(2πtp)."""
    poles = system.memories.poles
    match estimator:
        case EqualTime():
            phase = Phase()
        case Lagged(lag=lag) | Symmetrised(lag=lag):
            kind = EXPONENTIAL if isinstance(estimator, Lagged) else COSINE
            phase = Phase(kind, lag if poles.any() else 1)  # without memory all lags are alike
        case unknown:
            assert_never(unknown)
    if not (phase.lag or poles.any()):  # all the nodes are equal, and one is enough
        return system
    ends = panel_ends(phase.lag, poles.ravel())
    if phase.kind == EXPONENTIAL:  # −p has the conjugate phase, and needs nodes of its own
        blur = max(system.weights.blur, tuning.EWMA_BLUR * bool(system.weights.ewma))
        weights = system.weights._replace(blur=blur)
        system = system._replace(hermitian=False, weights=weights)
        ends = np.append(-ends[:0:-1], ends)
    return system._replace(rule=FREQUENCIES, phase=phase, breaks=ends)


def atoms(shares: Array, phases: Array, groups: int, powers: Array | float = 1.0) -> Array:
    """The table of nodes with these ω, e and Â by group. Zero phases add nothing, and go."""
    table = np.zeros((PROFILE + groups, len(shares)))
    kept = np.abs(phases) > ZERO_PHASE
    inverse = 1 / np.where(kept, phases, 1)
    table[: QY + 1], table[PROFILE:] = (shares, inverse.real, inverse.imag), powers
    return np.ascontiguousarray(table[:, kept])


def with_atoms(system: System, shares: Array, phases: Array, powers: Array | float = 1.0) -> System:
    """Make the nodes of time those listed. Real phases make the estimator Hermitian."""
    table = atoms(shares, phases, system.groups, powers)
    return system._replace(atoms=table, hermitian=not np.iscomplexobj(phases))
