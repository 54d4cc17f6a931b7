"""What turns the dashboard into a shared server: cache, fairness, limits, uploads and health."""

# ruff: noqa: F401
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
