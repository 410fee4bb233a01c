"""What an operator relies on."""

import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from threading import Thread

import pytest
from lxml import etree

from gateway.resources import SAMPLES
from gateway.server import soap
from gateway.server.ratelimit import RateLimit
from gateway.server.reload import AutorisatieFile
from gateway.tryout.receiver import Receiver
from tests.gateway.server import running
from tests.gateway.server.running import BEVRAGING, eventually, fault_of, has_person, patched
from tests.support import bundel_toml, cli, details_request

BLOCKED = bundel_toml(toegang="geblokkeerd = true")


def test_a_changed_authorisation_takes_effect_and_a_broken_one_does_not(tmp_path):
    def logged(text):
        return [line["message"] for line in server.log() if text in line["message"]]

    (file := tmp_path / "autorisatie.toml").write_text(BLOCKED)
    with running.serving(tmp_path, None, file) as server:
        assert not has_person(server.post(details_request()))
        file.write_text(bundel_toml())
        eventually(lambda: has_person(server.post(details_request())))
        file.write_text(bundel_toml(toegang="geblokeerd = true"))
        assert "autorisatie.toml, line 13" in eventually(lambda: logged("the old one stays"))[0]
        assert has_person(server.post(details_request()))
        assert "brp_autorisatie_broken 1" in server.get("/metrics").text
        file.write_text(BLOCKED)
        eventually(lambda: not has_person(server.post(details_request())))
        assert "brp_autorisatie_broken 0" in server.get("/metrics").text


def test_a_worker_that_missed_a_version_falls_back_on_the_last_good_one(tmp_path):
    (file := tmp_path / "autorisatie.toml").write_text(bundel_toml())
    early, late = (AutorisatieFile(file, tmp_path / "good.toml") for _ in range(2))
    file.write_text(BLOCKED)
    early.refresh()
    file.unlink()
    late.refresh()
    assert late.is_broken
    assert late.current.grant(1).toegang.geblokkeerd


def test_metrics_add_up_over_workers(tmp_path):
    with running.serving(tmp_path, workers=2) as server, ThreadPoolExecutor(4) as pool:
        sent = 0
        while len(list(tmp_path.glob("brp-gateway-*/counter_*"))) < 2:
            assert all(map(has_person, pool.map(server.post, [details_request()] * 10)))
            sent += 10
            assert sent < 2000
        metrics = server.get("/metrics").text
    assert f'brp_requests_total{{operation="lvg_bvgGeefDetailsPersoon",outcome="answered"}} {sent}.0' in metrics
    assert f'brp_request_seconds_count{{operation="lvg_bvgGeefDetailsPersoon"}} {sent}.0' in metrics


def half_a_request(server):
    """A connection on which the server waits for the body, and that body."""
    data = soap.envelope(soap.SOAP11, details_request())
    connection = socket.create_connection(("127.0.0.1", server.port), timeout=30)
    head = f"POST {BEVRAGING} HTTP/1.1\r\nHost: a\r\nConnection: close\r\nExpect: 100-continue\r\n"
    connection.sendall(f"{head}Content-Length: {len(data)}\r\n\r\n".encode())
    assert b"100 Continue" in connection.recv(100)
    return connection, data


def test_sigterm_lets_a_request_finish(tmp_path):
    with running.serving(tmp_path) as server:
        connection, data = half_a_request(server)
        server.process.terminate()
        with pytest.raises(subprocess.TimeoutExpired):
            server.process.wait(0.5)
        with connection:
            connection.sendall(data)
            assert b"Bertram" in connection.makefile("rb").read()
        assert server.process.wait(20) == 0
    assert not list(tmp_path.glob("brp-gateway-*"))
    running.assert_log_is_clean(server)


