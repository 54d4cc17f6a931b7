"""Names in an exported matrix stay text in a spreadsheet."""

import csv
import io

import numpy as np
import pandas as pd
import pytest

from rmtcov.data.report.export import covariance_csv


def exported(names):
    matrix = pd.DataFrame([[1 / 3, -1e-7], [-1e-7, 2.0]], names, names)
    return matrix, "".join(covariance_csv(matrix))


@pytest.mark.parametrize("separator", ",;")
@pytest.mark.parametrize("name", ["=1+1", "+1", "-A1", "@SUM(1)", "\t=1", "a;=1", 'a;"=1', "＝1"])
def test_no_cell_starts_a_formula(name, separator):
    _, text = exported([name, "b"])
    head = next(csv.reader(io.StringIO(text), delimiter=separator))
    assert not any(cell.lstrip('\t "').startswith(tuple("=+-@＝")) for cell in head)


def test_ordinary_names_and_all_digits_survive():
    matrix, text = exported(['Nestlé, "SA"', "BRK-B"])
    back = pd.read_csv(io.BytesIO(text.encode()), index_col=0)
    assert list(back.columns) == list(back.index) == list(matrix.columns)
    np.testing.assert_allclose(back, matrix, rtol=1e-15)
