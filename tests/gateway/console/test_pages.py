import re
from datetime import UTC, datetime, timedelta

import pytest
from lxml import html

from berichten.base import datum
from gateway.levering import failures
from gateway.loading import load_personen
from gateway.sleutels import Masker
from gateway.store import StoreError, archief, beheerders, outbox, personen, protocol
from tests.gateway.console.client import NAAM, Visitor, field_error, make_app, routes, table, texts
from tests.persons import dossier, later, marry, move
from tests.support import ANNA, NOW, bundel_toml, details_request

MARKUP = '<script>x</script>"><b id=x>'


def grant_of(operator, dienst):
    return operator.app.extensions["console"].autorisatie().grant(dienst)


def archive(operator, nummer, verzoek, when=NOW, partij="999901", cross="van-de-partner"):
    packed = archief.pack(verzoek), archief.pack(b"<antwoord/>")
    with operator.store.write() as db:
        archief.record(db, [archief.Bericht(datum.tijdstip(when), nummer, cross, partij, None, None, "vraag", *packed)])


def test_every_page_has_the_strict_headers_labelled_fields_and_nothing_inline(common):
    for path in [
        "/inloggen",
        "/personen/1?dienst=1-1&historievorm=Geen",
        *(p for m, p in routes(common.app) if m == "GET"),
    ]:
        response = common.client.get(path)
        page = html.fromstring(response.text)
        assert response.status_code in (200, 404)
        assert response.headers["Cache-Control"] == "no-store"
        assert response.headers["Content-Security-Policy"].startswith("default-src 'none'; style-src 'self';")
        assert not page.xpath("//script | //style | //*[@style] | //@*[starts-with(name(), 'on')]")
        assert not [link for _, _, link, _ in page.iterlinks() if "//" in link]
        fields = page.xpath("//select | //input[not(@type='hidden' or parent::label)]")
        assert all(field.label is not None for field in fields), path
        assert len(page.xpath("//h1")) == 1


@pytest.mark.parametrize("typed", [ANNA, " 9999.90.007 ", "2680157357", "VOORBEELD"])
def test_a_search_with_one_answer_leads_to_the_person_and_the_look_is_recorded(common, typed):
    page, anna = common.post("/personen", zoek=typed), common.id_of(ANNA)
    assert (page.request.url, texts(page, "//h1")) == (f"http://localhost/personen/{anna}", ["Anna Voorbeeld"])
    assert not re.search("Anna|Voorbeeld\\b|" + ANNA, " ".join(texts(page, "//title | //@href | //@action | //@value")))
    assert common.log() == [(NAAM, "Samenvatting bekeken", None, anna)]


def test_a_list_of_persons_records_each_of_them(common):
    rows = table(common.post("/personen", zoek="1422 rz"), "Gevonden personen")
    assert {line[3] for line in common.log(3)} == {common.id_of(row[1]) for row in rows}
    assert len(rows) == 3
    assert table(common.post("/personen", zoek="%\0'"), "Gevonden personen")[0][0].startswith("Niemand")


def test_nothing_is_shown_when_the_look_cannot_be_recorded(common, monkeypatch):
    def full(*_):
        raise StoreError("the disk is full")

    archive(common, "vol", details_request())
    monkeypatch.setattr(beheerders, "record", full)
    for path in ("", "/gegevens", "/protocollering"):
        assert ANNA not in common.get(f"/personen/{common.id_of(ANNA)}{path}", 503).text
    assert ANNA not in common.get("/archief/vol", 503).text
    assert ANNA not in common.post("/personen", 503, zoek="1422RZ").text


def test_each_withheld_row_and_attribute_has_its_rule_and_the_xml_is_there(common):
    page = common.get(f"/personen/{common.id_of(ANNA)}", dienst="11-2")
    outcomes = [re.search(r"R\d+|geleverd", row[-1])[0] for row in table(page, "Rijen")]
    assert outcomes == ["geleverd", "R1349", "R1546", "R1546", "R1349", "R1546"]
    assert [row[-1] for row in table(page, "Attributen") if row[0] == "Gemeente (code)"] == ["0451 ✕ R1974"]
    (xml,) = texts(page, "//pre")
    assert "<brp:naamOpenbareRuimte>Bertram<" in xml
    assert "Spui" not in xml


def test_r1983_a_person_that_is_withheld_says_so_and_has_no_xml(common):
    page = common.get(f"/personen/{common.id_of('999990056')}", dienst="11-2")
    assert "R1983 de persoon heeft een verstrekkingsbeperking" in texts(page, "//p[@class='melding wacht']")[0]
    assert not texts(page, "//pre")


