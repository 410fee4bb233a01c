import pytest

from tests.persons import BIJHOUDER, delivered, dossier, investigate, move
from tests.support import texts


def subjects(person, **bundel):
    message = delivered(person, **bundel)
    found = texts(message, "//brp:elementNaam")
    assert bool(texts(message, "//brp:onderzoeken")) is bool(found), "R1563"
    return found


def test_r1562_r1563_an_onderzoek_on_an_unauthorised_attribute_is_withheld():
    person = dossier()
    investigate(person, "Persoon.Adres.Huisnummer", voorkomenSleutelGegeven=person.current("adres")["voorkomenSleutel"])
    assert subjects(person) == ["Persoon.Adres.Huisnummer"]
    assert subjects(person, attributen=["*", "!Persoon.Adres.Huisnummer"]) == []


def test_r1561_an_onderzoek_follows_its_row_or_object():
    person = dossier()
    adres = person.current("adres")
    investigate(person, "Persoon.Adres.Huisnummer", voorkomenSleutelGegeven=adres["voorkomenSleutel"])
    investigate(person, "Persoon.Adres", objectSleutelGegeven=adres["objectSleutel"])
    move(person, "2016-06-01", "Spui")
    assert len(subjects(person)) == 2
    assert subjects(person, formeel=[]) == ["Persoon.Adres"]
    assert subjects(person, attributen=["*", "!Persoon.Adres.*"]) == []


def test_r1561_the_same_key_in_another_group_does_not_count():
    person = dossier()
    investigate(person, "Persoon.Overlijden", voorkomenSleutelGegeven=person.current("adres")["voorkomenSleutel"])
    assert subjects(person) == []


@pytest.mark.parametrize(("rol", "expected"), [("Afnemer", []), (BIJHOUDER, ["Persoon.Overlijden"])])
def test_r2065_missing_data_is_for_bijhouders(rol, expected):
    person = dossier()
    investigate(person, "Persoon.Overlijden")
    assert subjects(person, rol=rol) == expected
    person = dossier()
    investigate(person, "Persoon.Overlijden.Datum")
    assert len(subjects(person, rol=rol, attributen=["*", "!Persoon.Overlijden.*"])) == len(expected)


@pytest.mark.parametrize("rol", ["Afnemer", BIJHOUDER])
def test_r1561_goes_by_a_pointer_that_is_withheld_too(rol):
    person, bundel = dossier(), {"rol": rol, "formeel": [], "attributen": ["*", "!*SleutelGegeven"]}
    investigate(person, "Persoon.Adres.Huisnummer", voorkomenSleutelGegeven=person.current("adres")["voorkomenSleutel"])
    assert subjects(person, **bundel) == ["Persoon.Adres.Huisnummer"]
    assert texts(delivered(person, **bundel), "//brp:voorkomenSleutelGegeven") == []
    move(person, "2016-06-01", "Spui")
    assert subjects(person, **bundel) == []


@pytest.mark.parametrize("role", ["kind", "ouder"])
def test_r1561_a_familierechtelijke_betrekking_is_found_under_either_role(role):
    person = dossier()
    familie = person.nest(role).nest("familierechtelijkeBetrekking")
    investigate(person, "FamilierechtelijkeBetrekking", objectSleutelGegeven=familie.waarden["objectSleutel"])
    assert subjects(person) == ["FamilierechtelijkeBetrekking"]
