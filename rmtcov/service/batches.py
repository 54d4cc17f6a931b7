"""Monte Carlo in short cached batches. The browser asks for each, so a closed tab asks no more."""

from functools import partial
from typing import Any

import numpy as np

from ..scenario import Scenario
from ..simulation import batch_size, sample_batch
from ..simulation.sampling import check_request, check_whole
from .cache import cached
from .cluster import on_cluster
from .config import settings
from .limits import check_limits
from .runners import offload
from .slots import heavy, patient


def run_batch(
    scenario: Scenario, seed: int, k: int, real: bool = False, independent_entries: bool = False
) -> np.ndarray:
    """Samples k·b to (k + 1)·b − 1, where b = `batch_size(scenario)`, as an array (b, N).

    Raises `Busy` if no slot is free or another request is computing this batch: a class waiting
    for one batch would otherwise hold all the threads that the sliders need.
    """
    check_whole("batch", k, 0)
    check_limits(scenario, samples=1)
    check_request(scenario, seed, real, independent_entries)
    size = batch_size(scenario)
    check_limits(scenario, samples=k * size + 1)
    task = (scenario, seed, k * size, size, real, independent_entries)
    return cached("batch", task, partial(_compute, *task), wait=patient.get())


def _compute(*task: Any) -> np.ndarray:
    with heavy():
        scheduler = settings().scheduler
        batch = on_cluster(scheduler, sample_batch, *task) if scheduler else None
        return offload(sample_batch, *task) if batch is None else batch
