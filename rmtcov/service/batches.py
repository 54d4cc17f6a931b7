"""Monte Carlo in short cached batches. The browser asks for each, so a closed tab asks no more."""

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
from .jobs.slots import BATCH
from .limits import check_limits


def run_batch(
    scenario: Scenario,
    seed: int,
    k: int,
    real: bool = False,
    independent_entries: bool = False,
    periodic: bool = False,
) -> np.ndarray:
    """Samples k·b to (k + 1)·b − 1, where b = `batch_size(scenario)`, as an array (b, N).

    A request raises `Working` until they are drawn.
    """
    check_whole("batch", k, 0)
    check_limits(scenario, samples=1)
    check_request(scenario, seed, real, independent_entries, periodic)
    size = batch_size(scenario)
    check_limits(scenario, samples=k * size + 1)
    task = (scenario, seed, k * size, size, real, independent_entries, periodic)
    return cached("batch", task, partial(_compute, *task), background=True, doing="sampling")


def _compute(*task: Any) -> np.ndarray:
    scheduler = settings().scheduler
    batch = on_cluster(scheduler, sample_batch, *task) if scheduler else None
    return offload(sample_batch, *task, kind=BATCH) if batch is None else batch
