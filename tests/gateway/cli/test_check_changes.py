"""Knowing before a change: `check --against`, values that cannot occur, and the part of a condition that fails."""

import json
import logging

import pytest

from berichten import explain, read_personen
from berichten.autorisatie import parse_autorisatie
from berichten.expressies import Context, Usage, compile_expressie
from berichten.pipeline import changes, count_persons, overzicht
from berichten.regels import leverbaar, persoonsbeeld
from gateway.cli import against
from tests.berichten.lo3.lijsten import lijst
from tests.support import NOW, ROOT, bundel_toml, cli

SAMPLE = (ROOT / "samples/autorisatie.toml").read_text()
PERSONEN = [persoon for path in sorted((ROOT / "samples/personen").glob("*.xml")) for persoon in read_personen(path)]
ANNA = PERSONEN[0]


def told(old, new, personen=PERSONEN):
    found = changes(parse_autorisatie(old), parse_autorisatie(new), NOW)
    count_persons(found, personen, NOW)
    return [line.strip() for line in against.lines(found) if line]


def test_the_same_file_changes_nothing_and_reads_nobody():
    nobody = (pytest.fail("a person is read") for _ in PERSONEN)
    (line,) = told(SAMPLE, SAMPLE + "\n# A comment.\n", nobody)
    assert line.startswith("Applications that change: 0 of ")


def test_data_history_and_diensten_are_gained_and_lost():
    def toml(*diensten, **lists):
        return bundel_toml(*diensten, formeel=(), verantwoording=(), **lists)

    old = toml("Geef details persoon", "Zoek persoon", attributen=["Persoon.Adres.Huis*"], materieel=())
    new = toml("Geef details persoon", attributen=["Persoon.Adres.Huisnummer*", "Persoon.Adres.Postcode"])
    assert told(old, new)[1:] == [
        "Dienst 1: Geef details persoon",
        "gains Persoon.Adres: Postcode",
        "gains materiele_historie of Persoon.Adres",
        "loses Persoon.Adres: Huisletter",
        "Dienst 2: Zoek persoon",
        "loses the dienst",
        "loses Persoon.Adres: Huisnummer, Huisletter, Huisnummertoevoeging",
        f"loses {len(PERSONEN)} persons",
        "Applications that change: 1 of 1.",
    ]


def test_persons_are_counted_both_ways():
    old, new = (bundel_toml(autorisatie=f"populatiebeperking = '01.04.10 GA1 \"{code}\"'") for code in "MV")
    codes = [each.current("geslachtsaanduiding")["code"] for each in PERSONEN]
    lines = told(old, new)
    assert lines[1] == (
        'populatiebeperking of the leveringsautorisatie changes from 01.04.10 GA1 "M" to 01.04.10 GA1 "V"'
    )
    assert lines[3:5] == [f"gains {codes.count('V')} persons", f"loses {codes.count('M')} persons"]


@pytest.mark.parametrize(
    ("new", "line"),
    [
        (bundel_toml(partij="verstrekkingsbeperking_mogelijk = true"), "loses 1 person"),
        (bundel_toml(toegang="geblokkeerd = true"), "loses the dienst"),
        (
            bundel_toml(toegang="datum_einde = 2099-01-01"),
            "datum_einde of the toegang changes from (none) to 2099-01-01",
        ),
        (bundel_toml().replace("999901", "999902"), "gains the dienst"),
        (bundel_toml(attributen=["*", "!Document.Aktenummer"]), "loses Document: Aktenummer"),
    ],
    ids=["bar", "blocked", "end", "partij", "verantwoording"],
)
def test_any_way_in_which_rights_change_is_told(new, line):
    assert line in told(bundel_toml(), new)


def test_an_ad_hoc_user_is_told_by_rubriek_and_needs_rubrieken():
    def toml(*rubrieken):
        text = bundel_toml(attributen=["Persoon.Adres.*"], toegang='adhoc_gebruiker = "proef"')
        return text.replace("attributen =", f"rubrieken = {list(rubrieken)}\nattributen =")

    assert told(toml("01.81.10"), toml("01.81.20", "01.82.30"))[2:4] == [
        "gains rubriek 01.81.20, 01.82.30",
        "loses rubriek 01.81.10",
    ]
    for rubrieken, count in ([], 1), (["01.01.20"], 0):
        (summary,) = overzicht(parse_autorisatie(toml(*rubrieken)))
        assert sum("nothing in the ad hoc service" in each for each in summary.bundels[0].warnings) == count


def test_the_command_counts_in_a_store_and_warns_of_a_rubriek_that_it_never_receives(tmp_path):
    (tmp_path / "p.json").write_text(json.dumps({"berichtType": "La01", "plData": lijst()}))
    (tmp_path / "old.toml").write_text(bundel_toml(autorisatie="populatiebeperking = 'ONWAAR'"))
    rule = "KNV 07.66.20 ENVWD 08.09.10 OGA1 1999"
    (tmp_path / "new.toml").write_text(bundel_toml(autorisatie=f"populatiebeperking = '{rule}'"))
    cli("load", "p.json", "--db", "s.sqlite", cwd=tmp_path)
    output = cli("check", "new.toml", "--against", "old.toml", "--db", "s.sqlite", cwd=tmp_path).stdout
    assert "    gains 1 person\n" in output
    assert "no stored person has rubriek 07.66.20" in output and "has rubriek 08.09.10" not in output


