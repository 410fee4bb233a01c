import re
from contextlib import closing
from pathlib import Path

import pytest
from lxml import etree

from berichten.autorisatie import parse_autorisatie
from gateway.generator import population
from gateway.loading import load_personen
from gateway.selectie import lifecycle
from gateway.selectie.run import Options, run
from gateway.store import Store
from tests.support import NOW, bundel_toml, texts


class Desk:
    """An operator's store, authorisation and output folder."""

    def __init__(self, store, folder):
        self.store, self.out, self.file = store, folder / "out", folder / "autorisatie.toml"
        self.grant("")

    def grant(self, *diensten, **extra):
        """Each dienst is the further keys of a Selectie."""
        tables = [", ".join(filter(None, ['soort = "Selectie"', keys])) for keys in diensten]
        self.file.write_text(bundel_toml(*tables, **extra))
        self.autorisatie = parse_autorisatie(self.file.read_text())
        return self

    def plan(self, dienst=1, now=NOW, **options):
        return lifecycle.plan(self.store, self.autorisatie, dienst, "planner", now=now, **options)

    def run(self, *ids, now=NOW, **options):
        return run(self.store, self.autorisatie, self.out, "starter", ids, Options(**options), now)

    def select(self, dienst=1, lijst=None, materieel=None, formeel=None, **options):
        taak = self.plan(dienst, lijst=lijst, materieel=materieel, formeel=formeel, extra=True)
        return self.run(taak.id, **options)[0]

    def arguments(self):
        return ["--db", self.store.url, "--autorisatie", self.file, "--out", self.out, "--now", NOW.isoformat()]

    def left(self):
        return sorted(path.name for path in self.out.glob("*"))

    @staticmethod
    def sets(taak):
        return [path.read_bytes() for path in sorted(Path(taak.map).glob("*resultaatset*.xml"))]

    def content(self, taak):
        """The sets without what is new in every task."""
        return [re.sub(rb"(referentienummer|selectietaakIdentificatie)>[^<]+", b"", data) for data in self.sets(taak)]

    def bsns(self, taak):
        """The persons of each set but the totals."""
        path = "//brp:geselecteerdePersoon/brp:persoon/brp:identificatienummers[1]/brp:burgerservicenummer"
        return [texts(etree.fromstring(data), path) for data in self.sets(taak)[:-1]]


@pytest.fixture
def desk(store, tmp_path):
    """With the sample persons."""
    return Desk(store, tmp_path)


@pytest.fixture(scope="session")
def personen():
    return list(population(240, seed=4))


@pytest.fixture(scope="session")
def town_url(make_db_url, personen):
    with closing(Store.open(make_db_url())) as store:
        load_personen(store, personen)
    return store.url


@pytest.fixture
def town(town_url, tmp_path):
    """With generated persons, in a store that tests share: change no person."""
    with closing(Store.open(town_url)) as store:
        yield Desk(store, tmp_path)
