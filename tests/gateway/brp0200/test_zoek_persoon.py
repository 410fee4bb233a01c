"""Zoek persoon, and Zoek persoon op adresgegevens."""

from random import Random

import pytest

from berichten.base import datum
from berichten.base.xml import escape
from berichten.catalogus import ELEMENTEN
from berichten.persoon.persoonslijst import is_lapsed
from berichten.regels.leverbaar import r1538_r1539_exists
from berichten.zoeken.matching import fold
from gateway.generator import population
from gateway.limits import Limits
from gateway.loading import load_personen
from gateway.resources import SAMPLES
from gateway.store import Store, personen
from tests.gateway.brp0200 import bevraging
from tests.gateway.brp0200.bevraging import BRAM, CATO, DIRK, ELS, FRITS, GREET, ZOE, barred, bewoner, store_of
from tests.support import ANNA, NOW, elements, read_files

BSN, NAAM = "Persoon.Identificatienummers.Burgerservicenummer", "Persoon.SamengesteldeNaam.Geslachtsnaamstam"
VOORNAMEN, GEBOREN = "Persoon.SamengesteldeNaam.Voornamen", "Persoon.Geboorte.Datum"
POSTCODE, HUISNUMMER, HUISLETTER = "Persoon.Adres.Postcode", "Persoon.Adres.Huisnummer", "Persoon.Adres.Huisletter"
STRAAT, PLAATS = "Persoon.Adres.NaamOpenbareRuimte", "Persoon.Adres.Woonplaatsnaam"
PARTNER = "GerelateerdeHuwelijkspartner.Persoon.SamengesteldeNaam.Geslachtsnaamstam"
PERIODE = "Materiele periode"
BIJHOUDER = "Bijhoudingsorgaan College"


def zoek(store, *criteria, op_adres=False, bereik=None, per=None, maximum=None, **options):
    """A criterium is (element, waarde) for Exact, (element, waarde, optie), or (element,) for Leeg."""
    body = ""
    for number, criterium in enumerate(criteria):
        element, waarde, optie = (*criterium, "Exact")[:3] if criterium[1:] else (*criterium, None, "Leeg")
        content = elements(elementNaam=element, waarde=waarde and escape(waarde), optie=optie)
        keys = f'brp:objecttype="Zoekcriterium" brp:communicatieID="c{number}"'
        body += f"<brp:zoekcriterium {keys}>{content}</brp:zoekcriterium>"
    dienst = f'soort = "Zoek persoon{" op adresgegevens" * op_adres}"'
    dienst += f", max_zoekresultaten = {maximum}" if maximum else ""
    root, parameters = "lvg_bvgZoekPersoon" + "OpAdres" * op_adres, {"zoekbereik": bereik, "peilmomentMaterieel": per}
    return bevraging.ask(store, root, dienst, f"<brp:zoekcriteria>{body}</brp:zoekcriteria>", parameters, **options)


@pytest.fixture(scope="module")
def samples():
    store = Store.throwaway()
    load_personen(store, read_files([SAMPLES / "personen"]))
    return store


