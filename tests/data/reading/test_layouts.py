"""Where the names and the numbers stand in a table."""

import numpy as np
import pandas as pd
import pytest

from rmtcov.data.panel import ReadError
from tests.data.reading.samples import (
    BARE,
    DATES,
    LOG_RETURNS,
    PRICES,
    RETURNS,
    assert_reads,
    long_form,
    read,
    says,
    with_line,
    workbook,
)

CSV = RETURNS.to_csv()
UNDATED = RETURNS.to_csv(index=False)
EXTRA_LINES = [
    (1, "Returns of 4 things, daily\n"),
    (1, "Exported,2024-05-01\nRows,60\nColumns,4"),
    (1, "# made by hand; see notes, page 2"),
    (9, ""),
    (9, "# paused, then resumed, at noon"),
    (62, "\nSource: somebody, somewhere\nCopyright 2021"),
]


@pytest.mark.parametrize(
    ("number", "line"),
    [
        *EXTRA_LINES,
        (1, ",Europe,,Asia,"),
        (2, ",USD,EUR,JPY,GBP"),
        (2, "Unit,%,%,%,%\nCode,101,102,103,104"),
        (2, "Transform:,5,5,2,1"),
        (2, "Decimals,4,4,4,4\nCurrency,USD,USD,JPY,CHF"),
        (2, "----,----,----,----,----"),
        (30, CSV.splitlines()[0]),
        (62, "Total,1.5,2.5,3.5,4.5\nMean,1,2,3,4"),
    ],
)
def test_lines_that_are_not_data(number, line):
    assert_reads(read(with_line(CSV, number, line)), RETURNS)


@pytest.mark.parametrize(
    ("number", "line"),
    [
        *EXTRA_LINES,
        (2, "uV,uV,uV,mV"),
        (2, "5,5,2,1"),
        (62, "Total,1,2,3"),
        (62, ",".join(map(str, RETURNS.sum().round(4)))),
    ],
)
def test_lines_that_are_not_data_without_dates(number, line):
    assert_reads(read(with_line(UNDATED, number, line)), RETURNS, dates=False)


def test_the_first_of_several_tables():
    monthly = RETURNS.set_axis(pd.period_range("1926-07", periods=60, freq="M").strftime("%Y%m"))
    annual = (2 * RETURNS[:9]).set_axis(range(1927, 1936))
    text = f"About\n\n Monthly\n{monthly.to_csv()}\n\n Annual\n{annual.to_csv()}\nCopyright 2021\n"
    panel = read(text)
    assert_reads(panel, RETURNS, dates=False)
    assert says(panel.notes, "2 tables", '"Monthly"', 'left out 2: "Annual"')
    assert_reads(read(text, table=2), annual, dates=False)
    aligned = f"A title of five words\n{monthly.to_string()}\n\nCopyright 2021 A B\n"
    assert_reads(read(aligned), RETURNS, dates=False)


@pytest.mark.parametrize("text", [BARE, BARE.replace(",", "  "), RETURNS.to_csv(header=False)])
def test_no_header(text):
    assert_reads(read(text), RETURNS, names=False, dates=False)


def test_a_first_row_of_round_prices_is_data():
    prices = (PRICES / PRICES.iloc[0] * [10, 20, 50, 100]).round(4)
    assert len(read(prices.to_csv(header=False, index=False)).frame) == 59


@pytest.mark.parametrize("index", [True, False])
@pytest.mark.parametrize("names", [["0", "1", "2", "3"], ["7203", "0700", "6758", "9984"]])
def test_names_that_are_numbers(names, index):
    table = RETURNS.set_axis(names, axis=1)
    assert_reads(read(table.to_csv(index=index)), table, dates=index)


def test_header_can_be_given():
    text = with_line(CSV, 2, "Code,a1,b1,c1,d1")
    assert list(read(text, header=2).frame.columns) == ["a1", "b1", "c1", "d1"]
    assert len(read("0,1,2,3\n" + BARE, header="none").frame) == 61


def test_tickers_that_look_like_something_else():
    names = ["T", "NA", "LOW", "ID"]
    table = PRICES.set_axis(names, axis=1)
    expected = LOG_RETURNS.set_axis(names, axis=1)
    assert_reads(read(table.to_csv()), expected)
    assert_reads(read(table.to_csv(index=False)), expected, dates=False)
    assert_reads(read(long_form(table).to_csv(index=False)), expected)


