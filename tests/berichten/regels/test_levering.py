"""Which message a handeling causes, and what a Mutatiebericht holds."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from berichten.base.xml import BRP
from berichten.regels import afnemerindicatie, persoonsbeeld
from gateway import generator
from gateway.levering.preview import berichten_of
from gateway.sleutels import Masker
from gateway.store.personen import Stored
from tests.persons import BIJHOUDER, delivered, dossier, grant, investigate, later, marry, move, valid
from tests.support import NOW, texts

DOELBINDING = "Mutatielevering op basis van doelbinding"
INDICATIE = "Mutatielevering op basis van afnemerindicatie"
IN_UTRECHT = """populatiebeperking = 'Persoon.Adres.Woonplaatsnaam E= "Utrecht"'"""
CAN_BE_BARRED = "verstrekkingsbeperking_mogelijk = true"


def message(person, handeling, granted, **indicatie):
    persoonslijst = person.persoonslijst() if isinstance(person, generator.Dossier) else person
    if indicatie:
        persoonslijst = afnemerindicatie.r1408_place(persoonslijst, granted, NOW, **indicatie)
    found = berichten_of([Stored(1, 1, persoonslijst)], handeling, granted, Masker(b"", "", NOW), NOW)
    return next(map(valid, found.values()), None)


def summary(tree):
    return None if tree is None else " ".join(texts(tree, "//brp:soortSynchronisatie | //brp:regelCode"))


def soorten(tree, tag):
    return texts(tree, f"//brp:{tag}/@brp:verwerkingssoort")


def test_r1333_r1316_r1348_doelbinding_follows_the_population():
    person, granted = dossier(), grant(DOELBINDING, autorisatie=IN_UTRECHT)
    places = ("Utrecht", "Zeist", "Ede", "Utrecht")
    moves = [move(person, f"201{year}-01-01", "Spui", plaats) for year, plaats in enumerate(places)]
    expected = ["Mutatiebericht", "Mutatiebericht R1316", None, "Volledigbericht"]
    assert [summary(message(person, handeling, granted)) for handeling in moves] == expected


def test_r1317_r1318_r1973_a_move_holds_the_change_and_who_it_is():
    person = dossier()
    handeling = move(person, "2010-01-01", "Spui")
    move(person, "2011-01-01", "Later")
    tree = message(person, handeling, grant(DOELBINDING, formeel=[]))
    assert soorten(tree, "adres") == ["Toevoeging", "Wijziging", "Verval"]
    assert texts(tree, "//brp:naamOpenbareRuimte") == ["Spui", "Neude", "Neude"]
    assert (soorten(tree, "geboorte"), soorten(tree, "bijhouding")) == (["Identificatie"], [])
    assert len(texts(tree, "//brp:adres/brp:actieInhoud")) == len(texts(tree, "//brp:administratieveHandeling")) == 1


def test_r1320_r2260_a_changed_relatie_brings_who_is_in_it():
    person = dossier()
    relatie, _ = marry(person)
    handeling = later(person, "2012-01-01")
    relatie.amend("relatie", datumEinde="2012-01-01")
    tree = message(person, handeling, grant(DOELBINDING))
    assert soorten(tree, "partner") == ["Referentie", "Referentie"]
    assert soorten(tree, "huwelijk") + soorten(tree, "persoon") == ["Wijziging", "Wijziging", "Identificatie"]
    assert texts(tree, "//brp:geslachtsnaamstam") == ["Persoon", "Partner"]


def test_r1319_an_onderzoek_brings_its_row():
    person = dossier()
    handeling = later(person, "2016-01-01")
    investigate(person, "Persoon.Adres.Huisnummer", voorkomenSleutelGegeven=person.current("adres")["voorkomenSleutel"])
    assert soorten(message(person, handeling, grant(DOELBINDING)), "adres") == ["Referentie"]


def test_r1989_r1990_a_change_that_the_partner_may_not_see_is_no_message():
    person = dossier()
    handeling = move(person, "2010-01-01", "Spui")
    assert message(person, handeling, grant(DOELBINDING, attributen=["*", "!Persoon.Adres.*"])) is None


def test_r1989_nor_is_a_withheld_change_of_a_related_person():
    person = dossier()
    _, partner = marry(person)
    handeling = later(person, "2012-01-01")
    partner.add("geboorte", datum="1970")
    assert soorten(message(person, handeling, grant(DOELBINDING)), "partner//brp:geboorte") == ["Toevoeging"]
    assert message(person, handeling, grant(DOELBINDING, attributen=["*", "!Gerelateerde*.Geboorte.*"])) is None


def test_r2260_a_withheld_change_does_not_show_beside_a_visible_one():
    person = dossier()
    _, partner = marry(person)
    handeling = move(person, "2012-01-01", "Spui")
    partner.add("geboorte", datum="1970")
    hidden = grant(DOELBINDING, attributen=["*", "!Gerelateerde*.Geboorte.*"])
    assert soorten(message(person, handeling, hidden), "partner") == []


def test_r1989_a_marriage_that_may_not_be_seen_is_no_message():
    person = dossier()
    handeling = later(person, "2012-01-01")
    marry(person)
    assert message(person, handeling, grant(DOELBINDING, attributen=["GeregistreerdPartnerschap.*"])) is None


def test_r1973_an_onderzoek_on_missing_data_comes_only_when_it_is_touched():
    person, granted = dossier(), grant(DOELBINDING, rol=BIJHOUDER)
    begun = later(person, "2016-01-01")
    investigate(person, "Persoon.Overlijden")
    moved = move(person, "2016-06-01", "Spui")
    found = [soorten(message(person, each, granted), "gegevenInOnderzoek") for each in (begun, moved)]
    assert found == [["Toevoeging"], []]


@pytest.mark.parametrize("dienst", [DOELBINDING, INDICATIE])
@pytest.mark.parametrize(("aard", "expected"), [("F", ["Mutatiebericht"] * 2 + [None]), ("W", [None] * 3)])
def test_r1539_followers_hear_of_a_withdrawal_but_nothing_of_an_erased_person(dienst, aard, expected):
    person = dossier()
    handelingen = [move(person, "2010-01-01", "Spui"), later(person, "2011-01-01")]
    person.replace("bijhouding", nadereBijhoudingsaardCode=aard)
    handelingen.append(move(person, "2012-01-01", "Later"))
    assert [summary(message(person, each, grant(dienst))) for each in handelingen] == expected


@pytest.mark.parametrize("dienst", [DOELBINDING, INDICATIE])
def test_r1983_r1340_a_later_beperking_counts_for_an_earlier_handeling(dienst):
    person = dossier()
    handeling = move(person, "2010-01-01", "Spui")
    later(person, "2011-01-01")
    person.add("volledigeVerstrekkingsbeperking", waarde="J")
    assert message(person, handeling, grant(dienst, partij=CAN_BE_BARRED)) is None
    assert summary(message(person, handeling, grant(dienst))) == "Mutatiebericht R1340"


def test_r1338_r1315_r1314_an_afnemerindicatie_holds_until_its_end():
    person, granted = dossier(), grant(INDICATIE, autorisatie=IN_UTRECHT)
    handeling = move(person, "2010-01-01 12:00", "Spui", "Zeist")
    assert summary(message(person, handeling, granted, einde="2010-01-02")) == "Mutatiebericht R1315"
    assert message(person, handeling, granted, einde="2010-01-01") is None


@pytest.mark.parametrize(("aanvang", "expected"), [("2009-12-31", 3), ("2010-01-01", 2)])
def test_r1544_nothing_that_ended_by_the_start_of_the_materiele_periode(aanvang, expected):
    person = dossier()
    handeling = move(person, "2010-01-01", "Spui")
    assert len(soorten(message(person, handeling, grant(INDICATIE), aanvang=aanvang), "adres")) == expected


def test_r1343_r2586_r2589_r1983_a_partij_that_is_barred_hears_so_once():
    person = dossier()
    barring = move(person, "2010-01-01", "Geheim")
    person.add("volledigeVerstrekkingsbeperking", waarde="J")
    after = move(person, "2011-01-01", "Nog geheimer")
    tree = message(person, barring, grant(INDICATIE, partij=CAN_BE_BARRED))
    assert summary(tree) == "Mutatiebericht R2586"
    assert set(soorten(tree, "persoon/*")) == {"Identificatie"}
    assert len(texts(tree, "//brp:persoon/*")) == 4
    assert message(person, after, grant(INDICATIE, partij=CAN_BE_BARRED)) is None
    assert message(person, barring, grant(DOELBINDING, partij=CAN_BE_BARRED)) is None


def test_r1334_r1352_attendering():
    person = dossier()
    moved, other = move(person, "2010-01-01", "Spui"), later(person, "2011-01-01")
    criterium = "GEWIJZIGD(oud, nieuw, [Persoon.Adres.NaamOpenbareRuimte])"
    granted = grant(
        f'soort = "Attendering", attenderingscriterium = "{criterium}", effect_afnemerindicaties = "Plaatsing"'
    )
    assert [summary(message(person, handeling, granted)) for handeling in (moved, other)] == ["Volledigbericht", None]
    assert message(person, moved, granted, aanvang=None) is None


def rows_of(tree):
    """Each row of the person by its place and key, with its verwerkingssoort and its values."""
    for node in tree.find(".//{*}persoon").iterdescendants():
        path = [etree.QName(each).localname for each in (node, *node.iterancestors())]
        key = node.get(BRP + ("objectSleutel" if path[0] == "gegevenInOnderzoek" else "voorkomenSleutel"))
        if key and path[0] not in ("afgeleidAdministratief", "document", "kind", "ouder", "partner"):
            values = {etree.QName(leaf).localname: leaf.text for leaf in node}
            yield (tuple(path), key), node.get(BRP + "verwerkingssoort"), values


def current(rows):
    ignored = ("actie", "nadereAanduidingVerval")
    return {
        key: {tag: value for tag, value in values.items() if not tag.startswith(ignored)}
        for key, values in rows.items()
        if "tijdstipVerval" not in values and "datumEindeGeldigheid" not in values
    }


NARROW = {"attributen": ["Persoon.*", "Huwelijk.*", "Gerelateerde*.Geslachtsnaamstam"], "formeel": [], "materieel": []}


@given(st.integers(0, 10**6), st.sampled_from([{}, NARROW]))
def test_a_partner_that_applies_each_mutatiebericht_holds_what_a_fresh_volledigbericht_does(index, bundel):
    person, granted = generator.persoon(6, index), grant(DOELBINDING, **bundel)
    held = {}
    for handeling in map(persoonsbeeld.sleutel, persoonsbeeld.handelingen_in_order(person)):
        tree = message(person, handeling, granted)
        if tree is not None and summary(tree).startswith("Volledigbericht"):
            held = {}
        for key, soort, values in () if tree is None else rows_of(tree):
            if soort == "Verval":
                del held[key]
            elif soort in ("Toevoeging", "Wijziging", None):
                held[key] = values
            else:
                assert key in held
    assert current(held) == current({key: values for key, _, values in rows_of(delivered(person, **bundel))})
