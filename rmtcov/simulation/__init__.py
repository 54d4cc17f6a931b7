"""Monte Carlo. It shares only the scenario with the theory, so that each checks the other."""

from .run import Run, batches, simulate
from .sampling import batch_size, sample_batch

__all__ = ["Run", "batch_size", "batches", "sample_batch", "simulate"]
