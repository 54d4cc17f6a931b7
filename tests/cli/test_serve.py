import signal
import socket
import sys

import pytest

from rmtcov.cli import main
from tests.service import processes
from tests.service.processes import Web, running, until

WITHOUT_GUNICORN = (
    "import sys; sys.modules['gunicorn'] = None; from rmtcov.cli import main; main(['serve'])"
)


def test_it_listens_on_loopback_opens_a_browser_and_stops_on_ctrl_c(tmp_path):
    web = Web(tmp_path, [sys.executable, "-m", "rmtcov", "serve", "--workers", "2", "--open"])
    web.env["BROWSER"] = f"sh -c 'echo %s > {tmp_path}/opened.txt'"
    with web:
        listening = [c.laddr for c in web.process.net_connections() if c.status == "LISTEN"]
        assert listening == [("127.0.0.1", web.port)]
        assert '"hot_reload"' not in web.get("").text
        until(lambda: [file for file in tmp_path.glob("opened.txt") if web.url in file.read_text()])
        until(lambda: len(web.workers()) == 2)
        workers = web.workers()
        web.process.send_signal(signal.SIGINT)
        assert web.process.wait(processes.PATIENCE) == 0
    assert not any(map(running, workers))
    assert web.log.startswith(f"rmtcov is at {web.url}")
    assert "Traceback" not in web.log


def test_where_gunicorn_is_missing_as_on_windows_waitress_serves(tmp_path):
    with Web(tmp_path, [sys.executable, "-c", WITHOUT_GUNICORN]) as web:
        answer = web.get("")
    assert (answer.status_code, answer.headers["Server"]) == (200, "waitress")


@pytest.mark.parametrize(
    ("variables", "message"),
    [({}, "Address already in use. Choose another"), ({"RMTCOV_CACHE_MB": "lots"}, "'lots'")],
)
def test_a_taken_port_or_a_bad_setting_is_explained(monkeypatch, capsys, variables, message):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for name, value in {"RMTCOV_PORT": taken.getsockname()[1], **variables}.items():
            monkeypatch.setenv(name, str(value))
        assert main(["serve"]) == 2
    assert message in capsys.readouterr().err
