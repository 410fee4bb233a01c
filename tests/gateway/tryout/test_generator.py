import csv
import hashlib
from collections import Counter
from contextlib import closing
from itertools import pairwise
from statistics import mean

import pytest
from lxml import etree
from stdnum.nl import bsn

from berichten import read_personen
from berichten.base.errors import BrpError
from berichten.brp0200.writer import write_persoon
from berichten.catalogus import AFNEMERINDICATIE, PERSOON
from berichten.persoon.persoonslijst import ACTIE_REFERENCES, Voorkomen, is_current
from berichten.pipeline import onderzoek
from berichten.pipeline.mutatie import IDENTIFYING
from berichten.regels import persoonsbeeld
from gateway import loading
from gateway.resources import SAMPLES
from gateway.store import Store
from gateway.tryout.generator import MAX_PERSONEN, Dossier, nummers, op, output, persoon, population
from gateway.tryout.generator.gezin import Gezin
from tests.support import cli

AANTAL, SEED = 1200, 1
HANDELING = "administratieveHandeling"


@pytest.fixture(scope="module")
def personen():
    return list(population(AANTAL, SEED))


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    out = tmp_path_factory.mktemp("generated") / "new"
    cli("generate", "--aantal", AANTAL, "--seed", SEED, "--out", out)
    return sorted(out.iterdir())


@pytest.fixture(scope="module")
def samples():
    return {path.stem: next(read_personen(path)) for path in SAMPLES.glob("personen/*.xml")}


def rows(personen, *path):
    return [row.waarden for each in personen for row in each.find(*path)]


def values(personen, *path, of):
    return {row.get(of) for row in rows(personen, *path)}


def is_anummer(text):
    digits = list(map(int, text))
    return (
        len(digits) == 10
        and digits[0] != 0
        and all(a != b for a, b in pairwise(digits))
        and sum(digits) % 11 in (0, 5)
        and sum(digit * 2**place for place, digit in enumerate(digits)) % 11 == 0
    )


def test_the_bookkeeper_ends_corrects_and_lapses_rows():
    dossier = Dossier(1)
    dossier.handeling("Vestiging niet-ingeschrevene", op("2000-01-01 14:03"), "Registratie adres")
    dossier.add("adres", huisnummer="11")
    dossier.add("volledigeVerstrekkingsbeperking", waarde="J")
    dossier.handeling("Verhuizing binnengemeentelijk", op("2010-07-05 10:12", per="2010-07"), "Registratie adres")
    dossier.replace("adres", huisnummer="43", huisletter="A")
    dossier.handeling("Correctie adres", op("2015-01-01 11:07"), "Correctieregistratie adres")
    dossier.correct("adres", huisletter="")
    dossier.end("volledigeVerstrekkingsbeperking")
    result = dossier.persoonslijst()

    y, x, w = (row["objectSleutel"] for row in rows([result], HANDELING, "actie"))
    shown = ("huisnummer", "huisletter", "datumAanvangGeldigheid", "datumEindeGeldigheid", *ACTIE_REFERENCES)
    assert [tuple(map(row.get, (*shown, "nadereAanduidingVerval"))) for row in rows([result], "adres")] == [
        ("43", None, "2010-07", None, y, None, None, None),
        ("11", None, "2000-01-01", "2010-07", w, x, None, None),
        ("43", "A", "2010-07", None, x, None, y, "O"),
        ("11", None, "2000-01-01", None, w, None, x, None),
    ]
    assert len(values([result], "adres", of="objectSleutel")) == 1
    assert [row["actieVerval"] for row in rows([result], "volledigeVerstrekkingsbeperking")] == [y]
    assert values([result], HANDELING, of="categorieNaam") == {"Actualisering", "Correctie"}
    assert result.laatste_wijziging == "2015-01-01T10:07:00.000Z"


def test_the_bookkeeper_refuses_what_the_register_cannot_do():
    dossier = Dossier(1)
    dossier.handeling("Correctie adres", op("2000-01-02"), "Correctieregistratie adres")
    with pytest.raises(LookupError, match="no adres"):
        dossier.correct("adres", huisnummer="1")
    with pytest.raises(ValueError, match="no attribute postkode"):
        dossier.add("adres", postkode="1234AB")
    with pytest.raises(ValueError, match="cannot follow"):
        dossier.handeling("Correctie adres", op("2000-01-01"), "Correctieregistratie adres")


