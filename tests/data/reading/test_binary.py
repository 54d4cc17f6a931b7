"""Workbooks, Parquet, Feather, MATLAB, npz and EDF: read rightly, and within the limits."""

import gzip
import io
import sys

import edfio
import numpy as np
import openpyxl
import pandas as pd
import pytest

from rmtcov.data.panel import ReadError
from rmtcov.data.reading.pipeline import read_on_a_server
from tests.data.reading.samples import (
    DATES,
    LOG_RETURNS,
    NAMES,
    PRICES,
    RETURNS,
    assert_reads,
    limited,
    long_form,
    read,
    says,
    workbook,
)
from tests.data.reading.test_formats import Trap
from tests.data.reading.writers import cells, mat, ods, saved, xls, xlsb

DATENUMS = [day.toordinal() + 366 for day in DATES]
WRITERS = {
    "xls": lambda: xls(cells(RETURNS)),
    "xlsb": lambda: xlsb(cells(RETURNS)),
    "ods": lambda: ods(cells(RETURNS)),
    "parquet": lambda: RETURNS.to_parquet(),
    "feather": lambda: saved(RETURNS.to_feather),
    "mat": lambda: mat(x=RETURNS.values, names=np.array(NAMES, object), dates=DATENUMS),
    "npz": lambda: saved(lambda f: np.savez(f, x=RETURNS.values, names=NAMES, t=DATES.values)),
}


def edf(frame, **extra):
    signals = [
        edfio.EdfSignal(frame[name].values, 10, label=f"EEG {k}") for k, name in enumerate(frame)
    ]
    signals += [edfio.EdfSignal(values, 1, label=name) for name, values in extra.items()]
    return saved(edfio.Edf(signals, annotations=[edfio.EdfAnnotation(1, None, "blink")]).write)


@pytest.mark.parametrize("name", WRITERS)
def test_each_format_gives_the_values_names_and_dates(name):
    panel = read(WRITERS[name]())
    assert_reads(panel, RETURNS)
    assert panel.warnings == []


def test_parquet_in_long_form_with_zones_gaps_and_lists():
    table = long_form(PRICES.tz_localize("Asia/Tokyo")).assign(tags=[[1, 2]] * 240)
    table.loc[42, "Value"] = None
    panel = read(gzip.compress(table.astype({"Name": "category"}).to_parquet()))
    assert_reads(panel, np.log(PRICES.drop(DATES[10])).diff()[1:])
    assert says(panel.notes, "Dropped, as lists", "tags")


def test_without_pyarrow_the_message_says_what_to_install(monkeypatch):
    content = RETURNS.to_parquet()
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(ReadError, match="Parquet.*pip install pyarrow"):
        read(content)


def test_a_matlab_struct_with_channels_in_rows():
    content = mat(EEG={"data": RETURNS.values.T, "times": np.arange(60) / 10}, p=PRICES.values[:50])
    panel = read(content)
    assert_reads(panel, RETURNS, names=False, dates=False)
    assert says(panel.notes, "EEG.data, transposed", "left out p")
    assert_reads(read(content, sheet="p"), LOG_RETURNS[:49], names=False, dates=False)


def test_a_matlab_vector_for_each_series():
    expected = RETURNS.set_axis(list("abcd"), axis=1)
    assert_reads(read(mat(**expected.to_dict("list"), date=DATENUMS)), expected)


def test_edf_gives_the_channels_of_the_commonest_rate_and_never_prices():
    content = edf(PRICES, Pulse=np.arange(6.0))
    panel = read(content)
    step = np.ptp(PRICES.values) / 2**16  # EDF keeps 16 bits.
    np.testing.assert_allclose(panel.frame, PRICES, atol=step)
    assert list(panel.frame) == [f"EEG {k}" for k in range(4)] and panel.frame.index[10] == 1
    assert says(panel.notes, "10 Hz", "left out Pulse")
    assert says(read(content[:-50]).warnings, "cut short")


def test_a_workbook_counts_lines_as_its_sheet_does():
    table = RETURNS.astype(object)
    table.iloc[0, 0] = "about 3"
    assert says(read(workbook({"r": table}, startrow=3, startcol=2)).warnings, "on line 5")


def test_pickles_in_an_npz_are_left_unopened():
    content = saved(lambda file: np.savez(file, x=RETURNS.values, trap=np.array([Trap()])))
    assert says(read(content).notes, "trap", "pickled")


@pytest.mark.parametrize(
    ("start", "advice"),
    [
        (b"CDF\x01", "NetCDF file. Convert it with xarray"),
        (b"\x89HDF\r\n", "HDF5.*Convert it with numpy.save"),
        (b"MATLAB 7.3 MAT-file", "-v7"),
    ],
)
def test_other_containers_are_named_with_a_way_out(start, advice):
    with pytest.raises(ReadError, match=advice):
        read(start + bytes(600))


