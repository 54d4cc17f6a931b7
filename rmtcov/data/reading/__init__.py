"""Read time series as people really have them. `pipeline` lists the stages."""

from ..panel import Panel, ReadError

__all__ = ["Panel", "ReadError"]
