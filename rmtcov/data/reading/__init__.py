"""Read time series as people really have them. `pipeline` lists the stages."""

from importlib import import_module
from typing import Any

from ..panel import Panel, ReadError

__all__ = ["Panel", "ReadError"]


def __getattr__(name: str) -> Any:
    """`read` is imported on demand, so that the options can be listed without pandas."""
    if name != "read":
        raise AttributeError(name)
    return import_module(".pipeline", __name__).read
