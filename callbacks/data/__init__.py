"""Wiring of the data page.

assets/data/main.mjs holds the state and asks for one job at a time. Files go up and down through
routes of their own, which spares them base64.

The analyses are imported on first use, so that the explorer never waits for pandas.
"""

from .wiring import ROUTES, register

__all__ = ["ROUTES", "register"]
