"""Geef medebewoners van persoon."""

import pytest

from berichten.base import xml
from gateway.generator import population
from gateway.limits import Limits
from gateway.loading import load_personen
from gateway.store import Store
from gateway.validatie import brp
from tests.gateway.brp0200 import bevraging
from tests.gateway.brp0200.bevraging import BRAM, CATO, DIRK, ELS, FRITS, adres, bag, barred, bewoner, store_of
from tests.support import ANNA, elements, texts

BAG = "identificatiecodeNummeraanduiding"
HUIS = {BAG: bag(1)}


def bewoners(store, criteria, per=None, **options):
    """`criteria` is a BSN, or the identificatiecriteria in schema order."""
    content = elements(**({"burgerservicenummer": criteria} if isinstance(criteria, str) else criteria))
    body = f'<brp:identificatiecriteria brp:communicatieID="i">{content}</brp:identificatiecriteria>'
    dienst = "Geef medebewoners van persoon"
    return bevraging.ask(store, "lvg_bvgGeefMedebewoners", dienst, body, {"peilmomentMaterieel": per}, **options)


def numbers(answer):
    return [int(bsn) for bsn in answer.bsns]


def test_r2384_every_kind_of_criteria_gives_the_household(store):
    first = bewoners(store, ANNA)
    assert sorted(first.bsns) == [ANNA, BRAM, CATO]
    ways = [{tag: first(tag)[0]} for tag in ("administratienummer", BAG, "identificatiecodeAdresseerbaarObject")]
    ways.append({"objectSleutel": texts(first.xml, "//brp:personen/*/@brp:objectSleutel")[0]})
    for criteria in (*ways, {"huisnummer": 157, "postcode": "1422RZ"}, {"woonplaatsnaam": "Uithoorn"}):
        assert bewoners(store, criteria).bsns == first.bsns


@pytest.mark.parametrize(
    ("regels", "criteria", "options"),
    [
        ("R2377", {}, {}),
        ("R2377", {"burgerservicenummer": ANNA, "postcode": "1422RZ"}, {}),
        ("R2377 R2192", {"burgerservicenummer": ANNA, "objectSleutel": "x"}, {}),
        ("R2383", {"postcode": "9999ZZ"}, {}),
        ("R2383", {"woonplaatsnaam": "uithoorn"}, {}),
        ("R2383", ANNA, {"per": "1999-01-01"}),
        ("R2392", {"postcode": "3511AA"}, {}),
        ("R2404", ELS, {}),
        ("R2295", ANNA, {"per": "2017-07-22"}),
        ("R1339", FRITS, {"partij": bevraging.BARRABLE}),
        ("R2290", {"postcode": "1422RZ"}, {"attributen": ["*", "!Persoon.Adres.Postcode"]}),
        ("R2284", {"huisnummer": 157}, {"limits": Limits(candidates=5)}),
        ("R2285", ANNA, {"limits": Limits(candidates=2)}),
    ],
)
def test_refusals(store, regels, criteria, options):
    answer = bewoners(store, criteria, **options)
    assert (answer.regels, answer.bsns, answer.aantekeningen) == (regels.split(), [], [])


def test_r2404_r2397_the_peilmoment_tells_who_was_alive(store):
    assert bewoners(store, ELS, per="2014-11-29").bsns == [ELS]
    assert bewoners(store, ELS, per="2014-11-29", materieel=[]).bsns == [ELS]
    assert bewoners(store, ELS, per="2014-11-30").regels == ["R2404"]
    nobody = bewoners(store, {"huisnummer": 5, "postcode": "3511AA"})
    assert (nobody.regels, nobody.bsns, nobody.withheld) == ([], [], {"R2397"})


def test_r2397_r1568_an_aard_that_was_unknown_counts_and_the_order_is_that_of_the_store():
    migrated = bewoner(3, aard="?")
    migrated.replace("bijhouding", bijhoudingsaardCode="I", nadereBijhoudingsaardCode="A")
    assert numbers(bewoners(store_of(migrated, bewoner(2, aard="E"), bewoner(1)), HUIS, per="2005-01-01")) == [3, 1]


def test_r2390_an_earlier_address_needs_materiele_historie(store):
    then = bewoners(store, ANNA, per="2012-01-01")
    assert set(then("adres/naamOpenbareRuimte")) == {"Spui"}
    assert bewoners(store, ANNA, per="2012-01-01", materieel=[]).regels == ["R2383"]
    assert bewoners(store, {BAG: then(BAG)[0]}, per="2012-01-01", materieel=[]).regels == ["R2383"]