def test_every_group_of_a_person_can_be_drawn(common):
    path = f"/personen/{common.id_of(ANNA)}/tijdlijn"
    keys = texts(common.get(path), "//select[@name='groep']//option/@value")
    assert "GerelateerdeHuwelijkspartner.Persoon.SamengesteldeNaam" in keys
    for key in keys:
        page = common.get(path, groep=key, dienst="1-1", historievorm="Materieel")
        assert texts(page, "//select[@name='groep']//option[@selected]/@value") == [key]
        assert len(texts(page, "//svg//rect")) == len(table(page, "Rijen")) > 0


@pytest.mark.parametrize(
    "query",
    [
        {"materieel": "31-02-2016"},
        {"materieel": "9999-12-31"},
        {"formeel": "0001-01-01T00:00+14:00"},
        {"formeel": "gisteren"},
        {"historievorm": "Alles"},
        {"dienst": "99-1"},
    ],
)
def test_a_wrong_field_is_told_and_no_row_is_judged(common, query):
    page = common.get("/personen/1", 422, **{"dienst": "1-1", **query})
    assert field_error(page)[0] in query
    assert "geleverd" not in page.text


def test_what_does_not_exist_is_not_found(common):
    for path in ("/personen/99", "/personen/" + "9" * 18, "/taken/" + "9" * 18, "/autorisaties/9", "/archief/%00"):
        assert texts(common.get(path, 404), "//h1") == ["Niet gevonden"]
    common.get("/logboek", 422, pagina="-1")
    common.get("/logboek", pagina="9" * 15, persoon="9" * 15)


def test_markup_shows_as_text(store, tmp_path):
    person = dossier(50, "999990093", "1010101025")
    move(person, "2005-01-01", MARKUP)
    later(person, "2010-01-01")
    person.replace("samengesteldeNaam", voornamen=MARKUP, geslachtsnaamstam="Proefpersoon")
    marry(person)[1].replace("samengesteldeNaam", geslachtsnaamstam=MARKUP)
    load_personen(store, [person.persoonslijst()])
    granted = bundel_toml().replace('"Gemeente Voorbeeldstad"', f"'{MARKUP}'")
    operator = Visitor(make_app(store, tmp_path, granted)).logged_in()
    archive(operator, "ref", MARKUP.encode(), cross=MARKUP)
    path = f"/personen/{operator.id_of('999990093')}"
    paths = (path, path + "?dienst=1-1", path + "/gegevens", "/autorisaties", "/autorisaties/1", "/archief/ref")
    for page in (*map(operator.get, paths), operator.post("/personen", zoek="Proefpersoon")):
        assert MARKUP in texts(page, "//main")[0]
        assert not texts(page, "//script | //*[@id='x']")
    assert MARKUP in texts(operator.get(path + "/tijdlijn"), "//svg//g")[-1]
    assert texts(operator.get(path, 422, materieel=MARKUP), "//input[@name='materieel']/@value") == [MARKUP]


def test_an_authorisation_shows_what_its_diensten_can_see(common):
    page = common.get("/autorisaties/2")
    assert table(page, "Zichtbare groepen")[0][:2] == ["Persoon.Identificatienummers", "Burgerservicenummer"]
    assert "Persoon.Adres.Woonplaatsnaam" in table(page, "Diensten")[1][2]


def test_protocollering_by_person_and_by_partner(operator):
    anna = operator.id_of(ANNA)
    with operator.store.write() as db:
        for days, dienst in [*((days, 1) for days in range(60)), (60, 11)]:
            when, stored = NOW + timedelta(days), personen.by_ids(db, [anna])
            rows = protocol.aantekeningen(grant_of(operator, dienst), stored, f"ref{days}", when, protocol.Periode())
            protocol.record(db, rows)
    rows = table(operator.post("/personen", zoek=ANNA, naar="protocollering"), "Verstrekkingen")
    assert (rows[0][1], rows[0][-1]) == ("Pensioenfonds De Proef 500001 Naam en adres", "ref60")
    assert operator.log() == [(NAAM, "Protocollering bekeken", None, anna)]
    first = operator.get("/protocollering", partij="999901", tot="10-09-2017")
    second = operator.get("/protocollering" + texts(first, "//a[.='Ouder']/@href")[0])
    shown = [row[-1] for page in (first, second) for row in table(page, "Verstrekkingen")]
    assert shown == [f"ref{days}" for days in range(51, -1, -1)]


