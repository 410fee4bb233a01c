"""A store of release b761c05 with LO3 lists and all that can wait opens whole. `released/make_0008.py` made it."""

import gzip
from contextlib import closing

import pytest

from berichten.regels import r1341_has_beperking
from gateway import loading
from gateway.loading import Choice, Outcome
from gateway.store import Store
from gateway.store.held import Why
from tests.gateway.loading.lo3 import Desk, ag01, moves
from tests.gateway.store.released.make_0008 import ANNA, CHANGES, DIRK, DIRKS_NEW_NUMBER, FEM, FILL, STORE, geheim
from tests.gateway.store.test_released import put_unmigrated, rows


@pytest.fixture
def old(tmp_path, db_url):
    (file := tmp_path / "released.sqlite").write_bytes(gzip.decompress(STORE.read_bytes()))
    put_unmigrated(file, db_url, "0008")
    return db_url


@pytest.fixture
def desk(old, tmp_path):
    with closing(Store.open(old)) as store:
        yield Desk(store, tmp_path)


def barred(desk):
    return [each.current("samengesteldeNaam")["voornamen"] for each in desk.stored() if r1341_has_beperking(each)]


def test_no_list_and_nothing_that_waits_is_lost(old):
    before = rows(old)
    Store.open(old).close()
    after = rows(old)
    assert [len(before[name]) for name in ("lo3_lijst", "aangehouden", "achterstand")] == [5, 6, 3]
    (conflict,) = [row for row in before["aangehouden"] if row["soort"] == "conflict"]
    del conflict["inhoud"]  # A held list is converted anew. The last test here lets it in.
    for name in ("lo3_lijst", "aangehouden"):
        assert all(any(row.items() <= kept.items() for kept in after[name]) for row in before[name]), name
    assert len(after["journaal"]) == len(FILL) + len(CHANGES)


def test_the_same_files_change_nothing_and_an_old_lifting_lifts_no_bar(desk):
    before = desk.stored(), desk.held(), desk.conflicts()
    with loading.checked_files([desk.file(*FILL), desk.file(*CHANGES)]) as (spool, _):
        assert set(loading.apply(desk.store, spool, loading.Nobody()).outcomes) == {Outcome.SAME}
    assert (desk.stored(), desk.held(), desk.conflicts()) == before
    assert (desk.load(geheim(ANNA, "7", "0")), barred(desk)) == (Outcome.HELD, ["Anna", "Bram", "Cor"])


def test_the_operator_and_the_register_go_on_with_what_waits(desk):
    heard = []
    assert loading.deliver_pending(desk.store, lambda _, stored, previous: heard.append(previous)) == 3
    assert [each.current("adres")["afgekorteNaamOpenbareRuimte"] for each in heard] == ["Neude"] * 3

    assert loading.drop(desk.store, [desk.held()[0].id]) == {Outcome.CHANGED: 1}
    assert loading.settle(desk.store, desk.conflicts()[0].id, Choice.OTHER) == Outcome.NEW
    assert (desk.load(ag01(FEM)), barred(desk)) == (Outcome.NEW, ["Anna", "Bram", "Noor", "Fem"])

    assert desk.load(geheim(DIRK | {"e0110": DIRKS_NEW_NUMBER}, "0", "7")) == Outcome.HELD
    assert "Dirk" in barred(desk)
    assert [each.why for each in desk.held()] == [Why.DOES_NOT_FIT, Why.WAITS, Why.UNKNOWN_PERSON]
    assert desk.receive(moves("Neude", "Kade", ANNA["e0110"])) == Outcome.CHANGED
