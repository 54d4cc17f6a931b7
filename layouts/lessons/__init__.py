"""Guided paths through the explorer. They are data, kept in lessons.toml."""

from .loading import Lesson, Prediction, Step, lessons, steps

__all__ = ["Lesson", "Prediction", "Step", "lessons", "steps"]
