"""A real server on a free loopback port.

with serving(tmp_path) as server:
    assert server.post(details_request()).status_code == 200
"""

import json
import os
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import requests
from lxml import etree
from zeep.helpers import serialize_object

from berichten.base import datum
from gateway.resources import SAMPLES
from gateway.server import soap
from gateway.settings import flag
from tests.forking import forked_command
from tests.support import sample_store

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


def patched(code):
    """The command, after some code of the test's."""
    return [sys.executable, "-c", f"{code}\nfrom gateway.cli import main; main()"]


@contextmanager
def serving(folder, db=None, autorisatie=SAMPLES / "autorisatie.toml", *, ca=None, command=None, **settings):
    """By default with the sample persons, one worker, validated replies and no deliveries. `folder` gets the log.

    A test that needs the pid of the server, to kill it for example, gives `command=COMMAND`.
    """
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
            [*(command or forked_command()), "serve", *flags],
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


def has_person(response):
    """Whether a reply gives Anna away. Only a reply with status 200 may."""
    found = b"Bertram" in response.content
    assert response.status_code == 200 or not found
    return found


def fault_of(response):
    """The code and the text of a fault of either SOAP version."""
    fault = etree.fromstring(response.content).find("{*}Body/{*}Fault")
    code, text = ("".join(part.itertext()) for part in fault[:2])
    return code.removeprefix("soap:"), text


def assert_log_is_clean(server):
    """Each line is JSON, and none has a sample BSN or name or tells of an unexpected error."""
    assert not [line for line in server.log() if "error" in line]
    assert not re.search(r"9999900\d\d|Anna|Proefpersoon|Testgeval|Bertram", server.log_file.read_text(), re.IGNORECASE)


def zeep_arguments(client, message):
    """A request as the objects of a zeep client, which will write it anew."""
    return _times_as_text(serialize_object(client.get_element(message.tag).parse(message, client.wsdl.types)))


def _times_as_text(value):
    """zeep writes a datetime without the three decimals that the XSD asks for."""
    if isinstance(value, dict):
        return {name: _times_as_text(each) for name, each in value.items() if each is not None}
    if isinstance(value, list):
        return [_times_as_text(each) for each in value]
    return datum.tijdstip(value) if isinstance(value, datetime) else value
