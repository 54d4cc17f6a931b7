"""The data that the compiled solver reads, and the scratch memory that it writes.

Sectors that share one autocorrelation time form a group. Each group m has a state
(Re Σ, Im Σ, s), which the space side maps to (Re g, Im g, v) and the time side maps back.
"""

import threading
from typing import NamedTuple

import numpy as np

from ...arrays import Array

# Kinds of time side.
ATOMS, CIRCLE, STUDENT, CHAIN = range(4)
# The phase e(p) on the circle of frequencies: 1, exp(2πitp) or cos(2πtp).
NO_PHASE, EXPONENTIAL, COSINE = range(3)
# Rows of a table of nodes: weight, point Q, displacement d, then one profile per group.
WEIGHT, QX, QY, DX, DY, DH, PROFILE = range(7)

ORDER = 16
NODES, WEIGHTS = np.polynomial.legendre.leggauss(ORDER)
LINE_PANELS = 400
BLOCK = 128
MOST_LANES = 2 * ORDER


class System(NamedTuple):
    """One instance of the equation."""

    r: float
    hermitian: bool
    top: float  # an ε above this makes the equation a contraction
    # Space side: group m holds sectors first[m] to first[m + 1], unless there is a power law.
    first: Array
    shares: Array
    variances: Array
    masses: Array  # Σ p_k c_k² over each group, or 1 for a power law
    power_mu: float  # 0 without a power law
    power_min: float
    # Time side.
    kind: int
    atoms: Array  # ATOMS: rows of weights, Re 1/e and Im 1/e
    phase: int
    lag: int
    sign: float  # multiplies the phase
    poles: Array  # exp(−1/τ) of each group
    breaks: Array  # CIRCLE: the ends of the coarsest panels
    student_mu: float
    links: Array  # CHAIN: B by step and lane
    link_weights: Array  # of each lane
    run_in: int  # CHAIN: leading steps that are not counted; 0 for chains with an open end
    ewma: float
    oldest: float  # the smallest and largest EWMA weight
    newest: float
    blur: float  # added to u in quadrature where EWMA makes u exponentially small


class Work(NamedTuple):
    """Scratch memory, of which each thread has its own."""

    space: Array
    time: Array
    segments: Array  # the EWMA averages of each time node
    panels: Array  # the tree of panels on the circle, grown on demand
    spans: Array
    children: Array
    chosen: Array  # the panel that each stretch of `time` now holds
    stack: Array
    counts: Array  # panels in the tree, and nodes in `time`
    nearest: Array  # how close the curve of weights came to a pole, squared
    lanes: Array
    inner: Array  # (g, v) of each group
    outer: Array  # the state that the time side returns
    d_inner: Array  # ∂(g, v)/∂state, one 3 × 3 block per group
    d_outer: Array  # ∂state/∂(g, v)
    d_point: Array  # ∂(g, v)/∂(Re z, Im z, ε)
    matrix: Array
    pivots: Array
    vector: Array
    tangent: Array  # ∂state/∂(Re z, Im z, ε), one row per direction
    green: Array  # row 0 is (Re G, Im G, Σ p v), and rows 1 to 3 its three derivatives
    saved: Array


_latest = threading.local()


def workspace(system: System) -> Work:
    """This thread's scratch memory; it is kept, with its panels, while the system is the same."""
    if getattr(_latest, "system", None) is not system:
        _latest.work, _latest.system = _allocate(system), system
    return _latest.work


def _allocate(system: System) -> Work:
    """Pages that are never touched cost nothing, so the sizes are generous."""
    groups = len(system.poles)
    size = 3 * groups
    panels = 2 * len(system.breaks) + (160 if system.hermitian else 64) * system.lag + LINE_PANELS
    pool = 5 * panels if system.kind == CIRCLE else 1
    sectors = ORDER * LINE_PANELS if system.power_mu else len(system.shares)
    # The odd lengths keep the rows of a table out of each other's cache sets.
    time = np.empty((PROFILE + groups, max(ORDER * panels, system.atoms.shape[1]) + 24))
    if system.kind == ATOMS:
        time[:3, : system.atoms.shape[1]] = system.atoms
        time[PROFILE, : system.atoms.shape[1]] = 1.0
    return Work(
        space=np.empty((PROFILE + 2, sectors + 24)),
        time=time,
        segments=np.empty((time.shape[1] // BLOCK + 1 if system.ewma else 1, 9 * BLOCK)),
        panels=np.empty((pool, 3 + groups, ORDER + 3)),
        spans=np.empty((pool, 2)),
        children=np.empty(pool, np.int64),
        chosen=np.empty(panels, np.int64),
        stack=np.empty(128, np.int64),
        counts=np.array([0, system.atoms.shape[1]], np.int64),
        nearest=np.ones(1),
        lanes=np.empty(11 * MOST_LANES),
        inner=np.empty(size),
        outer=np.empty(size),
        d_inner=np.empty((size, 3)),
        d_outer=np.zeros((size, size)),
        d_point=np.empty((size, 3)),
        matrix=np.empty((size + 2, size + 2)),
        pivots=np.empty(size + 2, np.int64),
        vector=np.empty(size + 2),
        tangent=np.zeros((3, size)),
        green=np.empty((4, 3)),
        saved=np.empty((6, size + 2)),
    )
