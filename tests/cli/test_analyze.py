"""`rmtcov analyze`."""

import json

import numpy as np
import pandas as pd
import pytest

import rmtcov
from rmtcov.cli import main
from tests.data.reading.samples import PRICES


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "prices.csv"
    PRICES.rename(columns={"Delta": "\x1b[2J"}).assign(Fixed=1).to_csv(path)
    return path


def test_plain_words_and_the_covariance(path, tmp_path, capsys):
    out = tmp_path / "covariance.csv"
    assert main(["analyze", str(path), "--covariance", str(out), "--series", "Alpha", "Béta"]) == 0
    text = capsys.readouterr().out
    assert "Read 2 series over 59 time steps" in text
    assert "Is there structure beyond noise?\n  None was found" in text
    expected = rmtcov.clean(rmtcov.read(path, series=["Alpha", "Béta"])).covariance
    pd.testing.assert_frame_equal(
        pd.read_csv(out, index_col=0),
        expected,
        check_names=False,
        check_index_type=False,
        check_column_type=False,
    )


@pytest.mark.parametrize("link", [False, True])
def test_the_input_is_never_overwritten(path, tmp_path, capsys, link):
    before, out = path.read_bytes(), tmp_path / "link.csv" if link else path
    if link:
        out.symlink_to(path)
    assert main(["analyze", str(path), "--covariance", str(out)]) == 2
    assert "is the input file" in capsys.readouterr().err
    assert path.read_bytes() == before


def test_a_failed_write_leaves_the_old_file(path, tmp_path, monkeypatch):
    def failing(covariance):
        yield "series,"
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("rmtcov.cli.analyze.covariance_csv", failing)
    out = tmp_path / "covariance.csv"
    out.write_text("old")
    assert main(["analyze", str(path), "--covariance", str(out)]) != 0
    assert out.read_text() == "old" and len(list(tmp_path.iterdir())) == 2


def test_levels_get_no_verdict_but_a_flag_that_gives_one(tmp_path, capsys):
    noise, path = np.random.default_rng(0).normal(size=(300, 7)), tmp_path / "levels.csv"
    pd.DataFrame((noise[:, 1:] + noise[:, :1]).cumsum(axis=0) - 5).add_prefix("s").to_csv(path)
    assert main(["analyze", str(path)]) == 0
    text = capsys.readouterr().out
    assert "No verdict from these levels" in text and "Add --values changes" in text
    assert "beyond noise with" not in text and "Add --covariance" not in text
    assert main(["analyze", str(path), "--values", "changes"]) == 0
    assert "Yes: 1 common signal" in capsys.readouterr().out


def test_json(path, capsys):
    assert main(["analyze", str(path), "--json", "--lag", "3", "--end", "2020-02"]) == 0
    document = json.loads(capsys.readouterr().out)
    frame = rmtcov.read(path, end="2020-02").frame
    assert (document["version"], document["reading"]["steps"]) == (1, len(frame))
    assert document["lag_test"]["p_value"] == rmtcov.lag_test(frame, 3).p_value
    np.testing.assert_allclose(
        document["signals"]["eigenvalues"], np.linalg.eigvalsh(frame.corr())[::-1]
    )
    assert rmtcov.Scenario.from_dict(document["fit"]["models"][0]["scenario"]).n == 4


def test_a_refusal_names_the_flag_and_cannot_steer_the_terminal(path, capsys):
    assert main(["analyze", str(path), "--time-column", "When"]) == 2
    error = capsys.readouterr().err
    assert "--time-column" in error and "[2J" in error and "\x1b" not in error
