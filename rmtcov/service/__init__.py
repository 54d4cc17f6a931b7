"""What turns the dashboard into a shared server: cache, fairness, limits, uploads and health."""

# ruff: noqa: F401
from . import uploads
from .batches import run_batch
from .cache.results import cached
from .config import settings
from .jobs.polling import Busy, Working, patiently
from .jobs.runner_main import report_progress
from .jobs.runners import offload
from .limits import LIMITS, Refused, check_limits
from .solves import require_solver, solve
from .web.pacing import Turn
from .web.setup import install
