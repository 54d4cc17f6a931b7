"""Workbooks and npy arrays as grids."""

import io
import math
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, time
from itertools import islice
from typing import Any

import numpy as np

from . import limits
from .grid import NUMBER, Grid, Row, build_grid
from .numerals import decimal_mark
from .options import Options
from .panel import Log, ReadError, listed, quoted

NPY = b"\x93NUMPY"
_SAMPLE_ROWS = 200


def array_grid(data: bytes, log: Log) -> Grid:
    """Reads the header and then the raw numbers, so nothing is ever unpickled."""
    stream = io.BytesIO(data)
    try:
        first_version = np.lib.format.read_magic(stream) == (1, 0)
        read = np.lib.format.read_array_header_1_0, np.lib.format.read_array_header_2_0
        shape, fortran, dtype = read[0 if first_version else 1](stream)
    except Exception as error:  # NumPy's header parser lets several kinds of error through.
        raise ReadError(f"The npy file is damaged: {error}.") from None
    if dtype.hasobject:
        raise ReadError("The npy file holds pickled objects, which could run code. Save numbers.")
    if dtype.kind not in "fiub" or len(shape) != 2 or min(shape) < 1:
        raise ReadError(
            f"The npy file holds an array of {dtype} with shape {shape}; "
            "it must hold real numbers in two dimensions."
        )
    limits.check_cells(size := math.prod(shape))
    if len(data) - stream.tell() < size * dtype.itemsize:
        raise ReadError("The npy file is damaged: it ends before its array does.")
    flat = np.frombuffer(data, dtype, size, stream.tell())
    log.note(f"Read an array of {shape[0]:,} rows and {shape[1]:,} columns.")
    return Grid.of_numbers(np.asarray(flat.reshape(shape, order="F" if fortran else "C"), float))


def workbook_grid(data: bytes, options: Options, log: Log) -> Grid:
    """The sheet asked for, or else the first with a good share of the workbook's numbers."""
    limits.check_bytes(sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).filelist))
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            sheets = _sheets(data, options, log)
        sizes = {name: (grid.kinds == NUMBER).sum() for name, (grid, _) in sheets.items()}
        name = next(name for name, size in sizes.items() if size >= max(sizes.values()) / 4)
    except ReadError:
        raise
    except Exception as error:  # openpyxl reports damage as whatever its parsers raised.
        raise ReadError(f"The workbook is damaged or is not an xlsx file: {error}.") from None
    grid, sheet_log = sheets[name]
    others = [quoted(other) for other in log.offers["sheet"] if other != name]
    rest = f", and left out {listed(others, 20)}" if others else ""
    log.note(f"Read the sheet {quoted(name)}{rest}.", sheet=name, **sheet_log.settings)
    log.notes += sheet_log.notes
    return grid


def _sheets(data: bytes, options: Options, log: Log) -> dict[str, tuple[Grid, Log]]:
    import openpyxl  # Slow to import, and most files are text.

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    log.offers["sheet"] = names = [sheet.title for sheet in book.worksheets]
    if options.sheet is not None and options.sheet not in names:
        raise ReadError(
            f"sheet cannot be {quoted(options.sheet)}. The sheets are: {listed(names)}.", "sheet"
        )
    visible = [name for name in names if book[name].sheet_state == "visible"]
    sheets, cells = {}, 0
    for name in [options.sheet] if options.sheet else visible or names:
        sheet, sheet_log = book[name], Log()
        sheet.reset_dimensions()  # The stated size is often wrong.
        head = islice(sheet.values, _SAMPLE_ROWS)
        texts = ([cell if isinstance(cell, str) else "" for cell in row] for row in head)
        decimal = decimal_mark(texts, "", options.decimal, sheet_log)
        grid = build_grid(_rows(sheet, decimal), decimal)
        limits.check_cells(cells := cells + grid.numbers.size)
        sheets[name] = grid, sheet_log
    return sheets


def _rows(sheet: Any, decimal: str) -> Iterator[Row]:
    visited = 0
    for number, row in enumerate(sheet.values, 1):
        limits.check_cells(visited := visited + max(1, len(row)))
        cells = [_as_text(cell, decimal) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        yield number, cells


def _as_text(cell: object, decimal: str) -> str:
    if isinstance(cell, float):
        return repr(cell).replace(".", decimal)
    if isinstance(cell, date | time):
        return cell.isoformat().removesuffix("T00:00:00")
    return "" if cell is None else str(cell)
