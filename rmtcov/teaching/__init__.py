"""The few curves beyond a law that exported scripts draw. These four names are public."""

from .finite_edge import edge_profile
from .phase_diagram import critical_ratio, edges_against_tau
from .published import overlay

__all__ = ["critical_ratio", "edge_profile", "edges_against_tau", "overlay"]
