"""Containers, encodings, separators and the spelling of numbers."""

import gzip
import io
import pickle

import numpy as np
import pandas as pd
import pytest

import rmtcov
from rmtcov.data.panel import ReadError
from tests.data.reading.samples import (
    BARE,
    LOG_RETURNS,
    PRICES,
    RETURNS,
    assert_reads,
    limited,
    long_form,
    npy,
    read,
    says,
    with_line,
    workbook,
    zipped,
)

CSV = RETURNS.to_csv()


def test_path_and_open_file(tmp_path, monkeypatch):
    path = tmp_path / "returns.xlsx"  # The content decides, not the name.
    path.write_text(CSV, encoding="utf-8")
    assert_reads(rmtcov.read(path), RETURNS)
    monkeypatch.setenv("HOME", str(tmp_path))
    assert_reads(rmtcov.read("~/returns.xlsx"), RETURNS)
    assert_reads(rmtcov.read(io.BytesIO(CSV.encode())), RETURNS)
    with pytest.raises(ReadError, match="Cannot open.*absent.csv"):
        rmtcov.read(tmp_path / "absent.csv")


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(CSV.encode()),
        zipped({"data/r.csv": CSV, "README.txt": "About", "__MACOSX/data/._r.csv": "x"}),
        zipped({"r.xlsx": workbook({"r": RETURNS})}),
        workbook({"r": RETURNS}, startrow=3, startcol=2),
        workbook({"Notes": pd.DataFrame({"n": [1, 2, 3], "m": [4, 5, 7]}), "Data": RETURNS}),
        *(CSV.encode(e) for e in ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]),
        CSV.replace("\n", "\r"),
        CSV.replace("\n", ",\r\n"),
        CSV.replace(",", ", "),
        RETURNS.to_csv(quoting=1),
        *(RETURNS.to_csv(sep=separator) for separator in "\t;| "),
        *(RETURNS.to_csv(sep=separator, decimal=",") for separator in "\t;, "),
        "sep=;\n" + RETURNS.to_csv(sep=";"),
        RETURNS.to_string(),
        RETURNS.to_csv(index_label=False),
        (RETURNS * 100).map(lambda x: f"{x:.2f}%").to_csv(),
        RETURNS.map(lambda x: f"({-x})" if x < 0 else x).to_csv(),
        RETURNS.map(lambda x: f"{x} p" if x > 1 else x).to_csv(sep="\t"),
        RETURNS.map(lambda x: f"{-x}-" if x < 0 else x).to_csv(),
        RETURNS.map(lambda x: f"{x:.6E}".replace("E", "D").replace("-", "−")).to_csv(),
    ],
    ids=lambda content: "",
)
def test_one_table_in_many_spellings(content):
    panel = read(content)
    assert_reads(panel, RETURNS)
    assert panel.warnings == []


@pytest.mark.parametrize("marks", [",.", ".,", "\u00a0,", "'."])
def test_thousands(marks):
    table = PRICES.map(lambda x: f"{x:,.2f} €".translate(str.maketrans(",.", marks)))
    assert_reads(read(table.to_csv(sep=";")), LOG_RETURNS)


@pytest.mark.parametrize("mark", ",.")
def test_a_mark_that_could_be_either_is_asked_about(mark):
    whole = PRICES.round()
    text = whole.map(lambda x: f"{x:,.0f}".replace(",", mark)).to_csv(sep="\t")
    with pytest.raises(ReadError, match="decimal mark or a thousands separator"):
        read(text)
    assert_reads(read(text, decimal="point" if mark == "," else ",", values="as-is"), whole)


def test_other_scripts_and_a_given_encoding():
    russian = RETURNS.set_axis(["Газпром", "Сбербанк", "Норильский никель", "Роснефть"], axis=1)
    assert_reads(read(russian.to_csv().encode("cp1251")), russian)
    polish = RETURNS.set_axis(["Łódź", "Kraków", "Gdańsk", "Żywiec"], axis=1)
    assert says(read(polish.to_csv().encode("cp1250")).notes, "not UTF-8")
    assert_reads(read(polish.to_csv().encode("cp1250"), encoding="cp1250"), polish)


@pytest.mark.parametrize("array", [RETURNS.values, np.asfortranarray(RETURNS.values.astype(">f8"))])
def test_npy(array):
    assert_reads(read(npy(array)), RETURNS, names=False, dates=False)


def test_numpy_text_with_a_commented_header():
    text = io.StringIO()
    np.savetxt(text, RETURNS.values, header="made on 3 May\n" + " ".join(RETURNS.columns))
    assert_reads(read(text.getvalue()), RETURNS, dates=False)


def test_sheet_and_member_can_be_chosen():
    book = workbook({"Returns": RETURNS, "Prices": PRICES})
    assert says(read(book).notes, '"Returns"', 'left out "Prices"')
    assert_reads(read(book, sheet="Prices"), LOG_RETURNS)
    archive = zipped({"r.csv": CSV, "p.csv": PRICES.to_csv()})
    with pytest.raises(ReadError, match="several tables.*r.csv or p.csv"):
        read(archive)
    assert_reads(read(archive, member="p.csv"), LOG_RETURNS)


