"""Voorwaardenregels (LO 3.1.3): their verdicts, and what is refused."""

import gzip
import json
import shutil
from contextlib import suppress
from datetime import date, datetime, timedelta
from random import Random

import pytest

from berichten import InputError, lo3, read_personen
from berichten.expressies import Context, ExpressieError, Usage, compile_expressie
from berichten.lo3 import rubriekwaarden
from berichten.persoon import RUBRIEKWAARDEN, blob, merge
from berichten.regels.levering import Wijziging
from tests.berichten.expressies import direct_reading
from tests.berichten.lo3.lijsten import RECEIVED, address, converted, dated, lijst, relative, with_history
from tests.manual import run, steps_of
from tests.support import NOW, ROOT

NOON = datetime.fromisoformat(f"{direct_reading.TODAY}T12:00Z")


def holds(rule, persoon):
    return compile_expressie(rule).evaluate(Context(NOW, persoon))


def cases(shared, name):
    with gzip.open(shared / f"lo3/adhoc/gevallen/{name}.jsonl.gz", "rt", encoding="utf-8") as file:
        return [json.loads(line) for line in file]


def test_each_published_verdict_is_ours(shared):
    messages = {each["id"]: {"berichtType": "La01", "plData": each["plData"]} for each in cases(shared, "lijsten")}
    published, wrong = cases(shared, "voorwaarden"), []
    for case in published:
        now = datetime.fromisoformat(case.get("vandaag", "20170101") + "T12:00Z")
        (persoon,) = read_personen(json.dumps(messages[case["persoon"]]).encode(), received=now)
        day = date.fromisoformat(case["selectiedatum"]) if "selectiedatum" in case else None
        if compile_expressie(case["regel"]).evaluate(Context(now, persoon, selectiedatum=day)) is not case["verwacht"]:
            wrong.append(case["naam"])
    assert (len(published), wrong) == (731, [])


def test_random_rules_agree_with_a_direct_reading_on_rvigs_test_persons(shared):
    persons = []
    for item in lo3.split(shared / "lo3/testset/personen.csv"):
        with suppress(InputError):
            own = lo3.parse(item).lijst
            persons.append((own, blob.unpack(blob.pack(lo3.convert(own, NOON)))))
    testable = [nummer for nummer in rubriekwaarden.ELEMENT_OF if not rubriekwaarden.why_not_kept(nummer)]
    holders = {nummer: [each for each in persons if direct_reading.occurrences(each[0], nummer)] for nummer in testable}
    seen = {
        nummer: [value for own, _ in some for value in direct_reading.occurrences(own, nummer)]
        for nummer, some in holders.items()
        if some
    }
    assert len(persons) >= 660 and len(seen) >= 200

    random, wrong, verdicts = Random(35), [], []
    rules = [(direct_reading.atom(random, nummer, seen), holders[nummer][:200]) for nummer in seen for _ in range(5)]
    atoms = [rule for rule, _ in rules]
    rules += [(direct_reading.combination(random, atoms), []) for _ in range(150)]
    for (rule, verdict), some in rules:
        expressie = compile_expressie(rule)
        for own, persoon in random.sample(some, min(len(some), 25)) + random.sample(persons, 15):
            verdicts.append(verdict(own))
            if expressie.evaluate(Context(NOON, persoon)) is not verdicts[-1]:
                wrong.append((rule, persoon.anummer))
    assert wrong == []
    assert 0.3 < sum(verdicts) / len(verdicts) < 0.7

    for nummer in [*rubriekwaarden.COPIED, "08.09.10"]:  # These are read from the converted person, so try them all.
        for own, persoon in persons:
            found = direct_reading.occurrences(own, nummer)
            is_text = rubriekwaarden.ELEMENT_OF[nummer].form is not lo3.Form.DATE
            if not found or not is_text:
                assert holds(f"KV {nummer}", persoon) is bool(found), (nummer, persoon.anummer)
            elif nummer == "08.09.10":
                assert holds(f"{nummer} GA1 {found[0]}", persoon), persoon.anummer
            else:
                (value,) = holds(rubriekwaarden.COPIED[nummer], persoon)
                assert value == (int(found[0]) if type(value) is int else found[0]), (nummer, persoon.anummer)