def test_repeated_names_are_kept_apart():
    panel = read(RETURNS.set_axis(["A", "A", "A (2)", "B"], axis=1).to_csv())
    assert_reads(panel, RETURNS.set_axis(["A", "A (3)", "A (2)", "B"], axis=1))


@pytest.mark.parametrize(
    ("name", "column"),
    [
        ("", range(60)),
        ("whatever", range(101, 161)),
        ("record_id", np.delete(np.arange(5000, 5063), [7, 8, 40])),
        ("Time (s)", (np.arange(60) / 256).round(4)),
        ("comment", ["fine", "good"] * 30),
    ],
)
@pytest.mark.parametrize("index", [True, False])
def test_columns_that_are_not_series(name, column, index):
    table = RETURNS.copy()
    table.insert(0, name, column)
    panel = read(table.to_csv(index=index))
    assert_reads(panel, RETURNS, dates=index)
    assert says(panel.notes, name or "column")


def test_times_with_jitter_and_no_name():
    times = np.arange(60) / 160 + np.random.default_rng(0).random(60) / 5000
    text = RETURNS.set_axis(times).to_csv(header=False)
    assert_reads(read(text), RETURNS, names=False, dates=False)


def test_numbered_row_labels_do_not_transpose():
    text = RETURNS.set_axis([f"r{k}" for k in range(60)]).to_csv(header=False)
    assert_reads(read(text), RETURNS, names=False, dates=False)


def test_a_counter_can_be_kept_by_name():
    text = RETURNS.assign(n=range(60)).to_csv()
    assert list(read(text, series=["Alpha", "n"]).frame.columns) == ["Alpha", "n"]


FIELDS = pd.concat(
    {
        "Volume": (PRICES * 999).round(),
        "Close": PRICES + 50,
        "Adj Close": PRICES,
        "Open": PRICES - 9,
    },
    axis=1,
    names=["Price", "Ticker"],
)


@pytest.mark.parametrize(
    "content",
    [
        FIELDS.to_csv(),
        FIELDS.swaplevel(axis=1).to_csv(),
        workbook({"merged cells": FIELDS}),
        FIELDS.set_axis([f"{name}.{field}" for field, name in FIELDS], axis=1).to_csv(),
        FIELDS.set_axis([str(pair) for pair in FIELDS], axis=1).to_csv(),
        FIELDS.stack("Ticker").to_csv(),
        FIELDS.melt(ignore_index=False).to_csv(),
    ],
    ids=lambda content: "",
)
def test_adjusted_close_is_preferred(content):
    assert_reads(read(content), LOG_RETURNS)
    assert_reads(read(content, field="open", values="as-is"), PRICES - 9)


def test_close_serves_where_there_is_no_adjusted_close():
    panel = read(FIELDS.drop(columns="Adj Close", level=0).to_csv(), values="as-is")
    assert_reads(panel, PRICES + 50)
    assert says(panel.notes, "Took Close", "left out Volume and Open")


LONG = long_form(RETURNS)


@pytest.mark.parametrize(
    "text",
    [
        LONG.rename(columns={"Value": "x"}).to_csv(),
        LONG.to_csv(index=False, header=False),
        LONG[["Name", "Value", "Date"]].assign(Unit="percent").to_csv(index=False),
        pd.concat([LONG, LONG[:2]]).to_csv(index=False),
        LONG.assign(Date=LONG.Date.dt.strftime("%Y%m%d")).to_csv(index=False),
        RETURNS.reset_index().melt("Date").to_csv(index=False, date_format="%d/%m/%Y"),
    ],
    ids=lambda text: "",
)
def test_long_form(text):
    assert_reads(read(text), RETURNS)


def test_long_form_with_numbers_for_names_and_steps():
    table = long_form(RETURNS.reset_index(drop=True).set_axis([11, 25, 37, 48], axis=1))
    panel = read(table.set_axis(["t", "unit", "x"], axis=1).to_csv(index=False))
    assert_reads(panel, RETURNS.set_axis(["11", "25", "37", "48"], axis=1), dates=False)


def test_absent_rows_of_long_form_are_gaps():
    late = LONG[(LONG.Name != "Delta") | (LONG.Date > "2020-03-01")]
    assert_reads(read(late.to_csv(index=False)), RETURNS.drop(columns="Delta"))


