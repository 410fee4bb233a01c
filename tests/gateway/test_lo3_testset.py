"""The gateway on RvIG's test persons."""

from datetime import timedelta

import pytest

from berichten.autorisatie import Identity, parse_autorisatie
from berichten.base import xml
from berichten.regels import leverbaar
from gateway import brp0200
from gateway.cli.commands import load
from gateway.schemas import Schemas
from gateway.store import Store, personen
from tests.berichten.lo3.lijsten import assert_sound
from tests.berichten.stuf import vragen
from tests.gateway.console import client
from tests.support import NOW, bundel_toml, details_request, texts

LOADED = NOW.replace(year=2026)
ASKED = LOADED + timedelta(hours=1)


@pytest.fixture(scope="module")
def store(shared, tmp_path_factory):
    url = f"sqlite:///{tmp_path_factory.mktemp('testset') / 'store.sqlite'}"
    file = shared / "lo3" / "testset" / "personen.csv"
    load.command([file], db=url, deliveries=False, skip_invalid=True, workers=1, now=LOADED)
    store = Store.open(url)
    yield store
    store.close()


@pytest.fixture(scope="module")
def everybody(store):
    with store.read() as db:
        return personen.stored(db.execute(personen.SELECT))


@pytest.fixture(scope="module")
def deliverable(everybody):
    found = [each for each in everybody if not leverbaar.r1538_r1539_exists(each.persoonslijst)]
    assert len(found) >= 640
    return found


def test_at_least_660_are_stored_and_each_is_sound(everybody):
    assert len(everybody) >= 660
    for each in everybody:
        assert_sound(each.persoonslijst)


def test_geef_details_persoon_is_valid_for_each(store, deliverable, shared):
    official, autorisatie, refused = Schemas(shared / "brp0200"), parse_autorisatie(bundel_toml()), []
    for each in deliverable:
        request = details_request(criteria={"administratienummer": each.persoonslijst.anummer})
        reply = xml.parse(brp0200.answer(xml.parse(request), store, autorisatie, ASKED, Identity()).xml)
        official.check(reply)
        if not texts(reply, "//brp:personen/brp:persoon"):
            refused += texts(reply, "//brp:regelCode")
    assert refused == []


@pytest.mark.parametrize("code", ["Lv01", "Lv09"])
def test_the_stuf_answer_is_valid_for_each(store, deliverable, code):
    granted = vragen.autorisatie()
    for each in deliverable:
        question = vragen.vraag({"inp.a-nummer": each.persoonslijst.anummer}, code)
        assert len(vragen.objects(vragen.ask(store, question, granted, now=ASKED))) == 1


def test_the_console_shows_each(store, deliverable, tmp_path):
    operator = client.Visitor(client.make_app(store, tmp_path)).logged_in()
    for each in deliverable:
        for tab in ("", "/gegevens", "/tijdlijn"):
            assert each.persoonslijst.anummer in operator.get(f"/personen/{each.id}{tab}").text
