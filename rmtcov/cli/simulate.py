"""`rmtcov simulate`: Monte Carlo on all cores, or on a Dask cluster."""

import argparse
import multiprocessing
import os
import re
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, ProcessPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext

import numpy as np
from tqdm import tqdm

from ..machine import cores
from ..scenario import Scenario
from ..simulation import batch_size, simulate
from ..simulation.sampling import check_request
from .arguments import add_scenario, load_scenario, whole_number
from .output import print_facts, print_json

_ADDRESS = re.compile(r"((tcp|tls|wss?|ucxx?)://)?[^/\s]+:[0-9]{1,5}/?")
_CONNECT_SECONDS = 5
_MOST_ON_WINDOWS = 61  # ProcessPoolExecutor refuses more
_MOST_PER_CORE = 4  # more would only use up memory and process numbers


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument("--samples", type=whole_number(1), default=50, help="default: 50")
    parser.add_argument("--seed", type=whole_number(0), default=0, help="default: 0")
    parser.add_argument("--real", action="store_true", help="real entries instead of complex")
    parser.add_argument(
        "--independent-entries",
        action="store_true",
        help="independent stable entries instead of free Levy ones; this is a different law",
    )
    parser.add_argument(
        "--periodic", action="store_true", help="periodic series, so that wrapping leaves no seam"
    )
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=whole_number(1), help="processes; default: one per core")
    where.add_argument("--scheduler", metavar="ADDRESS", help="a Dask scheduler, tcp://HOST:PORT")


def run(arguments: argparse.Namespace) -> None:
    scenario = load_scenario(arguments.scenario)
    samples, seed = arguments.samples, arguments.seed
    entries = {"real": arguments.real, "independent_entries": arguments.independent_entries}
    if arguments.periodic:
        entries["periodic"] = True
    check_request(scenario, seed, **entries)  # before any process is started
    tqdm.monitor_interval = 0  # its thread would not survive the pool's fork
    with _executor(scenario, arguments) as executor:
        eigenvalues = simulate(
            scenario, samples, seed, executor=executor, progress=sys.stderr.isatty(), **entries
        ).eigenvalues
    if arguments.json:
        asked = {"scenario": scenario.to_dict(), "samples": samples, "seed": seed, **entries}
        print_json({"version": 1, **asked, "eigenvalues": eigenvalues})
    else:
        print_facts(_facts(scenario, eigenvalues))


def _executor(
    scenario: Scenario, arguments: argparse.Namespace
) -> AbstractContextManager[Executor | None]:
    if arguments.scheduler:
        return _cluster(arguments.scheduler)
    workers = min(arguments.workers or cores(), arguments.samples, _MOST_PER_CORE * cores())
    if workers == 1 or arguments.samples <= batch_size(scenario):
        return nullcontext()
    return _processes(min(workers, _MOST_ON_WINDOWS) if sys.platform == "win32" else workers)


@contextmanager
def _processes(count: int) -> Iterator[Executor]:
    pool = ProcessPoolExecutor(count, initializer=_end_with_parent)
    try:
        yield pool
    except BrokenExecutor:
        raise ChildProcessError("a process was killed, perhaps for lack of memory") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _end_with_parent() -> None:
    """However it ends. Ctrl-C ends a child at once and in silence; the parent reports it."""

    def follow() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=follow, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise ValueError("--scheduler needs a package: pip install distributed") from None
    if not _ADDRESS.fullmatch(address):
        raise ValueError(f"--scheduler must be an address such as tcp://HOST:8786, not {address!r}")
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except OSError:
        raise ConnectionError(f"no Dask scheduler answers at {address}") from None
    with client:
        if not client.nthreads():
            print(f"Waiting for a worker to join {address}", file=sys.stderr)
        try:
            yield client.get_executor(pure=False)
        except (CancelledError, KilledWorker) as error:
            raise ConnectionError(f"the cluster at {address} lost the run: {error!r}") from None


def _facts(scenario: Scenario, eigenvalues: np.ndarray) -> dict[str, str]:
    nonzero = eigenvalues[eigenvalues != 0]
    facts = {
        "Samples": f"{len(eigenvalues)} of N = {scenario.n}, T = {scenario.steps}",
        "Zero modes": f"{100 * (1 - nonzero.size / eigenvalues.size):.4g}%",
    }
    if nonzero.size:
        lagged = np.iscomplexobj(nonzero)
        low, median, high = np.quantile(abs(nonzero) if lagged else nonzero, [0, 0.5, 1])
        name = "Nonzero moduli" if lagged else "Nonzero eigenvalues"
        facts[name] = f"{low:.6g} to {high:.6g}, median {median:.6g}"
    return facts
