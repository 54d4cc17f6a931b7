"""Months in words, months across, and columns that only restate the time."""

import numpy as np
import pandas as pd
import pytest

from tests.data.reading.samples import RETURNS, assert_reads, long_form, read

ENGLISH = list(pd.date_range("2000", periods=12, freq="MS").strftime("%b"))
GERMAN = ["Jan", "Feb", "Mär", "Apr", "Mai", "Jun", "Jul", "Aug", "Sep", "Okt", "Nov", "Dez"]
ROMAN = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"]


@pytest.mark.parametrize(
    ("words", "step"),
    [(GERMAN, "MS"), ([f"M{k:02}" for k in range(1, 13)], "MS"), (["Q1", "Q2", "Q3", "Q4"], "QS")],
)
def test_a_year_beside_a_period_in_words(words, step):
    table = RETURNS.set_axis(pd.date_range("1990", periods=60, freq=step))
    dates = pd.DataFrame({"Year": table.index.year, "Part": np.resize(words, 60)}, table.index)
    assert_reads(read(dates.join(table).to_csv(index=False)), table)


def test_names_that_look_like_months_stay_names():
    table = RETURNS.set_axis(["M1", "M2", "M3", "May"], axis=1).set_axis(range(1950, 2010))
    text = long_form(table).rename(columns={"Date": "Year"}).to_csv(index=False)
    assert_reads(read(text), table, dates=False)


@pytest.mark.parametrize(
    ("months", "start"),
    [
        (GERMAN, "1990-01"),
        (ROMAN, "1990-01"),
        ([f"tmax_{month}" for month in ENGLISH], "1990-01"),
        (ENGLISH[9:] + ENGLISH[:9], "1989-10"),
    ],
)
def test_months_across_in_other_spellings(months, start):
    rows = pd.MultiIndex.from_product([RETURNS.columns, range(1990, 1995)], names=["Place", "Year"])
    text = pd.DataFrame(RETURNS.to_numpy().T.reshape(-1, 12), rows, months).to_csv()
    assert_reads(read(text), RETURNS.set_axis(pd.date_range(start, periods=60, freq="MS")))


def test_columns_derived_from_the_date_are_no_series():
    table = RETURNS.set_axis(dates := pd.date_range("2020-01-20", periods=60))
    extra = table.assign(off=1 * (dates.day_of_week > 4), ym=dates.strftime("%Y%m"))
    assert_reads(read(extra.to_csv()), table)


@pytest.mark.parametrize(("step", "period"), [(20, 500), (1000, 2**15)])
def test_a_timer_with_jitter_that_wraps_is_no_series(step, period):
    ticks = np.random.default_rng(0).integers(0.9 * step, 1.1 * step + 1, 60).cumsum() % period
    assert_reads(read(RETURNS.assign(pk=ticks).to_csv()), RETURNS)
