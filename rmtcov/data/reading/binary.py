"""Binary formats: tell which one a file is, have it decoded, and make a table of the answer."""

import io
import json
import os
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from importlib.util import find_spec
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from ...text import listed, quoted
from ..panel import Log, ReadError
from . import limits
from .grid import NUMBER, Grid, Row, build_grid
from .numerals import decimal_mark
from .options import Options
from .tables import Table, find_table
from .unpack import ZIP

_SAMPLE_ROWS = 200
_START_DECODER = "import sys; sys.path.append(sys.argv[1]); import decoders; decoders.main()"
# One thread, and the system's allocator: pools reserve memory that would count against the cap.
_LEAN = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "ARROW_DEFAULT_MEMORY_POOL": "system"}
_NOTES_RATIO = 4  # A sheet with this many times fewer numbers than the fullest is a cover or notes.


@dataclass(frozen=True)
class Format:
    """`decoder` is a module of `decoders`."""

    name: str
    decoder: str


_WORKBOOK = Format("workbook", "workbook")
_EDF = Format("recording", "edf")
_BY_FIRST_BYTES = {
    b"\xd0\xcf\x11\xe0": _WORKBOOK,
    b"PAR1": Format("Parquet file", "arrow"),
    b"ARROW1": Format("Feather file", "arrow"),
    b"FEA1": Format("Feather file", "arrow"),
    b"MATLAB 5": Format("MATLAB file", "variables"),
    b"\xffBIOSEMI": _EDF,
}


def binary_format(data: bytes) -> Format | None:
    if data.startswith(ZIP):  # `unpack` has opened any other zip.
        is_npz = zipfile.ZipFile(io.BytesIO(data)).namelist()[0].endswith(".npy")
        return Format("npz file", "variables") if is_npz else _WORKBOOK
    # An EDF header is plain text. It gives its own length, which is 256 bytes for each signal.
    length, signals = data[184:192].strip(), data[252:256].strip()
    if data.startswith(b"0       ") and length.isdigit() and signals.isdigit():
        return _EDF if int(length) == 256 * (int(signals) + 1) else None
    return next((kind for start, kind in _BY_FIRST_BYTES.items() if data.startswith(start)), None)


def binary_table(data: bytes, kind: Format, options: Options, log: Log) -> Table:
    log.settle(format=kind.name)
    answer = _decoded(data, kind, options.sheet)
    sheets: dict[str, list[bytes]] = {}
    for line in answer:
        if line.startswith(b"["):
            sheets[next(reversed(sheets))].append(line)
            continue
        match json.loads(line):
            case {"parts": parts}:
                log.offers["sheet"] = parts
            case {"note": text, "sheet": name}:
                log.note(text, sheet=name)
            case {"note": text}:
                log.note(text)
            case {"sheet": name}:
                sheets[name] = []
            case {"warning": text}:
                log.warn(text)
            case {"refusal": refusal}:
                raise _refused(refusal, kind)
            case table:
                grid = _columns_grid(answer.read(), table["shape"], table["labels"])
                return Table([table["names"]] if table["names"] else [], grid, [])
    return find_table(_best_sheet(sheets, options, log), options, log)


def _decoded(data: bytes, kind: Format, part: str | None) -> io.BytesIO:
    if kind.decoder == "arrow" and find_spec("pyarrow") is None:
        raise ReadError(
            f"This is a {kind.name}, and reading it needs pyarrow. Run "
            "pip install pyarrow, or save the table as CSV."
        )
    unpacked = len(data)
    if data.startswith(ZIP):
        unpacked = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).filelist)
        limits.check_bytes(unpacked)
    job = {"decoder": kind.decoder, "part": part, "unpacked": unpacked}
    job |= {"max_cells": limits.MAX_CELLS, "max_bytes": limits.MAX_BYTES}
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-c", _START_DECODER, Path(__file__).parent, json.dumps(job)],
            input=data,
            capture_output=True,
            env=os.environ | _LEAN,
            timeout=limits.MAX_DECODING_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise ReadError(f"The {kind.name} takes too long to decode. Save it as CSV.") from None
    if done.returncode:
        last_words = done.stderr.decode(errors="replace").strip().splitlines() or ["unreadable"]
        lacked_memory = b"alloc" in done.stderr or b"capacity overflow" in done.stderr
        raise _refused({"memory": True} if lacked_memory else {"damage": last_words[-1]}, kind)
    return io.BytesIO(done.stdout)


