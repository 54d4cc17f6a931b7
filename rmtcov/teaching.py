"""The few curves beyond a law that exported scripts draw. These four names are public."""

from .theory.edge_profile import edge_profile
from .theory.phase import critical_ratio, edges_against_tau
from .theory.published import overlay

__all__ = ["critical_ratio", "edge_profile", "edges_against_tau", "overlay"]
