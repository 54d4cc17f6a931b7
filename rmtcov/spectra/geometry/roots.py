"""A root between two points, which fails as the rest of the theory does."""

from collections.abc import Callable
from typing import Any

from scipy.optimize import brentq

from ...errors import NotConverged


def root_between(
    function: Callable[[float], float], low: float, high: float, **tolerances: Any
) -> float:
    """Brent's method. SciPy reports a lost bracket as a ValueError, like a fault of the program."""
    ends = {low: float(function(low)), high: float(function(high))}
    if not min(ends.values()) <= 0 <= max(ends.values()):
        raise NotConverged("rounding errors hide a change of sign")

    def known(x: float) -> float:
        return ends[x] if x in ends else function(x)

    root, result = brentq(known, low, high, full_output=True, disp=False, **tolerances)
    if not result.converged:
        raise NotConverged("a root was not found")
    return float(root)