def test_the_los_example_of_comparing_years():
    persoon = converted(c01=relative("Test", "19580427", "19580427", e0110="1010101025"))
    context = Context(datetime.fromisoformat("1993-04-26T12:00Z"), persoon)
    assert compile_expressie("01.03.10 GD1 19.89.30 - 0035").evaluate(context) is False
    assert compile_expressie("01.03.10 GD1 19.89.30 \N{EN DASH} 00350000").evaluate(context) is True


def test_a_historical_row_counts_also_when_conversion_drops_it():
    row = lijst()["c01"][0]
    persoon = converted(c01=with_history(row, row | {"e8120": "1A00002"}, row | {"e0120": "1", "e8410": "O"}))
    assert len(persoon.rows("identificatienummers")) == 1
    assert holds("01.01.20 OGAA 51.01.20", persoon) is False
    assert holds("51.01.20 GAA 999990007", persoon) is True


@pytest.mark.parametrize(
    ("rule", "verdict"),
    [
        ("08.09.10 GA1 344", True),
        ("08.11.60 GA1 “12/?4/*”", True),
        ("KV 08.11.00 ENVWD KNV 06.00.00", True),
        ("KNV 08.13.00 ENVWD KV 08.13.00 OFVWD ONWAAR", False),
        ("04.05.10 OGA1 0001 OFVGL 0052", False),
        ("08.10.30 GA1 01.03.10 + 0000", True),
        ('RUBRIEK("07.70.10") E= "0"', True),
    ],
)
def test_forms_of_a_rule(rule, verdict):
    assert holds(rule, converted()) is verdict


def test_a_stillborn_child_does_not_count():
    assert holds("KV 09.03.10", converted(c09=relative("Stil", "20100101", "20100101", e8910="L"))) is False


def test_a_suspension_without_its_date_is_one():
    assert holds("KNV 07.67.10", converted(c07={"e6720": "O"})) is False


@pytest.mark.parametrize(
    ("rule", "named"),
    [
        ("14.40.10 GA1 250001", "14.40.10 cannot be tested: it is an afnemersindicatie"),
        ("KV 16.11.60", "no such rubriek"),
        ("KV 51.84.10", "onjuist"),
        ("KV 09.89.10", "stillborn"),
        ("KV 05.00.00", "05.01.10 cannot be tested"),
        ("KV 58.11.60", "former addresses"),
        ("NIET KV 01.01.10", "NIET is not supported"),
        ("ALS KV 01.01.10 DAN KV 01.01.20", "ALS is not supported"),
        ("KVA 01.03.00", "KVA is not supported"),
        ("LIJST (kolom1 GA1 01.01.10) ENVWD KV 01.01.10", "LIJST is not supported"),
        ("KLOPT1: KV 01.01.10", "KLOPT1 is not supported"),
        ("09.03.10@A GA1 09.03.10@B", "scope"),
        ("01.02.40 GA1 /Jan.*/", "regular expression"),
        ("08:09.10 GA1 0363", "colon"),
        ('01.02.40 GA1 "a/"b"', "quote"),
        ('08.11.60 GA1 "35*"', "wildcard is written"),
        ('08.11.60 GD1 "35/*"', "take a wildcard"),
        ('08.11.60 GA1 "35', "between quotes"),
        ("04.05.10 GA1 0001 ENVGL 0052", "two readings"),
        ("04.05.10 GA1 0001 ENVGL 0052 OFVGL 0054", "OFVGL and ENVGL"),
        ("09.03.10 GA1 05.03.10", "both repeat"),
        ("01.03.10 GA1 08.09.10", "forms differ"),
        ("08.09.10 GA1 03630", "at most 4 digits"),
        ("01.03.10 GA1 19800230", "does not exist"),
        ("01.03.10 GA1 19.89.30 - 18", "period"),
        ("(KV 01.01.10", "closing bracket"),
        ("KV 01.01.10 EN KV 01.01.20", "ENVWD, OFVWD or the end"),
        ("(" * 5000 + "KV 01.01.10", "nested deeper"),
        ('RUBRIEK("01.03.10")', "Geboorte.Datum"),
        ("RUBRIEK(1)", "between quotes"),
    ],
    ids=lambda text: text[:40],
)
def test_what_has_no_exact_translation_is_refused_by_name(rule, named):
    with pytest.raises(ExpressieError, match=named):
        compile_expressie(rule)


