"""Hand a factorised model to the scenarios' compiled solver, where it is one of their kind."""

from functools import partial

import numpy as np

from ...errors import NotConverged
from ...scenario import Sectors
from ...scenario.general import Factorised, GeneralModel
from ...scenario.general.matrices import ROUNDING
from ..laws.base import LawCore, Setting
from ..laws.hermitian import ABOVE, BELOW, NEAREST_ZERO, HermitianLaw, Range
from ..laws.plane import PlaneLaw
from ..nodes.phase import with_atoms
from ..nodes.systems import base_system
from ..solver.points import solve
from .system import Equation

SIGNED = 1e-5  # phases of both signs cancel, so the search starts this much nearer to zero


def compiled_law(model: GeneralModel, equation: Equation) -> LawCore | None:
    """The eigenvalues of a normal A^½ E A^½ are time nodes; None if the model does not fit."""
    series, time = equation.series, equation.time
    if not isinstance(model, Factorised) or time.factor.ndim > 1 or not model.variances.all():
        return None
    if model.lagged and not model.is_mirrored:
        return None
    variances, shares = series.basis[0], series.weight / model.r
    nodes = time.basis[0] * time.factor
    largest = np.abs(nodes).max()
    nodes, counts = np.unique(nodes / largest, return_counts=True)
    if np.abs(nodes).min() < ROUNDING:
        return None
    weights = counts / model.steps
    system = base_system(model.r, Sectors(variances=tuple(variances), shares=tuple(shares)))
    system = with_atoms(system, weights, nodes)
    setting = Setting(model, equation.scale * largest, equation.zero_mass)
    if not model.lagged:
        signed, gap = bool(nodes.min() < 0), (np.sqrt(weights.sum()) - np.sqrt(model.r)) ** 2
        share = max((SIGNED if signed else BELOW) * gap, NEAREST_ZERO)
        low = system.low * np.abs(nodes).min() * share
        return HermitianLaw(setting, partial(solve, system), Range(low, ABOVE * system.top, signed))
    law = PlaneLaw(setting, system, 1)
    try:
        law.curves()
    except NotConverged:  # few, scattered nodes make islands that its rays can miss
        return None
    return law