@pytest.mark.parametrize(
    ("condition", "warning"),
    [
        ('Adres.GemeenteCode E<> "344"', 'Persoon.Adres.GemeenteCode is never "344"; did you mean "0344"?'),
        ('"344" = Adres.GemeenteCode', 'did you mean "0344"?'),
        ('Adres.GemeenteCode E< "344"', 'did you mean "0344"?'),
        ('NIET (Nationaliteit.NationaliteitCode EIN {"0052", "1"})', 'did you mean "0001"?'),
        ('Adres.Postcode A<> "3512 ae"', 'did you mean "3512AE"?'),
        ('Adres.Postcode EIN% {"35*", "3512a?"}', 'did you mean "3512A?"?'),
        ('Adres.Postcode E=% "3512"', 'is never "3512"'),
        ('Geslachtsaanduiding.Code E<> "vrouw"', 'did you mean "V"?'),
        ('Adres.Woonplaatsnaam E<> "Utrecht "', 'did you mean "Utrecht"?'),
        ('BSN E<> "12345672"', 'did you mean "012345672"?'),
        ('ER_IS(Adressen, a, a.GemeenteCode E<> "344")', "0344"),
        ('ALLE(HISM(Adres.GemeenteCode), g, g <> "344")', "0344"),
        ('Adres.GemeenteCode E<> g WAARBIJ g = "344"', "0344"),
        ('Relatie.GemeenteAanvangCode E<> "344"', "0344"),
        ("Indicatie.OnderCuratele.Waarde E= ONWAAR", "is never ONWAAR"),
        ("Adres.Huisnummer E<> 100000", "is never 100000"),
        ("Geboorte.Datum EIN {1980/?/?}", "is never 1980/?/?"),
        ('07.67.20 OGA1 "o"', 'rubriek 07.67.20 is never "o"; did you mean "O"?'),
        ('08.11.60 OGA1 "3512 /*"', 'did you mean "3512*"?'),
    ],
)
def test_a_value_that_an_attribute_never_has_is_warned_of(condition, warning):
    (found,) = compile_expressie(condition).warnings
    assert warning in found


@pytest.mark.parametrize(
    "condition",
    [
        'Adres.Postcode E>= "3500" EN Adres.Postcode EIN% {"35*", "*AE", "3?12??", "*", "3*2*"}',
        'SamengesteldeNaam.Scheidingsteken E= " " EN SamengesteldeNaam.Geslachtsnaamstam E=% "J*"',
        "Adres.Huisnummer E< 100000 EN Geboorte.Datum E= 1980/?/? EN Adres.Postcode <> NULL",
        '08.09.10 GA1 344 OFVGL "03/*" ENVWD 12.35.10 GA1 "P/*" OFVGL "R1" ENVWD 07.70.10 GD1 0',
    ],
)
def test_a_sound_condition_is_not(condition):
    assert compile_expressie(condition).warnings == ()


@pytest.mark.parametrize(
    ("condition", "explained"),
    [
        (
            'KV(BSN) EN (KV(ANr) EN Adres.Postcode E=% "35 EN *") EN ONWAAR',
            'fails `Adres.Postcode E=% "35 EN *"` (Adres.Postcode = "1422RZ")',
        ),
        (
            "KV(Overlijden.Datum) OF Adres.Huisnummer E< 9 EN WAAR",
            "fails `KV(Overlijden.Datum) OF Adres.Huisnummer E< 9 EN WAAR` "
            "(Overlijden.Datum = -; Adres.Huisnummer = 157)",
        ),
        (
            "KNV 07.67.10 ENVWD 01.03.10 GD1 19.89.30 - 0018",
            "fails `01.03.10 GD1 19.89.30 - 0018` (01.03.10 = 19700315)",
        ),
        ("KNV 58.09.10", "fails `KNV 58.09.10` (rubriek 58.09.10 is known only of a person whose LO3 list"),
    ],
)
def test_explaining_names_the_failing_part_and_nothing_else_holds_the_value(condition, explained, caplog):
    caplog.set_level(logging.DEBUG)
    grant = parse_autorisatie(bundel_toml(toegang=f"nadere_populatiebeperking = '{condition}'")).grant(1)
    (uitleg,) = explain(ANNA, grant, NOW)
    assert f"outside the totale populatiebeperking: {explained}" in uitleg.reden
    reason = leverbaar.why_not(Context(NOW, ANNA), grant)
    assert "fails" not in f"{reason} {reason!r} {reason.text} {caplog.text}"


def test_explaining_an_attenderingscriterium():
    context = Context(NOW, oud=persoonsbeeld.oud(ANNA, "10053"), nieuw=persoonsbeeld.nieuw(ANNA, "10053"))
    criterium = compile_expressie("GEWIJZIGD(oud.Adres.Postcode, nieuw.Adres.Postcode)", Usage.ATTENDERING)
    assert criterium.failed_part(context).endswith('(oud.Adres.Postcode = "2511BL"; nieuw.Adres.Postcode = "2511BL")')