def test_long_form_that_is_ambiguous():
    with pytest.raises(ReadError, match="same date and name"):
        read(pd.concat([LONG, LONG[:1].assign(Value=9.5)]).to_csv(index=False))
    two = LONG.rename(columns={"Value": "wind"}).assign(rain=LONG.Value * 2).to_csv(index=False)
    with pytest.raises(ReadError, match="Set field to one of: wind or rain"):
        read(two)
    assert_reads(read(two, field="rain"), 2 * RETURNS)


@pytest.mark.parametrize(
    "steps",
    [
        RETURNS.index.strftime("%F"),
        range(1960, 2020),
        [f"{year} [YR{year}]" for year in range(1960, 2020)],
        RETURNS.index.strftime("%Y%m%d"),
        range(60),
        [f"t{k}" for k in range(60)],
    ],
    ids=lambda steps: str(steps[0]),
)
def test_time_across(steps):
    panel = read(RETURNS.set_axis(steps).T.rename_axis("Name").to_csv())
    assert_reads(panel, RETURNS, dates=False)
    assert panel.settings["orientation"] == "time-in-columns"


def test_time_across_with_several_columns_of_labels_and_newest_first():
    table = RETURNS[::-1].T.rename_axis("Country").reset_index()
    table.insert(1, "Indicator", "growth")
    assert_reads(read(table.to_csv(index=False)), RETURNS)


def test_shape_alone_never_transposes():
    text = RETURNS.T.to_csv(header=False, index=False)
    assert read(text).frame.shape == (4, 60)
    assert_reads(read(text, orientation="time-in-columns"), RETURNS, names=False, dates=False)


def test_named_rows_under_named_columns_are_flagged():
    table = RETURNS.set_axis([f"{a}{b}x" for a in "abcdef" for b in "ghijklmnop"])
    panel = read(table.to_csv())
    assert_reads(panel, RETURNS, dates=False)
    assert says(panel.warnings, "as text")


def test_a_last_line_cut_short_is_left_out():
    panel = read(CSV[:-12])
    assert_reads(panel, RETURNS[:-1])
    assert says(panel.warnings, "line 61", "cut short")


STEPS = np.arange(60)


@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize(
    "counter",
    [
        (STEPS + 230) % 256,
        np.delete(np.arange(63), [7, 8, 40]) % 16,
        (8 * STEPS) % 128 - 64,
        15 - STEPS % 16,
        STEPS // 2 % 12 + 1,
        np.r_[:9, :31, :20],
        (STEPS % 25 * 0.04).round(2),
    ],
    ids=["byte", "lost packets", "by eights", "down", "held", "trials", "seconds"],
)
def test_a_counter_that_wraps_is_not_a_series(counter, header):
    panel = read(RETURNS.assign(pkt=counter).to_csv(index=False, header=header))
    assert_reads(panel, RETURNS, names=header, dates=False)


