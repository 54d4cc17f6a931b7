"""Time and memory of `rmtcov.read` against the size of the file, and the speed of refusals.

    python -m benchmarks.data.reading [--cells 10000000]

Each file is read in a process of its own. Time is CPU time; memory is the rise in peak resident
size. The last column is the time over that of pandas on the same file, told its format.
"""

import argparse
import gzip
import multiprocessing
import os
import resource
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from rmtcov.data.reading import ReadError, read

Reader = Callable[[Path], object]


def prices(cells: int, series: int) -> pd.DataFrame:
    steps = cells // series
    walks = np.random.default_rng(0).normal(0, 0.001, (steps, series)).cumsum(0)
    dates = pd.date_range("1990-01-01", periods=steps, freq="D" if steps < 50_000 else "min")
    return pd.DataFrame((100 * np.exp(walks)).round(2), dates.rename("Date")).add_prefix("S")


def files(folder: Path, cells: int) -> Iterator[tuple[str, int, Path, Reader]]:
    path = folder / "table"
    prices(cells, 2000).to_csv(path)
    yield "CSV, 2,000 series", cells, path, pd.read_csv
    prices(cells, 20).to_csv(path, sep=";", decimal=",")
    yield "CSV, 20 series, decimal comma", cells, path, partial(pd.read_csv, sep=";", decimal=",")
    prices(cells // 3, 500).melt(ignore_index=False).to_csv(path)
    yield "CSV, long form", cells, path, pd.read_csv
    np.save(path, prices(cells, 2000).to_numpy())
    yield "npy", cells, path.with_suffix(".npy"), np.load
    prices(cells, 2000).to_parquet(path)
    yield "Parquet", cells, path, pd.read_parquet
    prices(cells // 10, 200).to_excel(path.with_suffix(".xlsx"))
    yield "xlsx", cells // 10, path.with_suffix(".xlsx"), pd.read_excel


def oversized(folder: Path) -> Iterator[tuple[str, Path]]:
    path = folder / "oversized"
    path.write_bytes(gzip.compress(b"1,2\n" * 2_500_000) * 100)
    yield "gzip that unpacks to 1 GB", path
    path.write_bytes((b"1," * 999 + b"1\n") * 25_000)
    yield "CSV of 25 million cells", path
    prices(600_000, 6000).to_csv(path)
    yield "CSV of 6,000 series", path


def refuse(path: Path) -> None:
    with suppress(ReadError):
        read(path)
        raise AssertionError(f"{path} was not refused")


def cost(reader: Reader, path: Path) -> tuple[float, float]:
    """CPU seconds and megabytes (on Linux), with those of the process that decodes a workbook."""
    before, start = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, sum(os.times()[:4])
    reader(path)
    seconds = max(sum(os.times()[:4]) - start, 0.01)  # The clock ticks in hundredths.
    own, decoder = (
        resource.getrusage(who).ru_maxrss
        for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    )
    return seconds, (max(own, decoder) - before) / 1000


def measured(reader: Reader, path: Path) -> tuple[float, float]:
    context = multiprocessing.get_context("forkserver")  # A child's peak must not be this one's.
    with ProcessPoolExecutor(1, context) as pool:
        return pool.submit(cost, reader, path).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cells", type=int, default=10_000_000, help="the larger size")
    largest = parser.parse_args().cells
    with tempfile.TemporaryDirectory() as folder:
        print(f"{'file':30} {'cells':>11} {'file MB':>8} {'s':>6} {'MB':>6} {'/pandas':>8}")
        for size in (largest // 10, largest):
            for name, cells, path, peer in files(Path(folder), size):
                (seconds, memory), (peer_seconds, _) = measured(read, path), measured(peer, path)
                print(
                    f"{name:30} {cells:11,} {path.stat().st_size / 1e6:8.1f} {seconds:6.2f} "
                    f"{memory:6.0f} {seconds / peer_seconds:8.1f}",
                    flush=True,
                )
        for name, path in oversized(Path(folder)):
            seconds, memory = measured(refuse, path)
            print(f"{name:30} refused in {seconds:.2f} s with {memory:.0f} MB")


if __name__ == "__main__":
    main()
