"""The data that the compiled solver reads, and the scratch memory that it writes.

Sectors that share one memory form a group. Each group m has a state (Re Σ, Im Σ, s), which the
space side maps to (Re g, Im g, v) and the time side maps back. A node of time is three independent
things: a frequency, whose power the memory gives, a weight W and a phase e.
"""

import threading
from typing import NamedTuple

import numpy as np

from ...arrays import Array

# Rules for the nodes of time: listed ones, a quadrature over frequency, or chains.
ATOMS, FREQUENCIES, CHAIN = range(3)
# The phase e(p) at the frequency p: 1, exp(2πitp) or cos(2πtp).
NO_PHASE, EXPONENTIAL, COSINE = range(3)
# Rows of a table of nodes: its ω, the point Q = 1/e, the displacement d, then Â for each group.
WEIGHT, QX, QY, DX, DY, DH, PROFILE = range(7)

ORDER = 16  # of a Gauss panel: two vectors of eight
NODES, WEIGHTS = np.polynomial.legendre.leggauss(ORDER)
LINE_PANELS = 400  # enough to close in on two poles to rounding error, and to cover the tail
PANELS_PER_TURN, REAL_PANELS_PER_TURN = 64, 160  # of the phase: a real one meets each pole twice
BLOCK = 128  # nodes whose averages over W fit in the first cache
MOST_LANES = 2 * ORDER  # chains that are followed side by side


class Variances(NamedTuple):
    """Group m holds the sectors first[m] to first[m + 1], unless there is a power law."""

    first: Array
    shares: Array  # p_k
    values: Array  # c_k, of mean 1
    means: Array  # of c_k in each group
    masses: Array  # Σ p_k (c_k/mean)² over each group, or 1 for a power law
    power_mu: float = 0.0  # 0 without a power law
    power_min: float = 0.0


class Memories(NamedTuple):
    """A row per group, whose autocorrelation is Σ residue · pole^k."""

    poles: Array
    residues: Array


class Weights(NamedTuple):
    """The law of the weights W: those of EWMA, times a Student volatility."""

    ewma: float
    oldest: float  # the smallest and largest EWMA weight
    newest: float
    least: float  # the range of W in which a pole matters to the quadrature over frequency
    most: float
    student_mu: float = 0.0
    # With a Student volatility: real nodes, then nodes on a path that passes above every pole. Each
    # has rows for the two parts of the share, and the two parts of 1/W.
    student: Array = np.zeros((2, 4, 1))
    smooth: float = 0.0  # the share of itself by which x may change along a panel
    blur: float = 0.0  # added to u in quadrature where the weights make u exponentially small


class Stable(NamedTuple):
    """The free stable law of the returns."""

    alpha: float = 2.0
    skew: float = 0.0  # η


class Phase(NamedTuple):
    """What the estimator multiplies a frequency by."""

    kind: int = NO_PHASE
    lag: int = 0


class Chains(NamedTuple):
    """Weights that change within one lag, as links B between the steps that it pairs."""

    links: Array = np.zeros((1, 1))  # by step and lane
    weights: Array = np.zeros(1)  # of each lane
    run_in: int = 0  # leading steps that are not counted; 0 for chains with an open end


class System(NamedTuple):
    """One instance of the equation, for the estimator divided by `unit`."""

    r: float
    unit: float
    low: float  # the least product c Â(p) W that counts
    top: float  # an ε above this makes the equation a contraction
    groups: int
    variances: Variances
    memories: Memories
    weights: Weights
    atoms: Array  # ATOMS: the table of nodes
    rule: int = ATOMS
    hermitian: bool = True
    phase: Phase = Phase()
    breaks: Array = np.zeros(1)  # FREQUENCIES: the ends of the coarsest panels
    chains: Chains = Chains()
    stable: Stable = Stable()
    whitened: bool = False  # the estimator is divided by c(0), and so the phases are e − z

    @property
    def heavy_tailed(self) -> bool:
        """Whether the returns have fat tails. A lagged spectrum then fades out, with no edge."""
        return self.stable.alpha < 2 or self.weights.student_mu > 0

    @property
    def tail_exponent(self) -> float:
        """The share beyond |z| falls at least as this power of it; infinite if it is bounded."""
        if self.whitened:
            return np.inf
        levy = self.stable.alpha / 2 if self.stable.alpha < 2 else 0
        tails = levy, self.weights.student_mu / 2, self.variances.power_mu
        return min(filter(None, tails), default=np.inf)


