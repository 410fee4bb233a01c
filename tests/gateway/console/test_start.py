"""The start page, and what it leads to: conflicts and held changes."""

from collections import Counter

import pytest

from gateway.console.pages import aangehouden, start
from gateway.loading import Outcome, record_load
from gateway.store import Store, pending, personen
from gateway.store.held import Why
from tests.gateway.console.client import NAAM, Visitor, make_app, table, texts
from tests.gateway.console.test_taken import plan_and_run
from tests.gateway.loading.lo3 import A1, A2, ANNA, B1, BRAM, Desk, ag01, lg01, moves
from tests.support import NOW

STATUS = "//*[@role='status']"
IMPOSTOR = BRAM | {"e0110": A1, "e0120": B1}


@pytest.fixture
def desk(db_url, tmp_path):
    """Anna alone, from LO3, and an operator."""
    desk = Desk(Store.open(db_url), tmp_path)
    outcome = desk.load(lg01(ANNA))
    with desk.store.write() as db:
        record_load(db, NOW, Counter([outcome]))
    desk.operator = Visitor(make_app(desk.store, tmp_path)).logged_in()
    yield desk
    desk.store.close()


def attention(operator):
    return texts(operator.get("/"), "//section[contains(@class, 'nodig')]/@id")


def test_every_reason_and_outcome_has_dutch_words():
    assert (set(aangehouden.REDENEN), set(aangehouden.OUTCOMES)) == (set(Why), set(Outcome))


def test_the_start_page_names_what_needs_attention_and_nothing_else(desk):
    operator = desk.operator
    operator.post("/taken/nieuw", dienst="5-1", wie="iedereen", datum="01-01-2999")
    assert attention(operator) == []
    assert texts(operator.get("/"), "//*[@id='laden']//li") == ["21-07-2017 12:00: 1 nieuw."]
    plan_and_run(operator)
    desk.load(moves("Neude", "Dam", A2), lg01(IMPOSTOR, 2))
    with desk.store.write() as db:
        pending.add(db, 1, personen.find(db, "id", 1)[0].persoonslijst)
    assert attention(operator) == ["taken", "aangehouden", "laden"]
    page = operator.get("/")
    assert texts(page, "//section//li/a") == ["Taak 2", "1 conflict", "1 wijziging"]
    assert texts(page, "//*[@id='laden']//li")[1].startswith("Van 1 gewijzigde persoon zijn de berichten")


@pytest.mark.parametrize(
    ("button", "names"),
    [("Over persoon 1", ["Bram"]), ("Over iemand anders", ["Anna", "Bram"]), ("Gooi de persoonslijst weg", ["Anna"])],
)
def test_a_conflict_is_compared_and_settled_after_a_question(desk, button, names):
    operator = desk.operator
    desk.load(lg01(IMPOSTOR, 2))
    (link,) = texts(operator.get("/aangehouden"), "//a[.='Vergelijk']/@href")
    page = operator.get(link)
    assert ["Naam", "Bram Toets", "Anna Proef anders"] in table(page, "Vergelijking")
    assert operator.log() == [(NAAM, "Conflict bekeken", "conflict 1", 1)]
    question = operator.get(*texts(page, f"//a[.='{button}']/@href"))
    assert len(desk.conflicts()) == 1
    (action,) = texts(question, "//main//form/@action")
    assert "Conflict 1 is beslist" in texts(operator.post(action), STATUS)[0]
    assert ([naam for naam, _, _ in desk.everybody()], desk.conflicts()) == (names, [])
    operator.post(action, 404)


def test_a_conflict_about_order_does_not_ask_who_it_is(desk):
    desk.each(ag01(BRAM, e7010="7"), ag01(BRAM, "Ag31"))
    page = desk.operator.get(*texts(desk.operator.get("/aangehouden"), "//a[.='Vergelijk']/@href"))
    assert texts(page, "//section[h2]/div[@class='knoppen']/a") == [
        "Ja, vervang persoon 2",
        "Gooi de persoonslijst weg",
    ]


def test_a_conflict_replaces_only_a_person_that_was_named(desk):
    desk.load(lg01(IMPOSTOR, 2))
    for form in ({}, {"persoon": "2"}):
        desk.operator.post("/aangehouden/conflicten/1/dezelfde", 422, **form)
    assert [naam for naam, _, _ in desk.everybody()] == ["Anna"]


def test_a_held_change_can_be_tried_again_or_dropped(desk):
    operator = desk.operator
    desk.load(ag01(BRAM), moves("Elders", "Dam", A2), moves("Neude", "Spui", A2))
    rows = table(operator.get("/aangehouden", soort="wijzigingen"), "Wijzigingen")
    assert rows[0][1].endswith(".jsonl, regel 2")
    assert [row[3][:26] for row in rows] == ["De wijziging past niet op ", "Het wacht op een eerder be"]
    assert "geen wijziging kon" in texts(operator.post("/aangehouden/wijzigingen/opnieuw"), STATUS)[0]
    for path in ("/aangehouden/wijzigingen/1", "/aangehouden/wijzigingen/1/weggooien"):
        assert ["08.11.10 Straatnaam", "Elders", "Dam", "Neude"] in table(operator.get(path), "08 Verblijfplaats")
    assert len(desk.held()) == 2
    assert texts(operator.post("/aangehouden/wijzigingen/1/weggooien"), STATUS)[0].endswith("wachtte: 1 gewijzigd.")
    assert (desk.everybody()[1], desk.held()) == (("Bram", A2, "Spui"), [])


def test_the_start_page_tells_who_share_a_number_and_not_the_number(desk, monkeypatch):
    desk.load(lg01(IMPOSTOR, 2))
    desk.operator.post("/aangehouden/conflicten/1/ander")
    page = desk.operator.get("/")
    assert (set(texts(page, "//*[@id='gedeeld']//li")), A1 in page.text) == ({"persoon 1 en persoon 2"}, False)
    monkeypatch.setattr(start, "MAX_START_PAGE_PERSONS", 1)
    assert "gedeeld" not in attention(desk.operator)
    (link,) = texts(desk.operator.get("/"), "//a[contains(., 'nummer delen')]/@href")
    assert texts(desk.operator.get(link), "//*[@id='gedeeld']//li")
