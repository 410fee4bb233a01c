"""One client's connection, on a thread of its own. gunicorn reads and writes the HTTP.

This package is the one place that uses gunicorn's internals, which is why `pyproject.toml` bounds its version.
"""

import math
import socket
import ssl
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from queue import SimpleQueue
from typing import Any, Protocol, TypeVar

from gunicorn.http import RequestParser, wsgi
from gunicorn.http.errors import NoMoreData

from berichten.base import xml
from gateway.limits import IDLE_SECONDS, SILENCE_SECONDS

T = TypeVar("T")
ASIDE = "brp.aside"
"""The key in the environ of a context manager that gives up the turn, for a request that waits for another server."""
_PIECE = 2**16
_GONE = (StopIteration, NoMoreData, ssl.SSLEOFError, ssl.SSLZeroReturnError, ssl.SSLSyscallError, ConnectionError)


class Host(Protocol):
    """What a connection needs of the process that accepted it."""

    alive: bool
    """False once the process is stopping, after which a connection takes no further request."""
    turns: SimpleQueue[None]
    """A connection takes one of these to work, and puts it back whenever it waits for its client."""
    cfg: Any
    log: Any
    wsgi: Any

    def handle_error(self, request: Any, client: socket.socket, peer: tuple[str, int], error: Exception) -> None:
        """Answer a request that is no valid HTTP."""

    def forget(self, connection: "Connection") -> None:
        """Hear that a connection has closed."""


