"""Two persons who differ only in what a bundel hides get equal messages.

`docs/explanation/beveiliging.md` lists the exemptions.
"""

import re
from itertools import count
from random import Random

import pytest

from berichten import Historiefilter
from berichten.autorisatie import Vorm, parse_autorisatie
from berichten.pipeline import ALL_PARTS, Pipeline
from berichten.regels import afnemerindicatie
from gateway import generator
from gateway.levering.preview import berichten_of
from gateway.sleutels import Masker
from gateway.store.personen import Stored
from gateway.tryout.generator.gezin import SIZE
from tests.berichten.pipeline import twins
from tests.berichten.pipeline.twins import BSN, SECRET, Bundel, answers, assert_equal, deliveries, twin_of
from tests.berichten.regels import test_levering
from tests.persons import delivered, dossier, grant, later, marry, move
from tests.support import NOW, bundel_toml, texts

BAG_ID = "Persoon.Adres.IdentificatiecodeNummeraanduiding"


def family(seed):
    """The one with the fullest persoonslijst first."""
    persons = (generator.persoon(3, seed * SIZE + index) for index in range(SIZE))
    return sorted((each for each in persons if each.bsn), key=lambda each: -len(each.flatten()))


def lives_together(persons):
    bag_ids = [each.current("adres").get("identificatiecodeNummeraanduiding") for each in persons]
    return any(bag_ids.count(each) > 2 for each in bag_ids if each)


def case(seed):
    random = Random(seed)
    return family(seed)[0], Bundel.drawn(random), random


@pytest.mark.parametrize("seed", range(30))
def test_answers_tell_nothing_that_is_hidden(seed):
    person, bundel, random = case(seed)
    twin, autorisatie = twin_of(person, bundel, random, same_rows=False), bundel.autorisatie()
    assert twin != person
    twin = afnemerindicatie.r1408_place(twin, autorisatie.grant(9), NOW)  # A secret follower.
    followed = [afnemerindicatie.r1408_place(each, autorisatie.grant(1), NOW) for each in (person, twin)]
    ours, theirs = (answers([each], twins.about_one(person.bsn), autorisatie) for each in followed)
    assert all(person.bsn.encode() in message for message in ours.values())
    bundel.assert_nothing_hidden_in(ours, person)
    assert_equal(ours, theirs)


@pytest.mark.parametrize("seed", range(30, 50))
def test_deliveries_tell_nothing_that_is_hidden(seed):
    person, bundel, random = case(seed)
    twin, grant = twin_of(person, bundel, random, same_rows=True), bundel.autorisatie().grant(twins.DOELBINDING)
    assert twin != person
    ours = deliveries(person, grant)
    assert {soort for _, soort in ours} >= {"Volledigbericht", "npsLk01"}
    bundel.assert_nothing_hidden_in(ours, person)
    assert_equal(ours, deliveries(twin, grant))


@pytest.mark.parametrize("seed", range(100, 700, 100))
def test_medebewoners_tell_nothing_that_is_hidden(seed):
    random, persons = Random(seed), next(filter(lives_together, map(family, count(seed))))
    bundel = Bundel.drawn(random)
    bundel.attributen.append(BAG_ID)
    autorisatie = bundel.autorisatie()
    decisive = re.compile(twins.DECISIVE.pattern + r"| Gerelateerde.*\.Burgerservicenummer", re.VERBOSE)  # R2385
    others = [twin_of(each, bundel, random, same_rows=False, decisive=decisive) for each in persons]
    questions = {each.bsn: twins.about_a_household(each.bsn) for each in persons}
    ours = answers(persons, questions, autorisatie)
    assert max(len(texts(message, "//brp:personen/brp:persoon")) for message in ours.values()) > 1
    bundel.assert_nothing_hidden_in(ours, *persons)
    assert_equal(ours, answers(others, questions, autorisatie))


