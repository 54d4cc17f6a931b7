"""Small panels whose right reading is known, and ways to write them down."""

import io
import zipfile
from contextlib import contextmanager

import numpy as np
import pandas as pd

import rmtcov
from rmtcov.data.reading import limits

NAMES = ["Alpha", "Béta", "Gamma", "Delta"]
DATES = pd.bdate_range("2020-01-02", periods=60, name="Date")
RETURNS = pd.DataFrame(
    np.random.default_rng(0).normal(0, 2, (60, 4)).round(4), index=DATES, columns=NAMES
)
PRICES = (1000 * np.exp(RETURNS.cumsum() / 100)).round(2)
LOG_RETURNS = np.log(PRICES).diff().iloc[1:]
BARE = RETURNS.to_csv(header=False, index=False)


def read(content, **options):
    return rmtcov.read(content.encode() if isinstance(content, str) else content, **options)


def assert_reads(panel, expected, names=True, dates=True):
    assert panel.frame.shape == expected.shape, panel.notes
    np.testing.assert_allclose(panel.frame, expected, rtol=1e-9, atol=1e-12)
    if names:
        assert list(panel.frame.columns) == list(expected.columns)
    if dates:
        assert list(panel.frame.index) == list(expected.index)


@contextmanager
def limited(**lower):
    token = limits.in_force.set(limits.SERVER._replace(**lower))
    try:
        yield
    finally:
        limits.in_force.reset(token)


def says(notes, *words):
    return any(all(word in note for word in words) for note in notes)


def with_line(text, number, line, replace=False):
    lines = text.splitlines()
    lines[number - 1 : number - 1 + replace] = [line]
    return "\n".join(lines) + "\n"


def long_form(frame, value="Value"):
    return frame.stack().rename(value).rename_axis(["Date", "Name"]).reset_index()


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def workbook(sheets, **settings):
    buffer = io.BytesIO()
    with pd.ExcelWriter(buffer) as writer:
        for name, frame in sheets.items():
            frame.to_excel(writer, sheet_name=name, **settings)
    return buffer.getvalue()


def npy(array):
    buffer = io.BytesIO()
    np.save(buffer, array)
    return buffer.getvalue()
