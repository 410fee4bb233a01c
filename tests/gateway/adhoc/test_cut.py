"""What a reply holds of a list: what was asked and granted, the register's extras, and nothing that is hidden."""

from random import Random

import pytest

from berichten.adhoc import read_antwoord
from berichten.autorisatie import lijstrechten_of
from berichten.base import xml
from berichten.lo3 import CATEGORIEEN, rubriek
from gateway.cli.commands import load
from gateway.store import Store, lo3, personen
from tests.berichten.lo3.lijsten import address, dated, relative, with_history
from tests.berichten.pipeline import test_hidden_lo3 as hidden
from tests.gateway.adhoc import official
from tests.gateway.adhoc.vragen import ANUMMER, BSN, VOORNAMEN, answer, ask, autorisatie, found, person, store_of, vraag
from tests.support import ANNA, NOW

EVERYTHING = [
    rubriek(categorie, element, historical=historical)
    for categorie, kind in CATEGORIEEN.items()
    for historical in (False, True)[: 1 + kind.has_history]
    for element in kind.elementen
]
IN_ONDERZOEK = {"e8310": "081120", "e8320": "20150101"}
OPSCHORTING = {"e6710": "20100101", "e6720": "R", "e7110": "20110101", "e7120": "attestatie"}


@pytest.fixture(scope="module")
def rich():
    older = address("20050101", "Fout", e8410="O"), address("20000101", "Oud")
    return store_of(
        person(
            0,
            c07={"e6810": "19940930", **OPSCHORTING},
            c08=with_history(address("20100101", "A & <B>", **IN_ONDERZOEK, e8810="0101"), *older),
            c09=[relative("Stil", "20060606", "20060606", e8910="L"), relative("Kind", "20070707", "20070707")],
            c12=dated("20150101", e3510="PN", e3520="Nummer001", e3530="20150101"),
        )
    )


def got(store, *masker, granted=None):
    (lijst,) = ask(store, vraag({BSN: ANNA}, masker), granted).lijsten
    return lijst


def test_the_extras_come_with_what_they_are_about(rich):
    assert got(rich, VOORNAMEN) == {"c01": [{"e0210": "Test"}], "c07": [OPSCHORTING]}
    assert got(rich, "08.11.10")["c08"] == [{"e1110": "A & <B>", "e8810": "0101"}]
    assert got(rich, "08.11.20")["c08"] == [{"e1120": "1", "e8810": "0101", **IN_ONDERZOEK}]
    assert got(rich, "06.08.10") == {}


def test_history_comes_whole_but_without_onjuist_rows_and_stillborn_children(rich):
    lijst = got(rich, "58.11.10", "58.84.10", "09.02.10", "09.89.10")
    assert (lijst["c08"], lijst["c09"]) == ([{"historie": [{"e1110": "Oud"}]}], [{"e0210": "Kind"}])


@pytest.mark.parametrize(
    ("lists", "taken"),
    [
        ({"rubrieken": ["01.*", "08.*"]}, ["58.11.10", "09.02.10"]),
        ({"rubrieken": ["*", "!081110"]}, ["08.11.10", "58.11.10"]),
        ({"rubrieken": ["08.11.10", "*", "!08.*", "08.11.20"]}, ["08.11.10", "08.85.10", "58.11.10"]),
        ({"attributen": ["!Persoon.Adres.AfgekorteNaamOpenbareRuimte"]}, ["08.11.10", "58.11.10"]),
        ({"attributen": ["!Persoon.Reisdocument.*"]}, ["12.35.20", "12.86.10", "12.35.80"]),
        ({"attributen": ["!Document.Omschrijving"]}, ["01.82.30", "54.82.30"]),
        ({"materieel": ["!Persoon.Adres.*"]}, ["58.11.10"]),
        ({"formeel": ["!Persoon.Adres.*"]}, ["08.86.10"]),
        ({"verantwoording": ["!Persoon.Adres.*"]}, ["01.81.20", "08.88.10"]),
    ],
)
def test_a_hidden_rubriek_is_refused_in_the_masker_and_as_a_criterion(rich, lists, taken):
    granted = autorisatie(**lists)
    assert got(rich, VOORNAMEN, "08.11.20", granted=granted)["c08"]
    for each in taken:
        result = ask(rich, vraag({BSN: ANNA}, [each]), granted).resultaat
        assert (result.name, result.omschrijving[-6:]) == ("X17", each.replace(".", ""))
        assert found(rich, vraag({BSN: ANNA, each: ""}), granted) == ("X17" if each < "50" else "X18")