def test_an_archived_message_is_found_and_the_look_names_its_persons(operator):
    archive(operator, "eerste", details_request())
    archive(operator, "tweede", b"<vraag/>", NOW + timedelta(1), "500001", "andere")
    for page, expected in (
        (operator.get("/archief"), ["tweede", "eerste"]),
        (operator.get("/archief", partij="500001"), ["tweede"]),
        (operator.get("/archief", tot="21-7-2017"), ["eerste"]),
        (operator.post("/archief", referentienummer="van-de-partner"), ["eerste"]),
        (operator.post("/archief", referentienummer="geen"), ["Geen berichten gevonden."]),
    ):
        assert [row[-1] for row in table(page, "Berichten")] == expected
    assert ANNA in texts(operator.get("/archief/eerste"), "//pre")[0]
    anna = operator.id_of(ANNA)
    rows = table(operator.get("/logboek", persoon=anna, beheerder=NAAM), "Logboek")
    assert [row[1:] for row in rows] == [[NAAM, "Bericht bekeken", "bericht eerste", f"persoon {anna}"]]


def test_a_look_at_a_message_without_key_or_bsn_names_its_person_too(operator):
    anna, periode = operator.id_of(ANNA), protocol.Periode(None, None, None, None)
    with operator.store.write() as db:
        stored = personen.find(db, "id", anna)
        protocol.record(db, protocol.aantekeningen(grant_of(operator, 41), stored, "op-adres", NOW, periode))
    archive(operator, "op-adres", b"<zoekwaarde>1422RZ</zoekwaarde>")
    archive(operator, "op-anummer", f"<zoekwaarde>{stored[0].persoonslijst.anummer}</zoekwaarde>".encode())
    for nummer in ("op-adres", "op-anummer"):
        operator.get(f"/archief/{nummer}")
        assert operator.log() == [(NAAM, "Bericht bekeken", f"bericht {nummer}", anna)]


def test_an_archived_delivery_is_told_apart_and_its_person_is_known_by_the_key_alone(operator):
    masker = Masker(operator.store.secret, "500001", NOW)
    for key, id_ in ((masker.sleutels(3, 1).persoon, 3), (masker.lasting(4, 0), 4)):
        tries = ((archief.LEVERING_NIET_AANGENOMEN, b"stuk"), (archief.LEVERING, b""))
        with operator.store.write() as db:
            for minute, (operatie, answer) in enumerate(tries):
                packed = archief.pack(f'<persoon sleutel="{key}"/>'.encode()), archief.pack(answer)
                when = datum.tijdstip(NOW + timedelta(id_, minutes=minute))
                archief.record(db, [archief.Bericht(when, f"nr{id_}", "", "500001", None, None, operatie, *packed)])
        pages = [operator.get(link) for link in texts(operator.get("/archief"), "//tbody//a/@href")[:2]]
        assert [texts(page, "//pre")[1] for page in pages] == ["(leeg)", "stuk"]
        assert operator.log() == [(NAAM, "Bericht bekeken", f"bericht nr{id_}", id_)]


def test_a_stuck_delivery_shows_why_and_can_be_tried_again(operator):
    until = datum.tijdstip(datetime.now(UTC) + timedelta(hours=1))
    with operator.store.write() as db:
        for dienst in (13, 13, 1):
            outbox.add(db, grant_of(operator, dienst), 1, "Mutatiebericht", "ref", datum.tijdstip(NOW), b"<x/>")
        for entry in outbox.entries(db, "500001"):
            outbox.postpone(db, entry, failures.of_status(503), until)
    assert texts(operator.get("/"), "//*[@id='leveringen']//li/a") == ["2 berichten wachten", "1 bericht wacht"]
    states = [row[4] for row in table(operator.get("/leveringen"), "Berichten")]
    assert re.fullmatch(r"1 keer mislukt .* De partner antwoordde met een foutcode \(HTTP 503\).*", states[0])
    assert states[2].startswith("vastgehouden")
    page = operator.post("/leveringen/opnieuw", bericht="2")
    assert texts(page, "//*[@role='status']") == ["1 bericht wordt nu opnieuw aangeboden."]
    with operator.store.read() as db:
        assert [entry.niet_voor for entry in outbox.entries(db)] == [until, None, None]
    assert operator.log() == [(NAAM, "Opnieuw aangeboden", "levering 2", None)]
