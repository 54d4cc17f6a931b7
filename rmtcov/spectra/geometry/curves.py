"""Closed curves in the plane, and the limits of floating point that bound them."""

import numpy as np

from ...arrays import Array

TINY, HUGE = 1e-100, 1e100  # stand in for 0 and infinity; their squares still are numbers
ROUNDING = 1e-13  # a relative difference or an angle below this is no difference
UNIT_CIRCLE = np.exp(2j * np.pi * (np.arange(361) % 360) / 360)


def signed_area(curve: Array) -> float:
    """The area that a closed curve encloses: positive if it runs anticlockwise."""
    return float(np.vdot(curve[:-1], curve[1:]).imag / 2)
