"""How much a file may hold. Every size is counted after unpacking."""

from ..panel import ReadError

MAX_BYTES = 250_000_000
MAX_CELLS = 20_000_000
MAX_SERIES = 5_000
# Leaves room for open, high, low, close and volume of each series, or for picking a few.
MAX_COLUMNS = 50_000
# Several times what the largest workbook within the other limits takes.
MAX_DECODING_SECONDS = 300
MIN_SERIES = 2
MIN_STEPS = 2
# What an analysis needs, and so the fewest values of a series whose gaps are to be modelled.
MIN_ANALYSED_STEPS = 12
# With fewer, an odd value or a pattern cannot be told from noise, and none is looked for.
MIN_TELLING_STEPS = 20


def check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise ReadError(
            f"The file is too large: unpacked, it is over the limit of {MAX_BYTES / 1e6:g} MB."
        )


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise ReadError(
            f"The table is too large: it has {count:,} cells or more, "
            f"and the limit is {MAX_CELLS:,}."
        )


def check_width(count: int, most: int) -> None:
    """`most` is MAX_COLUMNS before the series are chosen, and MAX_SERIES after."""
    if count > most:
        raise ReadError(
            f"The table has {count:,} series, and the limit is {MAX_SERIES:,}. If each row is a "
            'series, set orientation to "time-in-columns".',
            "orientation",
            {"orientation": "time-in-columns"},
        )