@pytest.mark.parametrize(
    "lists",
    [
        {"rubrieken": ["*", "!07.*", "!08.83.10", "!08.88.*"]},
        {"attributen": ["!Persoon.Bijhouding.*", "!Persoon.Verificatie.*", "!GegevenInOnderzoek.*", "!Actie.*"]},
    ],
)
def test_an_exclusion_takes_the_extras_too_and_explain_says_so(rich, lists):
    assert got(rich, "08.11.20", granted=autorisatie(**lists)) == {"c08": [{"e1120": "1"}]}
    told = []
    answer(rich, vraag({BSN: ANNA}, ["08.11.20", "58.11.20", "09.02.10"]), autorisatie(**lists), trace=told.append)
    said = " ".join(each.reason.text for each in told)
    assert all(word in said for word in ("onjuist", "stillborn", "07.67.20", "08.83.10"))


def test_an_aktenummer_that_is_too_short_for_brp0200_comes_as_the_register_sent_it():
    store = store_of(person(0, c09=relative("Kind", "20070707", "20070707", e8110="0344", e8120="A 1234")))
    assert got(store, "09.81.20") == {"c09": [{"e8120": "A 1234"}]}


def test_the_protocollering_tells_what_went(rich):
    (noted,) = answer(rich, vraag({BSN: ANNA}, [VOORNAMEN, "08.11.20", "06.08.10"])).aantekeningen
    assert (noted.gegevens, noted.aanvang_materieel) == ("naam adres onderzoek registratie bronnen", "2017-07-21")
    (noted,) = answer(rich, vraag({BSN: ANNA}, EVERYTHING)).aantekeningen
    assert noted.aanvang_materieel is None and "reisdocument" in noted.gegevens
    assert not answer(rich, vraag({BSN: ANNA, VOORNAMEN: "Ander"})).aantekeningen


@pytest.mark.parametrize("seed", range(12))
def test_a_rubriek_that_is_not_named_changes_no_reply_and_no_search(seed):
    random = Random(seed)
    lijst, starts = hidden.life(random)[-1], hidden.named(random)
    lijst["c07"][0] |= {"e6810": "19940930"}
    twin = hidden.twin_of(lijst, starts)
    granted = autorisatie([each for each in EVERYTHING if each.startswith(starts)])
    masker = list(filter(lijstrechten_of(granted.grants[0].bundel).grants, EVERYTHING))
    criteria = {
        (rubriek(categorie, element), value)
        for each in (lijst, twin)
        for categorie, stacks in each.items()
        for stack in stacks
        for row in (stack, *stack.get("historie", ()))
        for element in hidden.OTHER.keys() & row.keys()
        for value in (row[element], "")
    }
    questions = [vraag({BSN: ANNA}, masker), *(vraag({BSN: ANNA}, [each]) for each in EVERYTHING[::7])]
    for criterium in sorted(criteria):
        options = {"adres": random.random() < 0.3, "historie": random.random() < 0.5}
        questions += [vraag([criterium], [BSN], **options), vraag([(BSN, ANNA), criterium], [BSN], **options)]

    def replies(store):
        return [(each.resultaat[:3], each.lijsten) for each in (ask(store, one, granted) for one in questions)]

    ours = replies(store_of(lijst))
    assert twin != lijst and {"X17", "A0"} <= {f"{letter}{code}" for (letter, code, _), _ in ours}
    assert ours == replies(store_of(twin))


def test_each_test_person_of_rvig_comes_back_as_it_was_loaded(shared, tmp_path):

    file, url = shared / "lo3/testset/personen.csv", str(tmp_path / "store.sqlite")
    load.command([file], db=url, deliveries=False, skip_invalid=True, workers=1, now=NOW.replace(year=2026))
    store, granted, schema = Store.open(url), autorisatie(), official.schema(shared, tmp_path)
    with store.read() as db:
        standing = [
            each for each in personen.stored(db.execute(personen.SELECT)) if personen.is_standing(each.persoonslijst)
        ]
        lists = [lo3.find(db, each.id).lijst for each in standing]
    assert len(lists) >= 640
    for lijst in lists:
        question = vraag({ANUMMER: lijst["c01"][0]["e0110"]}, EVERYTHING)
        reply = xml.parse(answer(store, question, granted, now=NOW.replace(year=2027)).xml)
        schema.assertValid(reply)
        assert read_antwoord(reply).lijsten == [without_what_never_goes(lijst)]
    store.close()


def without_what_never_goes(lijst):
    def rows(stack):
        history = [row for row in stack.get("historie", ()) if "e8410" not in row]
        return {key: value for key, value in (stack | {"historie": history}).items() if value}

    def is_stillborn(stack):
        return any(row.get("e8910") == "L" for row in (stack, *stack.get("historie", ())))

    kept = {
        name: [each for each in map(rows, stacks) if each and not is_stillborn(each)] for name, stacks in lijst.items()
    }
    return {name: stacks for name, stacks in kept.items() if stacks}
