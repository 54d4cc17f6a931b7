"""Files, frames and arrays give the same series, and every remedy can be followed."""

import io
import json
import re
import warnings

import numpy as np
import pandas as pd
import pytest

import rmtcov
from rmtcov.data.panel import ReadError
from rmtcov.data.standardised import DataWarning, standardise
from tests.data.reading.samples import (
    DATES,
    LOG_RETURNS,
    PRICES,
    RETURNS,
    assert_reads,
    long_form,
    npy,
    read,
    says,
)

RNG = np.random.default_rng(0)
STEPS = np.arange(60)


@pytest.mark.parametrize(
    "table",
    [
        PRICES,
        PRICES[::-1].reset_index(),
        PRICES.T,
        PRICES.tz_localize("Asia/Tokyo"),
        PRICES.assign(row=STEPS, remark="fine").astype({"Alpha": str}),
        long_form(PRICES),
        long_form(PRICES).set_index(["Date", "Name"]),
        pd.concat({"Close": PRICES, "Volume": PRICES**2}, axis=1),
    ],
    ids=["wide", "newest first", "across", "zoned", "other columns", "long", "indexed", "fields"],
)
def test_a_frame_is_read_as_its_file_is(table):
    before = table.copy()
    for source in (table, table.to_csv()):
        assert_reads(read(source), LOG_RETURNS)
    pd.testing.assert_frame_equal(table, before)


@pytest.mark.parametrize("steps", [25, 300])
@pytest.mark.parametrize("walks", [False, True])
def test_an_array_gets_the_verdict_of_its_file(steps, walks):
    noise = np.random.default_rng(1).normal(size=(steps, 12))
    values = noise.cumsum(0) if walks else noise
    text = pd.DataFrame(values).to_csv(header=False, index=False)
    with warnings.catch_warnings(action="ignore"):
        found = [
            standardise(data) for data in (values, read(values), read(text), read(npy(values)))
        ]
    for each in found:
        np.testing.assert_allclose(each.standard, found[0].standard, atol=1e-12)
        assert each.screening.allows_verdict != walks


@pytest.mark.parametrize(
    ("name", "column"),
    [
        ("cpu_time", RNG.uniform(2e8, 9e8, 60).round()),
        ("DT", RNG.uniform(1e4, 8e4, 60).round()),
        ("time", RNG.poisson(9, 60)),
        ("Day", RNG.normal(size=60).round(3)),
        ("bike_count", RNG.permutation(900)[:60]),
        ("ID", RNG.permutation(900)[:60]),
        ("event", RNG.poisson(3, 60)),
        ("total", RNG.poisson(100, 60).cumsum()),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
@pytest.mark.parametrize("dated", [False, True])
@pytest.mark.filterwarnings("ignore::rmtcov.data.standardised.DataWarning")
def test_a_name_alone_never_removes_a_column_or_sorts_the_rows(name, column, dated):
    table = RETURNS.assign(**{name: column})
    assert_reads(read(table.to_csv(index=dated)), table, dates=dated)
    frame = table if dated else table.reset_index(drop=True)
    assert list(standardise(frame).names) == list(table)


UNDATED = RETURNS.reset_index(drop=True)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (UNDATED.assign(cpu_time=2e8 + RNG.exponential(1e6, 60).cumsum().round()), "unevenly"),
        (UNDATED.assign(phase=STEPS % 16), "counters"),
        (RETURNS.sample(frac=1, random_state=0), "sorted"),
    ],
    ids=["clock", "counter", "order"],
)
@pytest.mark.parametrize("header", [True, False])
def test_a_guess_that_drops_or_reorders_is_a_warning_whose_remedy_undoes_it(table, words, header):
    text = table.to_csv(index=words == "sorted", header=header or words == "unevenly")
    panel = read(text)
    (remedy,) = (remedy for warning, remedy in panel.remedies.items() if words in warning)
    assert_reads(read(text, **remedy), table, names=False, dates=False)


@pytest.mark.parametrize("rows", [STEPS[::-1], RNG.permutation(60), np.delete(STEPS, [3, 9])])
def test_the_row_numbers_that_a_frame_has_kept_are_no_time(rows):
    panel = read(UNDATED.iloc[rows])
    assert_reads(panel, UNDATED.iloc[rows], dates=False)
    assert panel.warnings == []


