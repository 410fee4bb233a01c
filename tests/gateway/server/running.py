"""A real server on a free loopback port.

with serving(tmp_path) as server:
    assert server.post(details_request()).status_code == 200
"""

import json
import os
import signal
import subprocess
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import requests

from gateway.laden import load_personen, read_files
from gateway.resources import SAMPLES
from gateway.server import soap
from gateway.settings import flag
from gateway.store import Store
from tests.support import COMMAND

BEVRAGING = "/bevraging/LeveringBevragingService"
SYNCHRONISATIE = "/synchronisatie/SynchronisatieService"
AFNEMERINDICATIES = "/afnemerindicaties/AfnemerindicatiesService"
VERWERKING = "/brp-kennisgeving-ontvanger/BrpBerichtVerwerkingService"


def session(ca=None, cert=None):
    """An HTTP client that no proxy variable leads away from loopback."""
    client = requests.Session()
    client.trust_env = False
    client.verify, client.cert = str(ca) if ca else True, cert and str(cert)
    return client


@dataclass
class Server:
    process: subprocess.Popen
    url: str
    beheer_url: str | None
    db: str
    log_file: Path
    ca: Path | None = None
    """What `send` and `get` trust, when the server has TLS."""

    @property
    def port(self):
        return int(self.url.rpartition(":")[2])

    def send(self, data, route=BEVRAGING, headers=None, cert=None):
        """Post these very bytes."""
        headers = {"Content-Type": "text/xml", **(headers or {})}
        with session(self.ca, cert) as client:
            return client.post(self.url + route, data, headers=headers, timeout=60)

    def post(self, message, route=BEVRAGING, headers=None, cert=None):
        """Post a bare message in a SOAP 1.1 envelope."""
        return self.send(soap.envelope(soap.SOAP11, message), route, headers, cert)

    def get(self, path, headers=None, cert=None):
        with session(self.ca, cert) as client:
            return client.get(path if "://" in path else self.url + path, headers=headers, timeout=60)

    def log(self):
        return [json.loads(line) for line in self.log_file.read_text().splitlines()]


def sample_store(url):
    store = Store.open(url)
    load_personen(store, read_files([SAMPLES / "personen"]))
    store.close()
    return url


@contextmanager
def serving(folder, db=None, autorisatie=SAMPLES / "autorisatie.toml", *, ca=None, command=COMMAND, **settings):
    """By default with the sample persons, one worker, validated replies and no deliveries. `folder` gets the log."""
    db = db or sample_store(str(folder / "store.sqlite"))
    defaults = {"port": 0, "workers": 1, "deliveries": False, "validate_replies": True}
    flags = [
        flag(name if value else f"no_{name}") if isinstance(value, bool) else f"{flag(name)}={value}"
        for name, value in {**defaults, "db": db, "autorisatie": autorisatie, **settings}.items()
    ]
    environment = {name: value for name, value in os.environ.items() if not name.startswith("BRP_")}
    log_file = folder / "server.log"
    with log_file.open("w") as log:
        process = subprocess.Popen(
            [*command, "serve", *flags],
            stdout=subprocess.PIPE,
            stderr=log,
            text=True,
            env=environment | {"TMPDIR": str(folder)},
            start_new_session=True,
        )
    try:
        urls = [process.stdout.readline().rpartition(" ")[2].strip() for _ in range(1 + ("beheer_port" in settings))]
        assert all(urls), log_file.read_text()
        yield Server(process, urls[0], urls[1] if urls[1:] else None, db, log_file, ca)
    finally:
        process.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(20)
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()
        process.stdout.close()


def eventually(condition, seconds=20):
    """Wait for something that the server does in its own time."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it did not happen in time"
        time.sleep(0.05)
    return result