def test_r1556_gives_back_the_person_as_it_was_after_each_handeling(monkeypatch):
    def without_onjuist(_, row):  # The one thing that a later handeling leaves on an earlier persoonsbeeld.
        return Voorkomen({k: v for k, v in row.waarden.items() if k != "nadereAanduidingVerval"}, row.delen)

    snapshots, begin = [], Dossier.handeling

    def handeling(dossier, *arguments):
        snapshots.append((dossier, dossier.persoonslijst()))
        return begin(dossier, *arguments)

    monkeypatch.setattr(Dossier, "handeling", handeling)
    for number in range(60):
        Gezin(SEED, number).live()
    snapshots = [(dossier, then) for dossier, then in snapshots if then.delen]
    assert len(snapshots) > 500
    for dossier, then in snapshots:
        rebuilt = persoonsbeeld.nieuw(dossier.persoonslijst(), persoonsbeeld.sleutel(then.rows(HANDELING)[0]))
        assert rebuilt.rewrite(without_onjuist) == then.rewrite(without_onjuist)


def test_a_person_depends_only_on_seed_and_index(personen):
    assert [persoon(SEED, index) for index in (777, 3, 778)] == [personen[777], personen[3], personen[778]]
    assert persoon(SEED + 1, 3) != personen[3]
    assert bsn.is_valid(persoon(SEED, MAX_PERSONEN - 1).bsn)
    for index in (-1, MAX_PERSONEN):
        with pytest.raises(BrpError, match="at most"):
            persoon(SEED, index)


def test_every_python_version_gives_the_same_persons(personen):
    """A deliberate change to the generator changes this digest."""
    assert hashlib.sha256(b"".join(map(write_persoon, personen[:200]))).hexdigest()[:16] == "243948c7ccbdbc9a"


