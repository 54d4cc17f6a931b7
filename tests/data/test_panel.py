"""Every analysis takes the same inputs, and refuses the same ones."""

import pickle
import warnings
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import rmtcov
from rmtcov.data.standardised import DataError, DataWarning, standardise
from rmtcov.data.testing.lags import lag_scan

ANALYSES = [rmtcov.lag_test, lag_scan, rmtcov.signals, rmtcov.fit, rmtcov.clean]
NOISE = np.random.default_rng(0).standard_normal((40, 3))
FRAME = pd.DataFrame(NOISE, columns=["a", "b", "frame"])

BAD = {
    "complex values in series 0, 1 and 2": NOISE * 1j,
    "NaN or infinite values in series 'b'": FRAME.assign(b=FRAME.b.shift()),
    "NaN or infinite values in series 'a'": FRAME.assign(a=pd.array([None, *range(39)], "Int64")),
    "NaN or infinite values in series 0, 1 and 2": np.ma.masked_greater(NOISE, 1),
    "NaN or infinite values in series 'c'": FRAME.assign(c=np.inf),
    "constant value in series 'b'": FRAME.assign(b=0.1),
    "other values in series 'name'": FRAME.assign(name="x"),
    "rescale series 0": NOISE * [1e200, 1, 1],
    "rescale series 1": NOISE * [1, 1e-200, 1],
    "not 3 and 3": NOISE[:3],
    "not 40 and 1": NOISE[:, :1],
    r"shape \(40,\)": NOISE[:, 0],
    "unequal length": [[1, 2], [3]],
    "not 'prices.csv'": "prices.csv",
}


@pytest.mark.parametrize("analysis", ANALYSES)
@pytest.mark.parametrize("message", BAD)
def test_bad_data_is_refused_by_name(analysis, message):
    with pytest.raises(DataError, match=message):
        analysis(BAD[message])


@pytest.mark.parametrize(
    "data", [NOISE.tolist(), FRAME, SimpleNamespace(frame=FRAME), FRAME.astype(object)]
)
def test_lists_frames_and_panels_are_the_same_table(data):
    series = standardise(data)
    np.testing.assert_allclose(series.standard * series.deviations, NOISE - NOISE.mean(axis=0))


@pytest.mark.parametrize("analysis", ANALYSES)
def test_the_data_stay_as_they_were_and_results_pickle(analysis):
    data = NOISE.copy()
    result = analysis(data)
    np.testing.assert_array_equal(data, NOISE)
    assert pickle.loads(pickle.dumps(result)).summary == result.summary


@pytest.mark.filterwarnings("error", "ignore::rmtcov.data.standardised.DataWarning")
@pytest.mark.parametrize("analysis", ANALYSES)
@pytest.mark.parametrize(
    "data",
    [
        np.tile(NOISE[:, :1], 3),
        np.outer(np.arange(12), [1, 2]),
        np.column_stack([np.resize([1, -1], 40), np.arange(40) == 7]),
    ],
    ids=["copies of one series", "straight lines", "a zigzag and a lone event"],
)
def test_degenerate_data_give_numbers(analysis, data):
    assert "nan" not in analysis(data).summary.split()


DAYS = pd.date_range("2020-01-01", periods=40)


def assert_is_frame(data):
    with warnings.catch_warnings(action="error"):
        series = standardise(data)
    assert list(series.names) == list(FRAME.columns)
    np.testing.assert_allclose(series.standard * series.deviations, NOISE - NOISE.mean(axis=0))


@pytest.mark.parametrize(
    "dates",
    [
        DAYS,
        DAYS.tz_localize("Asia/Tokyo"),
        DAYS.date,
        DAYS.to_period(),
        DAYS.strftime("%d/%m/%Y"),
        DAYS.strftime("%Y%m%d").astype(int),
        DAYS.as_unit("s").astype(int),
    ],
    ids=lambda dates: str(dates[0]),
)
def test_a_date_column_is_never_a_series(dates):
    assert_is_frame(FRAME.assign(date=dates))


def test_polars_and_arrow_keep_their_names():
    polars, arrow = pytest.importorskip("polars"), pytest.importorskip("pyarrow")
    table = polars.DataFrame({"day": DAYS.date.tolist()} | FRAME.to_dict("list"))
    for data in (table, table.lazy(), arrow.table(FRAME.assign(when=DAYS))):
        assert_is_frame(data)


def test_xarray_keeps_its_names_whichever_way_time_runs():
    xarray = pytest.importorskip("xarray")
    array = xarray.DataArray(NOISE, {"time": DAYS, "site": list(FRAME.columns)}, name="x")
    for data in (array, array.T, array.to_dataset(), array.to_dataset("site")):
        assert_is_frame(data)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (FRAME.set_axis(DAYS)[:20].T.sample(15, replace=True, random_state=0), "labels are dates"),
        (FRAME.set_axis(DAYS)[::-1], "newest row comes first"),
        (100 * np.exp(0.01 * NOISE.cumsum(0)), "random walks.*values='changes'"),
        (FRAME.cumsum(), "levels"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_likely_misuse_is_pointed_out_at_the_callers_line(data, message):
    with pytest.warns(DataWarning, match=message) as caught:
        rmtcov.signals(data)
    assert caught[0].filename == __file__


def test_rows_lost_to_gaps_are_named_as_the_cause():
    late = FRAME[:16].copy()
    late.iloc[:7, 1:] = np.nan
    with pytest.raises(DataError, match="not 9 and 3: 7 rows went for gaps$"):
        rmtcov.signals(rmtcov.read(late.to_csv().encode()))


WINTER = pd.bdate_range("2020-11-02", periods=80)
DAILY = pd.DataFrame(np.random.default_rng(3).normal(size=(80, 14))).add_prefix("S")


@pytest.mark.parametrize(
    "columns",
    [
        {"jour": WINTER.strftime("%Y%m%d").astype(int)},
        {"ts": WINTER.as_unit("s").astype("int64")},
        {"Year": WINTER.year, "Month": WINTER.month, "Day": WINTER.day},
    ],
)
def test_dates_written_as_numbers_are_no_series(columns):
    assert list(standardise(DAILY.assign(**columns)).names) == list(DAILY)


def test_counts_stay_series_whatever_their_size_and_names():
    counts = pd.DataFrame(np.random.default_rng(0).poisson([6, 6, 6, 202_006], (80, 4)))
    assert standardise(counts.set_axis(["Y", "M", "D", "big"], axis=1)).n == 4


@pytest.mark.parametrize(
    "labels",
    [WINTER.strftime("%Y%m%d").astype(int), range(1940, 2020), map(str, range(1940, 2020))],
)
def test_numbers_that_are_dates_as_column_labels_are_pointed_out(labels):
    across = DAILY.set_axis(list(labels)).T
    with pytest.warns(DataWarning, match="column labels are dates"):
        standardise(across)
    with pytest.raises(DataError, match="column labels are dates"):
        standardise(across[:4])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("spelling", ["%Y-%m-%d", "%d.%m.%Y", "%Y%m%d"])
def test_dates_as_text_show_that_the_newest_row_is_first(spelling):
    table = DAILY.assign(Date=WINTER.strftime(spelling))
    standardise(table)
    with pytest.warns(DataWarning, match="newest row"):
        standardise(table[::-1])