class Connection:
    """Serves the requests of one client. It poses as the socket to gunicorn, so every wait goes through `_wait`."""

    def __init__(self, host: Host, client: socket.socket, peer: tuple[str, int], server: tuple[str, int]) -> None:
        self._host, self._socket, self.peer, self._server = host, client, peer, server
        self.waiting_since, self.deadline = time.monotonic(), math.inf
        self.has_request = False
        self.received = 0
        """The bytes of the request in hand."""
        self._patience: float = SILENCE_SECONDS
        self._parser = RequestParser(host.cfg, self, peer)
        self._unsent: list[bytes] = []
        self._has_turn = self._is_cut = False
        self._closing = threading.Lock()

    # For the main loop.

    @property
    def is_waiting(self) -> bool:
        return self.deadline < math.inf and not self._is_cut

    def start(self) -> bool:
        """Start the connection's thread. This gives False if the system has no room for another."""
        try:
            threading.Thread(target=self._run, daemon=True).start()
        except RuntimeError:
            self._close()
            return False
        return True

    def cut(self) -> None:
        """Ends the wait of the connection's thread, which then closes it."""
        with self._closing, suppress(OSError):
            self._is_cut = True
            socket.socket.shutdown(self._socket, socket.SHUT_RDWR)  # Beneath TLS, which the thread is using.

    # For gunicorn.

    def recv(self, size: int) -> bytes:
        data = self._wait(self._socket.recv, size)
        if self._is_cut:
            raise ConnectionAbortedError
        self.received += len(data)
        self.has_request, self._patience = True, SILENCE_SECONDS
        return data

    def sendall(self, data: bytes) -> None:
        """Hold the bytes until `_flush`, so that head and body leave in one packet."""
        self._unsent.append(data)

    def send(self, data: bytes) -> None:
        """Send at once. gunicorn sends a 100 Continue this way, for which the client is waiting."""
        self.sendall(data)
        self._flush()

    # The thread.

    def _run(self) -> None:
        try:
            if isinstance(self._socket, ssl.SSLSocket):
                self._wait(self._socket.do_handshake)
            while self._exchange():
                self.has_request, self.received, self._patience = False, 0, IDLE_SECONDS
                if xml.is_thread_worn():
                    self.start()
                    return
        except _GONE:
            pass
        except Exception as error:
            if not self._is_cut:
                self._wait(self._host.handle_error, None, self._socket, self.peer, error)
        self._linger()
        self._close()

    def _exchange(self) -> bool:
        """Answers one request, and tells whether another may follow."""
        request = next(self._parser)
        self.has_request = True
        response, environ = wsgi.create(request, self, self.peer, self._server, self._host.cfg)
        body = environ["wsgi.input"] = _Body(request.body, environ)
        environ["gunicorn.socket"], environ["wsgi.multithread"] = self._socket, True
        environ[ASIDE] = self._aside
        self._take_turn()
        try:
            content = self._host.wsgi(environ, response.start_response)
            try:
                if not (body.is_read and self._host.alive):
                    response.force_close()
                self._write(response, () if request.method == "HEAD" else content)
            finally:
                if hasattr(content, "close"):
                    content.close()
        finally:
            self._end_turn()
        self._flush()
        return not response.should_close()

    def _write(self, response: Any, content: Any) -> None:
        """Write the response. What a long one has ready is sent before more is made."""
        try:
            for piece in content:
                if sum(map(len, self._unsent)) > _PIECE:
                    self._flush()
                response.write(piece)
            response.close()
        except Exception as error:
            if isinstance(error, ConnectionError | ssl.SSLError) or not response.headers_sent:
                raise
            self._host.log.exception("Error handling request")
            raise ConnectionAbortedError from None  # An error page would become part of the response.

    def _flush(self) -> None:
        data = memoryview(b"".join(self._unsent))
        self._unsent.clear()
        self._patience = SILENCE_SECONDS
        for start in range(0, len(data), _PIECE):
            self._wait(self._socket.sendall, data[start : start + _PIECE])

    def _wait(self, call: Callable[..., T], *arguments: object) -> T:
        """Make a call that waits for the client. Meanwhile another has the turn, and the main loop may cut this one."""
        had_turn = self._has_turn
        self._end_turn()
        self.waiting_since = time.monotonic()
        self.deadline = self.waiting_since + self._patience
        try:
            return call(*arguments)
        except ssl.SSLError:
            raise
        except OSError:  # However the link broke, it is no failure of ours.
            raise ConnectionAbortedError from None
        finally:
            self.deadline = math.inf
            if had_turn:
                self._take_turn()

    @contextmanager
    def _aside(self) -> Iterator[None]:
        self._end_turn()
        try:
            yield
        finally:
            self._take_turn()

    def _take_turn(self) -> None:
        self._host.turns.get()
        self._has_turn = True

    def _end_turn(self) -> None:
        if self._has_turn:
            self._has_turn = False
            self._host.turns.put(None)

    def _linger(self) -> None:
        """Read and drop what the client still sends, because closing now would reset it and lose our answer.

        This is one wait, so it ends in time however much the client sends.
        """

        def drain() -> None:
            socket.socket.shutdown(self._socket, socket.SHUT_WR)
            while not self._is_cut and socket.socket.recv(self._socket, _PIECE):
                pass

        self.has_request, self.received, self._patience = False, 0, SILENCE_SECONDS
        with suppress(OSError):
            self._wait(drain)

    def _close(self) -> None:
        with self._closing:
            self._socket.close()
        self._host.forget(self)
        self._parser = None  # It refers back to us.


class _Body:
    """Knows whether the application has read all of a request, without which the next one cannot be found."""

    def __init__(self, body: Any, environ: dict[str, Any]) -> None:
        self._body = body
        self._left = math.inf if "HTTP_TRANSFER_ENCODING" in environ else int(environ.get("CONTENT_LENGTH") or 0)
        self._has_failed = False

    @property
    def is_read(self) -> bool:
        return self._left <= 0 and not self._has_failed

    def read(self, size: int = -1) -> bytes:
        data = self._take(self._body.read, size)
        if size < 0 or len(data) < size:
            self._left = 0
        return data

    def readline(self, size: int = -1) -> bytes:
        return self._take(self._body.readline, size)

    def _take(self, read: Callable[[int], bytes], size: int) -> bytes:
        try:
            data = read(size)
        except Exception:
            self._has_failed = True
            raise
        self._left -= len(data)
        return data
