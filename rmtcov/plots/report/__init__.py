"""The whole analysis of a file as one HTML page."""

from .html import Origin, report

__all__ = ["Origin", "report"]
