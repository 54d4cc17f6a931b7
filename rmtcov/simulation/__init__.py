"""Monte Carlo. It shares only the scenario with the theory, so that each checks the other."""

# ruff: noqa: F401
from .live import live_sample
from .run import Run, simulate
from .sampling import batch_size, sample_batch
from .single import FactorSamples, Sample, factor_samples, one_sample
