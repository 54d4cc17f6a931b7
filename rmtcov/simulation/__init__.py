"""Monte Carlo. It shares only the scenario with the theory, so that each checks the other."""

from .live import live_sample
from .run import Run, batches, simulate
from .sampling import batch_size, sample_batch
from .single import FactorSamples, Sample, factor_samples, one_sample

__all__ = [
    "FactorSamples",
    "Run",
    "Sample",
    "batch_size",
    "batches",
    "factor_samples",
    "live_sample",
    "one_sample",
    "sample_batch",
    "simulate",
]
