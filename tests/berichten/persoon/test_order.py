import pytest

from tests.persons import delivered, dossier, investigate, later, sample
from tests.support import texts


def test_r1804_the_latest_handeling_first_and_its_acties_by_id():
    person = dossier()
    later(person, "2010-01-01", "Eerste")
    later(person, "2011-01-01", "Tweede")
    for key in ("100000", "99999"):
        person.actie(key)
        person._actie.waarden["objectSleutel"] = person._pen.actie = key
        person.add("voornaam", naam=key)
    message = delivered(person)
    assert texts(message, "//brp:administratieveHandeling/brp:soortNaam")[:2] == ["Tweede", "Eerste"]
    assert texts(message, "//brp:actie/brp:soortNaam")[:3] == ["Registratie adres", "99999", "100000"]


@pytest.mark.parametrize(
    ("links_have_ids", "expected"),
    [(False, ["Geboorteakte", "Akte", "002", "Verdrag"]), (True, ["Geboorteakte", "002", "Verdrag", "Akte"])],
)
def test_r1804_bronnen_go_by_kind_unless_their_links_have_ids(links_have_ids, expected):
    person = dossier()
    person.bron(rechtsgrondomschrijving="Verdrag")
    person.bron(rechtsgrondCode="002")
    person.bron().add("document", soortNaam="Akte")
    for key, link in enumerate(person._actie._rows["bron"]):
        link.pop("objectSleutel") if not links_have_ids else link.update(objectSleutel=str(key))
    assert texts(delivered(person), "//brp:bron/brp:document/brp:soortNaam | //brp:bron/*[not(*)]") == expected


def test_r1805_objects_go_by_their_logical_key_or_by_descending_id():
    person = dossier()
    for volgnummer in ("10", "2", "1"):
        person.add("voornaam", volgnummer=volgnummer)
        person.add("reisdocument", nummer=volgnummer)
    for aanvang in ("2016-01-02", "2016", "2016-01"):
        onderzoek = investigate(person, "Persoon", objectSleutelGegeven=person.waarden["objectSleutel"])
        onderzoek.current("onderzoek")["datumAanvang"] = aanvang
    message = delivered(person)
    assert texts(message, "//brp:voornaam/brp:volgnummer") == ["1", "2", "10"]
    assert texts(message, "//brp:reisdocument/brp:nummer") == ["1", "2", "10"]
    assert texts(message, "//brp:onderzoek/brp:datumAanvang") == ["2016", "2016-01", "2016-01-02"]


def test_r1806_standing_rows_first_then_the_last_lapsed():
    message = delivered(sample("adreshistorie"))
    found = [a.findtext("{*}naamOpenbareRuimte") + a.findtext("{*}huisletter", "") for a in message.iter("{*}adres")]
    assert found == ["Bertram", "SpuiB", "Neude", "SpuiB", "Spui", "Neude"]
