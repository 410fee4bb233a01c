import pytest

from tests.berichten.regels import test_levering
from tests.persons import BIJHOUDER, delivered, dossier, grant, later, marry
from tests.support import texts

HANDELINGEN = "//brp:administratieveHandeling/brp:soortNaam"


def adopted():
    person = dossier()
    later(person, "2010-01-01", "Adoptie", document="Adoptieakte")
    person.replace("samengesteldeNaam", geslachtsnaamstam="Nieuw")
    person.actie("Registratie geslachtsaanduiding", "Medische verklaring")
    person.replace("geslachtsaanduiding", code="M")
    return person


def test_r1551_r1552_r2015_only_what_is_cited_is_delivered():
    message = delivered(adopted(), attributen=["Persoon.SamengesteldeNaam.*"], materieel=[], formeel=[])
    assert texts(message, HANDELINGEN) == ["Adoptie"]
    assert texts(message, "//brp:actie/brp:soortNaam") == ["Registratie adres"]
    assert texts(message, "//brp:document/brp:soortNaam") == ["Adoptieakte"]


def test_r2051_a_reference_to_another_persons_actie_is_removed():
    person = dossier()
    person.current("geboorte")["actieInhoud"] = "9000"
    message = delivered(person)
    assert (len(texts(message, "//brp:geboorte")), texts(message, "//brp:geboorte/brp:actieInhoud")) == (1, [])


def test_r2062_the_alias_hides_an_adoption():
    message = delivered(adopted(), autorisatie="alias_soort_administratieve_handeling = true")
    assert texts(message, HANDELINGEN) == ["Actualisering persoon en afstamming", "Vestiging niet-ingeschrevene"]


def test_r1549_r1545_a_rechtsgrondomschrijving_is_delivered_without_the_right():
    person = adopted()
    assert texts(delivered(person, verantwoording=[]), HANDELINGEN) == []
    person.bron(rechtsgrondomschrijving="Verdrag")
    message = delivered(person, verantwoording=[], materieel=[], formeel=[])
    assert texts(message, HANDELINGEN) == ["Adoptie"]
    assert texts(message, "//brp:rechtsgrondomschrijving") == ["Verdrag"]
    assert texts(message, "//brp:geboorte/brp:actieInhoud") == []


@pytest.mark.parametrize(("rol", "expected"), [("Afnemer", []), (BIJHOUDER, ["Toch"])])
def test_r2529_gedeblokkeerde_meldingen_go_to_bijhouders(rol, expected):
    person = dossier()
    person.deblokkeer("R1234", "Toch")
    assert texts(delivered(person, rol=rol), "//brp:gedeblokkeerdeMelding/brp:melding") == expected


def test_r1545_keeps_only_the_reference_to_the_actie_with_the_rechtsgrond():
    person = adopted()
    later(person, "2012-01-01", "GBA - Bijhouding actueel")
    person.bron(rechtsgrondomschrijving="Verdrag")
    person.replace("samengesteldeNaam", geslachtsnaamstam="Buiten")
    message = delivered(person, verantwoording=[])
    assert texts(message, HANDELINGEN) == ["GBA - Bijhouding actueel"]
    assert texts(message, "//brp:samengesteldeNaam[brp:actieInhoud]/brp:geslachtsnaamstam") == ["Buiten"]
    assert len(texts(message, "//brp:samengesteldeNaam/brp:actieAanpassingGeldigheid")) == 1


def test_r1545_of_a_conversion_only_the_actie_that_cites_the_rechtsgrond_counts():
    person = dossier()
    later(person, "2012-01-01", "GBA - Initiële vulling")
    person.actie("Conversie GBA", "Adoptieakte")
    person.replace("samengesteldeNaam", geslachtsnaamstam="Nieuw")
    person.actie("Conversie GBA")
    person.bron(rechtsgrondomschrijving="Verdrag")
    person.replace("adres", huisnummer="1")
    message = delivered(person, verantwoording=[])
    assert (texts(message, "//brp:rechtsgrondomschrijving"), texts(message, "//brp:document")) == (["Verdrag"], [])


def test_r1545_on_a_relatives_row_and_in_a_mutatiebericht():
    person = dossier()
    later(person, "2010-01-01", "Adoptie", document="Adoptieakte")
    _, partner = marry(person)
    handeling = later(person, "2012-01-01", "GBA - Bijhouding actueel")
    person.bron(rechtsgrondomschrijving="Verdrag")
    partner.replace("samengesteldeNaam", geslachtsnaamstam="Buiten")
    mutatiebericht = test_levering.message(person, handeling, grant(test_levering.DOELBINDING, verantwoording=[]))
    for message in (delivered(person, verantwoording=[]), mutatiebericht):
        assert texts(message, HANDELINGEN) == ["GBA - Bijhouding actueel"]
        rows = "//brp:huwelijk//brp:samengesteldeNaam"
        assert texts(message, f"{rows}[brp:actieInhoud]/brp:geslachtsnaamstam") == ["Buiten"]
        for tag in ("actieVerval", "actieAanpassingGeldigheid"):
            assert texts(message, f"{rows}[brp:{tag}]/brp:geslachtsnaamstam") == ["Partner"]
