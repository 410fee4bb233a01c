"""Imports the product, and forks a process for each launcher that connects: `server.py DESCRIPTOR_OF_A_LISTENER`."""

import gc
import marshal
import os
import pkgutil
import select
import signal
import socket
import sys
import tempfile
import threading
from contextlib import suppress
from importlib import import_module

NOT_AHEAD = ("__main__", "cluster", "migrations", "wss", "xsd")
"""Modules that are programs, or that need an extra."""


def import_ahead():
    gc.disable()
    for package in map(import_module, ("berichten", "gateway")):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            if not set(module.name.split(".")).intersection(NOT_AHEAD):
                import_module(module.name)
    # The first use of these builds the grammar, and loads the database driver.
    import_module("berichten.expressies").compile_expressie("WAAR")
    import_module("gateway.store").Store.throwaway().close()
    gc.freeze()
    gc.enable()


def reap(*_):
    """Collect the children that have ended, which adds their CPU time to that of the test run."""
    with suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


def next_launcher(listener):
    """Fork for each connection, and return it in the child. The server ends when its standard input closes."""
    signal.signal(signal.SIGCHLD, reap)
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        launcher, _ = listener.accept()
        if os.fork() == 0:
            signal.signal(signal.SIGCHLD, signal.SIG_DFL)
            listener.close()
            return launcher
        launcher.close()
    os._exit(0)


def watch(pid, launcher):
    """Tell the launcher the pid of its command, and then its status. A launcher that is killed takes it along."""

    def kill_when_left():
        with suppress(ConnectionError):
            launcher.recv(1)
        with suppress(ProcessLookupError):
            os.killpg(pid, signal.SIGKILL)

    threading.Thread(target=kill_when_left, daemon=True).start()
    with suppress(ConnectionError):
        launcher.sendall(b"%d\n" % pid)
    status = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    with suppress(ConnectionError):
        launcher.sendall(b"%d\n" % status)
    os._exit(0)


def become_command(launcher):
    """Fork once more, and return in a child that has the surroundings of the launcher."""
    _, streams, _, _ = socket.recv_fds(launcher, 1, 3)
    with launcher.makefile("rb") as request:
        arguments, folder, environment, umask = marshal.load(request)
    if pid := os.fork():
        watch(pid, launcher)
    launcher.close()
    os.setsid()
    for number, stream in enumerate(streams):
        os.dup2(stream, number)
        os.close(stream)
    sys.stdin = sys.__stdin__ = reopened(sys.stdin)
    sys.stdout = sys.__stdout__ = reopened(sys.stdout)
    sys.stderr = sys.__stderr__ = reopened(sys.stderr)
    os.chdir(folder)
    os.umask(umask)
    os.environ.clear()
    os.environ.update(environment)
    tempfile.tempdir = None
    signal.signal(signal.SIGINT, signal.default_int_handler)
    sys.argv = ["brp-gateway", *arguments]


def reopened(stream):
    """A standard stream as Python would have made it for the file that is now behind its descriptor."""
    by_line = 1 if stream.line_buffering or stream.write_through else -1
    return open(stream.fileno(), stream.mode, by_line, stream.encoding, stream.errors, "\n", closefd=False)


if __name__ == "__main__":
    import_ahead()
    become_command(next_launcher(socket.socket(fileno=int(sys.argv[1]))))
    import_module("gateway.cli").main()
