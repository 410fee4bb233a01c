from copy import deepcopy
from datetime import timedelta
from itertools import pairwise
from random import Random

import pytest

from berichten.lo3 import between_lists, convert, emptied, historic
from berichten.persoon import EVERYTHING, Erasure, merge, without_erased
from tests.berichten.lo3.lijsten import (
    RECEIVED,
    abroad,
    address,
    assert_sound,
    dated,
    evolve,
    lijst,
    marriage,
    narrow,
    relative,
    standing,
    with_history,
)

LATER = RECEIVED + timedelta(days=1)
OWN = lijst()["c01"][0]
BEFORE = OWN | {"e0210": "Vroeger", "e0410": "M", "e8120": "1A07777", "e0220": "JH"}
ADOPTIVE = relative("Ada", "19550505", "19850101", e6210="19850101")
FORMER = relative("Vroeger", "19600202", "19800506", e6210="19800506", e8310="020000", e8320="20160101")
PARTNER, CHILD = marriage(), relative("Kim", "20100101", "20100101")
MOVED = address("19850101", "Nieuwstraat")
TAKES_NAME = OWN | {"e6110": "V"}

# The categories in each version that the gateway gets, and the words that the last version erases.
ERASURES = {
    "own name and sex": (
        [{"c01": BEFORE}, {"c01": with_history(OWN | dated("20100101", e8120="1A00002"), BEFORE)}],
        {"c01": with_history(OWN | dated("20100101", e8120="1A00002"), OWN)},
        ["Vroeger", "1A07777", "'JH'"],
    ),
    "former parent": (
        [{"c02": FORMER}, {"c02": with_history(ADOPTIVE, FORMER)}],
        {"c02": ADOPTIVE},
        ["Vroeger", "1960-"],
    ),
    "adoption and erasure at once": ([{"c03": FORMER}], {"c03": ADOPTIVE}, ["Vroeger", "1960-"]),
    "name of a partner, also in the own": (
        [
            {"c01": TAKES_NAME, "c05": PARTNER | {"e0240": "Vroeger"}},
            {"c01": TAKES_NAME, "c05": with_history(PARTNER, PARTNER | {"e0240": "Vroeger"})},
        ],
        {"c01": TAKES_NAME, "c05": with_history(PARTNER, PARTNER)},
        ["Vroeger"],
    ),
    "child given up": (
        [{"c09": [CHILD, with_history(dated("20120101"), relative("Vroeger", "20111111", "20111111"))]}],
        {"c09": CHILD},
        ["Vroeger", "2011-11-11"],
    ),
    "addresses": (
        [{"c08": with_history(MOVED, abroad("19810101", "7777"), address("19800506", "Vroeger"))}],
        {"c08": MOVED},
        ["Vroeger", "'7777'"],
    ),
    "immigration": ([{"c08": MOVED | {"e1410": "7777", "e1420": "19850101"}}], {"c08": MOVED}, ["'7777'"]),
    "nationality": ([{"c04": [*lijst()["c04"], dated("19800506", e0510="0333")]}], {}, ["'0333'"]),
}


def following(versions):
    """The person after each of these whole lists has come, as a load makes it."""
    person = convert(versions[0], RECEIVED)
    for before, after in pairwise(versions):
        fresh = convert(after, LATER)
        rest = without_erased(person, fresh, between_lists(before, after, historic(before)))
        person = merge(rest, fresh, LATER, has_erased=rest is not person) or person
    return person


@pytest.mark.parametrize(("earlier", "last", "words"), ERASURES.values(), ids=ERASURES)
def test_what_is_erased_leaves_no_trace_and_the_rest_stays(earlier, last, words):
    versions = [lijst(**each) for each in (*earlier, last)]
    stored, person = following(versions[:-1]), following(versions)
    assert all(word in repr(stored) for word in words)
    assert not [word for word in words if word in repr(person)]
    assert standing(person) == standing(convert(versions[-1], LATER))
    assert person.rows("administratieveHandeling")[0].waarden["soortNaam"] == "GBA - Bijhouding overig"
    assert_sound(person)


def test_an_erasure_keeps_the_formal_history_of_other_parts():
    moved = with_history(MOVED, address("19800506"))
    versions = [lijst(c02=with_history(ADOPTIVE, FORMER), **more) for more in ({}, {"c08": moved})]
    person = following([*versions, lijst(c02=ADOPTIVE, c08=moved)])
    assert len(person.rows("adres")) == 3


@pytest.mark.parametrize("seed", range(30))
def test_an_ordinary_life_erases_nothing(seed):
    random, before = Random(seed), lijst()
    for year in range(1990, 2016):
        after = evolve(deepcopy(before), random, f"{year}0101")
        has_lost_a_stack = any(len(after.get(name, ())) < len(stacks) for name, stacks in before.items())
        assert has_lost_a_stack or between_lists(before, after) == Erasure()
        before = after


def test_an_afnemers_list_shows_an_erasure_only_in_history_that_the_afnemer_gets():
    given, erased = narrow(lijst(c02=with_history(ADOPTIVE, FORMER))), narrow(lijst(c02=ADOPTIVE))
    assert between_lists(given, erased, historic(given)).parts == {"kind"}
    assert not between_lists(given, erased).parts  # The history was made from a Gv01.
    assert not between_lists(narrow(lijst(c02=FORMER)), erased).parts
    corrected = narrow(lijst(c02=with_history(ADOPTIVE, FORMER | {"e8410": "O"})))
    assert not between_lists(corrected, erased, historic(given)).parts


def test_an_erased_list_keeps_only_its_anummer():
    whole = lijst(c05=PARTNER, c09=CHILD, c02=FORMER)
    empty = emptied(whole | {"c07": [whole["c07"][0] | {"e6710": "20170101", "e6720": "W"}]})
    assert between_lists(whole, empty).parts == EVERYTHING
    person = following([whole, empty])
    assert (person.anummer, person.bsn) == (OWN["e0110"], None)
    assert not [
        word
        for word in ("Proef", "1980-", "19800506", "999990007", "1A00001", "'0344'", "'034401'")
        if word in repr(person)
    ]
    assert between_lists(empty, empty) == Erasure()