@pytest.mark.parametrize("tls", [False, True])
def test_a_client_that_falls_silent_is_cut_off(tmp_path, authority, tls):
    command = patched("from gateway.server.http import connection; connection.SILENCE_SECONDS = 0.5")
    settings = authority.mutual_tls() if tls else {}
    with (
        running.serving(tmp_path, threads=1, command=command, **settings) as server,
        socket.create_connection(("127.0.0.1", server.port), timeout=30) as silent,
    ):
        silent.sendall(b"\x16\x03" if tls else b"POST /")
        assert silent.recv(100) == b""
        silent.close()
        assert server.get("/health").status_code == 200


def test_serve_sends_the_deliveries(tmp_path):
    with Receiver(0, tmp_path / "ontvangen", lambda line: None) as receiver:
        Thread(target=receiver.serve_forever, args=[0.05], daemon=True).start()
        toegang = f'afleverpunt = "{receiver.url}"'
        diensten = "Mutatielevering op basis van afnemerindicatie", "Plaatsing afnemerindicatie"
        (file := tmp_path / "autorisatie.toml").write_text(bundel_toml(*diensten, toegang=toegang))
        message = etree.tostring(etree.parse(SAMPLES / "verzoeken/5-plaatsingAfnemerindicatie.xml").find("{*}Body/*"))
        with running.serving(tmp_path, None, file, deliveries=True) as server:
            server.post(message.replace(b"500001", b"999901").replace(b">2<", b">1<"), running.AFNEMERINDICATIES)
            [delivered] = eventually(lambda: list(receiver.folder.glob("0*.xml")))
        receiver.shutdown()
    assert "Bertram" in delivered.read_text()
    running.assert_log_is_clean(server)


OTHER_ENDPOINT = """
from gateway.diensten.request import Operation, Request, Sender
from gateway.server.endpoint import Endpoint, Fault

class Other(Request):
    authorise = validate = lambda *_: None

    def sender(self):
        return Sender("Anna")

    def read(self):
        if self.message.text == "fault":
            raise Fault("refused", code="Server", detail=b'<fout xmlns="urn:other"/>')
        return Operation(lambda: {"hello": b'<antwoord xmlns="urn:other"/>'}[self.message.text])

ENDPOINT = Endpoint("/other", str.encode, ["vraag"], Other, "urn:other")
"""


def test_a_new_module_is_a_new_endpoint(tmp_path):
    def ask(text):
        return server.post(b'<vraag xmlns="urn:other">%b</vraag>' % text, "/other")

    (tmp_path / "other.py").write_text(OTHER_ENDPOINT)
    command = patched(f"from gateway.server import endpoints; endpoints.__path__.append({str(tmp_path)!r})")
    with running.serving(tmp_path, command=command) as server:
        assert "<antwoord" in ask(b"hello").text
        assert '<detail><fout xmlns="urn:other"/></detail>' in ask(b"fault").text
        running.assert_log_is_clean(server)
        crash = ask(b"Anna")
    assert fault_of(crash) == ("Server", "the gateway cannot answer now; try again later")
    assert [line["error"] for line in server.log() if "error" in line] == ["KeyError"]
    assert "Anna" not in server.log_file.read_text()


def test_a_port_in_use_is_a_plain_error(tmp_path):
    db = running.sample_store(str(tmp_path / "store.sqlite"))
    with socket.create_server(("127.0.0.1", 0)) as taken:
        arguments = "--db", db, "--autorisatie", SAMPLES / "autorisatie.toml", "--port", taken.getsockname()[1]
        assert "Address already in use" in cli("serve", "--no-deliveries", *arguments, status=1).stderr


def test_the_rate_limit_allows_a_burst_and_refills(monkeypatch):
    now = 1000.0
    monkeypatch.setattr("gateway.server.ratelimit.time", type("Clock", (), {"monotonic": lambda: now}))
    limit = RateLimit(per_minute=60)
    assert [limit.wait("a") for _ in range(12)] == [0] * 10 + [1, 1]
    assert not any(limit.wait(str(other)) for other in range(1000))
    now += 2
    assert [limit.wait("a") for _ in range(3)] == [0, 0, 1]
