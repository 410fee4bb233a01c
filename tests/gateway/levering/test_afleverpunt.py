"""When a partner has taken a message: its whole answer arrived in time, and is no fault."""

import gzip
import socket
import ssl
import time
import zlib
from contextlib import closing, contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
import trustme

from gateway.levering.afleverpunt import Afleverpunt, ClientTls
from gateway.limits import MAX_ANSWER_BYTES
from tests.gateway.levering.scene import running

SOAP11, SOAP12 = "http://schemas.xmlsoap.org/soap/envelope/", "http://www.w3.org/2003/05/soap-envelope"
CONTEXT = ClientTls().context()


def soap(content, namespace=SOAP11, header=""):
    return f'<s:Envelope xmlns:s="{namespace}">{header}<s:Body>{content}</s:Body></s:Envelope>'


def answer(body, *headers, content_type="text/xml"):
    lines = ["HTTP/1.1 200 OK", f"Content-Type: {content_type}", *(headers or [f"Content-Length: {len(body)}"])]
    return "\r\n".join([*lines, "", ""]).encode() + body


def chunked(body, *headers):
    chunks = [body[start : start + 50] for start in range(0, len(body), 50)]
    data = b"".join(b"%x\r\n%b\r\n" % (len(chunk), chunk) for chunk in [*chunks, b""])
    return answer(data, "Transfer-Encoding: chunked", *headers)


def mtom(body):
    parts = b"--b\r\nContent-ID: <x>\r\n\r\nbijlage\r\n--b\r\nContent-ID: <root>\r\n\r\n%b\r\n--b--" % body
    content_type = 'multipart/related; type="application/xop+xml"; start="<root>"; boundary="b"'
    return answer(parts, "Connection: close", content_type=content_type)


WRAPPINGS = {
    "plain": lambda content: answer(soap(content).encode()),
    "until closed": lambda content: answer(soap(content).encode(), "Connection: close"),
    "long": lambda content: answer(soap(content, header=f"<s:Header>{'<x/>' * 100_000}</s:Header>").encode()),
    "chunked": lambda content: chunked(soap(content).encode()),
    "gzip": lambda content: answer(gzip.compress(soap(content).encode()), "Content-Encoding: gzip"),
    "gzip, unsaid": lambda content: answer(gzip.compress(soap(content).encode())),
    "gzip, chunked": lambda content: chunked(gzip.compress(soap(content).encode()), "Content-Encoding: GZIP"),
    "deflate": lambda content: answer(zlib.compress(soap(content).encode()), "Content-Encoding: deflate"),
    "bare deflate": lambda content: answer(
        zlib.compress(soap(content).encode(), wbits=-15), "Content-Encoding: deflate"
    ),
    "MTOM": lambda content: mtom(soap(content).encode()),
    "MTOM, no start": lambda content: mtom(soap(content).encode()).replace(b' start="<root>";', b""),
    "UTF-16": lambda content: answer(soap(content).encode("utf-16")),
    "UTF-16, no BOM": lambda content: answer(soap(content).encode("utf-16-be")),
    "Latin-1": lambda content: answer(soap(content).encode("latin-1"), content_type="text/xml; charset=ISO-8859-1"),
    "SOAP 1.2": lambda content: answer(soap(content, SOAP12).encode(), content_type="application/soap+xml"),
    "called HTML": lambda content: answer(soap(content).encode(), content_type="text/html"),
    "after early hints": lambda content: b"HTTP/1.1 103 Early Hints\r\n\r\n" + answer(soap(content).encode()),
}
FINE, FAULT = "<ok>één</ok>", "<s:Fault><faultstring>één geheim</faultstring></s:Fault>"


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        self.server.peers.append(self.client_address)
        self.close_connection = not self.server.keeps_open
        with suppress(OSError):
            for piece in self.server.pieces:
                self.wfile.write(piece)
                time.sleep(self.server.pause)


@contextmanager
def listening(tls=None):
    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    server.socket = tls.wrap_socket(server.socket, server_side=True) if tls else server.socket
    server.url, server.peers = f"{'https' if tls else 'http'}://127.0.0.1:{server.server_port}/", []
    server.keeps_open, server.pause = False, 0
    with running(server):
        yield server


@pytest.fixture
def partner():
    with listening() as server:
        yield server


