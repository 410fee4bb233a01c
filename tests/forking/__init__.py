"""Runs `brp-gateway` without the cost of importing it, which is most of what a short command costs.

A server imports the product once, and forks a fresh process for each command. What a test starts is `launcher.py`,
which hands over its arguments, folder, environment and streams, passes on signals, and ends as the command does.

A test takes `tests.support.COMMAND` instead if it is about the start itself, needs the pid of the command, sends it
SIGKILL, or sets something that Python or a library reads only once.
"""

import atexit
import itertools
import shutil
import socket
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

_HERE = Path(__file__).parent
_TURNS = itertools.cycle(range(2))
"""Two servers take turns. Each hashes text in its own way, so a result that depends on the order of a set shows."""


def forked_command():
    """The words that start the command. Its arguments come after them."""
    return [sys.executable, "-I", "-S", str(_HERE / "launcher.py"), _server_address(next(_TURNS))]


@cache
def _server_address(number):
    """Start a server, which ends when this process does."""
    folder = tempfile.mkdtemp(prefix="brp-")  # The path of a socket must be short.
    address = f"{folder}/{number}"
    with socket.create_server(address, family=socket.AF_UNIX) as listener:
        words = [sys.executable, "-P", _HERE / "server.py", str(listener.fileno())]
        server = subprocess.Popen(words, stdin=subprocess.PIPE, pass_fds=[listener.fileno()], start_new_session=True)
    atexit.register(shutil.rmtree, folder)
    atexit.register(server.communicate)
    return address