def test_r1585_numbers_are_valid_and_unique():
    serials = {*range(5000), *range(0, MAX_PERSONEN * 5 // 4, 2003)}
    bsns, anummers = set(map(nummers.bsn, serials)), set(map(nummers.anummer, serials))
    assert len(bsns) == len(anummers) == len(serials)
    assert all(len(each) == 9 and bsn.is_valid(each) and not each.startswith("9999") for each in bsns)
    assert all(map(is_anummer, anummers))


def test_numbers_and_keys_are_unique_and_references_resolve(personen):
    assert len({each.bsn for each in personen}) == len({each.anummer for each in personen}) == AANTAL
    keys = [row["objectSleutel"] for row in rows(personen, HANDELING) + rows(personen, HANDELING, "actie")]
    assert len(set(keys)) == len(keys)
    for each in personen:
        everything = [row.waarden for row in each.flatten()]
        keys = [row["voorkomenSleutel"] for row in everything if "voorkomenSleutel" in row]
        assert len(set(keys)) == len(keys)
        cited = {row[name] for row in everything for name in ACTIE_REFERENCES if name in row}
        assert cited == persoonsbeeld.acties_of(*each.rows(HANDELING))
        for gegeven in rows([each], "onderzoek", "gegevenInOnderzoek"):
            assert onderzoek.is_about_missing_data(gegeven) or any(onderzoek.subjects(each, gegeven))


def test_no_period_ends_before_it_starts(personen):
    ended = [row.waarden for each in personen for row in each.flatten() if "datumEindeGeldigheid" in row.waarden]
    assert ended
    assert all(row["datumAanvangGeldigheid"] <= row["datumEindeGeldigheid"] for row in ended)


@pytest.mark.parametrize("source", ["personen", "samples"])
def test_relatives_agree_about_each_other(source, request):
    def facts(who, tag):
        own = ("voorkomenSleutel", "tijdstipRegistratie", "actieInhoud")
        return {name: value for name, value in who.current(tag).items() if name not in own}

    def relatives(who):
        return [row for row in who.flatten()[1:] if row.waarden.get("soortCode") == "I" and row.delen]

    found = request.getfixturevalue(source)
    by_key = {persoonsbeeld.sleutel(each): each for each in (found.values() if source == "samples" else found)}
    pairs = [(each, copy) for each in by_key.values() for copy in relatives(each)]
    assert len(pairs) > len(by_key) / 2
    for each, copy in pairs:
        other = by_key[persoonsbeeld.sleutel(copy)]
        assert persoonsbeeld.sleutel(each) in map(persoonsbeeld.sleutel, relatives(other))
        assert all(facts(copy, tag) == facts(other, tag) for tag in IDENTIFYING if tag in copy.delen)


def test_married_couples_usually_share_an_address(personen):
    def huis(who):
        return who.current("adres").get("identificatiecodeNummeraanduiding")

    couples = [(a, b) for a, b in zip(personen[::4], personen[1::4], strict=True) if huis(a) and a.rows("partner")]
    assert mean(huis(a) == huis(b) for a, b in couples) > 0.7


def test_an_average_person_is_about_30_kb(personen):
    assert 27_000 < mean(len(write_persoon(each)) for each in personen) < 33_000


def test_the_population_is_spread(personen):
    adressen = [adres for each in personen if "postcode" in (adres := each.current("adres"))]
    gemeenten = Counter(adres["gemeenteCode"] for adres in adressen)
    assert len(gemeenten) > 95
    assert max(gemeenten.values()) < 0.03 * AANTAL
    places = {(adres["postcode"][:4], adres["gemeenteCode"]) for adres in adressen}
    assert len(places) == len(dict(places))
    assert {datum[:3] for datum in values(personen, "geboorte", of="datum")} >= set(map(str, range(191, 202)))
    assert len(values(personen, "samengesteldeNaam", of="geslachtsnaamstam")) > AANTAL / 2
    assert max(values(personen, HANDELING, of="tijdstipRegistratie")) < "2017-06-30"


def test_every_part_of_the_catalogue_occurs_except_afnemerindicaties(personen):
    missing = [part for part in PERSOON.walk() if not any(each.find(*part.path) for each in personen)]
    assert missing == [AFNEMERINDICATIE]


def test_every_feature_occurs(personen):
    assert values(personen, HANDELING, of="soortNaam") >= {
        "Verhuizing binnengemeentelijk",
        "Verhuizing intergemeentelijk",
        "Verhuizing naar buitenland",
        "Vestiging niet-ingeschrevene",
        "Ontbinding huwelijk in Nederland",
        "Wijziging naam",
        "Verkrijging Nederlandse nationaliteit",
        "Onttrekking reisdocument",
        "Beëindiging onderzoek",
    }
    assert "O" in values(personen, "adres", of="nadereAanduidingVerval")
    assert values(personen, "partner", "huwelijk", "relatie", of="redenEindeCode") == {None, "O", "S"}
    assert set(map(len, values(personen, "geboorte", of="datum"))) == {4, 7, 10}
    assert 7 in set(map(len, values(personen, "adres", of="datumAanvangGeldigheid")))
    assert set("ëş'") <= set("".join(values(personen, "voornaam", of="naam")))
    assert set("&'") <= set("".join(values(personen, "geslachtsnaamcomponent", of="stam")))
    assert len(values(personen, HANDELING, "bron", of="rechtsgrondomschrijving")) > 1
    assert any(is_current(row) and "partijCode" in row for row in rows(personen, "verstrekkingsbeperking"))
    gegevens = rows(personen, "onderzoek", "gegevenInOnderzoek")
    pointers = {("voorkomenSleutelGegeven" in row, "objectSleutelGegeven" in row) for row in gegevens}
    assert pointers == {(True, False), (False, True), (False, False)}


def test_handelingen_and_acties_are_those_of_the_register(personen, samples, shared):
    def table(name):
        return list(csv.DictReader((shared / f"brp0200/tabellen/{name}.csv").read_text("utf-8").splitlines()))

    everybody = [*personen, *samples.values()]
    handelingen = {(row["soortNaam"], row["categorieNaam"]) for row in rows(everybody, HANDELING)}
    assert handelingen <= {(row["naam"], row["categorie"]) for row in table("soort_administratieve_handeling")}
    assert values(everybody, HANDELING, "actie", of="soortNaam") <= {row["naam"] for row in table("soort_actie")}


def test_generate_writes_files_that_read_back_as_the_population(files, personen):
    assert [path.name for path in files] == ["personen-00001.xml", "personen-00002.xml"]
    assert [each for path in files for each in read_personen(path)] == personen


def test_the_files_are_valid_against_the_official_xsd(files, shared):
    schema = etree.XMLSchema(file=str(shared / "brp0200/xsd/BRP0200/brp0200_lvgSelectie_Berichten.xsd"))
    for path in files:
        schema.assertValid(etree.parse(path))


def test_an_interrupted_run_leaves_nothing(tmp_path):
    def interrupt(done):
        if done:
            assert list(tmp_path.glob(".*/personen-00001"))
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        output.write_files(5, SEED, tmp_path, interrupt)
    assert list(tmp_path.iterdir()) == []


def test_generate_does_not_mix_two_populations(files):
    assert "already holds" in cli("generate", "--aantal", 1, "--out", files[0].parent, status=1).stderr
    assert sorted(files[0].parent.iterdir()) == files


def test_generate_loads_a_store(tmp_path, personen):
    db = tmp_path / "store.sqlite"
    assert "Generated 30 persons" in cli("generate", "--aantal", 30, "--seed", SEED, "--db", db).stdout
    with closing(Store.open(db)) as store:
        assert loading.load_personen(store, personen[:30]) == {loading.Outcome.SAME: 30}


def test_generate_needs_one_destination(tmp_path):
    for options in ([], ["--out", tmp_path, "--db", tmp_path / "store.sqlite"]):
        assert "either --out or --db" in cli("generate", "--aantal", 1, *options, status=1).stderr


def test_the_sample_move_is_the_sample_person_one_handeling_later(samples):
    (moved,) = read_personen(SAMPLES / "mutaties/verhuizing.xml")
    assert moved.bsn == "999990007"
    assert persoonsbeeld.oud(moved, persoonsbeeld.sleutel(moved.rows(HANDELING)[0])) == samples["adreshistorie"]
    assert all(bsn.is_valid(each.bsn) and is_anummer(each.anummer) for each in samples.values())
