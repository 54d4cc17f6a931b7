"""Which solver a general model gets, if it has a law."""

import numpy as np

from ...arrays import Array
from ...errors import NoTheory
from ...scenario import whitens
from ...scenario.general import GeneralModel
from ...scenario.general.matrices import ROUNDING
from ..laws.base import LawCore
from .compiled import compiled_law
from .law import GeneralLaw
from .system import equation_of


def _is_hermitian_but_for_a_phase(factor: Array) -> bool:
    """|tr P²| reaches tr P P† only then."""
    return bool(abs(np.sum(factor * factor.T)) > (1 - ROUNDING) * np.sum(np.abs(factor) ** 2))


def general_law(model: GeneralModel) -> LawCore:
    """The mean spectrum that the model's own matrices give to leading order in 1/N."""
    if isinstance(model, GeneralModel) and whitens(model.estimator):
        raise NoTheory("The law of c(t) c(0)⁻¹ is solved for a Scenario only, not for matrices.")
    first = equation_of(model, 0)
    sides = first.series, first.time
    if model.lagged and all(_is_hermitian_but_for_a_phase(side.factor) for side in sides):
        raise NoTheory(
            "E and F are both Hermitian up to a phase, so eigenvalues crowd onto a line and have "
            "no density per unit area. A Hermitian E with a positive F has a law on that line."
        )
    return compiled_law(model, first) or GeneralLaw(model, first)
