import errno
import os
import signal
import stat
import subprocess
import sys

import pytest

from rmtcov.files import refuse_to_overwrite, replacing
from tests.service.processes import ROOT


@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "No space"), KeyboardInterrupt()])
def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, failure):
    path = tmp_path / "out.csv"
    path.write_text("old")
    with pytest.raises(type(failure)), replacing(path) as stream:
        stream.write(b"half of the n")
        raise failure
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_text() == "old"


def test_a_link_and_the_permissions_survive(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_text("old")
    target.chmod(0o640)
    link.symlink_to(target)
    with replacing(link) as stream:
        stream.write(b"new")
    assert link.is_symlink()
    assert target.read_text() == "new"
    assert stat.S_IMODE(target.stat().st_mode) == 0o640


def test_a_pipe_is_written_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    with replacing(pipe) as stream:
        stream.write(b"through")
    assert os.read(reader, 100) == b"through"
    os.close(reader)


def test_an_error_names_the_users_path(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"nowhere/out\.csv"):
        replacing(tmp_path / "nowhere" / "out.csv").__enter__()


def test_the_input_is_recognised_under_another_name(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    source = tmp_path / "in.csv"
    source.write_text("data")
    (tmp_path / "hard").hardlink_to(source)
    (tmp_path / "soft").symlink_to(source)
    for output in ("~/in.csv", tmp_path / "hard", tmp_path / "soft"):
        with pytest.raises(ValueError, match="is the input file"):
            refuse_to_overwrite(source, output)
    refuse_to_overwrite(source, tmp_path / "other.csv")


def test_a_terminated_process_leaves_no_part_behind(tmp_path):
    script = (
        "import signal, sys; from rmtcov.files import replacing\n"
        "with replacing(sys.argv[1]): signal.raise_signal(signal.SIGTERM)"
    )
    done = subprocess.run([sys.executable, "-c", script, tmp_path / "out.csv"], cwd=ROOT)
    assert (done.returncode, list(tmp_path.iterdir())) == (-signal.SIGTERM, [])
