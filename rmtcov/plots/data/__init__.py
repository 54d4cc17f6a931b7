"""The figures of each analysis with their captions, for the page, notebooks and the report."""

from .captioned import Captioned, Solve
from .catalogue import charts, choices, of_result

__all__ = ["Captioned", "Solve", "charts", "choices", "of_result"]
