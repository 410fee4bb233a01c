from datetime import timedelta

import pytest

from berichten.autorisatie import Identity, parse_autorisatie
from berichten.base import xml
from gateway import brp0200
from gateway.loading import load_personen
from tests.persons import BIJHOUDER, dossier, investigate, marry, sample, valid
from tests.support import NOW, bundel_toml, details_request, texts


def ask(store, request=None, now=NOW, toml=None, **bundel):
    autorisatie = parse_autorisatie(toml or bundel_toml(**bundel))
    reply = brp0200.answer(xml.parse(request or details_request()), store, autorisatie, now, Identity())
    return valid(reply.xml), reply.aantekeningen


def test_the_reply_refers_to_the_request_and_is_noted(store):
    reply, (noted,) = ask(store, details_request(peilmomentMaterieelResultaat="2008-03-17"))
    assert texts(reply, "//brp:crossReferentienummer") == ["00000000-0000-0000-0000-000000000001"]
    assert texts(reply, "//brp:naamOpenbareRuimte") == ["Neude"]
    assert (noted.partij, noted.aanvang_materieel, noted.einde_materieel) == ("999901", "2008-03-17", "2008-03-18")
    assert [noted.referentienummer] == texts(reply, "//brp:referentienummer")


def test_r1995_a_secret_delivery_or_one_to_a_bijhouder_is_not_noted(store):
    assert ask(store, autorisatie='protocolleringsniveau = "Geheim"')[1] == []
    reply, noted = ask(store, details_request().replace(b"Afnemer", BIJHOUDER.encode()), rol=BIJHOUDER)
    assert (texts(reply, "//brp:verwerking"), noted) == (["Geslaagd"], [])


@pytest.mark.parametrize(
    ("regel", "asked"),
    [
        ("R2343", {"dienst": 2}),
        ("R2343", {"dienst": "9" * 5000}),
        ("R1587", {"bsn": "999990008"}),
        ("R1585", {"criteria": {"administratienummer": "1234567890"}}),
        ("R1403", {"bsn": "999990093"}),
        ("R1339", {"bsn": "999990056"}),
        ("R2192", {"criteria": {"burgerservicenummer": "999990007", "administratienummer": "1010101025"}}),
        ("R1833", {"criteria": {"objectSleutel": "10000"}}),
        ("R1274", {"peilmomentMaterieelResultaat": "2015-02-30"}),
        ("R1274", {"peilmomentFormeelResultaat": "0001-01-01T00:00:00.000+02:00"}),
        ("R2295", {"peilmomentMaterieelResultaat": "2017-07-22"}),
        ("R2222", {"peilmomentFormeelResultaat": "2017-07-21T22:00:00.000Z"}),
        ("R2216", {"scope": ["Persoon.Adres"]}),
        ("R2400", {"scope": ["Onderzoek.DatumAanvang"]}),
        ("R2215", {"scope": ["Persoon.Adres.Huisletter"]}),
    ],
)
def test_a_broken_rule_gets_its_melding_and_no_person(store, regel, asked):
    partij = "verstrekkingsbeperking_mogelijk = true"
    reply, noted = ask(store, details_request(**asked), attributen=["*", "!*.Huisletter"], partij=partij)
    assert texts(reply, "//brp:verwerking | //brp:regelCode") == ["Foutief", regel]
    assert (texts(reply, "//brp:persoon"), noted) == ([], [])


def test_r2300_no_formal_peilmoment_from_before_the_brp(store):
    person = dossier(9, "999990093")
    person.current("afgeleidAdministratief")["tijdstipLaatsteWijzigingGBASystematiek"] = "2010-01-01T00:00:00.000Z"
    load_personen(store, [person.persoonslijst()])
    for moment, expected in (("2009-12-31T23:59:59.999Z", ["R2300"]), ("2010-01-01T00:00:00.000Z", [])):
        reply, _ = ask(store, details_request("999990093", peilmomentFormeelResultaat=moment))
        assert texts(reply, "//brp:regelCode") == expected


def test_r2217_r2274_scope_and_verantwoording_narrow_the_reply(store):
    request = details_request(verantwoording="Geen", scope=["Persoon.Adres.Postcode"])
    reply, (noted,) = ask(store, request, formeel=[], materieel=[])
    found = [xml.local(node) for node in reply.iterfind(".//{*}persoon//*") if not len(node)]
    assert found == ["bijhoudingsaardCode", "nadereBijhoudingsaardCode", "postcode"]
    assert noted.scope == "Persoon.Adres.Postcode"


def test_r1833_r1834_a_key_works_for_its_partij_until_it_expires_or_the_person_changes(store):
    key = texts(ask(store)[0], "//brp:personen/brp:persoon/@brp:objectSleutel")[0]

    def meldingen(partij="999901", now=NOW):
        request = details_request(criteria={"objectSleutel": key}, partij=partij)
        return texts(ask(store, request, now, bundel_toml().replace("999901", partij))[0], "//brp:regelCode")

    assert meldingen(now=NOW + timedelta(hours=23)) == []
    assert meldingen(now=NOW + timedelta(hours=24)) == meldingen("999903") == ["R1833"]
    load_personen(store, [sample("mutaties/verhuizing")])
    assert meldingen() == ["R1833"]


def test_r1834_no_key_of_a_person_leaves_unmasked(store):
    person = dossier(9, "999990093")
    _, partner = marry(person)
    keys = {
        "Persoon": person.waarden["objectSleutel"],
        "GerelateerdeHuwelijkspartner.Persoon": partner.waarden["objectSleutel"],
    }
    for naam, key in keys.items():
        investigate(person, naam, objectSleutelGegeven=key)
    load_personen(store, [person.persoonslijst()])
    reply, _ = ask(store, details_request("999990093"))
    masked = set(texts(reply, "//brp:persoon/@brp:objectSleutel"))
    assert masked.isdisjoint(keys.values())
    assert set(texts(reply, "//brp:objectSleutelGegeven")) == masked