@pytest.mark.parametrize(
    ("regel", "criteria", "found"),
    [
        ("R2291", [(NAAM, "Proefpersoon")], [BRAM, CATO]),
        ("R2291", [(NAAM, "proefpersoon")], []),
        ("R2291", [(NAAM, "Proef")], []),
        ("R2291", [(GEBOREN, "1955-04-00")], [GREET]),
        ("R2291", [(GEBOREN, "1970")], []),
        ("R2291", [(NAAM, "Voorbeeld"), (HUISNUMMER, "0157")], [ANNA]),
        ("R2292", [(NAAM, "FACADE-SABLON", "Klein")], [ZOE]),
        ("R2292", [(VOORNAMEN, "zoe hélene", "Klein")], [ZOE]),
        ("R2292", [(NAAM, "facade", "Klein")], []),
        ("R2293", [(NAAM, "faca", "Vanaf klein")], [ZOE]),
        ("R2293", [(NAAM, "%", "Vanaf klein")], []),
        ("R2293", [(GEBOREN, "1970", "Vanaf klein")], [ANNA]),
        ("R2293", [(GEBOREN, "1970-00", "Vanaf klein")], []),
        ("R2734", [(NAAM, "Faça", "Vanaf exact")], [ZOE]),
        ("R2734", [(NAAM, "Faca", "Vanaf exact")], []),
        ("R2734", [(GEBOREN, "1955-04", "Vanaf exact")], [GREET]),
        ("R2294", [(NAAM, "Voorbeeld"), (HUISLETTER,)], [ANNA]),
        ("R2294", [(NAAM, "Voorbeeld"), (HUISNUMMER,)], []),
        ("R2294", [(POSTCODE, "3511AA"), ("Persoon.Overlijden.Datum",)], [DIRK]),
        ("R2294", [(BSN, FRITS), ("Persoon.Indicatie.VolledigeVerstrekkingsbeperking.Waarde",)], []),
        ("R2286", [("Persoon.Indicatie.VolledigeVerstrekkingsbeperking.Waarde", "J")], [FRITS]),
        ("R2286", [(NAAM, "Proefpersoon"), (GEBOREN, "1999-10-20")], [CATO]),
        ("R2286", [(NAAM, "Proefpersoon"), (NAAM, "Voorbeeld")], []),
        ("R2286", [(PARTNER, "Voorbeeld")], [BRAM]),
        ("R2286", [("GerelateerdeKind.Persoon.Geboorte.Datum", "1999-10-20")], [ANNA, BRAM]),
    ],
)
def test_options(samples, regel, criteria, found):
    answer = zoek(samples, *criteria)
    assert (answer.bsns, answer("verwerking")) == (found, ["Geslaagd"])


def test_r2292_letters_that_are_no_base_letter_with_a_mark():
    assert fold("Þórður Straße Łæø Ĳ") == "thordur strasse laeo ij"


@pytest.mark.parametrize(
    ("regels", "criterium"),
    [
        ("R2541", ("Persoon.Schoenmaat", "44")),
        ("R2265", ("Persoon.Geboorte", "1970")),
        ("R2542", ("Persoon.SoortCode", "I")),
        ("R2542", ("Persoon.Geboorte.ActieInhoud", "1")),
        ("R2542", ("Persoon.Afnemerindicatie.PartijCode", "999901")),
        ("R2389", ("Onderzoek.DatumAanvang", "2010")),
        ("R2610", ("Persoon.Adres.DatumAanvangGeldigheid", "2010")),
        ("R2290", (VOORNAMEN, "Anna")),
        ("R2290", (VOORNAMEN,)),
        ("R2266", (HUISLETTER, "A", "Leeg")),
        ("R2267", (HUISLETTER, None, "Exact")),
        ("R2281", (GEBOREN, "1970", "Klein")),
        ("R2281", (HUISNUMMER, "1", "Vanaf exact")),
        ("R2308", (GEBOREN, "1970-02-30")),
        ("R2308", (HUISNUMMER, "1_0")),
        ("R2308", ("Persoon.SamengesteldeNaam.IndicatieNamenreeks", "misschien")),
        ("R2281 R2308", (HUISNUMMER, "x", "Klein")),
        ("R2311", (BSN, "1234567890")),
        ("R2311", (HUISLETTER, "AB")),
        ("R2311", (POSTCODE, "1234 AB")),
        ("R2311", ("Persoon.Geslachtsaanduiding.Code", "Man")),
        ("R2311", (STRAAT, "x" * 81)),
    ],
)
def test_refused_criteria(samples, regels, criterium):
    answer = zoek(samples, (BSN, ANNA), criterium, attributen=["*", f"!{VOORNAMEN}"])
    assert (answer.regels, answer.bsns) == (regels.split(), [])
    assert b'referentieID="c1"' in answer.xml


@pytest.mark.parametrize(
    ("regels", "criteria"),
    [
        ("R2373", [(NAAM, "Voorbeeld")]),
        ("R2373", [(PLAATS, "Uit", "Vanaf exact")]),
        ("R2374", [(PLAATS, "Uithoorn"), (HUISNUMMER, "157")]),
        ("R2374", [(PLAATS, "Uithoorn"), (STRAAT, "Ber", "Vanaf exact"), (HUISNUMMER, "157")]),
        ("R2375", [(POSTCODE, "1422RZ"), (STRAAT, "Bertram")]),
        ("", [(PLAATS, "uithoorn", "Klein"), (STRAAT, "Bertram"), (HUISNUMMER, "157")]),
        ("", [(POSTCODE, "1422", "Vanaf klein"), (HUISNUMMER, "157")]),
    ],
)
def test_an_address_must_be_narrow_enough(samples, regels, criteria):
    answer = zoek(samples, *criteria, op_adres=True)
    assert (answer.regels, answer.bsns) == (regels.split(), [] if regels else [ANNA, BRAM, CATO])