def test_a_label_is_kept_with_a_warning():
    panel = read(RETURNS.assign(label=RNG.integers(0, 3, 60)))
    assert "label" in panel.frame and {"exclude": ("label",)} in panel.remedies.values()


def test_a_constant_is_no_series_when_gaps_are_settled():
    late = RETURNS.iloc[:, :3].assign(site=1234567)
    late.iloc[:40, 1:3] = np.nan
    assert_reads(read(late), RETURNS.iloc[40:, :3])


def test_a_series_of_a_few_values_is_modelled_from_a_file_as_from_a_frame():
    table = RETURNS.assign(Delta=RETURNS.Delta[:8])
    panel = read(table.to_csv(), missing="model")
    np.testing.assert_array_equal(panel.with_gaps, table)


def bright_start():
    values = np.random.default_rng(2).normal(size=(150, 12))
    values[:3] += 12
    return values


@pytest.mark.parametrize(
    "data",
    [
        PRICES,
        RETURNS.cumsum().to_numpy(),
        RETURNS.assign(Twin=2 * RETURNS.Alpha),
        np.c_[RETURNS, -RETURNS.Alpha],
        np.c_[STEPS % 16, RETURNS],
        RETURNS.sample(frac=1, random_state=0),
        bright_start(),
        pd.DataFrame(bright_start()[::-1], pd.date_range("2020", periods=150, freq="250ms")),
        (RNG.normal(size=(250, 30)) + np.arange(30)).T,
    ],
    ids=[
        "prices",
        "walks",
        "copy",
        "unnamed copy",
        "counter",
        "shuffled",
        "start",
        "end",
        "transposed",
    ],
)
def test_the_advice_on_a_frame_is_code_that_works(data):
    with pytest.warns(DataWarning) as caught:
        assert standardise(data).n == data.shape[1]
    code = re.search(r"rmtcov\.read\(data.*\)$", str(caught[0].message))[0]
    panel = eval(code, {"rmtcov": rmtcov, "data": data})
    assert not panel.screening.concerns


def test_one_name_stands_for_a_list_and_a_bad_one_blames_its_option():
    with pytest.raises(ReadError, match="Found 1 series"):
        read(RETURNS, series="Alpha")
    assert_reads(read(RETURNS, series=RETURNS.columns[:2]), RETURNS.iloc[:, :2])
    with pytest.raises(ReadError, match="exclude cannot include") as refusal:
        read(RETURNS, exclude="Omega")
    assert refusal.value.option == "exclude"


@pytest.mark.parametrize("source", [None, 3, [1, 2], np.zeros((0, 3)), io.StringIO("a,b")])
def test_what_is_no_table_is_refused(source):
    with pytest.raises(ReadError, match="must"):
        rmtcov.read(source)


WIDE = RETURNS.set_axis(DATES.strftime("%F"))


@pytest.mark.parametrize(
    "text",
    [
        long_form(WIDE).to_json(orient="records"),
        WIDE.reset_index().to_json(orient="records", lines=True),
        *(WIDE.to_json(orient=orient) for orient in ("split", "index", "columns", "table")),
        json.dumps([{"page": 1}, WIDE.reset_index().to_dict("records")], indent=1),
        json.dumps([["Date", *WIDE], *WIDE.reset_index().to_numpy().tolist()]),
    ],
    ids=["records", "lines", "split", "index", "columns", "table", "second entry", "rows"],
)
def test_json(text):
    assert_reads(read(text), RETURNS)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("[" * 100_000 + "]" * 100_000, "no table"), ('{"a": 1}', "no table"), ('[{"a": 1', "line 1")],
    ids=["deep", "no list", "cut"],
)
def test_json_without_a_table_is_refused(text, cause):
    with pytest.raises(ReadError, match=cause):
        read(text)


def test_a_blank_label_is_filled_only_where_names_would_repeat():
    labels = {"Province": ["", "North", "South", ""], "Country": ["A", "Bo", "Bo", "Co"]}
    text = WIDE.T.set_axis(pd.MultiIndex.from_frame(pd.DataFrame(labels))).to_csv()
    assert list(read(text).frame) == ["A", "North Bo", "South Bo", "Co"]
    assert not says(read(text).notes, "Repeated names")
