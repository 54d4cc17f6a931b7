"""Date spellings, and the order of the rows."""

from datetime import date, timedelta

import pandas as pd
import pytest

from rmtcov.data.panel import ReadError
from tests.data.reading.samples import (
    DATES,
    RETURNS,
    assert_reads,
    long_form,
    read,
    says,
    with_line,
)

MONTHS = pd.date_range("1998-01-01", periods=60, freq="MS")
QUARTERS = pd.date_range("1959-01-01", periods=60, freq="QS")
HOURS = pd.date_range("2021-03-13 20:00", periods=60, freq="h")
LOOSELY = dict.fromkeys(
    ["check_index_type", "check_column_type", "check_names", "check_freq"], False
)
GERMAN = "Jan Feb März Apr Mai Juni Juli Aug Sept Okt Nov Dez"


def spelled(dates, spelling):
    return dates.map(spelling) if callable(spelling) else dates.strftime(spelling)


@pytest.mark.parametrize("newest_first", [False, True])
@pytest.mark.parametrize(
    ("dates", "spelling"),
    [
        *((DATES, s) for s in ["%Y%m%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%y-%m-%d"]),
        *((DATES, s) for s in ["%Y/%m/%d", "%d-%b-%y", "%A, %B %d, %Y", "%d%b%Y", "%Y年%m月%d日"]),
        (DATES, lambda d: f"{d:%F} 00:00:00-0{4 if d.month > 2 else 5}:00"),
        (DATES, lambda d: f"{d.day}. {GERMAN.split()[d.month - 1]} {d.year}"),
        (DATES, lambda d: (d - pd.Timestamp("1899-12-30")).days),
        (DATES, lambda d: int(d.timestamp() * 1000)),
        *((MONTHS, s) for s in ["%Y%m", "%YM%m", "%Y-%m", "%m/%Y", "%b-%y", "%Y %B", "%Y:%m"]),
        (MONTHS, lambda d: f"{d.month}/1/{d.year}"),
        (MONTHS, "%d/%m/%Y"),
        (QUARTERS, lambda d: f"{d.year}-Q{d.quarter}"),
        (QUARTERS, lambda d: f"Q{d.quarter} {d.year}"),
        (pd.date_range("1950", periods=60, freq="YS"), "%Y"),
        (pd.date_range("1950", periods=60, freq="YS"), "%b %d %y"),
        (pd.date_range("2020-01-06", periods=60, freq="7D"), "%G-W%V"),
        *((HOURS, s) for s in ["%FT%TZ", "%m/%d/%Y %I:%M %p", "%Y%m%d%H%M", "%Y%m%d %T"]),
        (HOURS, lambda d: d.tz_localize("UTC").tz_convert("America/New_York").isoformat()),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_spellings(dates, spelling, newest_first):
    table = RETURNS.set_axis(spelled(dates, spelling)).rename_axis("Date")
    panel = read(table.iloc[:: -1 if newest_first else 1].to_csv())
    assert_reads(panel, RETURNS.set_axis(dates))
    assert says(panel.notes, "newest row came first") == newest_first


@pytest.mark.parametrize(
    ("dates", "columns"),
    [
        (MONTHS, {"Year": MONTHS.year, "Month": MONTHS.month}),
        (QUARTERS, {"year": QUARTERS.year, "quarter": QUARTERS.quarter}),
        (HOURS, {"Date": HOURS.strftime("%F"), "Time": HOURS.strftime("%H:%M")}),
        (HOURS, {"Date": HOURS.strftime("%Y%m%d"), "Hour": HOURS.hour}),
        (MONTHS, {"": MONTHS.strftime("%Y%m")}),
    ],
)
def test_dates_in_other_columns(dates, columns):
    assert_reads(read(RETURNS.assign(**columns).to_csv(index=False)), RETURNS.set_axis(dates))


def test_shuffled_rows_are_sorted():
    assert_reads(read(RETURNS.sample(frac=1, random_state=0).to_csv()), RETURNS)


def test_doubt_about_the_day_is_a_warning_if_the_order_stands_and_a_refusal_if_not():
    year = RETURNS[:12].set_axis([f"{month}/1/2020" for month in range(1, 13)])
    assert says(read(year.to_csv()).warnings, "month-first or day-first")
    assert read(year.to_csv(), date_order="day-first").frame.index[-1] == pd.Timestamp("2020-01-12")
    mixed = RETURNS[:4].set_axis(["01/02/2020", "02/01/2020", "04/03/2020", "03/04/2020"])
    with pytest.raises(ReadError, match="order of the rows depends"):
        read(mixed.to_csv())


@pytest.mark.parametrize("date", ["2020-02-30", "2020-1x-13"])
def test_an_impossible_date_is_named(date):
    with pytest.raises(ReadError, match=f'Line 9 has the date "{date}"'):
        read(with_line(RETURNS.to_csv(), 9, f"{date},1,2,3,4", replace=True))


def test_a_repeated_date_is_dropped_only_if_its_values_repeat():
    text = RETURNS.to_csv()
    assert_reads(read(with_line(text, 9, text.splitlines()[7])), RETURNS)
    clash = with_line(text, 9, "2020-01-10,1,2,3,4")
    with pytest.raises(ReadError, match="2020-01-10 stands on several rows"):
        read(clash)
    assert read(clash, time_column="none").frame.shape == (61, 4)


def test_order_can_be_given_where_there_are_no_dates():
    panel = read(RETURNS[::-1].to_csv(index=False), order="newest-first")
    assert_reads(panel, RETURNS, dates=False)


def test_date_range():
    text = RETURNS.to_csv()
    assert_reads(read(text, start="2020-01-10", end="2020-02"), RETURNS["2020-01-10":"2020-02-29"])
    assert_reads(read(text, start=DATES[30].date()), RETURNS[30:])
    assert_reads(read(RETURNS.to_csv(index=False), start=11, end=40), RETURNS[10:40], dates=False)
    with pytest.raises(ReadError, match="The data run from 2020-01-02 to 2020-03-25"):
        read(text, start="2021")


@pytest.mark.parametrize("spelling", ["%Y-%m-%d", "%d.%m.%Y"])
def test_dates_before_1677(spelling):
    days = [date(1659, 1, 1) + timedelta(k) for k in range(60)]
    text = RETURNS.set_axis([day.strftime(spelling) for day in days]).to_csv()
    assert_reads(read(text), RETURNS, dates=False)
    panel = read(text, start="1659-01-11", end="1659-02")
    assert_reads(panel, RETURNS[10:59], dates=False)
    assert panel.settings["end"] == "1659-02-28"


DAYS = pd.date_range("1999-12-01", periods=60)
WATCHES = pd.date_range("2021-03-13", periods=60, freq="4h")


@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize(
    ("dates", "columns"),
    [
        (DAYS, {"Yr": DAYS.year % 100, "Mo": DAYS.month, "Dy": DAYS.day}),
        (DAYS, {"Tag": DAYS.day, "Monat": DAYS.month, "Jahr": DAYS.year}),
        (DAYS, {"a": DAYS.month, "b": DAYS.day, "c": DAYS.year}),
        (DAYS, {"YEAR": DAYS.year, "DOY": DAYS.day_of_year}),
        (MONTHS, {"yyyy": MONTHS.year, "mm": MONTHS.month}),
        (
            WATCHES,
            {"#YY": WATCHES.year, "MM": WATCHES.month, "DD": WATCHES.day, "hh": WATCHES.hour},
        ),
        (DATES, {"Y": DATES.year, "M": DATES.month, "D": DATES.day}),
    ],
    ids=lambda value: "-".join(value) if isinstance(value, dict) else "",
)
def test_calendar_columns_under_any_name_or_none(dates, columns, header):
    table = pd.concat([pd.DataFrame(columns), RETURNS.reset_index(drop=True)], axis=1)
    panel = read(table.to_csv(index=False, header=header, sep=" "))
    assert_reads(panel, RETURNS.set_axis(dates), names=header)
    assert panel.warnings == []


WEEKS = pd.date_range("2020-06-01", periods=60, freq="7D")


@pytest.mark.parametrize(
    ("dates", "columns"),
    [
        (WEEKS, WEEKS.isocalendar()[["year", "week"]].to_dict("list")),
        (WATCHES, {"Year": WATCHES.year, "DOY": WATCHES.day_of_year, "HHMM": 100 * WATCHES.hour}),
        (DAYS, {"a": DAYS.year, "b": DAYS.month, "c": DAYS.day}),
        (DAYS, {"Date": DAYS, "decimal": (DAYS.year + DAYS.day_of_year / 366).values.round(3)}),
    ],
    ids=["weeks", "logger", "unnamed", "decimal years"],
)
def test_calendar_columns_after_the_series(dates, columns):
    assert_reads(read(RETURNS.assign(**columns).to_csv(index=False)), RETURNS.set_axis(dates))


def own_dates(spelling, header):
    """Each series lacks another day, and the last starts late."""
    series = [RETURNS[name].drop(DATES[9 * k + 5]) for k, name in enumerate(RETURNS)]
    series[-1] = series[-1][2:]
    blocks = [
        pd.DataFrame({0: spelled(each.index, spelling), 1: each.values, 2: ""}, dtype=object)
        for each in series
    ]
    text = pd.concat(blocks, axis=1).to_csv(index=False, header=False)
    rows = [",".join(row.format(name) for name in RETURNS) + "\n" for row in header]
    return "".join(rows) + text, pd.concat(series, axis=1, join="inner")


@pytest.mark.parametrize(
    "header", [["{},,", "Date,Value,"], ["Date,{},"], ["{},,"], []], ids=lambda rows: "/".join(rows)
)
@pytest.mark.parametrize(
    "spelling", ["%F", "%d/%m/%Y", "%Y%m%d", lambda d: (d - pd.Timestamp("1899-12-30")).days]
)
def test_series_with_their_own_dates_are_joined_on_them(spelling, header):
    text, expected = own_dates(spelling, header)
    assert_reads(read(text), expected, names=bool(header))


def test_own_dates_may_follow_their_values_or_a_row_number():
    text, expected = own_dates("%F", ["Date,{},"])
    rows = [line.split(",") for line in text.splitlines()]
    assert_reads(read("\n".join(",".join(row[::-1]) for row in rows)), expected.iloc[:, ::-1])
    numbered = (",".join([str(k or ""), *row]) for k, row in enumerate(rows))
    assert_reads(read("\n".join(numbered)), expected)


def test_a_second_date_that_describes_the_row_is_not_joined_on():
    table = RETURNS.copy()
    table.insert(1, "Settled", DATES)
    assert_reads(read(table.to_csv()), RETURNS)
    table["Settled"] = DATES.shift(2)
    with pytest.raises(ReadError, match="Columns 1 and 3 both hold dates") as refusal:
        read(table.to_csv())
    assert_reads(read(table.to_csv(), **refusal.value.remedy), RETURNS)


@pytest.mark.parametrize("long", [False, True])
@pytest.mark.parametrize("in_utc", [False, True])
@pytest.mark.parametrize(
    "clocks",
    [
        [("America/New_York", 0), ("Europe/Berlin", 0)] * 2,
        [("America/New_York", 0), ("Asia/Tokyo", 0), ("Europe/London", 0), ("Pacific/Auckland", 0)],
        [("America/New_York", 16), ("Asia/Tokyo", 15), ("Europe/London", 17), ("UTC", 12)],
    ],
    ids=["two midnights", "four midnights", "closing times"],
)
def test_markets_in_different_zones_share_one_row_a_day(clocks, in_utc, long):
    parts = []
    for name, (zone, hour) in zip(RETURNS, clocks, strict=True):
        times = (DATES + pd.Timedelta(hours=hour)).tz_localize(zone)
        stamps = (times.tz_convert("UTC") if in_utc else times).astype(str)
        parts.append(RETURNS[[name]].set_axis(stamps))
    table = pd.concat(parts, axis=1).sort_index()
    text = long_form(table).dropna().to_csv(index=False) if long else table.to_csv()
    frame = read(text).frame
    pd.testing.assert_frame_equal(frame[RETURNS.columns], RETURNS, **LOOSELY)


def test_series_on_another_clock_are_named():
    table = pd.concat(
        [RETURNS.iloc[:, :3].set_axis(HOURS), RETURNS.Delta.set_axis(HOURS.shift(1, "min"))],
        axis=1,
        sort=True,
    )
    assert says(read(table.to_csv()).warnings, "Dropped 1 series", "Delta")


def test_dates_in_order_settle_where_the_year_stands():
    dates = pd.bdate_range("2003-08-04", periods=41)
    panel = read(RETURNS[:41].set_axis(dates.strftime("%d-%b-%y")).to_csv())
    assert_reads(panel, RETURNS[:41].set_axis(dates))
    assert panel.settings["date_order"] == "day-first"
