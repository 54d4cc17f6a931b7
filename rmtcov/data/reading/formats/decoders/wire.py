"""What a decoder is asked, and how it answers: in lines of JSON, so that nothing is unpickled.

A line is one of these:

- `{"parts": [...]}`: the sheets or variables that the file has; `{"part": name}`: the one read.
- `{"sheet": name}`, then a list of cells for each row of that sheet.
- `{"note": text}` or `{"warning": text}`, the latter perhaps with a `remedy`.
- `{"names": [...], "labels": {column: [...]}, "shape": [rows, columns], "rate": Hz}`, and last
  the doubles of the table, a column at a time. A column with labels holds places in its list.
- `{"refusal": {...}}`, with `text`, `damage`, `memory`, `cells` or `bytes`.
"""

import json
import sys
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

_SPARE_MEMORY = 250_000_000  # for a library's own buffers
_MEMORY_PER_CELL = 80  # calamine keeps a cell twice while it builds a sheet
_MEMORY_PER_BYTE = 20  # an xls cell takes as few as 6 bytes


class Refusal(Exception):
    """Carries the `refusal` object of the answer."""

    @classmethod
    def because(cls, text: str, option: str | None = None) -> "Refusal":
        return cls({"text": text, "option": option})


@dataclass(frozen=True)
class Job:
    """`part` is the sheet or variable asked for, and `unpacked` the size of a zip's contents.

    `series`, `start` and `end` are the reader's options, for a file that is too large without them.
    """

    data: bytes = field(repr=False)
    part: str | None
    skipped: list[str]
    series: list[str]
    start: str | None
    end: str | None
    unpacked: int
    max_cells: int
    max_bytes: int

    def check(self, cells: int = 0, size: int = 0, choose: str = "") -> None:
        if cells > self.max_cells:
            raise Refusal({"cells": cells, "choose": choose})
        if size > self.max_bytes:
            raise Refusal({"bytes": size})

    def allow(self, cells: int = 0, size: int = 0) -> None:
        """Checks the sizes that the file declares, and caps memory at what they can need."""
        self.check(cells, size)
        by_size = _MEMORY_PER_BYTE * max(size, self.unpacked)
        needed = min(by_size + _MEMORY_PER_CELL * cells, _MEMORY_PER_CELL * self.max_cells)
        if sys.platform == "linux":  # Other systems do not enforce the cap.
            import resource

            with suppress(OSError, ValueError):  # A stricter cap is in force already.
                held = int(Path("/proc/self/statm").read_text().split()[5]) * resource.getpagesize()
                hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
                resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
                resource.setrlimit(resource.RLIMIT_DATA, (held + _SPARE_MEMORY + needed, hard))

    def offer(self, parts: list[str], noun: str) -> None:
        send({"parts": parts})
        if self.part is not None and self.part not in parts:
            known = ", ".join(parts[:50])
            raise Refusal.because(
                f'sheet cannot be "{self.part}". The {noun} are: {known}.', "sheet"
            )


def send(line: object) -> None:
    sys.stdout.buffer.write(json.dumps(line, default=_as_text).encode() + b"\n")


def _as_text(cell: Any) -> object:
    if hasattr(cell, "total_seconds"):
        return cell.total_seconds()
    return cell.isoformat().removesuffix("T00:00:00")


def send_table(
    names: list[str] | None,
    columns: list[Any],
    labels: dict[int, list[str]] | None = None,
    rate: float | None = None,
) -> None:
    """`columns` are NumPy vectors of one length."""
    send(
        {
            "names": names,
            "labels": labels or {},
            "shape": [len(columns[0]), len(columns)],
            "rate": rate,
        }
    )
    for column in columns:
        sys.stdout.buffer.write(column.astype(float).tobytes())
