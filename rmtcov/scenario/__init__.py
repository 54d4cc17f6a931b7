"""The one description of what to compute, shared by theory and simulation."""

from .model import KINDS, Scenario
from .parameter import Parameter
from .parameters import PARAMETERS
from .parts import (
    EqualTime,
    Gaussian,
    Lagged,
    Levy,
    Market,
    PowerLaw,
    Sectors,
    Shifted,
    Student,
    StudentCommon,
    StudentPerStep,
    Symmetrised,
)

__all__ = [
    "KINDS",
    "PARAMETERS",
    "EqualTime",
    "Gaussian",
    "Lagged",
    "Levy",
    "Market",
    "Parameter",
    "PowerLaw",
    "Scenario",
    "Sectors",
    "Shifted",
    "Student",
    "StudentCommon",
    "StudentPerStep",
    "Symmetrised",
]
