"""A store of release b761c05 still knows the BRP0200 files that it was made of. See `released/make_0008_brp0200.py`."""

import gzip
from contextlib import closing

import pytest

from berichten.persoon import blob
from gateway import loading
from gateway.loading import Choice, Outcome
from gateway.loading.staged import stage_persoon
from gateway.store import Store
from gateway.store.journal import Journal
from tests.gateway.loading.lo3 import Desk
from tests.gateway.store.released.make_0008_brp0200 import STORE, write_files
from tests.gateway.store.test_released import put_unmigrated
from tests.persons import sample


@pytest.fixture
def desk(tmp_path, db_url):
    (file := tmp_path / "released.sqlite").write_bytes(gzip.decompress(STORE.read_bytes()))
    put_unmigrated(file, db_url, "0008")
    with closing(Store.open(db_url)) as store:
        yield Desk(store, tmp_path)


def test_the_same_files_change_nothing_hold_nothing_twice_and_send_nothing(desk):
    stored, conflicts, heard = desk.stored(), desk.conflicts(), []
    assert (len(stored), len(conflicts)) == (8, 2)
    outcomes = loading.load_files(desk.store, write_files(desk.folder), lambda *change: heard.append(change))
    assert (desk.conflicts(), desk.stored(), heard) == (conflicts, stored, [])
    assert set(outcomes) <= {Outcome.SAME, Outcome.OLDER}


def test_a_conflict_that_is_settled_after_the_upgrade_stays_settled(desk):
    assert [loading.settle(desk.store, each.id, Choice.OTHER) for each in desk.conflicts()] == [Outcome.NEW] * 2
    stored = desk.stored()
    loading.load_files(desk.store, write_files(desk.folder), None)
    assert (desk.conflicts(), desk.stored()) == ([], stored)


def test_a_fingerprint_does_not_depend_on_the_form_of_the_blob(monkeypatch):
    person = sample("adreshistorie")
    before = stage_persoon(person)
    assert stage_persoon(before.persoonslijst()).fingerprint == before.fingerprint
    monkeypatch.setattr(blob, "VERSION", blob.VERSION + 1)
    after = stage_persoon(person)
    assert (after.persoon != before.persoon, after.fingerprint) == (True, before.fingerprint)


def test_the_journal_knows_which_held_person_has_a_bar(desk):
    with desk.store.read() as db:
        assert [Journal(db).find(each.journal_id).bars for each in desk.conflicts()] == [True, False]
