"""Find the table in a grid: its header rows and its data, apart from titles and footers."""

import re
from dataclasses import dataclass, replace

import numpy as np

from ....arrays import Array
from ....text import counted, listed, quoted
from ...panel import Log, ReadError
from ..cells.grid import DATE, EMPTY, GAP, LETTER, NUMBER, TEXT, Grid
from ..cells.sequences import runs_one_way
from ..options import Options

MOST_EDGE_ROWS = 20  # of names, units or totals, above or below the data
_FEWEST_ROWS = 3
_DETAILS_RATIO = 10  # A block with this many times fewer numbers than the largest is only details.


@dataclass(frozen=True)
class Table:
    """`header` has a list of texts for each header row; `titles` are the lines above it.

    A table `is_bare` if its format leaves no room for rows of titles, codes or totals. `rate` is
    the sampling rate of a recording, in Hz.
    """

    header: list[list[str]]
    body: Grid
    titles: tuple[str, ...] = ()
    is_bare: bool = False
    rate: float | None = None

    def headings(self, column: int) -> list[str]:
        return [row[column] for row in self.header if row[column]]

    def name(self, column: int) -> str:
        """What to call a column that is not a series."""
        return (self.headings(column) or [f"column {column + 1}"])[-1]

    def column(self, name: str, option: str) -> int:
        """The column that an option names."""
        for column in range(self.body.width):
            known = (*self.headings(column), f"column {column + 1}")
            if name.casefold() in map(str.casefold, known):
                return column
        names = listed(map(self.name, range(self.body.width)), 20)
        raise ReadError(f"{option} cannot be {quoted(name)}. The columns are: {names}.", option)


def find_table(grid: Grid, options: Options, log: Log) -> Table:
    named_row = _named_row(grid, options.header)
    blocks = _blocks(grid, named_row)
    chosen = _choose(grid, blocks, options.table, log)
    data = blocks[chosen]
    top = max((block[-1] + 1 for block in blocks[:chosen] if len(block) >= _FEWEST_ROWS), default=0)
    whole = data[-1] - data[0] + 1 == len(data)
    body = grid.rows(slice(data[0], data[-1] + 1) if whole else data)
    if named_row is not None:
        header_rows = [named_row]
    else:
        header_rows = [] if options.header == "none" else _header_rows(grid, top, data[0], body)
    above = np.setdiff1d(np.arange(top, data[0]), header_rows)
    note_skipped(grid, above, "above the data", log)
    if not whole:
        inside = np.setdiff1d(np.arange(data[0], data[-1]), data)
        note_skipped(grid, inside, "among the data", log, warn=True)
    if chosen == len(blocks) - 1:
        note_skipped(grid, np.arange(data[-1] + 1, len(grid)), "below the data", log)
    log.settle(header=grid.lines[header_rows[0]] if header_rows else "none")
    header = [_aligned(grid, row, body) for row in header_rows]
    titles = tuple(map(grid.line_text, range(data[0])[:100]))
    return _without_blank_columns(Table(header, body, titles))


def note_skipped(grid: Grid, rows: Array, where: str, log: Log, warn: bool = False) -> None:
    rows = rows[(grid.kinds[rows] != EMPTY).any(1)]
    if len(rows):
        shown = [f"line {grid.lines[row]} {quoted(grid.line_text(row), 40)}" for row in rows[:4]]
        more = ", ..." if len(rows) > 4 else "."
        say = log.warn if warn else log.note
        say(f"Left out {counted(len(rows), 'line')} {where}: {listed(shown)}{more}")


def _named_row(grid: Grid, header: int | str | None) -> int | None:
    if not isinstance(header, int):
        return None
    if header not in grid.lines:
        raise ReadError(f"header cannot be {header}: that line is empty or absent.", "header")
    return int(np.searchsorted(grid.lines, header))


def _blocks(grid: Grid, named_row: int | None) -> list[Array]:
    """The data rows of each table. A new table starts below a new row of names."""
    numeric = grid.numeric if grid.numeric.any() else grid.count(NUMBER) > 0
    if not numeric.any():
        raise ReadError(
            "The file holds no rows of numbers, and so no column of values. If it should, check "
            "separator and decimal.",
            "separator",
        )
    kinds = grid.kinds[:, numeric]
    numbers, words = (kinds == NUMBER).sum(1), (kinds >= DATE).sum(1)
    date_columns = grid.count(DATE) > (numbers > 0).sum() / 2
    dated = (grid.kinds[:, date_columns] == DATE).any(1) & ~(kinds == DATE).any(1)
    data = dated | (kinds[:, 0] == NUMBER) | ((numbers > 0) & (numbers >= words))
    if named_row is not None:
        data[: named_row + 1] = False
    rows = np.flatnonzero(data)
    if not len(rows):
        raise ReadError("There are no rows of numbers below the header line.", "header")
    names = ~data & ((kinds >= LETTER).sum(1) >= min(2, kinds.shape[1]))
    breaks = _breaks(grid, np.flatnonzero(names), rows)
    # Rows of nothing but NA belong to the data around them.
    gaps = np.flatnonzero(~data & ~names & (kinds == GAP).any(1) & (words == 0))
    return [
        np.sort(np.r_[block, gaps[slice(*np.searchsorted(gaps, block[[0, -1]]))]])
        for block in np.split(rows, breaks)
    ]


