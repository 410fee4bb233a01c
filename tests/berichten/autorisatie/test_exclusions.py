"""A `!` is honoured in every list, also for what would come without an entry."""

import pytest

from berichten.catalogus import HANDELING
from gateway.generator import op
from tests.berichten.regels.test_levering import DOELBINDING, message
from tests.persons import BIJHOUDER, delivered, dossier, grant, later, marry, move
from tests.support import texts

CITED = [(part, tag) for part in HANDELING.walk() for tag in part.by_tag]


def accounted_for():
    person = dossier()
    person.handeling("Adoptie", op("2010-01-01"), "Registratie naam", toelichtingOntlening="Vonnis")
    person.bron().add("document", soortNaam="Akte", aktenummer="1AQ0001", omschrijving="Adoptie", partijCode="034401")
    person.bron(rechtsgrondCode="001")
    person.bron(rechtsgrondomschrijving="Verdrag")
    person.deblokkeer("R1234", "Toch")
    person.replace("samengesteldeNaam", geslachtsnaamstam="Nieuw")
    persoonslijst = person.persoonslijst()
    persoonslijst.find(HANDELING.tag, "actie")[0].waarden["datumOntlening"] = "2009-12-31"
    return persoonslijst


@pytest.mark.parametrize(("part", "tag"), CITED, ids=str)
def test_each_attribute_of_the_verantwoording_can_be_excluded(part, tag):
    def values(*entries):
        found = delivered(accounted_for(), rol=BIJHOUDER, attributen=["*", *entries])
        return {(each, name) for each, name in CITED if texts(found, f"//brp:{each.tag}/brp:{name}")}

    assert values() == set(CITED)
    assert values(f"!{part.element_naam(tag)}") == set(CITED) - {(part, tag)}


@pytest.mark.parametrize(
    "bundel",
    [
        {"attributen": ["*", "!Document.*"]},
        {"attributen": ["*", "!ActieBron.Document"]},
        {"verantwoording": ["*", "!Document.Identiteit"]},
    ],
)
def test_an_excluded_document_leaves_no_trace(bundel):
    found = delivered(accounted_for(), **bundel)
    assert texts(found, "//brp:document") == []
    assert len(texts(found, "//brp:bron[@brp:communicatieID]")) == 2
    assert texts(found, "//brp:bron/@brp:referentieID") == texts(found, "//brp:bron/@brp:communicatieID")


@pytest.mark.parametrize(
    "bundel",
    [
        {"verantwoording": ["!Persoon.*"]},
        {"verantwoording": [], "attributen": ["*", "!*.Actie*"]},
        {"verantwoording": [], "attributen": ["*", "!ActieBron.Rechtsgrondomschrijving"]},
    ],
)
def test_an_exclusion_goes_before_r1545(bundel):
    assert texts(delivered(accounted_for(), verantwoording=[]), "//brp:rechtsgrondomschrijving") == ["Verdrag"]
    assert texts(delivered(accounted_for(), **bundel), "//brp:administratieveHandeling") == []


def test_a_row_that_could_not_show_that_it_is_over_is_withheld():
    person = dossier()
    move(person, "2010-01-01", "Spui")

    def adressen(entry):
        found = delivered(person, attributen=["*", entry])
        return [len(texts(found, f"//brp:adres{below}")) for below in ("", "/brp:tijdstipRegistratie")]

    assert adressen("!Persoon.Adres.TijdstipRegistratie") == [3, 0]
    assert adressen("!Persoon.Adres.TijdstipVerval") == [2, 2]
    assert adressen("!Persoon.Adres.DatumEindeGeldigheid") == [2, 2]


def test_a_group_that_is_taken_whole_and_partly_given_back_keeps_its_history():
    person = dossier()
    move(person, "2010-01-01", "Spui")
    found = delivered(person, attributen=["*", "!Persoon.Adres.*", "Persoon.Adres.Huisnummer"])
    assert texts(found, "//brp:adres/brp:datumEindeGeldigheid") == ["2010-01-01"]


def test_a_wildcard_that_happens_to_take_all_own_attributes_of_a_group_still_excludes_its_history():
    given_back = "Persoon.AfgeleidAdministratief.TijdstipLaatsteWijziging"
    found = delivered(dossier(), attributen=["*", "!*.Tijdstip*", given_back])
    assert len(texts(found, "//brp:tijdstipLaatsteWijziging")) == 1
    assert texts(found, "//brp:afgeleidAdministratief/brp:tijdstipRegistratie") == []


@pytest.mark.parametrize(
    ("tag", "attribuut", "entry"),
    [
        ("onderCuratele", "waarde", "!Persoon.Indicatie.OnderCuratele.Waarde"),
        ("onderCuratele", "waarde", "!Persoon.Indicatie.Waarde"),
        ("uitsluitingKiesrecht", "indicatie", "!Persoon.UitsluitingKiesrecht.Indicatie"),
    ],
)
def test_a_group_goes_with_an_excluded_value_that_can_only_be_yes(tag, attribuut, entry):
    person = dossier()
    person.add(tag, **{attribuut: "J"})
    assert len(texts(delivered(person), f"//brp:{tag}")) == 1
    assert texts(delivered(person, attributen=["*", entry]), f"//brp:{tag}") == []


def test_a_general_type_excludes_its_specialisations():
    person = dossier()
    later(person, "2010-01-01")
    marry(person)
    assert texts(delivered(person), "//brp:relatie/brp:datumAanvang") == ["2010-01-01"]
    assert texts(delivered(person, attributen=["*", "!Relatie.DatumAanvang"]), "//brp:relatie/brp:datumAanvang") == []


def test_the_handeling_above_a_delivery_has_stand_ins():
    person = dossier()
    handeling = move(person, "2010-01-01", "Spui")
    found = message(person, handeling, grant(DOELBINDING, attributen=["*", "!AdministratieveHandeling.*"]))
    assert texts(found, "//brp:synchronisatie/*[not(*)]") == ["Onbekend", "Alias", "199903", "2017-07-21T10:00:00.000Z"]
    assert texts(found, "//brp:administratieveHandeling/*[not(*)]") == []