def test_r2288_r2295_r1274(samples):
    assert zoek(samples, (POSTCODE, "1422RZ")).regels == ["R2288"]
    assert zoek(samples, (BSN, ANNA), per="2017-07-22").regels == ["R2295"]
    assert zoek(samples, (BSN, ANNA), per="2015-02-29").regels == ["R1274"]


@pytest.mark.parametrize(
    ("bereik", "per", "streets"),
    [
        (None, None, ["Bertram"]),
        ("Peilmoment", "2009-12-31", ["Neude"]),
        (None, "2010-01-01", ["Spui"]),
        (None, "2016-01-01", ["Bertram"]),
        (PERIODE, "2010-01-01", ["Neude", "Spui"]),
        (PERIODE, None, ["Neude", "Spui", "Bertram"]),
    ],
)
def test_r2402_history_decides_only_with_materiele_historie(samples, bereik, per, streets):
    def finds(**rights):
        asked = ("Neude", "Spui", "Bertram")
        return [s for s in asked if zoek(samples, (BSN, ANNA), (STRAAT, s), bereik=bereik, per=per, **rights).bsns]

    assert finds() == streets
    assert finds(materieel=["*", "!Persoon.Adres.Standaard"]) == [street for street in streets if street == "Bertram"]


def test_r2402_one_standing_row_for_a_group(samples):
    def finds(*criteria):
        return bool(zoek(samples, (BSN, ANNA), *criteria, bereik=PERIODE).bsns)

    assert finds((STRAAT, "Spui"), (HUISNUMMER, "43"), (HUISLETTER, "B"))
    assert not finds((STRAAT, "Spui"), (HUISNUMMER, "11"))
    assert not finds((STRAAT, "Spui"), (HUISLETTER,))  # Only the row that was corrected has none.


def test_r2402_r2786_a_death_counts_from_its_date(samples):
    died = "Persoon.Overlijden.Datum", "2014-11-30"
    assert (zoek(samples, died, per="2014-11-29").bsns, zoek(samples, died, per="2014-11-30").bsns) == ([], [ELS])


def test_r1328_what_an_afnemer_may_not_see_of_a_partner_decides_nothing():
    dossier = bewoner(1)
    huwelijk = dossier.nest("partner").nest("huwelijk")
    huwelijk.add("relatie", datumAanvang="2010-01-01")
    other = huwelijk.nest("partner").nest("persoon", soortCode="P")
    other.add("samengesteldeNaam", geslachtsnaamstam="Oud", datumAanvangGeldigheid="1980", datumEindeGeldigheid="1990")
    other.add("samengesteldeNaam", geslachtsnaamstam="Nieuw", datumAanvangGeldigheid="1990")
    store = store_of(dossier)
    assert zoek(store, (PARTNER, "Nieuw"), bereik=PERIODE).bsns
    assert not zoek(store, (PARTNER, "Oud"), bereik=PERIODE).bsns
    assert zoek(store, (PARTNER, "Oud"), bereik=PERIODE, rol=BIJHOUDER).bsns


def test_r2262_r2263_r2298_current_data_without_verantwoording(samples):
    answer = zoek(samples, (BSN, ANNA), (STRAAT, "Neude"), per="2005-01-01")
    assert answer("adres/naamOpenbareRuimte") == ["Bertram"]
    assert not any(map(answer, ["actieInhoud", "actie", "tijdstipVerval", "datumEindeGeldigheid", "migratie"]))
    assert "R2298" in answer.withheld


def test_r2262_r2298_an_unknown_end_is_an_end_and_an_emigratie_stays():
    dossier = bewoner(1)
    dossier.end("adres", datumEindeGeldigheid="0000")
    dossier.add("migratie", soortCode="E")
    answer = zoek(store_of(dossier), (NAAM, "Proef"))
    assert (answer("adres"), answer("migratie/soortCode")) == ([], ["E"])
    assert "R2262" in answer.withheld


