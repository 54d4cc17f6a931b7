"""What turns the dashboard into a shared server: cache, fairness, limits, uploads and health."""

from . import uploads
from .batches import run_batch
from .cache import cached
from .config import settings
from .jobs import Busy, Working, patiently
from .limits import LIMITS, Refused, check_limits
from .runner_main import report_progress
from .runners import offload
from .solves import solve
from .web import install

__all__ = [
    "LIMITS",
    "Busy",
    "Refused",
    "Working",
    "cached",
    "check_limits",
    "install",
    "offload",
    "patiently",
    "report_progress",
    "run_batch",
    "settings",
    "solve",
    "uploads",
]