def test_an_error_points_into_the_rule():
    with pytest.raises(ExpressieError) as raised:
        compile_expressie("KV 01.01.10 ENVWD KV 14.40.10")
    assert str(raised.value).splitlines()[1:] == ["  KV 01.01.10 ENVWD KV 14.40.10", " " * 23 + "^"]


def test_the_index_can_narrow_a_rule():
    rule = '08.09.10 GA1 0363 OFVGL 0344 ENVWD 08.11.60 GA1 "10/*" ENVWD 01.03.10 KDOG1 19.89.30 - 0018'
    found = dict(compile_expressie(rule).necessary(Context(NOW)))
    assert found["Persoon.Bijhouding.PartijCode"] == (("036301", "036301"), ("034401", "034401"))
    assert found.keys() >= {"Persoon.Adres.Postcode", "Persoon.Geboorte.Datum"}


def test_a_person_from_brp0200_has_the_usual_rubrieken_and_is_never_taken_to_lack_another(anna):
    dead = next(read_personen(ROOT / "samples/personen/overleden.xml"))
    assert holds('KNV 07.67.10 ENVWD 04.05.10 GA1 0001 ENVWD 08.10.10 OGA1 "B" ENVWD KV 08.09.10', anna) is True
    assert holds('07.67.20 GA1 "O" ENVWD 07.67.10 GA1 06.08.10', dead) is True
    with pytest.raises(ExpressieError, match="known only of a person whose LO3 list"):
        holds("KNV 58.09.10", anna)


def test_without_the_mark_an_opschorting_keeps_its_date_after_a_later_move():
    moved = with_history(address("20120101", e0910="0363", e0920="20120101"), address("19800506"))
    persoon = converted(c07={"e6710": "20100304", "e6720": "M"}, c08=moved)
    del persoon.current("afgeleidAdministratief")[RUBRIEKWAARDEN]
    assert holds("07.67.10 GA1 20100304", persoon) is True


def test_a_change_that_only_a_rule_can_see_has_an_oud_and_a_nieuw():
    before, after = (converted(c04=dated("19800506", e0510="0052", e6310=reden)) for reden in ("301", "302"))
    merged = merge(before, after, RECEIVED + timedelta(days=1))
    assert merge(merged, after, RECEIVED + timedelta(days=2)) is None
    wijziging = Wijziging(merged, merged.rows("administratieveHandeling")[0].waarden["objectSleutel"])
    criterium = compile_expressie('RUBRIEK("04.63.10", oud) E= "301"', Usage.ATTENDERING)
    rule = compile_expressie("04.63.10 GA1 302 ENVWD 08.09.10 GA1 0344 ENVWD KV 01.01.10", Usage.ATTENDERING)
    oud, nieuw = wijziging.beelden([criterium, rule])
    assert [each.evaluate(Context(NOW, oud=oud, nieuw=nieuw)) for each in (criterium, rule)] == [True, True]


def test_the_examples_of_the_manual(tmp_path):
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    run(steps_of((ROOT / "docs/reference/voorwaardenregels.md").read_text()), tmp_path)
