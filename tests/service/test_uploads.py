import resource
import time
from unittest.mock import Mock

import pytest
from flask import request

from rmtcov.service import LIMITS, Refused, uploads
from rmtcov.service.cache.store import upload_store
from tests.service.processes import session, small_app


@pytest.fixture
def server(new_server):
    server = new_server(upload_minutes=1)
    server.post("/put", endpoint="put")(lambda: uploads.put(request.get_data()))
    server.get("/get/<token>", endpoint="get")(lambda token: uploads.get(token) or "nothing")
    return server


def test_only_the_browser_that_sent_a_file_gets_it_back(server):
    owner, neighbour, newcomer = (server.test_client() for _ in range(3))
    answer = owner.post("/put", data=b"mine")
    neighbour.post("/put", data=b"theirs")
    owner.post("/put", data=b"another")
    assert "HttpOnly" in answer.headers["Set-Cookie"]
    seen = [client.get(f"/get/{answer.text}").text for client in (owner, neighbour, newcomer)]
    assert seen == ["mine", "nothing", "nothing"]


def test_results_are_as_private_as_their_file(server):
    with server.test_request_context():
        token = uploads.put(b"mine")
        assert uploads.derived(token, "fit", {}, lambda: "secret") == "secret"
        assert uploads.derived(token, "fit", {}, Mock()) == "secret"
    with server.test_request_context(), pytest.raises(Refused, match="upload it again"):
        uploads.derived(token, "fit", {}, Mock())


def test_a_file_and_its_results_expire_and_leave_the_disk(server, monkeypatch, tmp_path):
    with server.test_request_context():
        token = uploads.put(b"mine")
        uploads.derived(token, "fit", {}, lambda: "secret")
        assert len(list((tmp_path / "cache/uploads").iterdir())) == 2
        monkeypatch.setattr(time, "time", Mock(return_value=time.time() + 63))
        assert uploads.get(token) is None
        with pytest.raises(Refused):
            uploads.derived(token, "fit", {}, Mock())
    upload_store().disk.delete_expired()
    assert list((tmp_path / "cache/uploads").iterdir()) == []


def test_tidying_during_an_analysis_is_silent(server, caplog):
    with server.test_request_context():
        uploads.derived(uploads.put(b"mine"), "fit", {}, upload_store().disk.delete_expired)
    assert caplog.messages == []


@pytest.mark.parametrize("token", [None, 7, "", "../results", "9" * 5000])
def test_a_malformed_token_finds_nothing(server, token):
    with server.test_request_context():
        assert uploads.get(token) is None


def test_a_file_that_cannot_be_kept_is_refused_with_the_reason(server, configure):
    with server.test_request_context():
        with pytest.raises(Refused, match="has 64.1 MB, and this server allows at most 64 MB"):
            uploads.put(bytes(LIMITS.upload_bytes + 1))
        configure(uploads_mb=1)
        with pytest.raises(Refused, match="no room"):
            uploads.put(bytes(2**21))


def test_a_file_that_fills_the_disk_leaves_room_for_the_next(tmp_path):
    with small_app(tmp_path, workers=1) as web:
        web.workers()[0].rlimit(resource.RLIMIT_FSIZE, (3 * 2**20,) * 2)
        browser = session()
        assert "no room" in browser.post(web.url + "file", bytes(8 * 2**20)).text
        assert list((tmp_path / "cache/uploads").iterdir()) == []
        token = browser.post(web.url + "file", b"1,2").text
        assert browser.get(web.url + "file", params={"token": token}).text == "1,2"
