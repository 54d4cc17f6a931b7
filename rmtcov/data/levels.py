"""Levels that trend or wander, of which no analysis can give a verdict."""

from typing import Any

from ..arrays import Floats
from .panel import Panel
from .reading.values import wandering

NO_VERDICT = "No verdict follows from levels that wander like random walks: analyse their changes."

_FEWEST_STEPS = 30  # in fewer, noise often looks like a walk


def mostly_levels(data: Any, standard: Floats) -> bool:
    """Whether more than half of the series pass for random walks, by the reader's test."""
    if isinstance(data, Panel):
        return data.mostly_levels
    return len(standard) >= _FEWEST_STEPS and bool(wandering(standard).mean() > 0.5)
