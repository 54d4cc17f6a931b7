"""Random panels in random ordinary dialects read back whole, and damaged copies never crash.

`DIALECTS=20000 pytest tests/data/reading/test_dialects.py` runs it for longer.
"""

import csv
import gzip
import io
import os

import numpy as np
import pandas as pd
import pytest

from rmtcov.data.panel import ReadError
from tests.data.reading.samples import long_form, read, says, zipped

SEEDS = np.array_split(np.arange(int(os.environ.get("DIALECTS", 120))), 4)
NAMES = ["AAPL", "Zürich", "S&P 500", "a, b", 'the "Fund"', "BRK.B", "x_1", "Öl (Brent)"]
NAMES += ["F", "7203.T", "EUR/USD", "no; yes", "T", "Low"]
DAY_SPELLINGS = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%Y%m%d", "%d-%b-%y", "%b %d, %Y"]
CALENDARS = {
    "B": DAY_SPELLINGS,
    "D": DAY_SPELLINGS,
    "W": DAY_SPELLINGS,
    "MS": ["%Y-%m-%d", "%Y-%m", "%Y%m", "%b %Y"],
    "h": ["%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M:%SZ"],
}


def pick(rng, *choices):
    return choices[rng.integers(len(choices))]


def random_file(rng):
    """The bytes of a file, and what reading it must give."""
    steps, n, frequency = rng.integers(40, 90), rng.integers(2, 8), pick(rng, *CALENDARS)
    start = pd.Timestamp("1975") + pd.Timedelta(days=int(rng.integers(15_000)))
    dates = pd.date_range(start, periods=steps, freq=frequency)
    noise, kind = rng.standard_t(6, (steps, n)), pick(rng, "returns", "prices", "readings")
    values = {
        "returns": (noise * pick(rng, 0.02, 2)).round(5),
        "prices": (
            pick(rng, 30, 3000)
            * np.exp(0.01 * noise.cumsum(0) + np.linspace(0, 0.3, steps)[:, None])
        ).round(2),
        "readings": (pick(rng, 200, 5000) + 20 * noise).round(1),
    }[kind]
    frame = pd.DataFrame(values, dates, rng.choice(NAMES, n, replace=False))
    if rng.random() < 0.3:
        frame.iloc[rng.integers(5, steps - 5), rng.integers(n)] = np.nan
    expected = np.log(frame.dropna()).diff()[1:] if kind == "prices" else frame.dropna()
    return written(frame, pick(rng, *CALENDARS[frequency]), rng), expected


def written(frame, spelling, rng):
    separator, decimal = pick(rng, ",.", ",.", ";,", ";.", "\t.", "\t,", "|.")
    groups, gap = pick(rng, "", "", ","), pick(rng, "", "NA", "#N/A", "null", "-")
    marks = str.maketrans(",.", ".,") if decimal == "," else {}
    table = frame.map(lambda x: gap if np.isnan(x) else f"{x:{groups}}".translate(marks))
    table = table.set_axis(frame.index.strftime(spelling)).iloc[:: pick(rng, 1, 1, -1)]
    table = pick(
        rng,
        *[table.rename_axis(pick(rng, "Date", "date", "", "Datum")).reset_index()] * 3,
        long_form(table),
        table.T.rename_axis("Name").reset_index(),
    )
    text, newline = io.StringIO(), pick(rng, "\n", "\r\n")
    quoting = pick(rng, csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL)
    rows = [
        *pick(rng, [], [], [["Exported data"], []], [["# source: a terminal"]]),
        table.columns,
        *table.to_numpy(),
        *pick(rng, [], [], [[], ["Source: somebody"]]),
    ]
    csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=newline).writerows(rows)
    data = text.getvalue().encode(pick(rng, "utf-8", "utf-8", "utf-8-sig", "utf-16", "cp1252"))
    return pick(rng, data, data, data, gzip.compress(data), zipped({"table.csv": data}))


def damaged(data, rng):
    """Cut short, with a piece gone, or with a few bytes changed."""
    first, last = np.sort(rng.integers(1, len(data), 2))
    changed = bytearray(data)
    for place in rng.integers(len(data), size=3):
        changed[place] = pick(rng, *b',;"\n -.e9x\xff\0')
    return pick(rng, data[:last], data[:first] + data[last:], bytes(changed))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seeds", SEEDS, ids=lambda seeds: f"from {seeds[0]}")
def test_a_random_file_reads_back_and_a_damaged_copy_does_not_crash(seeds):
    refusals = 0
    for seed in seeds:
        rng = np.random.default_rng(seed)
        data, expected = random_file(rng)
        try:
            panel = read(data)
            # Heavy tails give one value most of the variance in about one file in a thousand.
            # Prices that only their values give away are a guess.
            doubts = [
                w for w in panel.warnings if "A single value" not in w and "as prices" not in w
            ]
            assert not doubts
            assert list(panel.frame) == list(expected), panel.notes
            assert list(panel.frame.index) == list(expected.index), panel.notes
            np.testing.assert_allclose(panel.frame, expected, atol=1e-12)
            try:
                assert np.isfinite(read(damaged(data, rng)).frame.to_numpy()).all()
            except ReadError:
                refusals += 1
        except Exception as error:
            error.add_note(f"The seed is {seed}.")
            raise
    assert 0 < refusals < len(seeds)


def test_a_file_cut_within_its_last_line_gets_a_warning():
    values = np.random.default_rng(0).uniform(1, 9, (40, 3))
    text = pd.DataFrame(values, pd.bdate_range("2020", periods=40)).to_csv(float_format="%.4f")
    assert read(text[:-1]).warnings == []
    for cut in range(2, len(text.splitlines()[-1])):
        assert says(read(text[:-cut]).warnings, "cut short"), text[-40:-cut]