@pytest.mark.parametrize("historievorm", [None, "Geen"])
def test_a_marriage_leaves_no_empty_partner_for_one_who_may_see_only_partnerschappen(historievorm):
    person = dossier()
    marry(person, "2000-01-01")
    asked = Historiefilter.of(NOW, historievorm)
    assert len(texts(delivered(person, asked, attributen=[BSN, "Huwelijk.*"]), "//brp:partner")) == 1
    assert texts(delivered(person, asked, attributen=[BSN, "GeregistreerdPartnerschap.*"]), "//brp:partner") == []


def test_a_former_ouder_comes_only_with_the_row_that_tells_so():
    person = dossier()
    ouder = person.nest("kind").nest("familierechtelijkeBetrekking").nest("ouder")
    ouder.add("ouderschap")
    ouder.nest("persoon").add("samengesteldeNaam", geslachtsnaamstam="Afstand")

    def is_shown(**bundel):
        return "Afstand" in texts(delivered(person, formeel=[], **bundel), "//brp:geslachtsnaamstam")

    hidden_group = {"attributen": ["*", "!GerelateerdeOuder.Ouderschap.*"]}
    assert (is_shown(), is_shown(materieel=[]), is_shown(**hidden_group)) == (True, True, True)
    later(person, "2010-01-01", "Adoptie")
    ouder.end("ouderschap")
    assert (is_shown(), is_shown(materieel=[]), is_shown(**hidden_group)) == (True, False, False)


def test_the_order_does_not_tell_a_hidden_nationaliteit():
    def redenen(*codes):
        person = dossier()
        for code, reden in zip(codes, ("001", "002"), strict=True):
            person.add("nationaliteit", nationaliteitCode=code, redenVerkrijgingCode=reden)
        return texts(delivered(person, attributen=["*", "!*.NationaliteitCode"]), "//brp:redenVerkrijgingCode")

    assert redenen("0001", "0052") == redenen("0052", "0001") == ["002", "001"]


def test_a_verwerkingssoort_does_not_tell_of_a_change_in_a_hidden_group():
    def soorten(*, changes_sex):
        person = dossier()
        relatie, partner = marry(person, "2000-01-01")
        partner.add("geslachtsaanduiding", code="M")
        handeling = later(person, "2010-01-01")
        relatie.amend("relatie", datumEinde="2010-01-01")
        if changes_sex:
            partner.replace("geslachtsaanduiding", code="V")
        granted = grant(test_levering.DOELBINDING, attributen=["*", "!Gerelateerde*.Geslachtsaanduiding.*"])
        message = test_levering.message(person, handeling, granted)
        return texts(message, "//brp:huwelijk//brp:persoon/@brp:verwerkingssoort")

    assert soorten(changes_sex=True) == soorten(changes_sex=False) == ["Identificatie"]


def test_r2195_a_secret_leveringsautorisatie_may_have_the_id_zero():
    autorisatie = parse_autorisatie(bundel_toml() + SECRET.replace("]]\nid = 9", "]]\nid = 0"))
    person = afnemerindicatie.r1408_place(dossier().persoonslijst(), autorisatie.grant(9), NOW)
    assert not Pipeline(autorisatie.grant(1).rechten, Vorm(ALL_PARTS)).apply(person).rows("afnemerindicatie")


def test_the_persons_of_a_message_are_numbered_without_a_gap_for_one_who_is_withheld():
    def moved_to(plaats):
        person = dossier()
        person.replace("adres", woonplaatsnaam=plaats)
        return move(person, "2010-01-01", "Spui", plaats), Stored(1, 1, person.persoonslijst())

    (handeling, outside), (_, inside) = moved_to("Ede"), moved_to("Utrecht")
    granted = grant(test_levering.DOELBINDING, autorisatie=test_levering.IN_UTRECHT)
    (message,) = berichten_of([outside, inside], handeling, granted, Masker(b"", "", NOW), NOW).values()
    assert texts(message, "//brp:persoon/@brp:communicatieID") == ["persoon1"]
