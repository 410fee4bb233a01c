"""The register that the sandbox plays: what it sends is valid, and tells a follower what has changed."""

import json
from copy import deepcopy

import pytest

from berichten import lo3
from berichten.autorisatie import parse_autorisatie
from gateway.store import Store
from gateway.tryout.generator import nummers
from gateway.tryout.sandbox.mailbox import Mailbox, Message
from gateway.tryout.sandbox.register import Register, Rights, changes
from tests.gateway.mailbox.messages import whole
from tests.gateway.mailbox.published import Berichten
from tests.gateway.mailbox.world import tell
from tests.support import NOW, bundel_toml

KIM, LOT = {"e0210": "Kim", "e0240": "Proef"}, {"e0210": "Lot", "e0240": "Proef"}
OLD = whole(0)["plData"] | {"c09": [KIM]}


def with_element(categorie, element, value):
    new = deepcopy(OLD)
    new[categorie][0][element] = value
    return new


@pytest.mark.parametrize(
    ("new", "expected"),
    [
        (OLD, []),
        (with_element("c08", "e1120", "2"), ["Gv01"]),
        (with_element("c08", "e1130", "B"), ["Gv01"]),
        (OLD | {"c09": [LOT, KIM]}, ["Gv01"]),
        (with_element("c08", "historie", [{"e1120": "9"}]), ["Ag31"]),
        (with_element("c01", "e0110", nummers.anummer(9)), ["Wa11", "Ag31"]),
        (OLD | {"c07": [{"e6710": "20200101", "e6720": "F"}]}, ["Ng01"]),
    ],
)
def test_a_new_version_is_told_with_the_message_that_fits(new, expected, shared):
    told = list(changes(OLD, new))
    assert [each["berichtType"] for each in told] == expected
    for each in told:
        Berichten(shared).check(each)
        assert isinstance(lo3.parse(lo3.json_item(json.dumps(each).encode(), lo3.Origin())), lo3.Bericht)


def test_it_answers_each_question_once(shared):
    register, schemas = Register(Store.throwaway(), Mailbox()), Berichten(shared)
    tell(register.store, whole(0))
    questions = [("1", "Av01", 0), ("2", "Ap01", 0), ("2", "Ap01", 0), ("3", "Ap01", 0), ("4", "Ap01", 1)]
    for bericht_id, soort, person in [*questions, ("5", "Hq01", 1), ("6", "Av01", 0), ("7", "Hq01", 0)]:
        inhoud = {"berichtType": soort, "plData": {"c01": [{"e0110": nummers.anummer(person)}]}}
        inhoud |= {"rubrieken": ["010240", "081120"]} if soort == "Hq01" else {}
        register.mailbox.sent.append(Message({"berichtId": bericht_id}, inhoud))
    register.work()
    answers = [each.inhoud for each in register.mailbox.messages.values()]
    said = [each["berichtType"] + each.get("foutreden", "") for each in answers]
    assert said == ["Af11I", "Ag01", "Af01I", "Af01G", "Hf01G", "Null", "Ha01"]
    assert answers[-1]["plData"] == {"c01": [{"e0240": "Proef"}], "c08": [{"e1120": "1"}]}
    for each in answers:
        schemas.check(each)


@pytest.mark.parametrize(
    ("limits", "expected"),
    [
        ({}, ["Ag01", "Ha01", "Ag01", "Af01G", "Null"]),
        ({"partij": "verstrekkingsbeperking_mogelijk = true"}, ["Af01H", "Hf01H", "Ag01", "Af01G", "Af11I"]),
        ({"autorisatie": "populatiebeperking = 'KV 06.08.10'"}, ["Af01R", "Hf01R", "Af01R", "Af01G", "Af11I"]),
        ({"toegang": "geblokkeerd = true"}, ["Af01X", "Hf01X", "Af01X", "Af01X", "Af11I"]),
    ],
)
def test_it_refuses_what_the_afnemer_has_no_right_to(limits, expected, shared):
    rights = Rights(parse_autorisatie(bundel_toml(**limits)).grants[0], NOW)
    register, secret = Register(Store.throwaway(), Mailbox(), lambda: rights), whole(0)
    secret["plData"]["c07"][0]["e7010"] = "7"
    tell(register.store, secret, whole(1))
    for place, (soort, person) in enumerate([("Ap01", 0), ("Hq01", 0), ("Ap01", 1), ("Ap01", 2), ("Av01", 0)]):
        inhoud = {"berichtType": soort, "plData": {"c01": [{"e0110": nummers.anummer(person)}]}}
        inhoud |= {"rubrieken": ["010240"]} if soort == "Hq01" else {}
        register.mailbox.sent.append(Message({"berichtId": str(place)}, inhoud))
    register.work()
    answers = [each.inhoud for each in register.mailbox.messages.values()]
    assert [each["berichtType"] + each.get("foutreden", "") for each in answers] == expected
    for each in answers:
        Berichten(shared).check(each)
