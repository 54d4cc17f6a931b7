"""What turns the dashboard into a shared server: cache, fairness, limits, uploads and health."""

from . import uploads
from .batches import run_batch
from .cache import cached
from .config import settings
from .limits import LIMITS, Refused, check_limits
from .runners import offload
from .slots import Busy, heavy
from .web import install

__all__ = [
    "LIMITS",
    "Busy",
    "Refused",
    "cached",
    "check_limits",
    "heavy",
    "install",
    "offload",
    "run_batch",
    "settings",
    "uploads",
]
