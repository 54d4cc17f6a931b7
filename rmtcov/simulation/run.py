"""A whole Monte Carlo run, here or on an executor."""

import reprlib
from collections import deque
from collections.abc import Generator, Iterator
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING, Any

from ..arrays import Array
from ..errors import ScenarioError
from ..plotting import plot
from ..progress import Progress, reporting
from .sampling import Model, batch_size, check_request, check_whole, empty_rows, sample_batch

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

# A short run is still cut into this many tasks, so that no worker waits long for another.
_FEWEST_TASKS = 32
# Tasks handed to an executor at a time: enough for any cluster, and a bound on memory.
_MOST_WAITING = 4096


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """Simulated eigenvalues and what reproduces them.

    `eigenvalues` has a row for each sample, in increasing order (of modulus when lagged). Zero
    modes are exactly 0.
    """

    scenario: Model
    seed: int
    real: bool
    independent_entries: bool
    eigenvalues: Array
    periodic: bool = False

    def __repr__(self) -> str:
        (samples, n), entries = self.eigenvalues.shape, "real" if self.real else "complex"
        entries += " independent" if self.independent_entries else ""
        how = f"seed {self.seed}, {entries} entries" + (", periodic" if self.periodic else "")
        return f"<Run: {samples} × {n} eigenvalues, {how}, {self.scenario!r}>"

    def plot(self, **options: Any) -> "Figure":
        """The eigenvalues as a Plotly figure: a histogram, or dots in the plane when lagged.

        The options are those of `Law.plot`, which also draws the theory.
        """
        return plot("charts.of_run", self, **options)


def _batches(executor: Executor | None, tasks: Iterator[tuple]) -> Generator[Array, None, None]:
    """The result of each task, in order. Closing this cancels those that have not started."""
    if executor is None:
        yield from (sample_batch(*task) for task in tasks)
        return
    futures = (executor.submit(sample_batch, *task) for task in tasks)
    pending = deque(islice(futures, _MOST_WAITING))
    try:
        while pending:
            yield pending[0].result()
            pending.popleft()
            pending.extend(islice(futures, 1))
    finally:
        for future in pending:
            future.cancel()


def simulate(
    scenario: Model,
    samples: int = 50,
    seed: int = 0,
    real: bool = False,
    executor: Executor | None = None,
    *,
    independent_entries: bool = False,
    periodic: bool = False,
    progress: Progress = False,
) -> Run:
    """Draw the estimator `samples` times and return its eigenvalues.

    Sample k depends on the scenario, the seed and k alone, and is the same to the last bit on any
    executor.

    Parameters
    ----------
    scenario : Scenario, Factorised, Stationary or Tensor
        What to simulate. It needs no theory.
    samples : int, default 50
        The number of matrices.
    seed : int, default 0
        The same seed always gives the same eigenvalues.
    real : bool, default False
        Draw real returns, not complex ones.
    executor : concurrent.futures.Executor, optional
        A pool of threads or processes, or Dask's `client.get_executor()`.
    independent_entries : bool, default False
        Replace free Lévy returns by independent stable ones, which follow a different law.
    periodic : bool, default False
        Draw series with memory as periodic ones, so that wrapping the lag around leaves no seam.
    progress : bool or callable, default False
        Show a progress bar, or call `progress(done, samples)` after each batch.

    Returns
    -------
    Run
        Its `eigenvalues` have a row for each sample.

    Examples
    --------
    >>> import rmtcov
    >>> run = rmtcov.simulate(rmtcov.Scenario(r=0.25, n=40), samples=10)
    >>> run.eigenvalues.shape
    (10, 40)
    >>> print(run.eigenvalues.mean().round(1))
    1.0
    """
    check_request(scenario, seed, real, independent_entries, periodic)
    check_whole("samples", samples, 1)
    size = batch_size(scenario)
    if executor is not None:
        if not callable(getattr(executor, "submit", None)):
            allowed = f"must be a concurrent.futures executor or None, not {reprlib.repr(executor)}"
            raise ScenarioError({"executor": allowed})
        size = min(size, -(-samples // _FEWEST_TASKS))
    tasks = (
        (scenario, seed, first, min(size, samples - first), real, independent_entries, periodic)
        for first in range(0, samples, size)
    )
    parts = _batches(executor, tasks)
    eigenvalues, done = empty_rows(scenario, samples), 0
    with closing(parts), reporting(progress, samples, "Simulating") as advance:
        for part in parts:
            eigenvalues[done : done + len(part)] = part
            done += len(part)
            advance(len(part))
    return Run(
        scenario, int(seed), bool(real), bool(independent_entries), eigenvalues, bool(periodic)
    )