def _breaks(grid: Grid, name_rows: Array, data: Array) -> list[int]:
    breaks: list[int] = []
    headers = {grid.codes[row].tobytes() for row in name_rows[name_rows < data[0]][-20:]}
    for row in name_rows[(name_rows > data[0]) & (name_rows < data[-1])]:
        place = int(np.searchsorted(data, row))
        follows_data = grid.lines[row] == grid.lines[data[place - 1]] + 1
        repeated = grid.codes[row].tobytes() in headers or len(set(grid.codes[row])) == 1
        if (follows_data and repeated) or grid.text(row, 0).startswith("#"):
            continue
        if place not in breaks[-1:]:
            breaks.append(place)
    return breaks


def _choose(grid: Grid, blocks: list[Array], wanted: int | None, log: Log) -> int:
    """The table asked for, or else the first that is more than a few lines of details."""
    filled = (grid.kinds == NUMBER).sum(1)
    sizes = [filled[block].sum() for block in blocks]
    tables = [k for k, block in enumerate(blocks) if len(block) >= _FEWEST_ROWS]
    tables = tables or [int(np.argmax(sizes))]
    if wanted is not None and wanted > len(tables):
        held = counted(len(tables), "table")
        raise ReadError(f"table cannot be {wanted}: the file holds {held}.", "table")
    largest = max(sizes[k] for k in tables)
    first = next(k for k in tables if sizes[k] >= largest / _DETAILS_RATIO)
    chosen = tables[wanted - 1] if wanted else first
    number = tables.index(chosen) + 1
    log.settle(table=number)
    if len(tables) > 1:
        labels = [f"{n}: {_caption(grid, blocks[k])}" for n, k in enumerate(tables, 1)]
        log.offers["table"] = labels
        others = listed([*labels[: number - 1], *labels[number:]], 10)
        log.note(f"Of {len(tables)} tables, read {labels[number - 1]}, and left out {others}.")
    scraps = [block for k, block in enumerate(blocks) if k not in tables and k > chosen]
    if scraps:
        note_skipped(grid, np.concatenate(scraps), "outside the table", log)
    return chosen


def _caption(grid: Grid, block: Array) -> str:
    lines = f"lines {grid.lines[block[0]]} to {grid.lines[block[-1]]}"
    title = block[0] - 2
    if title >= 0 and (grid.kinds[title] != EMPTY).sum() == 1 and TEXT in grid.kinds[title]:
        return f"{quoted(grid.line_text(title))} ({lines})"
    return lines


def _header_rows(grid: Grid, top: int, first: int, body: Grid) -> list[int]:
    """Climbs from the data through rows of names, units and groups, up to a blank or a title."""
    numeric, width = body.numeric, int(np.median(body.lengths))
    # Where each series has its own dates, its name may stand above them.
    dated = body.count(DATE) > 0
    headed = numeric | dated if dated.sum() > 1 else numeric
    rows: list[int] = []
    found_names = False
    for row in range(first - 1, max(top, first - MOST_EDGE_ROWS) - 1, -1):
        filled = grid.kinds[row] != EMPTY
        fits = not grid.spaced or width - 1 <= grid.lengths[row] <= width
        if grid.spaced and found_names:
            fits = grid.lengths[row] == grid.lengths[rows[0]]
        beyond_first = (filled & headed)[1:].any()
        adjoins = grid.lines[row] + 1 == grid.lines[row + 1]
        if found_names and not (fits and beyond_first and adjoins):
            break
        if fits and (grid.kinds[row] >= LETTER).any():
            rows.insert(0, row)
            found_names = found_names or (beyond_first and 2 * filled.sum() >= numeric.sum())
    return rows if found_names else []


def _aligned(grid: Grid, row: int, body: Grid) -> list[str]:
    """A header row over its columns. R and pandas write no name above the row labels."""
    texts = grid.texts(row)
    texts[0] = re.sub(r"^[#%]\s*(?=\S)", "", texts[0])
    length = grid.lengths[row]
    if length < grid.width and 2 * (body.kinds[:, length] != EMPTY).sum() > len(body):
        labels = not body.numeric[0] or runs_one_way(body.numbers[:, 0])
        # Where the first name belongs to the labels, it is the last name that is absent.
        has_corner = re.fullmatch("date|time|datetime", texts[0], re.I) and body.numeric[1]
        if labels and length == np.median(body.lengths) - 1 and not has_corner:
            return ["", *texts[:-1]]
    return texts


def _without_blank_columns(table: Table) -> Table:
    keep = (table.body.kinds != EMPTY).any(0)
    for row in table.header[-1:]:
        keep |= np.array(row, dtype=object) != ""
    if keep.all():
        return table
    columns = np.flatnonzero(keep)
    header = [[row[column] for column in columns] for row in table.header]
    return replace(table, header=header, body=table.body.columns(columns))
