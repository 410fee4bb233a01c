"""A person's header and codes, and the overview for the citizen."""

from datetime import UTC, datetime

import pytest

from berichten.autorisatie import Identity
from berichten.base import datum, xml
from gateway import brp0200, loading
from gateway.selectie import protocollering
from gateway.store import outbox, personen, protocol, tabellen
from tests.gateway.console.client import NAAM, Visitor, field_error, make_app, table, texts
from tests.gateway.console.test_taken import plan_and_run
from tests.gateway.loading import lo3
from tests.gateway.selectie.test_never_wider import add_copy_of_anna
from tests.persons import dossier, investigate, later, move
from tests.support import ANNA, NOW, bundel_toml, details_request

SIGNALEN = "//*[@aria-label='Let op']/li"


@pytest.mark.parametrize(
    ("bsn", "expected"),
    [
        (ANNA, None),
        ("999990056", "Verstrekkingsbeperking: volledig"),
        ("999990044", "Opgeschort: overleden, sinds 30-11-2014"),
        ("999990068", "In onderzoek: adres, sinds "),
    ],
)
def test_the_header_of_each_page_tells_what_is_special(common, bsn, expected):
    for page in ("", "/tijdlijn", "/gegevens", "/protocollering", "/overzicht"):
        found = texts(common.get(f"/personen/{common.id_of(bsn)}{page}"), SIGNALEN)
        assert [each[: len(expected)] for each in found] == ([expected] if expected else [])


def test_a_beperking_names_its_partij_and_a_closed_onderzoek_does_not_show(operator):
    person = dossier(50, "999990093", "1010101025")
    person.add("verstrekkingsbeperking", partijCode="500001")
    onderzoek = investigate(person, "Persoon.Adres.Huisnummer")
    later(person, "2017-01-01")
    onderzoek.replace("onderzoek", datumAanvang="2016-01-01", datumEinde="2017-01-01")
    loading.load_personen(operator.store, [person.persoonslijst()])
    page = operator.get(f"/personen/{operator.id_of('999990093')}")
    assert texts(page, SIGNALEN) == ["Verstrekkingsbeperking: voor Pensioenfonds De Proef"]


def test_the_header_tells_of_a_number_that_another_person_has_too(operator):
    path = f"/personen/{operator.id_of(ANNA)}"
    assert texts(operator.get(path), "//*[@id='gedeeld']") == []
    add_copy_of_anna(operator.store, "A")
    assert ANNA in texts(operator.get(path), "//*[@id='gedeeld']")[0]


def test_codes_show_with_their_meaning_and_a_loaded_table_comes_first(operator):
    def values():
        return set(texts(operator.get(f"/personen/{operator.id_of(ANNA)}/gegevens"), "//dd"))

    assert {"W (woonadres)", "V (vrouw)", "6030 (Nederland)", "0344"} < values()
    with operator.store.write() as db:
        tabellen.replace(db, "gemeente", {"0344": "Utrecht"})
        tabellen.replace(db, "land", {"6030": "<b>Nederland"})
    assert {"6030 (<b>Nederland)", "0344 (Utrecht)"} < values()


def test_a_person_from_lo3_with_little_known_shows_on_every_page(operator, tmp_path):
    unknown = {"e0110": lo3.A2, "e0240": ".", "e0310": "19500000"}
    lo3.Desk(operator.store, tmp_path).load(lo3.ag01(unknown))
    with operator.store.write() as db:
        tabellen.replace(db, "gemeente", {"0344": "Utrecht"})
    page = operator.post("/personen", zoek="00-00-1950")
    assert texts(page, "//main/div[1]//dd") == [lo3.A2, "00-00-1950", "Neude 1, Utrecht"]
    assert table(operator.get(page.request.path + "/tijdlijn"), "Rijen")[0][1] == "Neude 1"
    for link in texts(page, "//nav[@class='tabs']/a/@href"):
        operator.get(link)


def test_of_a_long_history_the_newest_rows_are_drawn_and_all_are_listed(operator):
    person = dossier(50, "999990093", "1010101025")
    for year in range(2001, 2017):
        move(person, f"{year}-01-01", f"Laan {year}")
    loading.load_personen(operator.store, [person.persoonslijst()])
    page = operator.get(f"/personen/{operator.id_of('999990093')}/tijdlijn")
    assert (len(table(page, "Rijen")), len(texts(page, "//svg//rect"))) == (33, 23)
    assert "Alleen de 23 nieuwste rijen" in page.text


