"""Our gunicorn worker: a thread for each connection, so that a client which is slow or silent holds up only itself.

gunicorn's own threaded worker lends a few threads to all connections, and closes them on its main loop. Here the main
loop only accepts connections and cuts off those that are overdue. It never waits for a client.
"""

import errno
import os
import resource
import selectors
import socket
import ssl
import time
from collections import Counter
from contextlib import suppress
from queue import SimpleQueue
from typing import Any

from gunicorn.workers.base import Worker as BaseWorker

from gateway.limits import MAX_ARRIVING_BYTES, MAX_CONNECTIONS
from gateway.server.http.connection import Connection

_TICK_SECONDS = 0.25
_OUT_OF_ROOM = (errno.EMFILE, errno.ENFILE, errno.ENOBUFS, errno.ENOMEM)


class Worker(BaseWorker):  # type: ignore[misc]
    alive: bool
    core: int
    """Where it runs, if workers are pinned."""

    def run(self) -> None:
        self.connections: set[Connection] = set()
        self.turns: SimpleQueue[None] = SimpleQueue()
        for _ in range(self.cfg.threads):
            self.turns.put(None)
        self._tls: ssl.SSLContext | None = self.cfg.ssl_context(self.cfg, None) if self.cfg.is_ssl else None
        self._most = min(MAX_CONNECTIONS, _allow_more_files() // 2)
        self._serve()
        self._finish()

    def forget(self, connection: Connection) -> None:
        self.connections.discard(connection)

    def _serve(self) -> None:
        next_tick = 0.0
        with selectors.DefaultSelector() as selector:
            selector.register(self.PIPE[0], selectors.EVENT_READ)  # A signal writes to it.
            for listener in self.sockets:
                listener.setblocking(False)
                selector.register(listener, selectors.EVENT_READ, listener)
            while self.alive and self.ppid == os.getppid():
                for key, _ in selector.select(_TICK_SECONDS):
                    if key.data:
                        self._accept(key.data)
                    else:
                        os.read(self.PIPE[0], 4096)
                if time.monotonic() >= next_tick:
                    self._tick()
                    next_tick = time.monotonic() + _TICK_SECONDS

    def _finish(self) -> None:
        """Stop, after answering the requests in hand and any that a client sends just now on an open connection."""
        self.alive, started = False, time.monotonic()
        for listener in self.sockets:
            listener.close()
        while self.connections and time.monotonic() < started + self.cfg.graceful_timeout:
            time.sleep(_TICK_SECONDS / 10)
            self._tick()
            if time.monotonic() > started + _TICK_SECONDS:
                for connection in self._waiting():
                    if not connection.has_request:
                        connection.cut()

    def _accept(self, listener: Any) -> None:
        if len(self.connections) >= self._most and not self._make_room():
            return
        try:
            client, peer = listener.accept()
        except OSError as error:  # Most often another worker was first.
            if error.errno in _OUT_OF_ROOM:
                self._make_room()
            return
        try:
            client.setblocking(True)
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            if self._tls:
                client = self._tls.wrap_socket(client, server_side=True, do_handshake_on_connect=False)
        except OSError:
            client.close()
            return
        connection = Connection(self, client, peer, listener.getsockname())
        self.connections.add(connection)
        if not connection.start():
            self._make_room()

    def _make_room(self) -> bool:
        """Cut a connection of the address that keeps us waiting on most. If all have work, newcomers wait."""
        waiting = self._waiting()
        if not waiting:
            time.sleep(_TICK_SECONDS / 10)
            return False
        counts = Counter(each.peer[0] for each in waiting)
        max(waiting, key=lambda each: (counts[each.peer[0]], -each.waiting_since)).cut()
        return True

    def _tick(self) -> None:
        self.notify()
        now, arriving = time.monotonic(), 0
        for connection in sorted(self._waiting(), key=lambda each: each.received):
            arriving += connection.received
            if now > connection.deadline or arriving > MAX_ARRIVING_BYTES:
                connection.cut()

    def _waiting(self) -> list[Connection]:
        return [each for each in self.connections.copy() if each.is_waiting]


def _allow_more_files() -> int:
    """Raise the limit on open files, and give it. The usual 1024 leave no room for the store as well."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = 4 * MAX_CONNECTIONS
    if soft == resource.RLIM_INFINITY or soft >= wanted:
        return wanted
    with suppress(OSError, ValueError):
        resource.setrlimit(
            resource.RLIMIT_NOFILE, (wanted if hard == resource.RLIM_INFINITY else min(wanted, hard), hard)
        )
    return resource.getrlimit(resource.RLIMIT_NOFILE)[0]
