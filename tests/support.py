"""What many tests need."""

import subprocess
import sys
import tempfile
from contextlib import closing
from datetime import UTC, datetime
from functools import cache
from pathlib import Path

from lxml import etree

from berichten import read_personen
from berichten.base.xml import NAMESPACE
from gateway.loading import load_personen, person_files
from gateway.resources import SAMPLES
from gateway.store import Store
from gateway.store.database import parse_url
from tests.forking import forked_command

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
NS = {"brp": NAMESPACE}
NOW = datetime(2017, 7, 21, 10, tzinfo=UTC)
COMMAND = [sys.executable, "-m", "gateway"]
"""Starts the command in a new Python. `forked_command` is quicker, and says which tests cannot use it."""
ANNA = "999990007"  # The sample person with the address history.


def cli(*arguments, status=0, **options):
    """Run the command as a user does."""
    command = COMMAND if options.keys() & {"env", "preexec_fn"} else forked_command()
    done = subprocess.run([*command, *map(str, arguments)], capture_output=True, text=True, timeout=120, **options)
    assert "Traceback" not in done.stderr, done.stderr
    assert done.returncode == status, done.stdout + done.stderr
    return done


def sample_store(url):
    """Put the sample persons in the store at this URL, and return it. A new SQLite store is a copy of one made once."""
    file = Store(parse_url(str(url))).file
    if file and not file.exists():
        file.touch(0o600)
        file.write_bytes(_sample_file())
    else:
        _load_samples(url)
    return url


def _load_samples(url):
    with closing(Store.open(url)) as store:
        load_personen(store, read_files([SAMPLES / "personen"]))


@cache
def _sample_file():
    with tempfile.TemporaryDirectory() as folder:
        _load_samples(file := Path(folder, "store.sqlite"))
        return file.read_bytes()


def bundel_toml(
    *diensten, attributen=("*",), materieel=("*",), formeel=("*",), verantwoording=("*",), rol="Afnemer", **extra
):
    """An authorisation file for partij 999901 with one of everything. Diensten get the ids 1, 2, ...

    A dienst is its soort, or the inside of its table. `extra` adds lines to `partij`, `autorisatie` or `toegang`.
    """
    tables = [text if "=" in text else f'soort = "{text}"' for text in diensten or ["Geef details persoon"]]
    return f"""
[[partij]]
code = "999901"
naam = "Gemeente Voorbeeldstad"
{extra.get("partij", "")}
[[leveringsautorisatie]]
id = 1
{extra.get("autorisatie", "")}
[[leveringsautorisatie.toegang]]
id = 1
partij = "999901"
rol = "{rol}"
{extra.get("toegang", "")}
[[leveringsautorisatie.dienstbundel]]
naam = "Basis"
attributen = {list(attributen)}
materiele_historie = {list(materieel)}
formele_historie = {list(formeel)}
verantwoording = {list(verantwoording)}
dienst = [{", ".join(f"{{ id = {id_}, {table} }}" for id_, table in enumerate(tables, 1))}]
"""


def elements(**values):
    return "".join(f"<brp:{tag}>{value}</brp:{tag}>" for tag, value in values.items() if value is not None)


def request(root, parameters, body, partij="999901"):
    head = elements(
        zendendePartij=partij,
        zendendeSysteem="Test",
        referentienummer="00000000-0000-0000-0000-000000000001",
        tijdstipVerzending="2017-07-21T10:00:00.000Z",
    )
    return (
        f'<brp:{root} xmlns:brp="{NAMESPACE}">\n<brp:stuurgegevens brp:communicatieID="s">{head}</brp:stuurgegevens>\n'
        f'<brp:parameters brp:communicatieID="p">{parameters}</brp:parameters>\n{body}\n</brp:{root}>'
    ).encode()


def details_request(bsn=ANNA, *, partij="999901", autorisatie=1, dienst=1, criteria=None, scope=(), **parameters):
    """`parameters` are the optional ones, by XML name and in schema order."""
    who = elements(rolNaam="Afnemer", leveringsautorisatieIdentificatie=autorisatie, dienstIdentificatie=dienst)
    body = elements(**(criteria or {"burgerservicenummer": bsn}))
    body = f'<brp:identificatiecriteria brp:communicatieID="i">{body}</brp:identificatiecriteria>'
    if scope:
        names = "".join(elements(elementNaam=naam) for naam in scope)
        body += f'<brp:scopeElementen brp:communicatieID="e">{names}</brp:scopeElementen>'
    return request("lvg_bvgGeefDetailsPersoon", who + elements(**parameters), body, partij)


def texts(document, path):
    """The text of each match of an XPath in a message, given as bytes, text or a tree."""
    if isinstance(document, str | bytes):
        document = etree.fromstring(document.encode() if isinstance(document, str) else document)
    return [found if isinstance(found, str) else found.text for found in document.xpath(path, namespaces=NS)]


def read_files(paths):
    """The persons in files and folders, each as it stands there."""
    for file in person_files(paths):
        yield from read_personen(file.path)
