"""A bar in a message that is refused counts, or else the operator is told that it does not."""

import pytest

from berichten.autorisatie import Identity
from berichten.base import BRP, BrpError, InputError, xml
from gateway import loading
from gateway.loading import Choice, Outcome, precautions
from gateway.server.endpoints.berichtverwerking import ENDPOINT
from tests.gateway.brp0200 import test_following as following
from tests.gateway.console.client import Visitor, make_app
from tests.gateway.levering.scene import bar, lift
from tests.gateway.loading.lo3 import A1, A2, ANNA, B1, B2, BRAM, ag01, write
from tests.gateway.loading.test_changes import BARS
from tests.gateway.loading.test_identity import born, bram, load
from tests.gateway.loading.test_precautions import barred
from tests.persons import SCHEMAS, grant, later, person_file, volledigbericht
from tests.support import NOW, cli

WRONG_VALUE = b">Neude<", b">" + b"Neude" * 20 + b"<"
FAULTS = {
    "a value": WRONG_VALUE,
    "an element": (b"<brp:adressen>", b"<brp:onbekend/><brp:adressen>"),
    "the bar itself": (b"<brp:waarde>J<", b"<brp:waarde>ja<"),
    "the version": (b"<brp:tijdstipLaatsteWijziging>", b"<brp:tijdstipLaatsteWijziging>?"),
    "one number": (A1.encode(), b"?"),
}


def with_bar(person):
    bar(person, "2010-01-01")
    return person


def skip_invalid(desk, person, *faults):
    data = person_file(person.persoonslijst())
    for fault in faults or [WRONG_VALUE]:
        assert fault[0] in data
        data = data.replace(*fault)
    (file := desk.folder / "invalid.xml").write_bytes(data)
    with loading.checked_files([file], skip_invalid=True) as (spool, findings):
        assert findings.invalid_count == 1
        return loading.apply(desk.store, spool, loading.Nobody()).outcomes, findings.lost_bars


@pytest.mark.parametrize("fault", FAULTS)
def test_the_bar_of_an_invalid_person_counts_until_the_mended_list_takes_over(real_desk, fault):
    desk, anna = real_desk, born()
    load(desk, anna)
    before = desk.stored()
    assert skip_invalid(desk, with_bar(anna), FAULTS[fault]) == ({Outcome.CONFLICT: 1}, 0)
    assert skip_invalid(desk, anna, FAULTS[fault]) == ({Outcome.SAME: 1}, 0)
    assert (barred(desk), [precautions.bare(each) for each in desk.stored()]) == ([True], before)
    assert (load(desk, anna), barred(desk), desk.conflicts()) == ([Outcome.CHANGED], [True], [])
    lift(anna, "2011-01-01")
    assert (load(desk, anna), barred(desk)) == ([Outcome.CHANGED], [False])


def test_it_waits_for_its_person_and_goes_only_by_a_later_version(desk):
    anna = with_bar(born())
    skip_invalid(desk, anna)
    assert desk.stored() == []
    assert (load(desk, born()), barred(desk)) == ([Outcome.NEW], [True])
    lift(anna, "2011-01-01")
    assert (load(desk, anna), barred(desk), desk.conflicts()) == ([Outcome.CHANGED], [False], [])


def test_a_bar_that_is_old_or_has_ended_does_not_count(desk):
    anna = with_bar(born())
    lift(anna, "2011-01-01")
    load(desk, anna)
    assert skip_invalid(desk, with_bar(born())) == ({Outcome.OLDER: 1}, 0)
    later(anna, "2012-01-01")
    assert (skip_invalid(desk, anna), barred(desk)) == (({}, 0), [False])


@pytest.mark.parametrize("numbers", [(B2, A2), (B2, A1), (B1, A1)])
def test_it_does_not_land_on_somebody_else_who_has_the_number(desk, numbers):
    load(desk, born())
    skip_invalid(desk, with_bar(bram(*numbers)), FAULTS["an element"])
    assert (barred(desk), len(desk.conflicts())) == ([False], 1)


@pytest.mark.parametrize(("code", "bars"), [(b"500001", {"500001"}), (b"?", {None})])
def test_a_bar_for_one_partij_is_for_all_only_if_that_partij_cannot_be_read(desk, code, bars):
    load(desk, anna := born())
    later(anna, "2010-01-01")
    anna.add("verstrekkingsbeperking", partijCode="500001")
    skip_invalid(desk, anna, WRONG_VALUE, (b"500001", code))
    assert precautions.of_person(desk.stored()[0]) == bars


def test_the_operator_can_only_drop_it(real_desk):
    desk = real_desk
    load(desk, born())
    skip_invalid(desk, with_bar(born()))
    (conflict,) = desk.conflicts()
    page = Visitor(make_app(desk.store, desk.folder)).logged_in().get(f"/aangehouden/conflicten/{conflict.id}").text
    assert ("Gooi de persoonslijst weg" in page, "vervang persoon" in page) == (True, False)
    for choice in Choice.SAME, Choice.OTHER:
        with pytest.raises(BrpError, match="only the numbers and the bar"):
            loading.settle(desk.store, conflict.id, choice)
    loading.settle(desk.store, conflict.id, Choice.DROP)
    assert desk.stored() == [born().persoonslijst()]


@pytest.mark.parametrize("fault", [WRONG_VALUE, (b">Volledigbericht<", b">Mutatiebericht<")])
@pytest.mark.parametrize(("oin", "is_barred"), [(following.OIN, True), ("0" * 20, False)])
def test_a_refused_request_bars_only_if_it_comes_from_the_bron(desk, fault, oin, is_barred):
    load(desk, born())
    message = xml.parse(volledigbericht(with_bar(born()).persoonslijst(), grant(), NOW).replace(*fault))
    message.find(f".//{BRP}zendendePartij").text = "999902"
    request = ENDPOINT.request(message, desk.store, following.granted(), NOW, Identity(None, oin), schemas=SCHEMAS)
    with pytest.raises(InputError if is_barred else BrpError):
        request.answer()
    assert barred(desk) == [is_barred]


def test_a_load_that_is_refused_changes_nothing_and_says_which_bars_do_not_count(tmp_path):
    write(tmp_path / "fill.jsonl", ag01())
    cli("load", "fill.jsonl", cwd=tmp_path)
    write(tmp_path / "a.jsonl", ag01(BRAM | {"e0410": "X"}), BARS)
    error = cli("load", "a.jsonl", cwd=tmp_path, status=1).stderr
    assert "WARNING: the bar (verstrekkingsbeperking) in 1 message does NOT count yet" in error
    assert "a.jsonl, line 2" in error
    assert cli("journal", "--bsn", B1, cwd=tmp_path).stdout.endswith("1 shown\n")
    write(tmp_path / "a.jsonl", ag01(BRAM | {"e0410": "X"}))
    assert "WARNING" not in cli("load", "a.jsonl", cwd=tmp_path, status=1).stderr


def test_a_load_warns_of_a_bar_that_it_cannot_take(tmp_path):
    data = person_file(with_bar(born()).persoonslijst())
    (tmp_path / "cut.xml").write_bytes(data[:-100])
    (tmp_path / "nobody.xml").write_bytes(data.replace(A1.encode(), b"?").replace(B1.encode(), b"?"))
    write(tmp_path / "nobody.jsonl", BARS | {"aNummer": "?"}, ag01(ANNA | {"e0410": "X"}))
    done = cli("load", "cut.xml", "nobody.xml", "nobody.jsonl", "--skip-invalid", cwd=tmp_path)
    assert "WARNING: in 3 of what is skipped, a bar (verstrekkingsbeperking) could not be read" in done.stderr