@pytest.mark.slow
@pytest.mark.parametrize("name", [*WRITERS, "edf"])
def test_limits_and_damage_in_each_format(name):
    content = edf(RETURNS) if name == "edf" else WRITERS[name]()
    with pytest.raises(ReadError, match="damaged"):
        read(content[:400])
    with limited(cells=200), pytest.raises(ReadError, match="cells or more, and the limit is 200"):
        read(content)


def far_corner():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    return saved(book.save)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the cap on memory.")
@pytest.mark.parametrize(
    "write",
    [
        far_corner,
        lambda: ods([[1.5]], down=90_000, across=1000),
        lambda: mat(x=np.zeros((5000, 5000), np.int8)),
        lambda: mat(s={"x": np.zeros((5000, 5000), np.int8)}),
        lambda: pd.DataFrame(np.zeros((5_100_000, 4), np.int8)).to_parquet(),
        lambda: saved(pd.DataFrame(np.zeros((5_100_000, 4), np.int8)).to_feather),
    ],
    ids=["xlsx", "ods", "mat", "mat struct", "parquet", "feather"],
)
def test_a_small_file_that_swells_is_refused(write):
    content = write()
    assert len(content) < 1e6
    with pytest.raises(ReadError, match="too large"):
        read_on_a_server(content)


def test_parquet_with_periods_bytes_and_a_described_index():
    months = RETURNS.set_axis(pd.period_range("2015-01", periods=60, freq="M"))
    table = months.assign(key=pd.Categorical([bytes([200 + k % 3]) for k in range(60)]))
    assert_reads(read(table.to_parquet()), months.to_timestamp())
    years = RETURNS.set_axis(pd.RangeIndex(1950, 2010, name="Year"))
    assert read(years.to_parquet()).frame.index[0] == pd.Timestamp("1950")


def recording(signals, **settings):
    return saved(
        edfio.Edf(
            [
                edfio.EdfSignal(*each[:2], label=each[2], physical_dimension=each[3])
                for each in signals
            ],
            **settings,
        ).write
    )


def test_edf_takes_the_rate_with_most_samples_in_one_unit():
    fast = [(RETURNS.Alpha.values, 10, "a", "uV"), (RETURNS.Gamma.values, 10, "b", "uV")]
    fast += [(RETURNS.Delta.values / 1000, 10, "c", "mV")]
    slow = [(RETURNS.values[k], 2 / 3, f"slow {k}", "%") for k in range(4)]
    panel = read(content := recording(fast + slow, data_record_duration=3))
    np.testing.assert_allclose(panel.frame, RETURNS[["Alpha", "Gamma", "Delta"]], atol=1e-3)
    assert panel.step == pd.Timedelta("100ms")
    assert read(content, **panel.remedies[panel.warnings[0]]).frame.shape == (4, 4)


def test_edf_in_short_records_has_no_breaks_and_a_bad_range_is_named():
    signals = [(RETURNS[name].values[:56], 100, name[0], "uV") for name in RETURNS]
    marks = [edfio.EdfAnnotation(0, None, "start")]
    content = recording(signals, data_record_duration=0.07, annotations=marks)
    assert read(content).warnings == []
    lowest = 256 + 5 * (16 + 80 + 8)  # where the header has the first channel's
    broken = content[:lowest] + b"-200,5  " + content[lowest + 8 :]
    assert says(read(broken).warnings, "range of A", "raw counts")


@pytest.mark.parametrize("name", ["edf", "parquet"])
def test_a_choice_counts_before_the_limit_does(name):
    content, chosen = RETURNS.to_parquet(), {"series": ["Alpha", "Delta"]}
    if name == "edf":
        content, chosen = edf(RETURNS), {"start": 2, "end": 3.5}
    with limited(cells=200):
        with pytest.raises(ReadError, match="Choose a part with series"):
            read(content)
        assert read(content, **chosen).frame.shape == ((16, 4) if name == "edf" else (60, 2))


def test_epochs_are_named_and_no_side_array_is_taken_for_them():
    content = mat(data=np.ones((8, 20, 10)), positions=RETURNS.values[:8, :3])
    with pytest.raises(ReadError, match="data, has 8 × 20 × 10.*sheet to positions"):
        read(content)


def test_matlab_dates_keep_their_fractions_and_a_sampling_rate_gives_the_step():
    tenths = read(mat(x=RETURNS.values, t=DATENUMS[0] + np.arange(60) / 864_000))
    assert len(tenths.frame) == 60 and tenths.step == pd.Timedelta("100ms")
    assert read(mat(EEG={"data": RETURNS.values, "srate": 250})).step == pd.Timedelta("4ms")


def test_a_stray_cell_costs_only_its_sheet():
    book = openpyxl.load_workbook(io.BytesIO(workbook({"Data": RETURNS})))
    notes = book.create_sheet("Notes", 0)
    notes["A1"] = notes["XFD1048576"] = "x"
    panel = read(saved(book.save))
    assert_reads(panel, RETURNS)
    assert says(panel.warnings, '"Notes"', "not read")
