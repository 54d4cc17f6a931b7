"""The figures of Jarosz, arXiv:1010.2981, and of our wider models, as scenarios.

They are data, kept in figures.toml and wider.toml.
"""

from .loading import FIRST_SCREEN, GalleryFigure, Preset, combine, figures, presets

__all__ = ["FIRST_SCREEN", "GalleryFigure", "Preset", "combine", "figures", "presets"]