def _refused(refusal: dict[str, Any], kind: Format) -> ReadError:
    limits.check_cells(refusal.get("cells", 0))
    limits.check_bytes(refusal.get("bytes", 0))
    if "text" in refusal:
        return ReadError(refusal["text"], refusal["option"])
    if "damage" in refusal and "limit exceeded" not in refusal["damage"]:  # calamine's own limit
        other = ", or is not an xlsx, xlsb, xls or ods file" if kind == _WORKBOOK else ""
        damage = refusal["damage"][:200].rstrip(".")
        return ReadError(f"The {kind.name} is damaged{other}: {damage}.")
    stray = " A stray cell far from the table can cause this." if kind == _WORKBOOK else ""
    return ReadError(
        f"The {kind.name} is too large or damaged: it asks for far more memory than its size "
        f"explains, and the limit is {limits.MAX_CELLS:,} cells.{stray}"
    )


def _columns_grid(doubles: bytes, shape: list[int], labels: dict[str, list[str]]) -> Grid:
    """The labels are read as the cells of a text file would be, each distinct one once."""
    grid = Grid.of_numbers(np.frombuffer(doubles).reshape(shape, order="F"))
    if not labels:
        return grid
    texts = [text for column in labels.values() for text in column]
    words = build_grid(enumerate([text] for text in ["NaN", "", *texts]), ".")
    first = 2  # Code 1 stays NaN, as in the grid of numbers.
    for key, column in labels.items():
        places = np.nan_to_num(grid.numbers[:, int(key)] + first, nan=1).astype(int)
        grid.numbers[:, int(key)] = words.numbers[places, 0]
        grid.codes[:, int(key)] = words.codes[places, 0]
        first += len(column)
    return replace(grid, words=words.words, word_kinds=words.word_kinds)


def _best_sheet(sheets: dict[str, list[bytes]], options: Options, log: Log) -> Grid:
    """The first sheet with a good share of the workbook's numbers."""
    if not sheets:
        raise ReadError("The workbook has no sheet of cells.")
    logs = {name: Log() for name in sheets}
    grids = {name: _sheet_grid(rows, options, logs[name]) for name, rows in sheets.items()}
    sizes = {name: (grid.kinds == NUMBER).sum() for name, grid in grids.items()}
    name = next(name for name in sizes if _NOTES_RATIO * sizes[name] >= max(sizes.values()))
    others = [quoted(other) for other in log.offers["sheet"] if other != name]
    rest = f", and left out {listed(others, 20)}" if others else ""
    log.note(f"Read the sheet {quoted(name)}{rest}.", sheet=name)
    log.absorb(logs[name])
    return grids[name]


def _sheet_grid(lines: list[bytes], options: Options, log: Log) -> Grid:
    head = map(json.loads, islice(lines, _SAMPLE_ROWS))
    texts = ([cell if isinstance(cell, str) else "" for cell in row] for row in head)
    decimal = decimal_mark(texts, "", options.decimal, log)
    return build_grid(_rows(lines, decimal), decimal)


def _rows(lines: list[bytes], decimal: str) -> Iterator[Row]:
    def as_text(number: str) -> str:
        return number.removesuffix(".0").replace(".", decimal)

    parse = json.JSONDecoder(parse_float=as_text).decode
    for number, line in enumerate(lines, 1):
        cells = list(map(str, parse(line.decode())))
        while cells and not cells[-1]:
            cells.pop()
        yield number, cells
