"""The page of each application, and its fill."""

from berichten.base import Cause, datum
from berichten.regels import afnemerindicatie
from gateway.levering import failures
from gateway.store import archief, outbox, personen, vulling
from tests.gateway.console.client import NAAM, table, texts
from tests.support import NOW


def facts(page):
    return dict(zip(texts(page, "//main//dt"), texts(page, "//main//dd"), strict=True))


def test_the_page_shows_the_queue_refusals_rights_and_followed_persons_of_this_application_only(operator):
    granted, moment = operator.app.extensions["console"].autorisatie(), datum.tijdstip(NOW)
    refused = archief.Bericht(moment, "nr", "", "500001", None, None, "vraag", archief.pack(b""), archief.pack(b""))
    refused = refused._replace(uitkomst=archief.Uitkomst.GEWEIGERD.value, oorzaak=Cause("x", "no", "Dat mag niet."))
    with operator.store.write() as db:
        for dienst in (13, 13, 33):
            outbox.add(db, granted.grant(dienst), 1, "Mutatiebericht", "ref", moment, b"<x/>")
        taken, failed, _ = outbox.entries(db)
        outbox.arrived(db, taken, moment)
        outbox.postpone(db, failed, failures.of_status(403), moment)
        archief.record(db, [refused._replace(toegang=2), refused._replace(referentienummer="ander", toegang=1)])
        for stored, einde in zip(personen.by_ids(db, [1, 2]), (None, "2001-01-01"), strict=True):
            followed = afnemerindicatie.r1408_place(stored.persoonslijst, granted.grant(14), NOW, einde=einde)
            personen.save_afnemerindicaties(db, stored.id, followed)
    page = operator.get("/applicaties/2")
    assert texts(page, "//h1") == ["Naam en adres, toegang 2"]
    shown = facts(page)
    assert (shown["Wachtrij"], shown["Volgt met een afnemerindicatie"]) == ("1 bericht 1 mislukt", "1 persoon")
    assert "2017" in shown["Laatste levering"]
    (message,) = table(page, "Berichten")
    assert "De partner laat de gateway niet toe (HTTP 403)." in message[4]
    assert [row[1:] for row in table(page, "Geweigerde verzoeken")] == [["vraag", "Dat mag niet."]]
    assert "Plaatsing afnemerindicatie 14" in table(page, "Rechten")[0][1]
    assert table(operator.get("/applicaties"), "Applicaties")[0][0] == "Naam en adres toegang 2"
    operator.get("/applicaties/99", status=404)


def test_a_fill_is_started_and_stopped_and_both_are_logged(operator):
    page = operator.post("/applicaties/2/vullen", personen="alle")
    assert texts(page, "//*[@id='vullen']//button") == ["Stop het vullen"]
    operator.post("/applicaties/2/stoppen")
    with operator.store.read() as db:
        assert [(fill.toegang, fill.alles, fill.status) for fill in vulling.latest(db)] == [(2, True, "stopped")]
    assert operator.log(2) == [(NAAM, "Opnieuw gevuld", "toegang 2", None), (NAAM, "Vullen gestopt", "toegang 2", None)]
    refusal = operator.post("/applicaties/1/vullen", status=422)
    assert "Toegang 1 krijgt vandaag geen wijzigingen" in texts(refusal, "//*[@role='alert']")[0]
