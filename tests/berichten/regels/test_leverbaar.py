import pytest

from berichten import Historiefilter
from tests.persons import delivered, dossier, later
from tests.support import NOW, texts

CAN_BE_BARRED = "verstrekkingsbeperking_mogelijk = true"


def test_r1538_a_pseudo_persoon_is_not_delivered():
    person = dossier()
    person.waarden["soortCode"] = "P"
    assert delivered(person) is None


@pytest.mark.parametrize("aard", "F?WO")
def test_r1539_nor_is_a_withdrawn_one(aard):
    person = dossier()
    later(person, "2010-01-01")
    person.replace("bijhouding", nadereBijhoudingsaardCode=aard)
    assert (delivered(person) is not None) is (aard == "O")


@pytest.mark.parametrize(
    ("tag", "waarden", "partij", "is_delivered"),
    [
        ("volledigeVerstrekkingsbeperking", {"waarde": "J"}, CAN_BE_BARRED, False),
        ("volledigeVerstrekkingsbeperking", {"waarde": "J"}, "", True),
        ("verstrekkingsbeperking", {"partijCode": "999901"}, CAN_BE_BARRED, False),
        ("verstrekkingsbeperking", {"partijCode": "999903"}, CAN_BE_BARRED, True),
    ],
)
def test_r1983_r1342_r1340_r1341_a_beperking_bars_or_warns_whatever_the_peilmoment(tag, waarden, partij, is_delivered):
    person = dossier()
    later(person, "2010-01-01")
    person.add(tag, **waarden)
    message = delivered(person, Historiefilter.of(NOW, formeel=NOW.replace(year=2005)), partij=partij)
    assert texts(message, "//brp:regelCode") == ["R1340"] if is_delivered else message is None

    later(person, "2011-01-01")
    person.lapse(tag)
    assert texts(delivered(person, partij=partij), "//brp:regelCode") == []


@pytest.mark.parametrize("level", ["autorisatie", "toegang"])
@pytest.mark.parametrize(
    ("expression", "is_inside"),
    [
        ("Persoon.Adres.Huisnummer E= 11", True),
        ("Persoon.Adres.Huisnummer E= 12", False),
        ("NULL", False),
        ("1", False),
    ],
)
def test_r2059_only_waar_puts_a_person_inside(level, expression, is_inside):
    key = "populatiebeperking" if level == "autorisatie" else "nadere_populatiebeperking"
    assert (delivered(dossier(), **{level: f'{key} = "{expression}"'}) is not None) is is_inside
