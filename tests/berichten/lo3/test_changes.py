import copy
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from berichten.lo3 import Bericht, DoesNotFit, Origin, apply_change

A, B = "1010101025", "1010101036"
PERSOON = {"e0110": A, "e0240": "Proef", "e8120": "1 A0001", "e8510": "19800101", "e8610": "19940930"}
TWINS = [{"e0210": "Jip", "e0240": "Proef"}, {"e0210": "Kaat", "e0240": "Proef"}]
LIJST = {
    "c01": [PERSOON],
    "c04": [{"e0510": "0052"}],
    "c07": [{"e7010": "0", "e8020": "20000101000000000"}],
    "c08": [{"e1110": "Proeflaan", "e1120": "1", "e1130": "a"}],
    "c09": TWINS,
    "c12": [{"e3520": "NX1"}],
}


def step(old, new):
    return new | {"historie": [old]}


def gv01(anummer=A, **categories):
    lijst = {name: steps if isinstance(steps, list) else [steps] for name, steps in categories.items()}
    return Bericht("Gv01", lijst, Origin("file", 7), anummer)


def applied(*changes, lijst=LIJST):
    """Each change must be news once, and leave the list that it is given alone."""
    for change in changes:
        before, frozen = lijst, copy.deepcopy(lijst)
        lijst = apply_change(before, change)
        assert before == frozen != lijst
        assert apply_change(lijst, change) is lijst
    return lijst


def move(old, new):
    return gv01(c08=step({"e1120": old}, {"e1120": new}))


def test_old_values_go_to_the_history_and_empty_ones_are_absent():
    change = gv01(c08=step({"e1120": "1", "e1130": "a", "e1140": ""}, {"e1120": "2", "e1130": "", "e1140": "bis"}))
    assert applied(change) == LIJST | {
        "c08": [{"e1110": "Proeflaan", "e1120": "2", "e1140": "bis", "historie": LIJST["c08"]}]
    }


def test_a_correction_marks_the_old_row_onjuist():
    (stack,) = applied(gv01(c08=step({"e1120": "1", "e8410": "O"}, {"e1120": "2", "e8410": ""})))["c08"]
    assert ("e8410" in stack, stack["historie"]) == (False, [LIJST["c08"][0] | {"e8410": "O"}])


def test_a_category_without_history_changes_in_place_or_goes():
    changed = applied(gv01(c07=step({"e7010": "0"}, {"e7010": "7"}), c12=step({"e3520": "NX1"}, {"e3520": ""})))
    assert (changed["c07"], "c12" in changed) == ([LIJST["c07"][0] | {"e7010": "7"}], False)


def test_an_empty_old_row_adds_a_stack():
    changed = applied(gv01(c06=step({"e0810": ""}, {"e0810": "20200101"}), c09=[step({}, {"e0240": "Proef"})] * 2))
    assert (changed["c06"], changed["c09"]) == ([{"e0810": "20200101"}], [{"e0240": "Proef"}] * 2 + TWINS)


def test_a_child_that_gets_a_number_is_no_new_child():
    change = gv01(c09=step({"e0120": ""}, {"e0120": "999990007"}))
    changed = applied(change, lijst=LIJST | {"c09": TWINS[:1]})
    assert changed["c09"] == [TWINS[0] | {"e0120": "999990007", "historie": TWINS[:1]}]
    with pytest.raises(DoesNotFit, match="several rows"):
        apply_change(LIJST, change)


def test_stacks_are_found_by_elimination_or_when_all_get_the_same():
    vague = step({"e0240": "Proef"}, {"e0240": "Test"})
    changed = applied(gv01(c09=[vague, step({"e0210": "Jip"}, {"e0210": "Jop"})]))
    assert [(kind["e0210"], kind["e0240"]) for kind in changed["c09"]] == [("Jop", "Proef"), ("Kaat", "Test")]
    assert [kind["e0240"] for kind in applied(gv01(c09=[vague, vague]))["c09"]] == ["Test", "Test"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (move("5", "6"), r"category 08 fit no row of the stored list \(it differs in 08.11.20\)"),
        (gv01(c09=step({"e0240": "Proef"}, {"e0240": "Test"})), "category 09 fit several rows"),
        (gv01(c01=step({"e0240": "Proef", "e8610": "20010101"}, {"e0240": "Test", "e8610": "20020101"})), "01.86.10"),
        (gv01(c08=step({}, {"e1120": "2"})), "category 08 fit no row"),
        (gv01(B, c08=step({"e1120": "1"}, {"e1120": "2"})), "01.01.10 is not that of the stored list"),
        (gv01(c07=step({"e7010": "0"}, {"e7010": "7"}), c09=step({}, TWINS[0])), "is, or once was, on the stored list"),
        (gv01(c08={"e1120": "2", "historie": [{"e1120": "1"}, {"e1120": "0"}]}), "more than one old row"),
    ],
)
def test_nothing_is_guessed(change, cause):
    with pytest.raises(DoesNotFit, match=f"file, line 7: .*{cause}"):
        apply_change(LIJST, change)


