"""Persons who were stored before the facts of their LO3 list were kept get them, and no follower hears of it."""

from datetime import UTC, datetime, timedelta
from importlib import import_module
from pathlib import Path

import pytest
from alembic.migration import MigrationContext
from alembic.operations import Operations

from berichten import lo3
from berichten.persoon import RUBRIEKWAARDEN, Voorkomen, merge
from gateway.levering.queueing import Queuer
from gateway.loading import Outcome
from gateway.store import Store, index, migrations, pending, personen
from gateway.store import lo3 as lo3_store
from tests.berichten.lo3.lijsten import address, assert_sound, dated, lijst, marriage, relative
from tests.berichten.stuf.vragen import ask, bsns, objects, values, vraag
from tests.gateway.loading.lo3 import Desk, gv01, moves
from tests.gateway.stuf.applicatie import Applicatie, following, lk01
from tests.support import ANNA

LATER = datetime.now(UTC) + timedelta(hours=1)
OHM, OMEGA = "\N{OHM SIGN}", "\N{GREEK CAPITAL LETTER OMEGA}"
LIJST = lijst(
    c02=None,
    c04=dated("19900101", e0510="0499", e6310="312", e8810="0101", e8820="Verdrag"),
    c05=marriage(e0240="."),
    c08=address("19800506", f"{OHM}laan", e8310="081130"),
    c09=relative("Kim", "20060606", "20060606", e8910="09"),
    c11=dated("19900101", e3210="1D"),
)
LIJST["c01"][0] |= {"e0240": "Proef d\u2019Oost", "e6110": "V"}
LIJST["c07"][0]["e7010"] = "3"


def as_the_earlier_release_had_it(part, row):
    if part.is_lo3 or part.naam == "Persoon.Ouder" or (part.naam == "Onderzoek" and len(row.delen) == 1):
        return None
    waarden = {tag: value.replace(OHM, OMEGA) for tag, value in row.waarden.items() if tag != RUBRIEKWAARDEN}
    return Voorkomen(waarden | ({"geslachtsnaamstam": ".-Proef"} if part.tag == "naamgebruik" else {}), row.delen)


def migrate(store):
    (file,) = (Path(migrations.__path__[0]) / "versions").glob("*_lo3_facts.py")
    with store.write() as db, Operations.context(MigrationContext.configure(db)):
        import_module(f"{migrations.__name__}.versions.{file.stem}").upgrade()


@pytest.fixture
def desk(db_url, tmp_path):
    """A store with one person, whose blob, list and index are as release b761c05 wrote them."""
    store = Store.open(db_url)
    desk = Desk(store, tmp_path)
    desk.load({"berichtType": "La01", "plData": LIJST})
    with store.write() as db:
        (stored,), kept = personen.find(db, "id", 1), lo3_store.find(db, 1)
        personen.save_version(
            db, stored._replace(persoonslijst=stored.persoonslijst.rewrite(as_the_earlier_release_had_it))
        )
        kept.lijst["c08"][0]["e1110"] = f"{OMEGA}laan"
        lo3_store.save(db, 1, kept)
        naam = index.zoekterm.c.waarde == "proef d'oost"
        assert db.execute(index.zoekterm.update().where(naam).values(waarde="proef d\u2019oost")).rowcount == 1
    yield desk
    store.close()


def test_a_stored_person_gets_the_facts_of_its_list(desk):
    (before,) = desk.stored()
    migrate(desk.store)
    (found,) = objects(ask(desk.store, vraag(ANNA), now=LATER))
    expected = {
        "ing.indicatieGezagMinderjarige": "1D",
        "inp.indicatieGeheim": "3",
        "inp.heeftAlsNationaliteit/inp.redenVerkrijging": "312",
        "inp.heeftAlsKinderen/*/voornamen": "Kim",
        "geslachtsnaamAanschrijving": "Proef d\u2019Oost",
        "verblijfsadres/gor.straatnaam": f"{OHM}laan",
        "inOnderzoek": "J",
    }
    assert {path: values(found, path)[0] for path in expected} == expected
    assert bsns(ask(desk.store, vraag({"geslachtsnaam": "StUF:exact='false'>Proef d'O"}), now=LATER)) == [ANNA]
    (after,) = desk.stored()
    assert after.laatste_wijziging == before.laatste_wijziging
    assert after.rows("administratieveHandeling") == before.rows("administratieveHandeling")
    assert_sound(after)


def test_nothing_is_pending_and_the_same_list_is_no_change(desk):
    migrate(desk.store)
    with desk.store.read() as db:
        assert pending.count(db) == 0
        kept = lo3_store.find(db, 1).lijst
    assert merge(desk.stored()[0], lo3.convert(kept, LATER), LATER) is None


def test_a_next_change_that_a_follower_may_not_see_sends_it_nothing(desk):
    app = Applicatie(desk.store, following(attributen=["*", "!Persoon.Adres.*"]), now=LATER)
    app.send(lk01())
    assert len(app.receive()) == 1
    migrate(desk.store)
    on_change = Queuer(app.granted, desk.store.secret, LATER).on_change
    assert desk.load(moves(f"{OHM}laan", "Spui"), on_change=on_change) is Outcome.CHANGED
    assert app.receive() == []
    desk.load(gv01("c11", {"e3210": "1D"}, {"e3210": "1"}), on_change=on_change)
    assert [values(each, "object/ing.indicatieGezagMinderjarige")[-1] for each in app.receive()] == ["1"]
