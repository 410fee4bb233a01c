import re
import sqlite3
import stat

import pytest
import sqlalchemy as sa

from berichten import BrpError, InputError, read_personen, volledigbericht
from gateway.loading import Outcome, checked_files, load_files, load_personen
from gateway.resources import SAMPLES
from gateway.store import Store, StoreError, index, personen, schema
from tests.persons import dossier, grant, later, move, person_file, sample
from tests.support import ANNA, NOW, cli, read_files


def everything(store):
    with store.read() as db:
        return {name: sorted(db.execute(table.select())) for name, table in schema.all_tables().tables.items()}


def load(store, *persons):
    return dict(load_personen(store, [each.persoonslijst() for each in persons]))


def test_loading_twice_changes_nothing(store):
    before = everything(store)
    assert load_personen(store, read_files([SAMPLES / "personen"])) == {Outcome.SAME: 8}
    assert everything(store) == before


def test_a_bad_file_leaves_the_store_as_it_was(store, tmp_path):
    good = [dossier(n, f"{n:09}", f"{n:010}").persoonslijst() for n in range(1, 300)]
    (tmp_path / "a.xml").write_bytes(person_file(*good))
    (tmp_path / "b.xml").write_bytes(b"\n".join(person_file(*good[:2]).replace(b">V<", b">X<").split(b"Neude")))
    before = everything(store)
    with pytest.raises(InputError, match=r"b\.xml, line 1: code must be one of M, V, O"):
        load_files(store, [tmp_path])
    assert everything(store) == before


def test_a_newer_version_replaces_and_an_older_one_never_does(store):
    assert load_personen(store, [sample("mutaties/verhuizing"), sample("adreshistorie")]) == {
        Outcome.CHANGED: 1,
        Outcome.OLDER: 1,
    }
    with store.read() as db:
        (anna,) = personen.find(db, "bsn", ANNA)
        terms = db.execute(index.zoekterm.select().where(index.zoekterm.c.persoon_id == anna.id))
        assert {(veld, waarde, actueel) for veld, waarde, _, actueel in terms} == set(index.terms(anna.persoonslijst))
    assert (anna.revisie, anna.persoonslijst) == (2, sample("mutaties/verhuizing"))


def test_a_filtered_message_does_not_wipe_out_what_it_leaves_out(store):
    filtered = read_personen(volledigbericht(sample("adreshistorie"), grant(materieel=[]), NOW))
    assert load_personen(store, filtered) == {Outcome.PARTIAL: 1}


def test_a_person_is_known_by_its_numbers_also_when_they_change(db_url):
    store, person = Store.open(db_url), dossier()
    assert load(store, person) == {Outcome.NEW: 1}
    later(person, "2010-01-01")
    person.replace("identificatienummers", burgerservicenummer="999990019", administratienummer="1010101093")
    assert load(store, person) == {Outcome.CHANGED: 1}
    assert load(store, dossier()) == {Outcome.OLDER: 1}
    assert load(store, dossier(bsn="999990020"), dossier(anummer="1010101241")) == {Outcome.CONFLICT: 2}


def test_somebody_else_with_the_same_numbers_is_another_person(db_url):
    store, mistaken, double = Store.open(db_url), dossier(2), dossier(3)
    later(mistaken, "2010-01-01")
    mistaken.correct("identificatienummers", burgerservicenummer="999990019", administratienummer="1010101093")
    later(double, "2010-01-01")
    double.replace("bijhouding", nadereBijhoudingsaardCode="F")
    assert load(store, dossier(1), mistaken, double) == {Outcome.NEW: 3}
    assert load(store, double, mistaken, dossier(1)) == {Outcome.SAME: 3}


def test_a_handeling_that_cannot_be_delivered_is_found_before_anything_is_stored(tmp_path):
    file = tmp_path / "a.xml"
    file.write_bytes(re.sub(rb"<brp:categorieNaam>.*?Naam>", b"", person_file(dossier().persoonslijst())))
    with pytest.raises(InputError, match=r"a\.xml: .* has no categorieNaam"):
        checked_files([file], for_delivery=True).__enter__()


def test_a_person_without_numbers_is_known_by_its_key(db_url):
    store, persons = Store.open(db_url), [dossier(1), dossier(2)]
    for person in persons:
        person._rows.pop("identificatienummers")
    assert load(store, *persons) == {Outcome.NEW: 2}
    move(persons[0], "2010-01-01", "Spui")
    assert load(store, *persons) == {Outcome.CHANGED: 1, Outcome.SAME: 1}


def test_a_failed_transaction_leaves_nothing(store):
    with pytest.raises(StoreError), store.write() as db:
        db.execute(personen.persoon.delete())
        db.execute(sa.text("SELECT * FROM nergens"))
    with store.read() as db:
        assert personen.last_id(db) == 8


def test_a_snapshot_does_not_see_later_loads(store):
    with store.snapshot() as db:
        load(store, dossier(9, "999990093"))
        assert personen.last_id(db) == 8


def test_a_lock_is_held_by_one_at_a_time(store):
    other = Store.open(store.url)
    with store.lock("x", wait=False) as first, other.lock("x", wait=False) as second:
        assert (first, second) == (True, False)
    with other.lock("x") as again:
        assert again


def test_the_command_makes_a_private_store_and_skips_other_messages_in_a_folder(tmp_path, shared):
    done = cli("load", shared / "brp0200" / "voorbeelden", cwd=tmp_path)
    assert "Loaded 19 persons" in done.stdout
    assert "holds no full persons" in done.stderr
    assert stat.S_IMODE((tmp_path / "brp-gateway.sqlite").stat().st_mode) == 0o600


def test_the_samples_folder_loads_whole_and_takes_no_generated_persons(tmp_path):
    assert "11 new" in cli("load", SAMPLES, cwd=tmp_path).stdout
    assert (
        "holds persons already"
        in cli("generate", "--aantal", 1, "--db", tmp_path / "brp-gateway.sqlite", status=1).stderr
    )


def test_the_command_names_a_missing_file(tmp_path):
    assert "nergens.xml: No such file" in cli("load", "nergens.xml", cwd=tmp_path, status=1).stderr


def test_what_is_not_a_store_of_ours_is_refused(tmp_path):
    (tmp_path / "tekst").write_text("geen database " * 100)
    with pytest.raises(StoreError, match="not a database"):
        Store.open(tmp_path / "tekst")
    with pytest.raises(BrpError, match="there is no store"):
        Store.open(tmp_path / "nergens", create=False)
    Store.open(tmp_path / "nieuwer").close()
    with sqlite3.connect(tmp_path / "nieuwer") as db:
        db.execute("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(BrpError, match="from a newer release"):
        Store.open(tmp_path / "nieuwer")
