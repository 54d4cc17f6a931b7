"""Binary formats: tell which one a file is, have it decoded, and make a table of the answer."""

import io
import json
import os
import re
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ....text import listed, quoted
from ...panel import Log, ReadError
from .. import limits
from ..cells.grid import Grid, Row, build_grid
from ..cells.numerals import decimal_mark
from ..layout.tables import Table, find_table
from ..options import Options
from .archives import ZIP

_SAMPLE_ROWS = 200
_MOST_SECONDS = 600  # several times what the largest workbook within the other limits takes
_START_DECODER = (
    "import sys; sys.path.append(sys.argv[1]); from decoders.process import main; main()"
)
# One thread, and the system's allocator: pools reserve memory that would count against the cap.
_LEAN = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "ARROW_DEFAULT_MEMORY_POOL": "system"}
_NUMBER = re.compile(rb'[ \[]"?-?[\d.,]*\d"?(?=, |\])')  # in a line of JSON
_NOTES_RATIO = 4  # A sheet with this many times fewer numbers than the fullest is a cover or notes.


class Format(NamedTuple):
    name: str
    decoder: str  # a module of `decoders`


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


def binary_table(
    data: bytes, kind: Format, options: Options, log: Log, skipped: tuple[str, ...] = ()
) -> Table:
    log.settle(format=kind.name)
    output, failure = _decoded(data, kind, options, skipped)
    answer = io.BytesIO(output)
    sheets: dict[str, list[bytes]] = {}
    for line in answer:
        if line.startswith(b"["):
            sheets[next(reversed(sheets))].append(line)
            continue
        match message := json.loads(line):
            case {"parts": parts}:
                log.offers["sheet"] = parts
            case {"part": name}:
                log.settle(sheet=name)
            case {"sheet": name}:
                sheets[name] = []
            case {"refusal": refusal}:
                failure = refusal
            case {"shape": shape, "names": names, "labels": labels, "rate": rate}:
                if failure:
                    break
                numbers = np.frombuffer(output, offset=answer.tell()).reshape(shape, order="F")
                grid = Grid.of_columns(numbers, {int(k): texts for k, texts in labels.items()})
                return Table([names] if names else [], grid, is_bare=True, rate=rate)
            case {"note": text}:
                log.note(text)
            case {"warning": text}:
                remedy = message.get("remedy", {}).items()
                log.warn(text, **{k: v if isinstance(v, str) else tuple(v) for k, v in remedy})
    if not failure:
        return find_table(_best_sheet(sheets, options, log), options, log)
    # One sheet that cannot be opened, as with a stray far cell, does not spoil the others.
    if skipped or not sheets or options.sheet or len(log.offers["sheet"]) < 2:
        raise _refused(failure, kind)
    log.warn(f"The sheet {quoted(list(sheets)[-1])} is too large or damaged, and was not read.")
    return binary_table(data, kind, options, log, tuple(sheets)[-1:])


def _decoded(
    data: bytes, kind: Format, options: Options, skipped: tuple[str, ...]
) -> tuple[bytes, dict[str, Any]]:
    """The decoder's answer in whole lines, and a refusal if its process broke down."""
    if kind.decoder == "arrow" and find_spec("pyarrow") is None:
        raise ReadError(
            f"This is a {kind.name}, and reading it needs pyarrow. Run "
            "pip install pyarrow, or save the table as CSV."
        )
    unpacked, most = len(data), limits.in_force.get()
    if data.startswith(ZIP):
        unpacked = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).filelist)
        limits.check_bytes(unpacked)
    job = {"decoder": kind.decoder, "part": options.sheet, "skipped": skipped, "unpacked": unpacked}
    job |= {"series": options.series or (), "start": options.start, "end": options.end}
    job |= {"max_cells": most.cells, "max_bytes": most.size}
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-c", _START_DECODER, Path(__file__).parent],
            input=json.dumps(job).encode() + b"\n" + data,
            capture_output=True,
            env=os.environ | _LEAN,
            timeout=_MOST_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise ReadError(f"The {kind.name} takes too long to decode. Save it as CSV.") from None
    if not done.returncode:
        return done.stdout, {}
    last_words = done.stderr.decode(errors="replace").strip().splitlines() or ["unreadable"]
    lacked_memory = b"alloc" in done.stderr or b"capacity overflow" in done.stderr
    failure = {"memory": True} if lacked_memory else {"damage": last_words[-1]}
    return done.stdout.rpartition(b"\n")[0], failure


def _refused(refusal: dict[str, Any], kind: Format) -> ReadError:
    limits.check_cells(refusal.get("cells", 0), refusal.get("choose", ""))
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
        f"explains.{stray}"
    )


def _best_sheet(sheets: dict[str, list[bytes]], options: Options, log: Log) -> Grid:
    """The first sheet with a good share of the workbook's numbers."""
    if not sheets:
        raise ReadError("The workbook has no sheet of cells.")
    sizes = {name: sum(len(_NUMBER.findall(row)) for row in rows) for name, rows in sheets.items()}
    name = next(name for name in sizes if _NOTES_RATIO * sizes[name] >= max(sizes.values()))
    others = [quoted(other) for other in log.offers["sheet"] if other != name]
    rest = f", and left out {listed(others, 20)}" if others else ""
    log.note(f"Read the sheet {quoted(name)}{rest}.", sheet=name)
    head = map(json.loads, sheets[name][:_SAMPLE_ROWS])
    texts = ([cell if isinstance(cell, str) else "" for cell in row] for row in head)
    decimal = decimal_mark(texts, "", options.decimal, log)
    return build_grid(_rows(sheets[name], decimal), decimal)


def _rows(lines: list[bytes], decimal: str) -> Iterator[Row]:
    def as_text(number: str) -> str:
        return number.removesuffix(".0").replace(".", decimal)

    parse = json.JSONDecoder(parse_float=as_text).decode
    for number, line in enumerate(lines, 1):
        cells = list(map(str, parse(line.decode())))
        while cells and not cells[-1]:
            cells.pop()
        yield number, cells
