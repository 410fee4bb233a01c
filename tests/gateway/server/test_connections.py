"""One client cannot harm the others. The server has one turn, and would wait an hour for a silent client."""

import http.client
import itertools
import re
import socket
import ssl
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

import pytest

from gateway.server import soap
from tests.gateway.server import running
from tests.gateway.server.running import BEVRAGING, eventually, has_person, patched
from tests.support import details_request

REQUEST = soap.envelope(soap.SOAP11, details_request())
HEAD = b"POST %b HTTP/1.1\r\nHost: a\r\nContent-Length: %%d\r\n\r\n" % BEVRAGING.encode()
LIMITS = "from gateway import limits; limits.SILENCE_SECONDS = limits.IDLE_SECONDS = 3600"
MOST = 40


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    command = patched(f"{LIMITS}; limits.MAX_CONNECTIONS = {MOST}; limits.MAX_ARRIVING_BYTES = 2**19")
    with running.serving(tmp_path_factory.mktemp("server"), threads=1, command=command, archive_days=0) as server:
        yield server
    running.assert_log_is_clean(server)


@contextmanager
def clients(server, count, data, source="127.0.0.1"):
    with ExitStack() as stack:
        opened = [stack.enter_context(socket.socket()) for _ in range(count)]
        for each in opened:
            each.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
            each.settimeout(30)
            each.bind((source, 0))
            each.connect(("127.0.0.1", server.port))
            each.sendall(data)
        yield opened


def is_closed(client):
    client.setblocking(False)
    try:
        return client.recv(1) == b""
    except BlockingIOError:
        return False
    except ConnectionResetError:
        return True


@pytest.mark.parametrize("path", ["/health", "/metrics", "/nowhere", f"{BEVRAGING}?wsdl"])
def test_the_answer_to_head_has_no_body(server, path):
    request = f"HEAD {path} HTTP/1.1\r\nHost: a\r\n\r\nGET /health HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n"
    with clients(server, 1, request.encode()) as (client,), client.makefile("rb") as received:
        head, following, body = received.read().split(b"\r\n\r\n")
    assert b"Content-Length" in head and following.startswith(b"HTTP/1.1 200") and body == b"ok\n"


SILENT = {
    "before the request": b"",
    "in the head": b"POST / HTTP/1.1\r\nHo",
    "in the body": HEAD % 1000 + b"<a",
    "in a body that is refused": HEAD % 10**9 + b"<a",
    "after the answer": b"GET /health HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n",
    "after what is not HTTP": b"hello\r\n\r\n",
    "without reading its replies": b"GET %b?wsdl HTTP/1.1\r\nHost: a\r\n\r\n" % BEVRAGING.encode() * 100,
}


@pytest.mark.parametrize("moment", SILENT)
def test_silent_clients_hold_up_nobody(server, moment):
    with clients(server, 8, SILENT[moment]):
        for _ in range(3):
            assert has_person(server.post(details_request()))


def test_handshakes_that_never_end_hold_up_nobody(tmp_path, authority):
    with (
        running.serving(tmp_path, threads=1, command=patched(LIMITS), **authority.mutual_tls()) as server,
        clients(server, 4, b"\x16\x03"),
        clients(server, 1, b"") as (plain,),
        ssl.create_default_context(cafile=authority.file).wrap_socket(plain, server_hostname="127.0.0.1"),
    ):
        assert server.get("/health").status_code == 200
    running.assert_log_is_clean(server)


def test_a_client_that_takes_all_connections_loses_its_own(server):
    with clients(server, 1, HEAD % len(REQUEST)) as (slow,), clients(server, 2 * MOST, b"P", "127.0.0.2") as greedy:
        assert has_person(server.post(details_request()))
        eventually(lambda: sum(map(is_closed, greedy)) >= MOST)
        slow.sendall(REQUEST)
        assert slow.recv(12) == b"HTTP/1.1 200"


def test_unfinished_requests_cannot_fill_the_memory(server):
    with clients(server, 6, HEAD % 250_000 + b" " * 200_000) as large:
        eventually(lambda: sum(map(is_closed, large)) == 4)


def test_requests_may_follow_each_other_without_waiting(server):
    last = (HEAD % len(REQUEST)).replace(b"Host", b"Connection: close\r\nHost")
    with clients(server, 1, (HEAD % len(REQUEST) + REQUEST) * 2 + last + REQUEST) as (client,):
        assert client.makefile("rb").read().count(b"HTTP/1.1 200 OK") == 3


def test_a_client_that_sends_far_too_much_still_hears_why_it_is_refused(server):
    with clients(server, 1, HEAD % 2**26 + b" " * 2**26) as (client,):
        assert b"larger than the limit" in client.makefile("rb").read()


@pytest.mark.parametrize("version", [b"1.0", b"1.1"])
def test_a_client_may_wait_for_leave_to_send_its_body(server, version):
    head = (HEAD % len(REQUEST)).replace(b"1.1\r\n", version + b"\r\nExpect: 100-continue\r\nConnection: close\r\n")
    with clients(server, 1, head) as (client,):
        if version == b"1.1":
            assert client.recv(100) == b"HTTP/1.1 100 Continue\r\n\r\n"
        client.sendall(REQUEST)
        assert b"Bertram" in client.makefile("rb").read()


def test_an_unread_body_is_not_taken_for_a_request(server):
    inner = b"GET /health HTTP/1.1\r\nHost: a\r\n\r\n"
    with clients(server, 1, (HEAD % len(inner)).replace(b"/bevraging", b"/nowhere") + inner) as (client,):
        assert re.findall(rb"HTTP/1.1 (\d+)", client.makefile("rb").read()) == [b"404"]


@pytest.mark.parametrize("place", [b"<brp:lvg_bvgGeefDetailsPersoon", b"<brp:parameters"], ids=["refused", "invalid"])
def test_new_names_on_one_connection_do_not_stay_in_memory(server, place):
    """These are 40 MB of names, and lxml gives up on a thread well before that."""

    def megabytes():
        (worker,) = Path(f"/proc/{server.process.pid}/task/{server.process.pid}/children").read_text().split()
        return int(Path(f"/proc/{worker}/statm").read_text().split()[1]) * 4096 / 2**20

    def send(message):
        connection.request("POST", BEVRAGING, message)
        return connection.getresponse().read()

    def send_new_names(times):
        for _ in range(times):
            elements = b"".join(b"<n%d%b/>" % (next(numbers), b"x" * 1000) for _ in range(200))
            assert b"soap:Client" in send(REQUEST.replace(place, elements + place))

    numbers = itertools.count()
    with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=60)) as connection:
        send_new_names(20)
        before, opened = megabytes(), connection.sock
        send_new_names(200)
        assert megabytes() - before < 15
        assert b"Bertram" in send(REQUEST)
        assert connection.sock is opened