def test_a_change_may_bring_what_a_narrow_list_never_had():
    old = {"e1120": "1", "e8310": "081120", "e8510": "20000101"}
    (stack,) = applied(gv01(c08=step(old, old | {"e1120": "2", "e8510": "20100101"})))["c08"]
    assert (stack["e1120"], stack["e8510"], stack["historie"][0]["e8510"]) == ("2", "20100101", "20000101")


@pytest.mark.parametrize(("stored", "old"), [({}, "0"), ({"e7010": "0"}, "")])
def test_geheimhouding_is_not_held_because_a_0_is_absent_on_one_side(stored, old):
    change = gv01(c07=step({"e7010": old}, {"e7010": "7"}))
    assert applied(change, lijst=LIJST | {"c07": [stored]})["c07"] == [{"e7010": "7"}]


def test_an_onderzoek_alone_makes_no_history():
    assert applied(gv01(c08=step({"e8310": ""}, {"e8310": "081120"})))["c08"] == [LIJST["c08"][0] | {"e8310": "081120"}]


def test_a_repeat_after_later_changes_changes_nothing():
    changes = [
        gv01(c08=step({"e1120": "1"}, {"e1120": "2"}), c12=step({"e3520": "NX1"}, {"e3520": "NX2"})),
        gv01(c09=step({}, {"e0210": "Lot", "e0240": "Proef"})),
        gv01(c07=step({"e8020": "20000101000000000"}, {"e8020": "20010101000000000"})),
        gv01(c08=step({"e1120": "2"}, {"e1120": "3"}), c12=step({"e3520": "NX2"}, {"e3520": "NX3"})),
        gv01(c09=step({"e0210": "Lot"}, {"e0210": "Lotte"})),
        gv01(c07=step({"e8020": "20010101000000000"}, {"e8020": "20020101000000000"})),
    ]
    lijst = applied(*changes)
    assert all(apply_change(lijst, change) is lijst for change in changes)


def test_without_dates_the_same_step_can_be_news_again():
    secret, public = gv01(c07=step({"e7010": "0"}, {"e7010": "7"})), gv01(c07=step({"e7010": "7"}, {"e7010": "0"}))
    assert applied(secret, public, secret)["c07"][0]["e7010"] == "7"


def test_after_a_missed_change_a_return_to_old_values_is_held():
    with pytest.raises(DoesNotFit):
        apply_change(applied(move("1", "3")), move("2", "1"))


def test_a_sibling_with_the_new_name_makes_no_repeat():
    lijst = LIJST | {"c09": [*TWINS, step({"e0240": "Proef"}, {"e0240": "Test"})]}
    with pytest.raises(DoesNotFit, match="several rows"):
        apply_change(lijst, gv01(c09=step({"e0240": "Proef"}, {"e0240": "Test"})))


def test_a_nationality_that_may_have_been_gained_again_is_held():
    ended = applied(gv01(c04=step({"e0510": "0052"}, {"e0510": ""})))
    with pytest.raises(DoesNotFit):
        apply_change(ended, gv01(c04=step({"e0510": ""}, {"e0510": "0052"})))


WA11 = Bericht("Wa11", {"c01": [{"e0110": A}]}, anummer=B, datum_geldigheid="20200101")


def test_a_wa11_renumbers_and_later_changes_fit():
    assert applied(WA11)["c01"] == [{"e0110": B, "e0240": "Proef", "e8510": "20200101", "historie": [PERSOON]}]
    rename = step({"e0240": "Proef", "e8610": "20200102"}, {"e0240": "Test", "e8610": "20210101"})
    assert applied(WA11, gv01(B, c01=rename))["c01"][0]["e0240"] == "Test"


def test_a_gv01_may_tell_of_the_same_renumbering():
    new = {"e0110": B, "e2010": A, "e8510": "20200101", "e8610": "20200102"}
    change = gv01(B, c01=step({element: PERSOON.get(element, "") for element in new}, new))
    assert applied(WA11, change)["c01"] == [PERSOON | new | {"historie": [PERSOON]}]


