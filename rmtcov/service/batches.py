"""Monte Carlo in short cached batches. The browser asks for each, so a closed tab asks no more."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..scenario import Scenario
from ..simulation import batch_size, sample_batch
from ..simulation.sampling import check_request, check_whole
from .cache.results import cached
from .config import settings
from .jobs.cluster import on_cluster
from .jobs.runners import offload
from .jobs.slots import BATCH, SOLVE, Kind
from .limits import check_limits


def run_batch(
    scenario: Scenario,
    seed: int,
    k: int,
    real: bool = False,
    independent_entries: bool = False,
    periodic: bool = False,
) -> np.ndarray:
    """Batch k of a run, with a row for each sample. A request raises `Working` until it is drawn.

    Batch k ends before sample (k + 1)·b, where b = `batch_size(scenario)`. Batch 0 alone ends after
    the first sample, and goes before other batches, so that a page soon has something to show.
    """
    check_whole("batch", k, 0)
    check_limits(scenario, samples=1)
    check_request(scenario, seed, real, independent_entries, periodic)
    size = batch_size(scenario)
    first, end = (0, 1) if k == 0 else (1 if k == 1 else k * size, (k + 1) * size)
    check_limits(scenario, samples=first + 1)
    task = (scenario, seed, first, end - first, real, independent_entries, periodic)
    first_sample = replace(BATCH, name="sample", niceness=SOLVE.niceness)  # with slots of its own
    compute = partial(_compute, BATCH if k else first_sample, *task)
    return cached("batch", task, compute, background=True, doing="sampling")


def _compute(kind: Kind, *task: Any) -> np.ndarray:
    scheduler = settings().scheduler
    batch = on_cluster(scheduler, sample_batch, *task) if scheduler else None
    return offload(sample_batch, *task, kind=kind) if batch is None else batch
