"""Text files: find the encoding and the separator, and split the lines into a grid."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from statistics import median
from string import digits

import pandas as pd
from charset_normalizer import from_bytes

from ....text import quoted
from ...panel import Log, ReadError
from .. import limits
from ..cells.dates import looks_like_time
from ..cells.grid import Grid, Row, build_grid
from ..cells.numerals import decimal_mark, is_number
from ..options import SEPARATORS, Options
from .archives import unsupported

_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "big5", "cp949"]
_SAMPLE_LINES = 300
_SAMPLE_CHARACTERS = 90_000
_BLOCK_BYTES = 8_000_000
_SPACES_WEIGHT = 0.7  # Spaces also stand beside other separators, so they must win clearly.


def text_grid(data: bytes, options: Options, log: Log) -> Grid:
    data = _with_plain_header(data)
    line_count = max(data.count(b"\n"), data.count(b"\r")) + 1
    limits.check_cells(line_count)
    # Lines from all over the file, so that titles and footers do not sway a guess.
    filled = (line.strip("\n") for line in _lines(data) if not line.isspace())
    lines = list(islice(filled, 0, None, max(1, line_count // _SAMPLE_LINES)))
    most = _SAMPLE_CHARACTERS // max(1, len(lines))
    sample = [line if len(line) <= most else line[:most].rstrip(digits + ".") for line in lines]
    if not sample:
        raise ReadError("The file is empty.")
    name = options.separator or _guess_separator(sample)
    separator = SEPARATORS[name]
    log.note(f"Cells are separated by {name.removesuffix('s')}s.", separator=name)
    limits.check_cells(_fewest_cells(data, separator, line_count))
    rows = [_split(line, separator) for line in sample]
    decimal = decimal_mark(rows, separator, options.decimal, log)
    _point_out_cut(data, separator, decimal, log)
    width = int(median(len(_split(line, separator)) for line in lines))
    return build_grid(_rows(data, separator, decimal, width), decimal, spaced=separator == " ")


def _rows(data: bytes, separator: str, decimal: str, width: int) -> Iterator[Row | pd.DataFrame]:
    """After the first block of a large file, pandas reads the plain ones, much faster."""
    start, line = 0, 1
    while start < len(data):
        block = data[start : data.find(b"\n", start + _BLOCK_BYTES) + 1 or None]
        block = data[start:] if block.count(b'"') % 2 else block  # It would end inside a cell.
        count = block.count(b"\n")
        pays = start and 10 * count > width  # pandas spends time on each column of each block
        if pays and (frame := _in_bulk(block, separator, decimal, (count, width))) is not None:
            yield frame.set_axis(range(line, line + count))
        elif separator == " ":
            yield from _spaced_rows(block, width, line)
        else:
            yield from _delimited_rows(block, separator, line)
        start, line = start + len(block), line + count


def _in_bulk(
    block: bytes, separator: str, decimal: str, shape: tuple[int, int]
) -> pd.DataFrame | None:
    """None unless every line has the usual cells, and none of them is a name such as 0700."""
    mark, is_spaced = re.escape(separator.encode()), separator == " "
    if any(re.search(start + rb'0\d+[\s,;|"]', b"\n" + block) for start in (mark, b"\n", b'"')):
        return None
    try:
        frame = pd.read_csv(
            io.BytesIO(block),
            sep=r"\s+" if is_spaced else separator,
            decimal=decimal,
            header=None,
            na_filter=False,
            low_memory=False,
        )
    except ValueError:
        return None
    if is_spaced:
        is_full = all(dtype.kind in "fi" for dtype in frame.dtypes)
    else:
        is_full = block.count(separator.encode()) == shape[0] * (shape[1] - 1)
    return frame if is_full and frame.shape == shape else None


def _point_out_cut(data: bytes, separator: str, decimal: str, log: Log) -> None:
    """A download that broke off leaves a last line with no end, whose last cell is too short."""
    lines = data[-_SAMPLE_CHARACTERS:].decode(errors="ignore").splitlines()[1:][-_SAMPLE_LINES:]
    if data.endswith((b"\n", b"\r")) or len(lines) < 30:
        return
    *usual, last = (len(line.rpartition(separator)[2].partition(decimal)[2]) for line in lines)
    # Trailing zeros are often left off, so only a fixed number of decimals proves much.
    if last < min(usual) == max(usual) and lines[-1][:1].isdigit():
        log.warn(f"The file may be cut short: it ends in the middle of {quoted(lines[-1][-40:])}.")


def as_utf8(data: bytes, given: str | None, log: Log) -> bytes:
    encoding = given or _guess_encoding(data)
    try:
        if encoding != "utf-8" or (given and not data.isascii()):
            data = data.decode(encoding).encode()
    except UnicodeError:
        raise ReadError(f"The file is not {encoding} text. Set encoding.", "encoding") from None
    data = data.removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a\0")
    if 0 in data:
        line = data.count(b"\n", 0, data.index(0)) + 1
        raise unsupported(
            f"a binary file of an unknown kind, or text with a NUL byte on line {line}"
        )
    if re.match(rb"\s*(<[!?]|<html|<table)", data[:200], re.IGNORECASE):
        raise unsupported("a web page or XML, not a table")
    log.settle(encoding=encoding)
    if not (given or encoding.startswith("utf")):
        log.note(f"The text was read as {encoding}, not UTF-8; set encoding if names look wrong.")
    return data


def _guess_encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    head = data[:4000]
    for offset, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if head[offset::2].count(0) > len(head) / 4 > 10 * head[1 - offset :: 2].count(0):
            return encoding
    if data.isascii() or _decodes(data, "utf-8"):
        return "utf-8"
    # Accents stand alone among plain letters; other scripts give runs of high bytes.
    runs = re.findall(rb"[\x80-\xff][\x40-\xff]*", data[:200_000])[:500]
    guesses = []
    if sum(bool(re.search(rb"[\x80-\xff]{3}", run)) for run in runs) > len(runs) / 3:
        guesses = [m.encoding for m in from_bytes(b" ".join(runs), cp_isolation=_OTHER_SCRIPTS)]
    return next(name for name in (*guesses, "cp1252", "latin-1") if _decodes(data, name))


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True


def _lines(data: bytes) -> Iterable[str]:
    return io.TextIOWrapper(io.BytesIO(data), encoding="utf-8")


def _guess_separator(sample: list[str]) -> str:
    """The separator that leaves the most text inside cells that are numbers or dates."""
    lines = sample[:: max(1, len(sample) // 40)]

    def score(name: str) -> float:
        rows = (_split(line, SEPARATORS[name]) for line in lines)
        cells = (cell.strip() for row in rows if len(row) > 1 for cell in row)
        clean = sum(len(cell) for cell in cells if is_number(cell) or looks_like_time(cell))
        return clean * (_SPACES_WEIGHT if name == "spaces" else 1)

    return max(SEPARATORS, key=score)


def _split(line: str, separator: str) -> list[str]:
    if separator != " ":
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    if '"' in line:
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)]
    return line.split()


def _fewest_cells(data: bytes, separator: str, line_count: int) -> int:
    """A count of cells that needs no parsing, for a quick refusal."""
    if separator != " ":
        return data.count(separator.encode()) + line_count - 1 - data.count(b'"') // 2
    if len(data) < 2 * limits.in_force.get().cells:
        return 0
    shape = bytes(32 if byte <= 32 else 120 for byte in range(256))
    pieces = (data[k : k + 2**24] for k in range(0, len(data), 2**24))
    return sum(piece.translate(shape).count(b"x ") for piece in pieces)


def _with_plain_header(data: bytes) -> bytes:
    """Molecular dynamics names its columns after @ (xvg) or #! FIELDS. Lines keep their numbers."""
    if head := re.match(rb"#! FIELDS(.*\n)((?:#!.*\n)*)", data):
        return b"\n" * head[2].count(b"\n") + head[1] + data[head.end() :]
    head = re.match(rb"(?:#.*\n)*(@.*\n[#@].*\n(?:[#@].*\n)*)(?=(.*))", data)
    if not head:
        return data
    names = dict(re.findall(rb'@ *(xaxis|s\d+) +(?:label|legend) +(".*")', head[1]))
    series = (
        names.get(b"s%d" % k, b'"series %d"' % (k + 1)) for k in range(len(head[2].split()) - 1)
    )
    header = b" ".join([names.get(b"xaxis", b"x"), *series])
    return b"\n" * (head[0].count(b"\n") - 1) + header + b"\n" + data[head.end() :]


def _spaced_rows(data: bytes, width: int, first: int) -> Iterator[Row]:
    for number, line in enumerate(_lines(data), first):
        cells = _split(line.lstrip("#% "), " ")
        if line[0] in "#%" and cells and all(map(is_number, cells)):
            cells = [line]
        elif len(cells) > width and sum(map(is_number, cells)) < len(cells) / 2:
            # Names with spaces in them stand further apart; anything else is a title.
            names = re.split(r"\s{2,}|\t", line.strip("#% \n"))
            cells = names if width - 1 <= len(names) <= width else [line]
        yield number, cells


def _delimited_rows(data: bytes, separator: str, first: int) -> Iterator[Row]:
    reader = csv.reader(_lines(data), delimiter=separator, skipinitialspace=True)
    swallowed = re.compile(rf"\n.*\d{re.escape(separator)} *-?\d")
    line = first
    try:
        for cells in reader:
            if first + reader.line_num > line + 1 and any(
                swallowed.search(cell[:5000]) for cell in cells
            ):
                raise csv.Error
            yield line, cells
            line = first + reader.line_num
    except csv.Error:
        raise ReadError(
            f"Line {line} has a quotation mark that is never closed, or a cell of enormous length."
        ) from None