def test_r2263_r1545_a_rechtsgrond_is_delivered():
    dossier = bewoner(1)
    dossier.bron(rechtsgrondomschrijving="Besluit")
    dossier.replace("samengesteldeNaam", geslachtsnaamstam="Nieuw")
    answer = zoek(store_of(dossier), (NAAM, "Nieuw"))
    assert (answer("rechtsgrondomschrijving"), answer("adres/actieInhoud")) == (["Besluit"], [])


def test_r2264_only_onderzoek_on_what_is_there_also_for_a_bijhouder():
    answer = zoek(store_of(bevraging.with_onderzoeken(bewoner(1))), (NAAM, "Proef"), rol=BIJHOUDER)
    assert answer("elementNaam") == ["Persoon.Adres.Postcode"]


def test_r2347_r2289_order_and_maximum():
    store = store_of(*map(bewoner, range(11, 0, -1)))
    assert zoek(store, (NAAM, "Proef"), maximum=11).bsns == [f"{nummer:09}" for nummer in range(1, 12)]
    refused = zoek(store, (NAAM, "Proef"), (POSTCODE, "1234AB"))
    assert (refused.regels, refused.bsns, refused.aantekeningen) == (["R2289"], [], [])


def test_r2376_one_address_has_no_maximum():
    def regels(store, **options):
        return zoek(store, (POSTCODE, "1234AB"), op_adres=True, maximum=1, **options).regels

    together, mover = store_of(bewoner(1), bewoner(2)), bewoner(3)
    assert len(zoek(together, (POSTCODE, "1234AB"), op_adres=True, maximum=1, attributen=[BSN, POSTCODE]).bsns) == 2
    assert regels(together, bereik=PERIODE) == ["R2289"]
    assert regels(store_of(*(bewoner(n, identificatiecodeNummeraanduiding="") for n in (1, 2)))) == ["R2289"]
    mover.replace("adres", **bevraging.adres(2))
    apart = store_of(bewoner(1), bewoner(2), mover)
    assert (regels(apart), regels(apart, per="2005-01-01")) == (["R2289"], [])


def test_r1983_r2287_r1539_who_may_not_be_delivered_does_not_count():
    store = store_of(barred(bewoner(1)), bewoner(2, aard="F"), bewoner(3, huis=3), bewoner(4))
    population = 'populatiebeperking = "Persoon.Adres.Huisnummer E= 1"'
    answer = zoek(store, (NAAM, "Proef"), maximum=1, partij=bevraging.BARRABLE, autorisatie=population)
    assert (answer.regels, answer.bsns) == ([], ["000000004"])
    assert {"R1983", "R1539", "R2059"} <= answer.withheld


def test_r1340_warns_a_partij_that_cannot_be_barred(samples):
    answer = zoek(samples, (POSTCODE, "3511", "Vanaf exact"), op_adres=True)
    assert (answer.regels, answer.bsns) == (["R1340"], [DIRK, ELS, FRITS])
    assert b'referentieID="persoon3"' in answer.xml


def test_r1613_r1617_r1618_protocollering(samples):
    rows = zoek(samples, (NAAM, "Proefpersoon"), per="2016-01-01").aantekeningen
    assert len({row.persoon_id for row in rows}) == 2
    periodes = {(row.aanvang_materieel, row.einde_materieel, row.aanvang_formeel, row.einde_formeel) for row in rows}
    assert periodes == {(None, None, None, datum.tijdstip(NOW))}
    assert zoek(samples, (NAAM, "Proefpersoon"), rol=BIJHOUDER).aantekeningen == []


def test_r2284_r2285_r2340_limits():
    store = store_of(*(bewoner(nummer, huis=nummer) for nummer in range(1, 6)))

    def regels(*criteria, **limits):
        return zoek(store, *criteria, limits=Limits(**limits)).regels

    unindexed, broad = (VOORNAMEN, "Anna"), [(NAAM, "Proef"), (POSTCODE, "1234AB")]
    assert (regels(unindexed, candidates=5), regels(unindexed, candidates=4)) == ([], ["R2284"])
    assert (regels(*broad, candidates=5), regels(*broad, candidates=4)) == ([], ["R2285"])
    assert (regels(*broad, terms=5), regels(*broad, terms=4)) == ([], ["R2284"])
    assert regels(*broad, (BSN, "000000003"), terms=1, candidates=1) == []
    assert regels(*broad, seconds=-1) == ["R2284"]
    assert regels(*broad, concurrent=0) == ["R2340"]
    assert [regels(*broad, concurrent=1, candidates=4) for _ in range(2)] == [["R2285"]] * 2