def test_parts_of_the_date_beside_it_are_not_series_but_counts_are():
    rng, dates = np.random.default_rng(0), RETURNS.index
    counts = {"D": rng.poisson(9, 60), "M": rng.integers(1, 4, 60), "on": STEPS // 7 % 2}
    table = RETURNS.assign(**counts, a=dates.month, b=dates.day, c=dates.day_of_week + 1)
    assert_reads(read(table.to_csv()), RETURNS.assign(**counts))


CLIMATE = RETURNS.set_axis(pd.date_range("1980", periods=60, freq="MS"))
BY_YEAR = pd.concat(
    {
        name: pd.DataFrame(CLIMATE[name].values.reshape(5, 12), range(1980, 1985))
        for name in CLIMATE
    },
    names=["Region", "Year"],
).set_axis(CLIMATE.index[:12].strftime("%b"), axis=1)


@pytest.mark.parametrize(
    "text",
    [
        BY_YEAR.to_csv(),
        BY_YEAR.assign(Annual=BY_YEAR.mean(axis=1)).swaplevel().to_csv(),
        BY_YEAR.set_axis([f"M{k:02}" for k in range(1, 13)], axis=1).to_csv(),
        BY_YEAR.to_csv(header=False),
        BY_YEAR.set_axis([f"00{k // 5}02{1980 + k % 5}" for k in range(20)]).to_csv(header=False),
        BY_YEAR.set_axis([f"{name}{year}TAVG" for name, year in BY_YEAR.index]).to_csv(
            header=False
        ),
    ],
    ids=lambda text: text[:14],
)
def test_months_across_are_unfolded(text):
    panel = read(text)
    assert_reads(panel, CLIMATE, names=False)
    assert says(panel.warnings, "columns as months")


def test_hours_and_days_across_are_unfolded():
    hours = pd.DataFrame(RETURNS[:48].values.T.reshape(8, 24)).add_prefix("H")
    keys = pd.MultiIndex.from_product([RETURNS.columns, DATES[:2]], names=["Site", "Date"])
    expected = RETURNS[:48].set_axis(pd.date_range(DATES[0], periods=48, freq="h"))
    assert_reads(read(hours.set_axis(keys).to_csv()), expected)
    daily = RETURNS.set_axis(pd.date_range("2020-01-01", periods=60))
    cells = long_form(daily)
    parts = {part: getattr(cells.Date.dt, part) for part in ("year", "month", "day")}
    table = cells.assign(**parts).pivot(
        index=["Name", "year", "month"], columns="day", values="Value"
    )
    assert_reads(read(table.add_prefix("d").to_csv()), daily[sorted(daily)])


def test_the_months_of_one_place_are_series_only_with_a_warning():
    text = BY_YEAR.loc["Alpha"].to_csv()
    assert says(read(text).warnings, "The columns are months")
    assert not says(read(text, form="wide").warnings, "months")


CLOSE = PRICES.Alpha
BAR = pd.DataFrame({"Open": CLOSE.shift().bfill(), "Close": CLOSE})
BAR = BAR.assign(High=BAR.max(axis=1) + 3, Low=BAR.min(axis=1) - 3, Volume=PRICES.Delta**2 // 1)


@pytest.mark.parametrize(
    "table",
    [
        BAR,
        BAR.rename(columns={"Close": "Price", "Volume": "Vol."}).assign(Change=RETURNS.Alpha),
        BAR.set_axis(["Otwarcie", "Zamkniecie", "Najwyzszy", "Najnizszy", "Wolumen"], axis=1),
        pd.DataFrame({"bid": CLOSE - PRICES.Gamma / 999, "ask": CLOSE + 1, "last": CLOSE}),
    ],
    ids=["English", "Price", "Polish", "quotes"],
)
def test_one_asset_is_called_so(table):
    with pytest.raises(ReadError, match="holds one asset") as refusal:
        read(table.to_csv())
    panel = read(table.to_csv(), **refusal.value.remedy)
    assert panel.one_asset and says(panel.warnings, "of one asset")


def test_series_that_only_resemble_one_asset_are_read():
    assert_reads(
        read(RETURNS.set_axis(["Low", "Mid", "High", "Open"], axis=1).to_csv()),
        RETURNS,
        names=False,
    )
    ordered = PRICES + [0, 500, 1000, 1500]
    assert not read(ordered.to_csv()).one_asset


def test_a_misspelt_name_in_long_form_is_dropped_with_a_warning():
    wrong = (LONG.Name == "Gamma") & (LONG.Date == DATES[20])
    panel = read(LONG.assign(Name=LONG.Name.mask(wrong, "Gamam")).to_csv(index=False))
    assert says(panel.warnings, "Dropped 1 series", "Gamam")


@pytest.mark.parametrize(
    "table",
    [
        LONG[["Date", "Name"]],
        LONG.assign(Value=""),
        LONG.assign(Value="n/a"),
        LONG[["Date", "Name"]].assign(Date=LONG.Date.dt.strftime("%Y%m%d")),
    ],
    ids=["absent", "blank", "all gaps", "dates as numbers"],
)
def test_long_form_without_values_names_the_cause(table):
    with pytest.raises(ReadError, match="no column of values"):
        read(table.to_csv(index=False))


@pytest.mark.parametrize("price", ["", "12 apples"])
def test_volumes_do_not_stand_in_for_a_column_of_values_without_numbers(price):
    text = long_form(PRICES, "Volume").assign(Price=price).to_csv(index=False)
    with pytest.raises(ReadError, match='column of values: "Price" holds no numbers'):
        read(text)
    assert read(text, field="Volume").frame.shape[1] == 4
