"""The protocollering keeps which kinds of data went out, in each protocol."""

from berichten.autorisatie import parse_autorisatie
from berichten.catalogus import PERSOON
from berichten.stuf import parts_told
from gateway import inzage
from gateway.levering.queueing import Queuer
from gateway.loading import load_personen
from gateway.store import gegevenssoorten
from tests.berichten.stuf.vragen import reply, vraag, wanted
from tests.gateway.stuf.applicatie import Applicatie
from tests.persons import dossier, move
from tests.support import ANNA, NOW, bundel_toml


def kinds(store):
    with store.read() as db:
        return [each.row.gegevens for each in inzage.verstrekkingen(db, range(1, 20))]


def test_a_mutatiebericht_keeps_what_it_held_and_not_all_that_is_allowed(store):
    attributen = ["Persoon.SamengesteldeNaam.Voornamen", "Persoon.Adres.NaamOpenbareRuimte", "Persoon.Bijhouding.*"]
    rights = {"attributen": attributen, "verantwoording": (), "formeel": (), "materieel": ()}
    granted = bundel_toml(
        "Mutatielevering op basis van doelbinding", toegang='afleverpunt = "http://127.0.0.1:9/"', **rights
    )
    on_change = Queuer(parse_autorisatie(granted), store.secret, NOW).on_change
    person = dossier(50, "999990093", "1010101025")
    load_personen(store, [person.persoonslijst()], on_change)
    move(person, "2010-01-01", "Spui")
    load_personen(store, [person.persoonslijst()], on_change)
    assert kinds(store) == ["naam adres registratie", "naam adres"]


def test_a_kennisgeving_keeps_what_it_held(store):
    Applicatie(store).follow()
    (told,) = kinds(store)
    assert {"nummers", "naam", "adres", "partner", "kinderen"} < set(told.split())
    assert "overlijden" not in told


def test_a_stuf_answer_keeps_what_it_held(store):
    question = vraag(ANNA, scope=wanted("geslachtsnaam", "geboortedatum", "overlijdensdatum"))
    assert [row.gegevens for row in reply(store, question).aantekeningen] == ["naam geboorte"]


def test_every_part_of_a_person_is_of_some_kind():
    assert set(gegevenssoorten.SOORT_OF_TAG) == {part.tag for part in PERSOON.children}


def test_only_stuf_elements_with_a_value_count():
    content = (
        '<BG:voornamen>A</BG:voornamen><BG:overlijdensdatum xsi:nil="true"/>'
        "<BG:inp.heeftAlsOuders><BG:gerelateerde><BG:inp.bsn>1</BG:inp.bsn></BG:gerelateerde></BG:inp.heeftAlsOuders>"
        "<BG:historieMaterieel><BG:verblijfsadres><BG:aoa.postcode>1</BG:aoa.postcode></BG:verblijfsadres>"
        "</BG:historieMaterieel>"
    )
    assert parts_told(f"<BG:object>{content}</BG:object>") == {"samengesteldeNaam", "kind", "adres"}
