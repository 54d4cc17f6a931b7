"""Which model could have produced a panel's equal-time and lagged matrices?

`fit` tries the simple models of `moments`, and where none matches, a `profile`.
"""

from .fit import fit
from .results import Estimate, Explanation, Fit, Fits

__all__ = ["Estimate", "Explanation", "Fit", "Fits", "fit"]
