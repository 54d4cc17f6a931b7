import gzip
import sys
import threading
from unittest.mock import Mock

import pytest
from dash import Dash, html
from flask import request, send_file

from rmtcov import NotConverged, Scenario
from rmtcov.service import LIMITS, cached, check_limits, install
from rmtcov.service.web import background
from tests.service.processes import PATIENCE, Process, until


def test_health_waits_for_the_warm_up_but_pages_do_not(new_server):
    finish = threading.Event()
    server = new_server(warm=finish.wait)
    server.get("/")(lambda: "page")
    client = server.test_client()
    assert client.get("/healthz").status_code == 503
    assert client.get("/").text == "page"
    finish.set()
    until(lambda: client.get("/healthz").text == "OK")


def test_health_means_a_compiled_solver_even_if_the_cache_had_every_preset(tmp_path):
    script = """
import time, flask
from rmtcov.service import install
from rmtcov.jit import dispatchers
server = flask.Flask("app")
install(server, warm=lambda: None)
assert not any(kernel.signatures for kernel in dispatchers)
while server.test_client().get("/healthz").text != "OK":
    time.sleep(0.1)
assert any(kernel.signatures for kernel in dispatchers)
"""
    env = {"RMTCOV_CACHE_DIR": str(tmp_path)}
    with Process(tmp_path, [sys.executable, "-c", script], env=env) as check:
        assert check.process.wait(PATIENCE) == 0, check.log


def test_a_failed_warm_up_is_logged_and_tried_again(new_server, monkeypatch, caplog):
    monkeypatch.setattr(background, "_RETRY_SECONDS", 0)
    warm = Mock(side_effect=[OSError("disk trouble"), None])
    client = new_server(warm=warm).test_client()
    until(lambda: client.get("/healthz").text == "OK")
    assert warm.call_count == 2
    assert "disk trouble" in caplog.text


@pytest.fixture
def dashboard(configure):
    def build(**settings):
        configure(**settings)
        app = Dash(__name__, enable_mcp=False, shared_storage=None)
        app.layout = html.P("text")
        install(app.server)
        return app.server.test_client()

    return build


def test_the_password_guards_everything_but_health(dashboard):
    client = dashboard(password="sésame")
    assert client.get("/healthz").text == "OK"
    for path in ("/", "/_dash-layout", "/assets/a.css", "/healthz/more", "/other/healthz"):
        assert client.get(path).status_code == 401
        assert client.get(path, auth=("", "sesame")).status_code == 401
    assert client.post("/_dash-update-component", json={}).status_code == 401
    assert client.get("/", headers={"Authorization": "Bearer sesame"}).status_code == 401
    assert "Basic" in client.get("/").headers["WWW-Authenticate"]
    assert "text" in client.get("/_dash-layout", auth=("anyone", "sésame")).text


def test_a_proxy_may_strip_the_prefix_or_pass_it_on(dashboard):
    client = dashboard(path_prefix="/lab/rmt/")
    assert client.get("/healthz").text == client.get("/lab/rmt/healthz").text == "OK"


def test_each_script_is_compressed_and_is_the_right_one(dashboard):
    client = dashboard()
    suite = "/_dash-component-suites/dash/dcc"
    for path in [f"{suite}/async-graph.js", f"{suite}/async-slider.js"] * 2:
        answer = client.get(path, headers={"Accept-Encoding": "gzip"})
        assert gzip.decompress(answer.data) == client.get(path).data


@pytest.mark.parametrize("encoding", ["gzip", "deflate", "zstd", "identity"])
def test_a_compressed_asset_that_the_browser_has_is_not_sent_again(new_server, tmp_path, encoding):
    (tmp_path / "a.css").write_text("p { color: red }" * 100)
    server = new_server()
    server.get("/file", endpoint="file")(lambda: send_file(tmp_path / "a.css"))
    client, headers = server.test_client(), {"Accept-Encoding": encoding}
    tag = client.get("/file", headers=headers).headers["ETag"]
    assert client.get("/file", headers=headers | {"If-None-Match": tag}).status_code == 304
    assert client.get("/file", headers=headers | {"If-None-Match": '"old"'}).status_code == 200


def test_each_client_gets_its_own_compressed_answer(new_server):
    server = new_server()
    server.post("/")(lambda: request.get_data() * 1000)
    for word in (b"mine", b"yours"):
        answer = server.test_client().post("/", data=word, headers={"Accept-Encoding": "gzip"})
        assert gzip.decompress(answer.data) == word * 1000


def test_a_slow_large_upload_does_not_hold_up_another(new_server):
    server, arrived, finish = new_server(), threading.Event(), threading.Event()
    server.post("/slow", endpoint="slow")(lambda: str(arrived.set() or finish.wait()))
    server.post("/", endpoint="quick")(lambda: "in")
    large = {"data": bytes(LIMITS.upload_bytes)}
    slow = threading.Thread(target=server.test_client().post, args=["/slow"], kwargs=large)
    slow.start()
    arrived.wait()
    try:
        assert server.test_client().post("/", **large).text == "in"
    finally:
        finish.set()
        slow.join()


def test_the_largest_upload_fits_in_a_request_and_more_is_refused(new_server):
    server = new_server()
    server.post("/")(lambda: str(len(request.get_data())))
    client = server.test_client()
    largest = bytes(LIMITS.upload_bytes)
    for _ in range(3):  # the third shows that the others gave their room back
        assert client.post("/", data=largest).text == str(len(largest))
    answer = client.post("/", data=bytes(LIMITS.body_bytes + 1))
    assert (answer.status_code, answer.text) == (413, "A request may have at most 65 MB.")
    packed = client.post("/", data=gzip.compress(b"{}"), headers={"Content-Encoding": "gzip"})
    assert packed.status_code == 415


def test_json_that_is_nested_too_deeply_is_a_bad_request(new_server):
    server = new_server()
    server.post("/")(lambda: request.get_json())
    answer = server.test_client().post("/", data="[" * 100_000, content_type="application/json")
    assert answer.status_code == 400


def crash():
    check_limits(Scenario(r=0.125))
    raise RuntimeError


def recover():
    try:
        return cached("picture", Scenario(r=0.125), Mock(side_effect=NotConverged("at the tip")))
    except NotConverged:
        return "a message for the user"


def solve():
    return cached("picture", [Scenario(r=0.125)], lambda: "picture")


@pytest.mark.parametrize(
    ("view", "slow_seconds", "start"),
    [(crash, 600, "failed request"), (recover, 600, "failed request"), (solve, 0, "slow request")],
)
def test_slow_and_failed_requests_are_logged_with_their_scenario(
    new_server, caplog, view, slow_seconds, start
):
    server = new_server(slow_seconds=slow_seconds)
    server.get("/")(view)
    server.test_client().get("/")
    (line,) = [line for line in caplog.messages if line.startswith(start)]
    assert '"r": 0.125' in line


def test_a_quick_request_leaves_no_log(new_server, caplog):
    server = new_server(slow_seconds=600)
    server.get("/")(solve)
    assert server.test_client().get("/").text == "picture"
    assert caplog.messages == []