class Work(NamedTuple):
    """Scratch memory, of which each thread has its own."""

    space: Array
    time: Array
    segments: Array  # the averages over W of each time node
    panels: Array  # the tree of panels over frequency, grown on demand
    spans: Array
    children: Array
    chosen: Array  # the panel that each stretch of `time` now holds
    stack: Array
    counts: Array  # panels in the tree, and nodes in `time`
    nearest: Array  # how close the curve of weights came to a pole, squared
    lanes: Array
    g: Array  # (g, v) of each group
    sigma: Array  # the state that the time side returns
    dg_dsigma: Array  # ∂(g, v)/∂state, one 3 × 3 block per group
    dsigma_dg: Array  # ∂state/∂(g, v)
    dg_dz: Array  # ∂(g, v)/∂(Re z, Im z, ε)
    dsigma_dz: Array  # ∂state/∂(Re z, Im z, ε) at a fixed (g, v), which is 0 unless whitened
    dgreen_dstate: Array
    linearised: Array  # the last state that both sides were applied to, then the time side's z
    matrix: Array
    pivots: Array
    vector: Array
    tangent: Array  # ∂state/∂(Re z, Im z, ε), one row per direction
    green: Array  # row 0 is (Re G, Im G, Σ p v), and rows 1 to 3 its three derivatives
    saved: Array
    stable: Array
    turns: Array


_latest = threading.local()


def workspace(system: System) -> Work:
    """This thread's scratch memory; it is kept, with its panels, while the system is the same."""
    if getattr(_latest, "system", None) is not system:
        _latest.work, _latest.system = _allocate(system), system
    return _latest.work


def _allocate(system: System) -> Work:
    """Pages that are never touched cost nothing, so the sizes are generous."""
    groups, size = system.groups, 3 * system.groups
    per_turn = REAL_PANELS_PER_TURN if system.hermitian else PANELS_PER_TURN
    panels = 2 * len(system.breaks) + per_turn * system.phase.lag + LINE_PANELS
    panels *= system.rule == FREQUENCIES
    pool = 5 * panels
    sectors = ORDER * LINE_PANELS if system.variances.power_mu else len(system.variances.shares)
    # The odd lengths keep the rows of a table out of each other's cache sets.
    time = np.empty((PROFILE + groups, max(ORDER * panels, system.atoms.shape[1]) + 24))
    time[:, : system.atoms.shape[1]] = system.atoms
    return Work(
        space=np.empty((PROFILE + 2, sectors + 24)),
        time=time,
        segments=np.empty((time.shape[1] // BLOCK + 1, 9 * BLOCK)),
        panels=np.empty((pool, 3 + groups, ORDER + 3)),
        spans=np.empty((pool, 2)),
        children=np.empty(pool, np.int64),
        chosen=np.empty(panels, np.int64),
        stack=np.empty(128, np.int64),
        counts=np.array([0, system.atoms.shape[1]], np.int64),
        nearest=np.ones(1),
        lanes=np.empty(11 * MOST_LANES),
        g=np.empty(size),
        sigma=np.empty(size),
        dg_dsigma=np.empty((size, 3)),
        dsigma_dg=np.zeros((size, size)),
        dg_dz=np.empty((size, 3)),
        dsigma_dz=np.zeros((size, 3)),
        dgreen_dstate=np.empty((3, size)),
        linearised=np.zeros(size + 2),
        matrix=np.empty((size + 2, size + 2)),
        pivots=np.empty(size + 2, np.int64),
        vector=np.empty(size + 2),
        tangent=np.zeros((3, size)),
        green=np.empty((4, 3)),
        saved=np.empty((6, size + 2)),
        stable=np.zeros(5, complex),
        turns=np.empty((2, 3, 7)),
    )