def post(partner, *pieces, timeout=30, context=CONTEXT):
    partner.pieces = pieces
    with closing(Afleverpunt(partner.url, context, timeout)) as afleverpunt:
        return afleverpunt.post(b"<bericht/>", "test")


@pytest.mark.parametrize("wrap", WRAPPINGS.values(), ids=WRAPPINGS)
def test_however_it_is_wrapped_a_fault_is_a_refusal_and_so_is_an_answer_that_is_cut_off(partner, wrap):
    whole = wrap(FINE)
    assert post(partner, whole).failure is None
    assert post(partner, wrap(FAULT))[:2] == ("a SOAP fault", False)
    for length in (0, 20, len(whole) - 30, len(whole) - 2):
        assert post(partner, whole[:length]).failure, length


@pytest.mark.parametrize("body", [b"", b"OK", b"<html><body>Dank<br></body></html>", soap("").encode()])
def test_an_answer_need_not_be_soap(partner, body):
    assert post(partner, answer(body)).failure is None


@pytest.mark.parametrize(
    "data",
    [
        answer(b"Warning: deprecated\n" + soap(FAULT).encode()),
        answer(b"<!DOCTYPE x>" + soap(FAULT).encode()),
        answer(soap("<eerst/>" + FAULT).encode()),
        answer(b"anything", "Content-Encoding: br"),
        answer(b"8\r\nanything\r\n0\r\n\r\n", "Transfer-Encoding: gzip, chunked"),
        answer(b" " * (MAX_ANSWER_BYTES + 1)),
        answer(gzip.compress(b" " * (MAX_ANSWER_BYTES + 1), 1), "Content-Encoding: gzip"),
    ],
    ids=["after a warning", "doctype", "second in the body", "brotli", "transfer coding", "too long", "inflates"],
)
def test_what_may_hide_a_fault_is_not_taken(partner, data):
    assert "geheim" not in post(partner, data).failure


@pytest.mark.parametrize("trickles_from", [0, 70])
def test_the_time_out_bounds_an_answer_that_trickles(partner, trickles_from):
    data, partner.pause = answer(soap(FINE).encode()), 0.05
    outcome = post(partner, data[:trickles_from], *(bytes([byte]) for byte in data[trickles_from:]), timeout=0.3)
    assert (outcome.failure, outcome.is_outage) == ("no whole answer within 0.3 seconds", True)


@pytest.mark.parametrize(("scheme", "has_left"), [("http", True), ("https", False)])
def test_the_time_out_bounds_a_partner_that_does_not_read_or_shake_hands(scheme, has_left):
    with socket.create_server(("127.0.0.1", 0)) as deaf:
        url = f"{scheme}://127.0.0.1:{deaf.getsockname()[1]}/"
        outcome = Afleverpunt(url, CONTEXT, 1).post(b" " * 2**24, "test")
    assert (outcome.failure, outcome.has_left) == ("no whole answer within 1 seconds", has_left)


def test_the_connection_is_kept_from_message_to_message(partner):
    partner.keeps_open = True
    with closing(Afleverpunt(partner.url, CONTEXT)) as afleverpunt:
        for partner.pieces in ([answer(b"")], [chunked(soap(FINE).encode())], [answer(b"OK")], [answer(b"")]):
            assert afleverpunt.post(b"<bericht/>", "test").failure is None
    assert len(set(partner.peers)) == 1


def test_a_partner_may_close_the_connection_after_each_answer_without_saying_so(partner):
    partner.pieces = [answer(b"")]
    with closing(Afleverpunt(partner.url, CONTEXT)) as afleverpunt:
        assert [afleverpunt.post(b"<bericht/>", "test").failure for _ in range(3)] == [None] * 3
        partner.pieces = []
        assert afleverpunt.post(b"<bericht/>", "test").is_outage
    assert len(partner.peers) == 4


def test_the_issuing_ca_alone_vouches_for_a_partner_and_its_sibling_does_not(tmp_path):
    root, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    issuing = root.create_child_ca()
    issuing.issue_cert("127.0.0.1").configure_cert(tls)
    with listening(tls) as partner:
        for ca, is_trusted in ((issuing, True), (root, True), (root.create_child_ca(), False)):
            ca.cert_pem.write_to_path(tmp_path / "ca.pem")
            outcome = post(partner, answer(b""), context=ClientTls(ca=tmp_path / "ca.pem").context())
            assert (outcome.failure is None) == is_trusted
