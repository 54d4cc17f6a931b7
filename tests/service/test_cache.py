import errno
import os
import shutil
import stat
import time
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import Mock

import numpy as np
import pytest

from rmtcov import NotConverged, Scenario
from rmtcov.service import cached, source
from rmtcov.service.cache import disk


@pytest.fixture
def results(configure, tmp_path):
    return tmp_path / "cache" / "results"


def test_a_result_is_computed_once_even_if_it_is_none(results):
    compute = Mock(return_value=None)
    assert [cached("a", Scenario(r=0.5), compute) for _ in range(3)] == [None] * 3
    assert compute.call_count == 1


def test_keys_that_differ_in_the_last_digit_or_the_name_are_kept_apart(results):
    keys = [("a", Scenario(r=0.5)), ("a", Scenario(r=np.nextafter(0.5, 1))), ("b", Scenario(r=0.5))]
    assert [cached(*key, Mock(return_value=k)) for k, key in enumerate(keys)] == [0, 1, 2]


def test_an_array_is_no_key(results):
    with pytest.raises(TypeError, match="ndarray"):
        cached("a", np.zeros(2000), Mock())


def test_a_change_to_the_code_changes_every_key(results, tmp_path, monkeypatch):
    module = tmp_path / "package" / "solver.py"
    module.parent.mkdir()
    monkeypatch.setattr(source, "_PACKAGE", module.parent)
    monkeypatch.setattr(
        "rmtcov.service.cache.results.code_version", source.code_version.__wrapped__
    )
    for answer in ("old", "new"):
        module.write_text(answer)
        assert cached("a", 1, module.read_text) == answer


def test_a_failure_is_not_kept(results):
    with pytest.raises(NotConverged):
        cached("a", 1, Mock(side_effect=NotConverged))
    assert cached("a", 1, lambda: "solved") == "solved"


@pytest.mark.parametrize(
    "damage",
    [
        lambda own, other: b"",
        lambda own, other: own[: len(own) // 2],
        lambda own, other: own[:4000] + bytes([own[4000] ^ 1]) + own[4001:],
        lambda own, other: other,
    ],
    ids=["emptied", "cut", "one bit of a number", "another key's entry"],
)
def test_a_corrupt_entry_is_computed_again_and_replaced(results, damage):
    truth = np.arange(1000.0)
    cached("a", "own", truth.copy)
    (own,) = results.iterdir()
    cached("a", "other", lambda: -truth)
    (other,) = set(results.iterdir()) - {own}
    own.write_bytes(damage(own.read_bytes(), other.read_bytes()))
    np.testing.assert_array_equal(cached("a", "own", truth.copy), truth)
    np.testing.assert_array_equal(cached("a", "own", Mock()), truth)


def test_a_full_disk_gives_right_answers_and_leaves_no_litter(results, monkeypatch):
    full = Mock(side_effect=OSError(errno.ENOSPC, "No space left on device"))
    monkeypatch.setattr(disk.os, "replace", full)
    monkeypatch.setattr(disk.FileLock, "acquire", full)
    assert [cached("a", 1, lambda: 7) for _ in range(2)] == [7, 7]
    monkeypatch.undo()
    for path in results.iterdir():
        os.utime(path, (time.time() - 3600,) * 2)
    disk.DiskTier(results, 2**20, 1).sweep()
    assert list(results.iterdir()) == []


def test_a_claim_has_one_holder_at_a_time_even_if_it_is_old(results):
    tier, holders = disk.DiskTier(results, 2**20, 1), []

    def compete(_):
        with tier.claim("key") as free:
            if free:
                holders.append(None)
                time.sleep(1e-4)
                return len(holders), holders.pop()
        return None

    with ThreadPoolExecutor(8) as threads:
        assert set(threads.map(compete, range(1500))) == {None, (1, None)}
    with tier.claim("key"):
        os.utime(*results.iterdir(), (0, 0))
        tier.sweep()
        assert compete(0) is None
    assert list(results.iterdir()) == []


def test_the_size_is_bounded_and_what_is_in_use_stays(results, configure):
    configure(cache_mb=1, workers=1)
    favourite = Mock(return_value=bytes(50_000))
    for k in range(100):
        cached("favourite", 0, favourite)
        cached("a", k, lambda: bytes(50_000))
        assert sum(path.stat().st_size for path in results.iterdir()) <= 2**20
    assert favourite.call_count == 1
    assert cached("huge", 0, lambda: bytes(2**21)) == bytes(2**21)
    assert sum(path.stat().st_size for path in results.iterdir()) <= 2**20


def test_the_directory_is_private_and_comes_back_if_deleted(results):
    results.mkdir(parents=True, mode=0o777)
    for k in range(2):
        cached("a", k, lambda: "kept")
        assert cached("a", k, Mock()) == "kept"
        assert stat.S_IMODE(results.stat().st_mode) == 0o700
        shutil.rmtree(results.parent)


def test_a_directory_of_another_user_is_not_used(results, monkeypatch, caplog):
    monkeypatch.setattr(os, "getuid", lambda: results.stat().st_uid + 1)
    assert cached("a", 1, lambda: 7) == 7
    assert list(results.iterdir()) == []
    assert "belongs to another user" in caplog.text
