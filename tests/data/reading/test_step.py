"""The time from one row to the next, and the rows that start and end name."""

import numpy as np
import pandas as pd
import pytest
from pandas import offsets

import rmtcov
from rmtcov.data.panel import ReadError
from rmtcov.data.standardised import standardise
from rmtcov.text import duration, hertz, time_text
from tests.data.reading.samples import DATES, RETURNS, assert_reads, long_form, read, says

STEPS = np.arange(60)


def dated(freq, start="2020-01-01", **more):
    return RETURNS.set_axis(pd.date_range(start, periods=60, freq=freq, **more))


@pytest.mark.parametrize(
    ("table", "step"),
    [
        (dated("100ms"), pd.Timedelta("100ms")),
        (dated("5min").drop(dated("5min").index[[7, 30]]), pd.Timedelta("5min")),
        (dated("D", "2020-03-01", tz="Europe/Berlin"), pd.Timedelta("1D")),
        (dated("W"), pd.Timedelta("7D")),
        (RETURNS.drop(DATES[[9, 31]]), offsets.BusinessDay()),
        (dated("MS"), offsets.MonthBegin()),
        (dated("BME"), offsets.MonthEnd()),
        (dated("QE"), offsets.QuarterEnd()),
        (dated("YS"), offsets.YearBegin()),
        (dated("h").sample(30, random_state=0).sort_index(), None),
        (RETURNS.set_axis(pd.Index(4.0 * STEPS, name="Time [ms]")), pd.Timedelta("4ms")),
        (RETURNS.set_axis(pd.Index(STEPS / 4, name="time")), None),
    ],
    ids=lambda value: "" if isinstance(value, pd.DataFrame) else str(value),
)
def test_a_file_and_a_frame_know_the_same_step(table, step):
    assert read(table.to_csv()).step == read(table).step == standardise(table).step == step


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ("5min", "5 minutes"),
        ("160Hz", "6.25 milliseconds"),
        ("2 kHz", "500 microseconds"),
        ("0.2 ps", "0.2 picoseconds"),
        ("1h30min", "1.5 hours"),
        ("3 months", "3 months"),
        ("MS", "1 month"),
        ("working day", "1 working day"),
        (pd.Timedelta("2s"), "2 seconds"),
        (offsets.YearEnd(), "1 year"),
    ],
)
def test_the_step_can_be_given(given, words):
    panel = rmtcov.read(RETURNS.to_numpy(), step=given)
    assert duration(1, panel.step) == panel.settings["step"] == words


def test_a_rate_that_is_rounded_in_the_file_is_still_found():
    times = pd.Index((np.arange(2000) / 256).round(3), name="t (s)")
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(2000, 2)), times)
    assert hertz(1, read(table.to_csv()).step) == pytest.approx(256, rel=1e-3)


@pytest.mark.parametrize("step", ["soon", "0s", "-1D", "5", "1e400 Hz", "1e-30 s", "99999999 days"])
def test_a_bad_step_is_refused(step):
    with pytest.raises(ReadError, match="step cannot be"):
        rmtcov.read(RETURNS, step=step)


@pytest.mark.parametrize(
    "table",
    [
        RETURNS,
        RETURNS.reset_index(drop=True),
        RETURNS.set_axis(pd.Index(STEPS / 3 - 5, name="time")),
        RETURNS.to_period("D"),
        RETURNS.set_axis(pd.to_timedelta(STEPS / 8, "s")),
        dated("100ms", "2020-01-01 10:00"),
        dated("min", "2020-01-01 10:00", tz="Asia/Tokyo"),
    ],
    ids=["days", "steps", "thirds", "periods", "durations", "tenths", "zoned"],
)
def test_start_and_end_take_any_row_as_it_is_printed(table):
    whole = read(table).frame
    part = read(table, start=time_text(whole.index[7]), end=time_text(whole.index[40])).frame
    pd.testing.assert_frame_equal(part, whole.iloc[7:41])


def test_start_and_end_take_any_date_that_reads_one_way():
    part = RETURNS["2020-01-20":"2020-02-29"]
    assert_reads(read(RETURNS, start="20/01/2020", end="Feb 2020"), part)
    assert_reads(read(RETURNS, start="Jan 20, 2020", end="2/29/2020"), part)
    assert_reads(read(RETURNS, end="03.02.2020", date_order="day-first"), RETURNS[:"2020-02-03"])
    with pytest.raises(ReadError, match='end cannot be "03/02/2020"'):
        read(RETURNS, end="03/02/2020")


@pytest.mark.parametrize("form", ["wide", "long", "newest first"])
@pytest.mark.parametrize(("zone", "freq"), [("Europe/Berlin", "h"), ("America/Chicago", "30min")])
def test_a_local_clock_that_goes_back_and_forward_keeps_every_row(zone, freq, form):
    times = pd.date_range("2022-10-20", "2023-04-01", freq=freq, tz=zone)
    table = pd.DataFrame(
        np.random.default_rng(0).normal(size=(len(times), 2)).round(3),
        times.tz_localize(None),
        ["a", "b"],
    )
    written = {"wide": table, "long": long_form(table), "newest first": table[::-1]}[form]
    panel = read(written.to_csv())
    assert_reads(panel, table.set_axis(pd.date_range("2022-10-20", periods=len(times), freq=freq)))
    assert says(panel.notes, "clocks went back")


def test_times_of_day_run_on_over_midnight():
    clock = pd.date_range("2020-01-01 23:30", periods=60, freq="min").strftime("%H:%M:%S")
    panel = read(RETURNS.set_axis(clock).to_csv())
    assert_reads(panel, RETURNS, dates=False)
    assert panel.step == pd.Timedelta("1min")


def test_a_time_of_day_is_added_once():
    hours = dated("h")
    parts = {"Date": hours.index.date, "Time": hours.index.strftime("%H:%M")}
    assert_reads(read(hours.assign(**parts).to_csv()), hours)
