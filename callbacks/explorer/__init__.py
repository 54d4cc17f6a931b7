"""The explorer's wiring: routes for the path of a drag, and Dash callbacks for the rest."""

from .wiring import ROUTES, register

__all__ = ["ROUTES", "register"]
