"""Kept until the report's other modules import these from report/covariance.py."""

from ...text import time_text as label_text
from ..report.covariance import gap_runs, mixture

__all__ = ["gap_runs", "label_text", "mixture"]
