"""Hand a factorised model to the scenarios' compiled solver, where it is one of their kind."""

from functools import partial

import numpy as np

from ...errors import NotConverged
from ...scenario import Sectors
from ...scenario.general import Factorised, GeneralModel
from ...scenario.general.matrices import ROUNDING
from ..laws.base import Law
from ..laws.hermitian import HermitianLaw, Range
from ..laws.plane import PlaneLaw
from ..solver.points import solve
from ..systems import white_system, with_atoms
from .equation import Equation


def compiled_law(model: GeneralModel, equation: Equation) -> Law | None:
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
    system = white_system(model.r, Sectors(variances=tuple(variances), shares=tuple(shares)))
    system = with_atoms(system, weights, nodes)
    law: Law
    if model.lagged:
        law = PlaneLaw(system, 1, equation.zero_mass)
        try:
            law._curves()
        except NotConverged:  # few, scattered nodes make islands that its rays can miss
            return None
    else:
        signed, gap = bool(nodes.min() < 0), (np.sqrt(weights.sum()) - np.sqrt(model.r)) ** 2
        low = (
            variances.min() * np.abs(nodes).min() * max(1e-5 * gap if signed else 0.9 * gap, 1e-12)
        )
        bounds = Range(low, 0.55 * system.top, signed)
        law = HermitianLaw(partial(solve, system), bounds, equation.zero_mass)
    law._unit = equation.scale * largest
    return law
