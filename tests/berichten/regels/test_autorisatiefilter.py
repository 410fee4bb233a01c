import pytest
from lxml import etree

from berichten.persoon.persoonslijst import ACTIE_VERVAL_TBV_MUTATIES, TBV_MUTATIES
from tests.persons import BIJHOUDER, delivered, dossier, later, marry, move
from tests.support import texts

NONE = {"materieel": [], "formeel": [], "verantwoording": []}
HUISNUMMER = ["Persoon.Adres.Huisnummer"]


def tags(message, path):
    return [etree.QName(node).localname for node in message.iterfind(path)]


def test_r1974_r1975_r1976_r1980_only_what_is_named_remains():
    person = dossier()
    marry(person)
    message = delivered(person, attributen=HUISNUMMER, **NONE)
    assert tags(message, ".//{*}persoon//*") == ["adressen", "adres", "huisnummer"]


def test_r1975_history_rights_alone_bring_no_group_and_an_absent_value_still_does():
    assert tags(delivered(dossier(), attributen=["Persoon.Geboorte.GemeenteCode"], **NONE), ".//{*}persoon/*") == [
        "geboorte"
    ]
    assert tags(delivered(dossier(), attributen=HUISNUMMER), ".//{*}geboorte") == []


def test_r1976_an_object_stays_for_what_it_could_hold():
    person = dossier()
    familie = person.nest("kind").nest("familierechtelijkeBetrekking")
    familie.add("relatie")
    familie.nest("ouder")
    message = delivered(person, attributen=[*HUISNUMMER, "GerelateerdeOuder.OuderlijkGezag.*"], **NONE)
    assert tags(message, ".//{*}kind//*") == ["familierechtelijkeBetrekking", "betrokkenheden", "ouder"]
    assert tags(delivered(person, attributen=[*HUISNUMMER, "GerelateerdeKind.*"]), ".//{*}kind") == []


@pytest.mark.parametrize(
    ("right", "expected"),
    [
        ("formeel", {"tijdstipRegistratie", "tijdstipVerval"}),
        ("materieel", {"datumEindeGeldigheid"}),
        ("verantwoording", {"actieInhoud"}),
    ],
)
def test_r1547_r1548_r1549_each_right_of_a_group_brings_its_attributes(right, expected):
    person = dossier()
    move(person, "2010-01-01", "Spui")
    message = delivered(person, attributen=[*HUISNUMMER, "Persoon.Geboorte.*"], **NONE | {right: ["Persoon.Adres.*"]})
    assert set(tags(message, ".//{*}adres/*")) == {"huisnummer", *expected}
    assert tags(message, ".//{*}geboorte/*") == ["datum"]


def test_r1353_a_marked_row_and_the_marks_stay_behind():
    person = dossier()
    old = person.current("adres")
    move(person, "2010-01-01", "Spui")
    old[TBV_MUTATIES] = "J"
    person.current("adres")[ACTIE_VERVAL_TBV_MUTATIES] = "7"
    message = delivered(person)
    assert len(texts(message, "//brp:adres")) == 2
    assert b"Mutaties" not in etree.tostring(message)


def test_r1546_an_object_that_has_lapsed_goes_with_all_below_it():
    person = dossier()
    relatie, _ = marry(person)
    later(person, "2012-01-01")
    relatie.lapse("relatie")
    assert texts(delivered(person, formeel=[]), "//brp:geslachtsnaamstam") == ["Persoon"]
    assert texts(delivered(person), "//brp:geslachtsnaamstam") == ["Persoon", "Partner"]


def test_r1546_a_lapsed_ouder_does_not_look_current():
    person = dossier()
    ouder = person.nest("kind").nest("familierechtelijkeBetrekking").nest("ouder")
    ouder.nest("persoon").add("samengesteldeNaam", geslachtsnaamstam="Vervallen")
    ouder.add("ouderschap")
    later(person, "2012-01-01")
    ouder.waarden["tijdstipVerval"] = "2012-01-01T00:00:00.000Z"
    ouder.lapse("ouderschap")
    message = delivered(person, attributen=[*HUISNUMMER, "GerelateerdeOuder.Persoon.*"], formeel=["*.Ouderschap"])
    assert texts(message, "//brp:geslachtsnaamstam") == []


@pytest.mark.parametrize(
    ("aanvang", "einde", "rol", "is_delivered"),
    [
        ("2010-01-01", "2010-01-01", "Afnemer", False),
        ("2010-01-01", "2010-01-02", "Afnemer", True),
        ("2010", "2010-01-02", "Afnemer", True),
        ("2010-06-01", "2010", "Afnemer", True),
        ("2010", "2009", "Afnemer", False),
        ("0000", "2009", "Afnemer", True),
        ("2010-01-01", "2009-01-01", BIJHOUDER, True),
    ],
)
def test_r1328_a_row_that_surely_ended_before_the_relatie(aanvang, einde, rol, is_delivered):
    person = dossier()
    _, partner = marry(person, aanvang)
    partner.add("samengesteldeNaam", geslachtsnaamstam="Vroeger", datumEindeGeldigheid=einde)
    assert ("Vroeger" in texts(delivered(person, rol=rol), "//brp:geslachtsnaamstam")) is is_delivered


def test_r1328_a_row_that_lapsed_before_the_relatie_was_registered():
    person = dossier()
    later(person, "2010-01-01")
    _, partner = marry(person)
    for naam, verval in (("Voor", "2009"), ("Na", "2011")):
        partner.add("samengesteldeNaam", geslachtsnaamstam=naam, tijdstipVerval=f"{verval}-01-01T00:00:00.000Z")
    assert texts(delivered(person), "//brp:partner//brp:geslachtsnaamstam") == ["Partner", "Na"]


def test_r1622_a_person_of_whom_nothing_is_left_is_logged_and_not_delivered(caplog):
    assert delivered(dossier(), attributen=["Persoon.Overlijden.Datum"]) is None
    assert "R1622" in caplog.text