def test_an_ng01_withdraws_the_list():
    changed = applied(Bericht("Ng01", {"c01": [{"e0110": A, "e2020": B}], "c07": [{"e6710": "20200101"}]}))
    assert changed["c07"] == [LIJST["c07"][0] | {"e6710": "20200101", "e6720": "F"}]
    assert changed["c01"] == [PERSOON | {"e2020": B}]


VALUES = st.dictionaries(st.sampled_from(["e1110", "e1120", "e1130"]), st.sampled_from("12"))


@given(st.lists(VALUES, min_size=2, max_size=8))
def test_dated_changes_rebuild_the_stack_and_each_is_a_repeat_ever_after(versions):
    rows = [values | {"e8610": f"200{at}0101"} for at, values in enumerate(versions)]
    changes = []
    for old, new in pairwise(rows):
        differing = [element for element in old | new if old.get(element) != new.get(element)]
        changes.append(gv01(c08=step(*({key: row.get(key, "") for key in differing} for row in (old, new)))))
    lijst = applied(*changes, lijst=LIJST | {"c08": rows[:1]})
    assert lijst["c08"] == [rows[-1] | {"historie": rows[-2::-1]}]
    assert all(apply_change(lijst, change) is lijst for change in changes)


def gains(**values):
    return step(dict.fromkeys(values, ""), values)


def current(lijst, categorie):
    return [{key: value for key, value in stack.items() if key != "historie"} for stack in lijst.get(categorie, ())]


RUNNING = {"e8310": "090000", "e8320": "20260101"}


def test_an_onderzoek_tells_which_child_is_meant():
    lijst = LIJST | {"c09": [TWINS[0] | RUNNING, TWINS[1]]}
    ends = gv01(c09=step(RUNNING | {"e8330": ""}, RUNNING | {"e8330": "20261001"}))
    assert applied(ends, lijst=lijst)["c09"] == [TWINS[0] | RUNNING | {"e8330": "20261001"}, TWINS[1]]
    starts = gv01(c09=gains(e8310="090210", e8320="20260202"))
    assert applied(starts, lijst=lijst)["c09"] == [lijst["c09"][0], TWINS[1] | {"e8310": "090210", "e8320": "20260202"}]
    with pytest.raises(DoesNotFit, match="several rows"):
        apply_change(LIJST, starts)


def test_an_onderzoek_that_has_ended_stays_behind_in_the_old_row():
    ended = LIJST["c08"][0] | RUNNING | {"e8330": "20260301"}
    (stack,) = applied(move("1", "2"), lijst=LIJST | {"c08": [ended]})["c08"]
    assert stack == LIJST["c08"][0] | {"e1120": "2", "historie": [ended]}
    correction = gv01(c08=step(ended | {"e8410": "O"}, {"e1110": "Proeflaan", "e1120": "2", "e8310": "", "e8320": ""}))
    (stack,) = applied(correction, lijst=LIJST | {"c08": [LIJST["c08"][0] | RUNNING]})["c08"]
    assert (stack["historie"], "e8310" in stack) == ([ended | {"e8410": "O"}], False)


BORN = {"e0310": "20100101"}


@pytest.mark.parametrize(
    ("categorie", "stored", "new", "expected"),
    [
        ("c09", [BORN], {"e0110": B}, [BORN | {"e0110": B}]),
        ("c09", [BORN, BORN], {"e0110": B}, [BORN | {"e0110": B}, BORN]),
        ("c09", [BORN | {"e0110": A}, BORN], {"e0110": B}, [BORN | {"e0110": A}, BORN | {"e0110": B}]),
        ("c09", [BORN | {"e8910": "L"}, BORN], {"e0110": B}, [BORN | {"e8910": "L"}, BORN | {"e0110": B}]),
        ("c09", [BORN], RUNNING, [BORN | RUNNING]),
        ("c09", [BORN], {"e0310": "20120202"}, [{"e0310": "20120202"}, BORN]),
        ("c09", [BORN], BORN | {"e0110": B}, [BORN | {"e0110": B}, BORN]),
        ("c09", [{"e0110": A}], {"e0110": B}, [{"e0110": B}, {"e0110": A}]),
        ("c09", [{"historie": [BORN]}], {"e0110": B}, [{"e0110": B}, {}]),
        ("c05", [{"e0610": "20000101"}], {"e0110": B}, [{"e0610": "20000101", "e0110": B}]),
        ("c05", [{"e0710": "20050101"}], {"e0610": "20100101"}, [{"e0610": "20100101"}, {"e0710": "20050101"}]),
    ],
)
def test_without_names_a_stack_gains_what_it_can_and_is_new_otherwise(categorie, stored, new, expected):
    changed = apply_change(LIJST | {categorie: stored}, gv01(**{categorie: gains(**new)}))
    assert current(changed, categorie) == expected


