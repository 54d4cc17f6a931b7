"""`rmtcov analyze`."""

import json

import numpy as np
import pandas as pd
import pytest

import rmtcov
from rmtcov.cli import main
from rmtcov.data.examples import EXAMPLES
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
    assert "Read 2 series as log returns over 59 steps of 1 working day" in text
    assert "Is there structure beyond noise? None was found" in text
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

    monkeypatch.setattr("rmtcov.data.report.export.covariance_csv", failing)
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
    assert "signal" not in text and "Which covariance" not in text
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


def test_the_answers_fit_one_screen_and_the_details_add_the_figures(tmp_path, capsys):
    (path := tmp_path / "waves.csv").write_bytes(EXAMPLES["wave"].content())
    assert main(["analyze", str(path)]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) <= 40 and max(map(len, lines)) <= 100
    assert any("What moves in these data? A wave of 16" in line for line in lines)
    assert main(["analyze", str(path), "--details"]) == 0
    assert "Loss on held-out steps" in capsys.readouterr().out


def test_gaps_that_leave_too_little_to_test_still_give_a_covariance(tmp_path, capsys):
    rng, path, out = np.random.default_rng(0), tmp_path / "sparse.csv", tmp_path / "out.csv"
    table = pd.DataFrame(rng.normal(size=(60, 8))).add_prefix("s").mask(rng.random((60, 8)) < 0.7)
    table.to_csv(path, index_label="step")
    assert main(["analyze", str(path), "--missing", "model", "--covariance", str(out)]) == 0
    assert pd.read_csv(out, index_col=0).shape == (8, 8)
    assert "No answer" in capsys.readouterr().out


def test_a_fault_of_ours_is_raised_after_the_other_answers(path, capsys, monkeypatch):
    monkeypatch.setattr("rmtcov.data.report.findings.fit", lambda data, **options: [][0])
    with pytest.raises(RuntimeError, match="a fault in rmtcov.*IndexError"):
        main(["analyze", str(path)])
    assert "Automatic blend" in capsys.readouterr().out
