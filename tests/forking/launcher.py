"""Stands in for a command that `server.py` runs: `launcher.py ADDRESS ARGUMENT...`. It imports as little as it can."""

import marshal
import os
import signal
import socket
import sys
from contextlib import suppress

PASSED_ON = (signal.SIGTERM, signal.SIGINT, signal.SIGHUP)


def launch(address, *arguments):
    with socket.socket(socket.AF_UNIX) as server:
        server.connect(address)
        socket.send_fds(server, [b"\0"], [0, 1, 2])
        server.sendall(marshal.dumps((arguments, os.getcwd(), dict(os.environ), os.umask(0))))  # noqa: PTH109
        answers = server.makefile("rb")
        pid = int(answers.readline())

        def pass_on(number, _):
            with suppress(ProcessLookupError):
                os.kill(pid, number)

        for number in PASSED_ON:
            signal.signal(number, pass_on)
        status = int(answers.readline())
    if status < 0:  # A signal ended the command.
        for number in PASSED_ON:
            signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(-status)
    os._exit(status)


if __name__ == "__main__":
    launch(*sys.argv[1:])
