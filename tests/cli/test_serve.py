import signal
import socket
import sys
from contextlib import ExitStack

import pytest

from rmtcov.cli import main
from tests.service import processes
from tests.service.processes import Web, running, session, until

WITHOUT_GUNICORN = "sys.modules['gunicorn'] = None"
AS_ON_MACOS = "from rmtcov.cli import serve; serve.sys = types.SimpleNamespace(platform='darwin')"


def small_app_after(folder, setup):
    start = "runpy.run_module('tests.service.small_app', run_name='__main__')"
    script = f"import runpy, signal, sys, types; {setup}; {start}"
    return Web(folder, [sys.executable, "-c", script], workers=1)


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


@pytest.mark.parametrize("nohup", [False, True])
def test_closing_the_terminal_frees_the_port_unless_under_nohup(tmp_path, nohup):
    hangup = "SIG_IGN" if nohup else "SIG_DFL"
    with small_app_after(tmp_path, f"signal.signal(signal.SIGHUP, signal.{hangup})") as web:
        workers = web.workers()
        for process in (*workers, web.process):
            process.send_signal(signal.SIGHUP)
        if nohup:
            assert web.get("square", x=2, seconds=1.5).text == "4"
            assert web.workers() == workers
        else:
            web.process.wait(60)
            assert not processes.accepts(web.port)


@pytest.mark.parametrize("setup", [WITHOUT_GUNICORN, AS_ON_MACOS])
def test_without_gunicorn_or_on_macos_waitress_serves_and_sees_https(tmp_path, setup):
    with small_app_after(tmp_path, setup) as web:
        answer = session().post(web.url + "file", b"1", headers={"X-Forwarded-Proto": "https"})
    assert (answer.status_code, answer.headers["Server"]) == (200, "waitress")
    assert "Secure" in answer.headers["Set-Cookie"]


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


@pytest.mark.parametrize(("most_files", "served"), [(4096, 300), (256, 100)])
def test_waitress_outlives_more_connections_than_macos_allows_files(tmp_path, most_files, served):
    limit = f"import resource; resource.setrlimit(resource.RLIMIT_NOFILE, (256, {most_files}))"
    with small_app_after(tmp_path, f"{limit}; {AS_ON_MACOS}") as web, ExitStack() as stack:
        address = ("127.0.0.1", web.port)
        tabs = [stack.enter_context(socket.create_connection(address, 60)) for _ in range(300)]
        for tab in tabs[:served]:
            tab.sendall(b"GET /healthz HTTP/1.1\r\nHost: a\r\n\r\n")
            assert b"200 OK" in tab.recv(4096)
    assert "Too many open files" not in web.log