def test_exact_criteria_are_combined_before_anybody_is_read():
    store = store_of(bewoner(1), bewoner(2, postcode="9999ZZ"), bewoner(3, huis=3), bewoner(4, huis=4))
    bag_id = "Persoon.Adres.IdentificatiecodeNummeraanduiding", bevraging.bag(1)
    assert zoek(store, bag_id, (POSTCODE, "1234AB"), op_adres=True, limits=Limits(candidates=1)).bsns == ["000000001"]


def test_r2289_stops_the_reading(monkeypatch):
    store, read, by_ids = store_of(*map(bewoner, range(1, 101))), [], personen.by_ids
    monkeypatch.setattr(personen, "by_ids", lambda db, ids: read.extend(ids) or by_ids(db, ids))
    assert zoek(store, (NAAM, "Proef"), limits=Limits(candidates=90)).regels == ["R2289"]
    assert 10 < len(read) < 50


def plain_match(persoon, criteria, bereik, per, has_history):
    """R2402 and the options, straight from the rows."""

    def counts(part, row):
        start, end = row.get(part.materieel_aspect or "datumAanvangGeldigheid", ""), row.get("datumEindeGeldigheid")
        is_over = end and not (has_history and (bereik or (per and datum.latest(end) > per)))
        return not (is_lapsed(row) or is_over or (per and start > per))

    def holds(row, element, waarde=None, optie="Leeg"):
        stored = row.get(ELEMENTEN[element].attribuut.tag)
        if stored is None or waarde is None:
            return stored is waarde
        if "lein" in optie:
            stored, waarde = fold(stored), fold(waarde)
        return stored.startswith(waarde) if "Vanaf" in optie else stored == waarde

    return not r1538_r1539_exists(persoon) and all(
        any(
            all(holds(row, *each) for each in criteria if ELEMENTEN[each[0]].part is part)
            for row in [row.waarden for row in persoon.rows(part.tag) if counts(part, row.waarden)] or [{}]
        )
        for part in {ELEMENTEN[each[0]].part for each in criteria}
    )


def some_criterium(chance, persoon, element):
    _, part, attribuut = ELEMENTEN[element]
    waarde = chance.choice(persoon.rows(part.tag)).waarden.get(attribuut.tag)
    if waarde is None:
        return (element,)
    options = [(waarde, "Exact")]
    if element == GEBOREN:
        options.append((waarde[:4], "Vanaf klein"))
    elif element != HUISNUMMER:
        options += [(waarde.lower(), "Klein"), (waarde[:4].lower(), "Vanaf klein"), (waarde[:3], "Vanaf exact")]
    return (element, *chance.choice(options))


def test_r2286_the_index_finds_what_a_plain_scan_finds(db_url):
    chance, everybody, store = Random(1), list(population(120, seed=1)), Store.open(db_url)
    load_personen(store, everybody)
    hits = 0
    for _ in range(150):
        persoon = chance.choice(everybody)
        asked = [chance.choice([NAAM, GEBOREN, BSN, VOORNAMEN])]
        asked += chance.sample([NAAM, POSTCODE, HUISNUMMER, HUISLETTER, STRAAT, PLAATS], chance.randrange(3))
        criteria = [some_criterium(chance, persoon, element) for element in asked]
        bereik, per = chance.choice([None, PERIODE]), chance.choice([None, f"{chance.randrange(1990, 2017)}-06-15"])
        has_history = chance.random() < 0.7
        answer = zoek(store, *criteria, bereik=bereik, per=per, maximum=999, materieel=["*"] * has_history)
        expected = sorted(each.bsn for each in everybody if plain_match(each, criteria, bereik, per, has_history))
        assert (answer.bsns, answer("verwerking")) == (expected, ["Geslaagd"]), (criteria, bereik, per, has_history)
        hits += bool(expected)
    store.close()
    assert 60 < hits < 150