def test_a_number_for_one_of_two_nameless_children_is_not_guessed():
    with pytest.raises(DoesNotFit, match="several rows"):
        apply_change(LIJST | {"c09": [BORN, {"e0310": "20120202"}]}, gv01(c09=gains(e0110=B)))


def test_a_new_message_can_add_a_twin_or_what_has_ended_but_not_the_same_child():
    lijst, birth = LIJST | {"c09": [BORN]}, gv01(c09=gains(**BORN))
    assert apply_change(lijst, birth) is lijst
    assert apply_change(lijst, birth, is_new=True)["c09"] == [BORN, BORN]
    assert apply_change(LIJST, gv01(c09=gains(**TWINS[0])), is_new=True) is LIJST
    ended = applied(gv01(c04=step({"e0510": "0052"}, {"e0510": ""})))
    assert current(apply_change(ended, gv01(c04=gains(e0510="0052")), is_new=True), "c04") == [{"e0510": "0052"}, {}]


def test_a_stillborn_child_that_is_removed_leaves_no_history():
    child = {"e0240": "Proef", "e8910": "L"}
    assert "c09" not in apply_change(LIJST | {"c09": [child]}, gv01(c09=step(child, dict.fromkeys(child, ""))))


HOME, ABROAD = (
    {"e0910": "0344", "e1010": "W", "e1110": "Neude"},
    {"e0910": "1999", "e1310": "5010", "e1320": "20200101"},
)
DIES = gv01(c06=gains(e0810="20260601"))
LIVES = gv01(c06=step({"e0810": "20260601", "e8410": "O"}, {"e0810": ""}))


def goes(old, new):
    return gv01(c08=step(*({key: row.get(key, "") for key in old | new} for row in (old, new))))


@pytest.mark.parametrize(
    ("reden", "place", "changes", "expected"),
    [
        (None, HOME, [DIES], ("O", "20260601")),
        (None, HOME, [gv01(c06=gains(e0820="0344"))], ("O", "00000000")),
        (None, HOME, [DIES, gv01(c06=step({"e0810": "20260601"}, {"e0810": "20260602"}))], ("O", "20260602")),
        (None, HOME, [DIES, LIVES], None),
        (None, HOME, [DIES, goes(HOME, HOME | {"e1110": "Domplein"})], ("O", "20260601")),
        (None, HOME, [DIES, gv01(c07=gains(e6710="20260603", e6720="O"))], ("O", "20260603")),
        ("O", HOME, [goes(HOME, HOME | {"e1110": "Domplein"})], ("O", "19990101")),
        ("E", ABROAD, [DIES, LIVES], ("E", "20200101")),
        (None, HOME, [goes(HOME, ABROAD)], ("E", "20200101")),
        (None, HOME, [goes(HOME, ABROAD | {"e7210": "B"})], ("M", "20200101")),
        (None, {"e1010": "W", "e1110": "Neude"}, [goes({"e1010": "W", "e1110": "Neude"}, {})], ("E", "00000000")),
        (None, {"e1160": "3512AE"}, [goes({"e1160": "3512AE"}, {})], None),
        ("R", ABROAD, [goes(ABROAD, ABROAD | {"e1310": "6029", "e1320": "20250101"})], ("R", "19990101")),
        ("E", ABROAD, [goes(ABROAD, HOME)], None),
        ("R", {}, [goes({}, {"e1110": "Neude"})], None),
        ("E", {"e0910": "1999"}, [goes({"e0910": "1999"}, {"e0910": "0344"})], None),
        ("E", {"e0910": "0344"}, [goes({"e0910": "0344"}, {"e0910": "0363"})], ("E", "19990101")),
        ("F", HOME, [DIES], ("F", "19990101")),
    ],
)
def test_the_opschorting_follows_from_death_and_residence(reden, place, changes, expected):
    inschrijving = {"e7010": "7"} | ({"e6710": "19990101", "e6720": reden} if reden else {})
    lijst = LIJST | {"c07": [inschrijving], "c08": [place]}
    for change in changes:
        lijst = apply_change(lijst, change)
    assert lijst["c07"] == [{"e7010": "7"} | dict(zip(("e6720", "e6710"), expected or (), strict=False))]