@pytest.mark.parametrize("moved", ["2010", "0000"])
def test_with_an_uncertain_date_a_person_still_has_one_address_and_one_indicatie(moved):
    dossier = bewoner(1)
    dossier.end("adres", datumEindeGeldigheid=moved)
    dossier.add("adres", **adres(2), datumAanvangGeldigheid=moved)
    dossier.add("onderCuratele", waarde="J", datumAanvangGeldigheid="2000", datumEindeGeldigheid=moved)
    dossier.add("onderCuratele", waarde="J", datumAanvangGeldigheid=moved)
    store = store_of(dossier, bewoner(2))
    answer = bewoners(store, {BAG: bag(2)}, per="2010-06-01")
    assert (answer("huisnummer"), answer("onderCuratele/datumAanvangGeldigheid")) == (["2"], [moved])
    assert numbers(bewoners(store, HUIS, per="2010-06-01")) == [2]


def test_r1983_r2399_who_may_not_be_delivered_changes_no_melding():
    store = store_of(bewoner(1), barred(bewoner(2)), barred(bewoner(3, huis=3)))
    assert numbers(bewoners(store, {"postcode": "1234AB"}, partij=bevraging.BARRABLE)) == [1]
    assert bewoners(store, {"postcode": "1234AB"}).regels == ["R2392"]
    for huis in (3, 4):
        assert bewoners(store, {BAG: bag(huis)}, partij=bevraging.BARRABLE).regels == ["R2383"]
    assert bewoners(store, HUIS).regels == ["R1340"]
    assert bewoners(store, HUIS, autorisatie='populatiebeperking = "ONWAAR"').regels == ["R2383"]


def test_r2385_only_relaties_within_the_message(store):
    related = "betrokkenheden/*/*/betrokkenheden/*/persoon/identificatienummers/burgerservicenummer"
    assert sorted(bewoners(store, ANNA)(related)) == [ANNA, ANNA, BRAM, BRAM, CATO, CATO]
    others = f"""populatiebeperking = 'NIET (Persoon.Identificatienummers.Burgerservicenummer E= "{BRAM}")'"""
    assert sorted(bewoners(store, ANNA, autorisatie=others)(related)) == [ANNA, CATO]
    divorced = bewoners(store, DIRK)
    assert (divorced.bsns, divorced("betrokkenheden")) == ([DIRK], [])
    assert "R2385" in divorced.withheld


def test_r2385_also_when_the_bsn_is_not_authorised(store):
    assert len(bewoners(store, ANNA, attributen=["*", "!*.Burgerservicenummer"])("huwelijk")) == 2


def test_r2385_a_pseudo_persoon_counts_by_bsn_if_that_person_is_delivered():
    ouder = bewoner(12)
    for nummer in (2, 3):
        familie = ouder.nest("ouder").nest("familierechtelijkeBetrekking")
        kind = familie.nest("kind").nest("persoon", soortCode="P")
        kind.add("identificatienummers", burgerservicenummer=f"{nummer:09}")
    store = store_of(ouder, bewoner(2))
    assert bewoners(store, HUIS)("kind/persoon/identificatienummers/burgerservicenummer") == ["000000002"]
    # Of the child itself this authorisation leaves nothing.
    answer = bewoners(store, "000000012", attributen=["GerelateerdeKind.*"])
    assert (answer("verwerking"), answer("persoon")) == (["Geslaagd"], [])


def test_r2412_no_onderzoek_on_missing_data_also_for_a_bijhouder():
    answer = bewoners(store_of(bevraging.with_onderzoeken(bewoner(1))), HUIS, rol="Bijhoudingsorgaan College")
    assert answer("elementNaam") == ["Persoon.Adres.Postcode"]
    assert "R2412" in answer.withheld


def test_r1613_r1617_r1618_protocollering(store):
    for per, periode in ((None, ("2017-07-21", "2017-07-22")), ("2015-12-31", ("2015-12-31", "2016-01-01"))):
        rows = bewoners(store, ANNA, per=per).aantekeningen
        assert [(row.aanvang_materieel, row.einde_materieel, row.aanvang_formeel) for row in rows] == [
            (*periode, None)
        ] * 3


def test_generated_households_are_valid_and_no_reference_dangles():
    store, everybody, delivered = Store.throwaway(), list(population(60, seed=2)), 0
    load_personen(store, everybody)
    for number, persoon in enumerate(everybody):
        answer = bewoners(store, persoon.bsn, per=f"{1997 + number % 20}-06-15")
        assert list(brp.findings(xml.parse(answer.xml), bevraging.SCHEMAS[-1])) == []
        assert len(set(answer(f"adres/{BAG}"))) == bool(answer.bsns)
        delivered += len(answer.bsns)
    assert delivered > 60


def test_an_excluded_bag_id_still_tells_who_lives_together():
    store = store_of(bewoner(1), bewoner(2), bewoner(3, huis=2))
    attributen = ["*", "!*.IdentificatiecodeNummeraanduiding"]
    answer = bewoners(store, {"huisnummer": "1", "postcode": "1234AB"}, attributen=attributen)
    assert (sorted(numbers(answer)), answer(BAG)) == ([1, 2], [])