def ask(operator, now, **request):
    granted = operator.app.extensions["console"].autorisatie()
    reply = brp0200.answer(xml.parse(details_request(**request)), operator.store, granted, now, Identity())
    with operator.store.write() as db:
        protocol.record(db, reply.aantekeningen)


def overview(operator, **period):
    return table(operator.get(f"/personen/{operator.id_of(ANNA)}/overzicht", **period), "Verstrekkingen")


def test_the_overview_tells_what_went_out_and_not_what_was_allowed(store, tmp_path):
    attributen = ["Persoon.SamengesteldeNaam.Voornamen", "Persoon.Adres.Postcode", "Persoon.Overlijden.Datum"]
    granted = bundel_toml(
        "Geef details persoon",
        "Selectie",
        attributen=attributen,
        formeel=(),
        verantwoording=(),
        autorisatie='naam = "Zaken"\ndoel = "<b>Vergunningen"',
    )
    operator = Visitor(make_app(store, tmp_path, granted)).logged_in()
    ask(operator, NOW)
    ask(operator, NOW.replace(hour=11), scope=["Persoon.Adres.Postcode"])
    protocollering.deliver(store, plan_and_run(operator, "2-1").id, "test")
    rows = overview(operator)
    assert rows[0] == [
        "21-07-2017 12:00",
        "Gemeente Voorbeeldstad Zaken",
        "<b>Vergunningen",
        "Opgevraagd",
        "naam, adres",
    ]
    assert [(row[2], row[4]) for row in rows[1:]] == [("<b>Vergunningen", "adres"), ("<b>Vergunningen", "naam, adres")]
    assert operator.log() == [(NAAM, "Overzicht voor de burger bekeken", None, operator.id_of(ANNA))]


def test_the_period_is_in_dutch_days(operator):
    for day in (20, 21, 22):
        ask(operator, datetime(2017, 7, day, 22, 30, tzinfo=UTC))
    assert [row[0] for row in overview(operator, van="22-7-2017", tot="22-07-2017")] == ["22-07-2017 00:30"]
    assert (len(overview(operator, van="22-07-2017")), len(overview(operator, tot="20-07-2017"))) == (2, 0)
    page = operator.get("/personen/1/overzicht", 422, van="2-1-2017", tot="1-1-2017")
    assert (field_error(page)[0], texts(page, "//article")) == ("tot", [])


def test_what_was_never_sent_is_left_out_and_what_may_not_have_arrived_is_marked(operator):
    grant, anna = operator.app.extensions["console"].autorisatie().grant(13), operator.id_of(ANNA)
    with operator.store.write() as db:
        for minute, nummer in enumerate(("wacht", "nooit", "misschien")):
            stored, now, soort = personen.by_ids(db, [anna]), NOW.replace(minute=minute), "Mutatiebericht"
            protocol.record(
                db, protocol.aantekeningen(grant, stored, nummer, now, protocol.Periode(), soort_synchronisatie=soort)
            )
        outbox.add(db, grant, anna, soort, "wacht", datum.tijdstip(NOW), b"<x/>")
        outbox.note_undelivered(db, anna, "nooit", outbox.Reden.VERSTREKKINGSBEPERKING, left=False)
        outbox.note_undelivered(db, anna, "misschien", outbox.Reden.OPGEGEVEN, left=True)
    waiting, unconfirmed = overview(operator)
    assert waiting[3].endswith("nog niet afgeleverd.")
    (summary,) = texts(operator.get(f"/personen/{anna}/overzicht"), "//article/p")
    assert ("1 keer gegevens" in summary, summary.endswith("1 bericht wacht nog op aflevering.")) == (True, True)
    assert (unconfirmed[3].endswith("niet bevestigd."), unconfirmed[4]) == (True, "niet vastgelegd")
    for page in (operator.get(f"/personen/{anna}/protocollering"), operator.get("/protocollering", partij="500001")):
        assert texts(page, "//tbody//*[@class='label wacht']") == [
            "niet aangenomen",
            "niet verzonden",
            "nog niet afgeleverd",
        ]
