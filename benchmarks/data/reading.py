"""Time and memory of `rmtcov.read` on large files, and the speed of refusals.

    python -m benchmarks.data.reading [--only TEXT]

Each file is read in a process of its own. Time is processor time, with that of the process that
decodes a binary format, in units of Y: one `eigvals` of a complex 500 × 500 matrix. Memory is the
peak resident size of the reader plus that of the decoder.
"""

import argparse
import gzip
import multiprocessing
import os
import resource
import tempfile
import time
import timeit
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from pathlib import Path

import edfio
import numpy as np
import pandas as pd

from rmtcov.data.panel import ReadError
from rmtcov.data.reading.pipeline import read, read_on_a_server

Writer = Callable[[Path], object]


def prices(series: int, steps: int) -> pd.DataFrame:
    walks = np.random.default_rng(0).normal(0, 0.01, (steps, series)).cumsum(0)
    dates = pd.bdate_range("2015-01-01", periods=steps, name="Date")
    return pd.DataFrame((100 * np.exp(walks)).round(2), dates).add_prefix("S")


def channels(steps: int = 500_000) -> np.ndarray:
    return np.random.default_rng(0).normal(0, 30, (steps, 64)).round(3)


def recording_as_text(path: Path) -> None:
    """The values repeat after 5,000 rows, since writing them takes longer than reading."""
    rows = pd.DataFrame(channels(5000)).to_csv(header=False, index=False).splitlines()
    with path.open("w") as file:
        print("time (s)", *(f"C{k}" for k in range(64)), sep=",", file=file)
        file.writelines(f"{k / 250},{rows[k % 5000]}\n" for k in range(500_000))


def recording(path: Path) -> None:
    signals = [edfio.EdfSignal(each, 250, label=f"C{k}") for k, each in enumerate(channels().T)]
    edfio.Edf(signals).write(path)


def npy(path: Path, values: np.ndarray) -> None:
    with path.open("wb") as file:
        np.save(file, values)


FILES: dict[str, Writer] = {
    "3,000 × 1,260, CSV": lambda path: prices(3000, 1260).to_csv(path),
    "10,000 × 500, CSV": lambda path: prices(10_000, 500).to_csv(path),
    "10,000 × 500, npy": lambda path: npy(path, prices(10_000, 500).to_numpy()),
    "10,000 × 500, Parquet": lambda path: prices(10_000, 500).to_parquet(path),
    "64 × 500,000, CSV": recording_as_text,
    "64 × 500,000, npy": lambda path: npy(path, channels()),
    "64 × 500,000, Parquet": lambda path: (
        pd.DataFrame(channels(), pd.date_range("2024", periods=500_000, freq="4ms"))
        .add_prefix("C")
        .to_parquet(path)
    ),
    "64 × 500,000, EDF": recording,
    "500 × 700, long CSV": lambda path: prices(500, 700).melt(ignore_index=False).to_csv(path),
    "refused: a gzip of 1 GB": lambda path: path.write_bytes(
        gzip.compress(b"1,2\n" * 2_500_000) * 100
    ),
    "refused: 2 × 11,000,000, CSV": lambda path: path.write_bytes(b"1,2\n" * 11_000_000),
}


def refuse(path: Path) -> None:
    with suppress(ReadError):
        read_on_a_server(path.read_bytes())
        raise AssertionError(f"{path} was not refused")


def cost(reader: Callable[[Path], object], path: Path) -> tuple[float, float]:
    """Processor seconds and megabytes (on Linux)."""
    start = sum(os.times()[:4])
    reader(path)
    peaks = (
        resource.getrusage(who).ru_maxrss
        for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    )
    return sum(os.times()[:4]) - start, sum(peaks) / 1000


def unit() -> float:
    matrix = np.random.default_rng(0).normal(size=(500, 1000)).view(complex)
    return float(
        np.median(
            timeit.repeat(
                lambda: np.linalg.eigvals(matrix), timer=time.process_time, repeat=5, number=1
            )
        )
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="the files whose names hold this text")
    only, y = parser.parse_args().only, unit()
    context = multiprocessing.get_context("forkserver")  # A child's peak must not be this one's.
    print(f"Y is {y:.2f} s.\n{'file':30} {'file MB':>8} {'Y':>6} {'MB':>6}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table"
        for name in (name for name in FILES if only in name):
            FILES[name](path)
            with ProcessPoolExecutor(1, context) as pool:
                seconds, memory = pool.submit(
                    cost, refuse if "refused" in name else read, path
                ).result()
            print(
                f"{name:30} {path.stat().st_size / 1e6:8.0f} {seconds / y:6.1f} {memory:6.0f}",
                flush=True,
            )


if __name__ == "__main__":
    main()