class Trap:
    def __reduce__(self):
        return pytest.fail, ("unpickled",)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b" \n\n", "empty"),
        ("Date,A,B\n", "no rows of numbers"),
        (pickle.dumps(Trap()), "pickle"),
        (npy(np.array([[Trap()]])), "pickled"),
        (npy(np.zeros((3, 3, 3))), "two dimensions"),
        (npy(np.zeros((3, 3), complex)), "real numbers"),
        (npy(RETURNS.values)[:-9], "damaged"),
        (gzip.compress(CSV.encode())[:-20], "damaged"),
        (zipped({"r.csv": CSV})[:-30], "damaged"),
        (zipped({"[Content_Types].xml": "<a/>"}), "not an xlsx"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), "xls"),
        ("<!DOCTYPE html><p>404", "web page"),
        (bytes(range(256)) * 4, "binary"),
        (with_line(CSV, 9, '2020-01-13,"1,2,3,4', True), "Line 9 has a quotation mark"),
        (with_line(CSV, 9, "2020-01-13,1,234.5,2,3,4", True), "Line 9 has 6 cells"),
        (with_line(BARE.replace(",", " "), 9, "1.5 2.5 3.5"), "Line 9 has 3 cells"),
        (RETURNS[["Alpha"]].to_csv(), "1 series"),
        (RETURNS.map(lambda x: f"{x} kg" if x > 1 else x).to_csv(), "cannot be read as numbers"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_refusals_name_the_cause(content, cause):
    with pytest.raises(ReadError, match=cause):
        read(content)


@pytest.mark.parametrize(
    "content",
    [
        CSV,
        gzip.compress(CSV.encode()),
        zipped({"r.csv": CSV}),
        workbook({"r": RETURNS}),
        npy(RETURNS.values),
        RETURNS.to_string(),
    ],
    ids=["csv", "gzip", "zip", "xlsx", "npy", "spaces"],
)
@pytest.mark.parametrize(
    ("limit", "value", "unit"),
    [("size", 2000, "MB"), ("cells", 200, "cells"), ("series", 3, "series")],
)
def test_limits_count_after_unpacking(content, limit, value, unit):
    with limited(**{limit: value}), pytest.raises(ReadError, match=f"limit.*{unit}|{unit}.*limit"):
        read(content)


def test_a_sparse_long_table_is_refused_before_it_is_spread():
    rows = (f"{day:%F},s{k // 2},{k % 7}.5" for k, day in enumerate(RETURNS.index))
    with limited(cells=1000), pytest.raises(ReadError, match="1,800 cells"):
        read("Date,Name,Value\n" + "\n".join(rows), form="long")


def test_too_many_series_are_refused_with_a_way_that_works():
    with limited(series=3):
        with pytest.raises(ReadError, match="4 series.*Choose some with series") as refusal:
            read(CSV)
        assert "orientation" not in str(refusal.value) and not refusal.value.remedy
        assert_reads(read(CSV, series=["Alpha", "Gamma"]), RETURNS[["Alpha", "Gamma"]])
        with pytest.raises(ReadError, match="Choose some with series.*orientation"):
            read(BARE)


def test_a_part_of_an_array_counts_before_the_limit_does():
    with limited(cells=100):
        assert_reads(read(npy(RETURNS.values), end=20), RETURNS[:20], names=False, dates=False)


def test_two_thousand_series_of_few_steps_stay_as_they_are():
    values = np.random.default_rng(1).normal(size=(12, 2000)).round(3)
    frame = pd.DataFrame(values).add_prefix("s")
    assert_reads(read(frame.to_csv(index=False)), frame, dates=False)


@pytest.mark.parametrize("marks", [{}, {"sep": ";", "decimal": ","}, {"sep": " "}])
def test_the_marks_of_long_lines_are_guessed_from_their_starts(marks):
    frame = pd.DataFrame(np.random.default_rng(1).uniform(1, 9, (300, 60))).add_prefix("s")
    assert_reads(read(frame.to_csv(index=False, **marks)), frame, dates=False)


def test_damage_anywhere_gives_a_panel_or_a_refusal():
    rng = np.random.default_rng(2)
    outcomes = set()
    for content in [CSV.encode(), RETURNS.T.to_csv().encode(), RETURNS.to_string().encode()] * 40:
        damaged = bytearray(content[: rng.integers(1, len(content))])
        for place in rng.integers(len(damaged), size=4):
            damaged[place] = rng.choice(list(b',;"\n -.e9x\xff'))
        try:
            assert np.isfinite(read(bytes(damaged)).frame.values).all()
            outcomes.add("panel")
        except ReadError:
            outcomes.add("refusal")
    assert outcomes == {"panel", "refusal"}


@pytest.mark.parametrize(
    "content",
    [
        CSV,
        RETURNS.to_csv(sep=";", decimal=",", quoting=2, lineterminator="\r\n"),
        BARE.replace(",", "  "),
        with_line(with_line(CSV, 40, "2020-02-25,1,about 3,inf,4", True), 20, ""),
        with_line(CSV, 45, "2020-03-03,1,2,3", True),
        RETURNS.assign(remark=["two\nlines", "fine", "fine"] * 20).to_csv(),
        long_form(RETURNS.set_axis(["0700", "0005", "7203", "12"], axis=1)).to_csv(index=False),
    ],
    ids=["plain", "quoted", "spaces", "odd cells", "short line", "line breaks", "names"],
)
def test_a_large_file_is_read_in_blocks_as_a_small_one_is(content, monkeypatch):
    whole = read(content)
    monkeypatch.setattr("rmtcov.data.reading.formats.text._BLOCK_BYTES", 300)
    in_blocks = read(content)
    assert_reads(in_blocks, whole.frame)
    assert in_blocks.warnings == whole.warnings
