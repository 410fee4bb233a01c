"""On RvIG's test persons, the rubrieken that we ask for give the same verdicts and values as the whole list."""

from collections import Counter
from contextlib import suppress

import pytest

from berichten import lo3
from berichten.adhoc import cut
from berichten.autorisatie import Dienstbundel, Historievorm, Lijstrechten, Vorm, parse_autorisatie
from berichten.base import InputError, datum
from berichten.expressies import Context, compile_expressie
from berichten.persoon import OUDER_AANDUIDING
from berichten.pipeline import Pipeline
from berichten.regels import Historiefilter
from gateway.doorvragen import masker
from tests.support import NOW, bundel_toml

TODAY = NOW.replace(year=2026)
EVERYTHING = Lijstrechten(Dienstbundel(naam="", rubrieken=("*",)))
OF_AN_AFNEMER = [each for each in lo3.rubriekwaarden.ELEMENT_OF if not each.startswith("07.80")]
"""All but the version. With that, conversion takes a list for the whole one and fills in defaults."""
STEP = 5


def as_sent(lijst, rubrieken):
    return lo3.convert(cut(lijst, tuple(rubrieken), EVERYTHING), TODAY)


@pytest.fixture(scope="module")
def persons(shared):
    with lo3.opened(shared / "lo3/testset/personen.csv") as opened:
        items = list(lo3.split_file(*opened))[::STEP]
    lijsten = [each.lijst for each in lo3.parse_each(items) if isinstance(each, lo3.Bericht)]
    found = []
    for lijst in lijsten:
        with suppress(InputError):  # The test set has a few lists with an impossible value.
            found.append((lijst, as_sent(lijst, OF_AN_AFNEMER)))
    assert len(found) > 100
    return found


@pytest.mark.parametrize(
    "condition",
    [
        'Persoon.Adres.GemeenteCode E= "0363"',
        'Persoon.Adres.LandGebiedCode E= "6030"',
        'Persoon.Bijhouding.NadereBijhoudingsaardCode E= "A"',
        'Persoon.Nationaliteit.NationaliteitCode E= "0001"',
        "AANTAL(Huwelijk.DatumAanvang) > 0",
        "AANTAL(GerelateerdeKind.Persoon.Geboorte.Datum) > 0",
        "AANTAL(HISM(Persoon.Adres.Postcode)) > 0",
        "AANTAL(Onderzoek.DatumAanvang) > 0",
        "KNV 07.67.10 ENVWD KV 10.39.10",
    ],
)
def test_a_population_gets_the_same_verdicts(persons, condition):
    expressie = compile_expressie(condition)
    grant = parse_autorisatie(bundel_toml(autorisatie=f"populatiebeperking = '{condition}'")).grants[0]
    asked = masker.Wanted(frozenset()).masker(grant, ())
    verdicts = Counter(
        tuple(expressie.evaluate(Context(TODAY, persoon=each)) is True for each in (whole, as_sent(lijst, asked)))
        for lijst, whole in persons
    )
    assert verdicts.keys() == {(True, True), (False, False)}


def values(row, path=""):
    own = [(path, tag, value) for tag, value in row.waarden.items() if "Sleutel" not in tag and tag != OUDER_AANDUIDING]
    return sorted(
        own + [each for tag, rows in row.delen.items() for sub in rows for each in values(sub, f"{path}/{tag}")]
    )


@pytest.mark.parametrize(
    "attributen",
    [
        ["*"],
        ["Persoon.Adres.Postcode", "Persoon.Adres.GemeenteCode", "Persoon.Naamgebruik.*"],
        ["Gerelateerde*.Voornamen", "Persoon.Nationaliteit.NationaliteitCode", "Huwelijk.DatumAanvang"],
    ],
)
def test_a_partner_sees_the_same_current_values(persons, attributen):
    grant = parse_autorisatie(bundel_toml(attributen=attributen, materieel=(), formeel=(), verantwoording=())).grants[0]
    today = Historiefilter(Historievorm.GEEN, datum.systeemdatum(TODAY), TODAY, actueel=True)
    pipeline, asked = Pipeline(grant.rechten, Vorm(), today), masker.for_message(grant, Vorm(), history=True)
    differences = Counter()
    for lijst, whole in persons:
        beelden = map(pipeline.apply, (whole, as_sent(lijst, asked.masker(grant, ()))))
        expected, got = (set(values(each)) if each else set() for each in beelden)
        differences.update((path, tag, (path, tag, value) in got) for path, tag, value in expected ^ got)
    assert not differences, str(differences)


@pytest.mark.parametrize(
    "attribuut",
    [
        "Persoon.Bijhouding.NadereBijhoudingsaardCode",
        "Persoon.Nationaliteit.NationaliteitCode",
        "Persoon.Naamgebruik.Geslachtsnaamstam",
        "Persoon.Adres.SoortCode",
        "Persoon.Adres.RedenWijzigingCode",
        "Persoon.Adres.BuitenlandsAdresRegel1",
        "Persoon.Adres.BuitenlandsAdresRegel2",
        "Persoon.Migratie.RedenWijzigingCode",
        "GerelateerdeOuder.OuderlijkGezag.IndicatieOuderHeeftGezag",
    ],
)
def test_an_attribute_has_the_same_history_without_the_right_to_what_it_depends_on(persons, attribuut):
    grant = parse_autorisatie(bundel_toml(attributen=[attribuut], formeel=(), verantwoording=())).grants[0]
    pipeline = Pipeline(grant.rechten, Vorm(), Historiefilter(Historievorm.MATERIEEL, datum.systeemdatum(TODAY), TODAY))
    asked = masker.for_message(grant, Vorm(), history=True).masker(grant, ())

    def shown(persoonslijst):
        beeld = pipeline.apply(persoonslijst)
        return [each for each in values(beeld) if "Geldigheid" not in each[1]] if beeld else []

    expected = [shown(whole) for _, whole in persons]
    assert any(expected)
    assert [shown(as_sent(lijst, asked)) for lijst, _ in persons] == expected
