"""Stored data never changes without its followers hearing of it."""

import threading
import time

import pytest

from berichten import BrpError
from berichten.autorisatie import parse_autorisatie
from gateway import loading
from gateway.levering import pending as delivering
from gateway.loading import Followers
from gateway.store import Store, outbox, pending
from tests.gateway.levering.test_worker import partner, toml
from tests.gateway.loading.lo3 import A2, BRAM, ag01, moves, write
from tests.support import cli


class Listener:
    """Notes the street that each call comes from, and the one that it leads to."""

    def __init__(self):
        self.steps = []

    def __call__(self, db, stored, previous):
        pair = previous, stored.persoonslijst
        self.steps.append(tuple(each and each.current("adres")["afgekorteNaamOpenbareRuimte"] for each in pair))


def load_quietly(desk, *messages):
    """As a `load` with neither --autorisatie nor --no-deliveries."""
    with loading.checked_files([write(desk.folder / "quiet", *messages)]) as (spool, _):
        loading.apply(desk.store, spool, Followers(None))


def count_pending(store):
    with store.read() as db:
        return pending.count(db)


@pytest.fixture
def short_turns(monkeypatch):
    monkeypatch.setattr(delivering, "LOAD_TRANSACTION_SECONDS", 0)


def test_only_changes_to_persons_who_were_known_stay_pending_and_they_are_told_once(real_desk):
    desk, heard = real_desk, Listener()
    load_quietly(desk, ag01(), moves("Neude", "Spui"))
    assert count_pending(desk.store) == 0
    load_quietly(desk, moves("Spui", "Dam"), ag01(BRAM))
    load_quietly(desk, moves("Dam", "Kade"))
    assert [loading.deliver_pending(desk.store, heard) for _ in range(2)] == [1, 0]
    assert heard.steps == [("Spui", "Kade")]


def test_a_later_change_takes_the_pending_one_along(desk):
    desk.load(ag01())
    load_quietly(desk, moves("Neude", "Spui"))
    desk.load(moves("Spui", "Dam"), moves("Dam", "Kade"), on_change=(heard := Listener()))
    assert (heard.steps, count_pending(desk.store)) == ([("Neude", "Kade")], 0)


def test_a_new_person_is_told_once_as_the_load_leaves_it(real_desk, short_turns):
    real_desk.load(ag01(), ag01(BRAM), moves("Neude", "Spui"), on_change=(heard := Listener()))
    assert (heard.steps, count_pending(real_desk.store)) == ([(None, "Spui"), (None, "Neude")], 0)


def test_a_load_that_is_cut_off_loses_no_delivery(desk, short_turns):
    def cut_off(done, total):
        raise KeyboardInterrupt

    heard, file = Listener(), write(desk.folder / "a", ag01(), ag01(BRAM, straat="Spui"))
    with pytest.raises(KeyboardInterrupt), loading.checked_files([file]) as (spool, _):
        loading.apply(desk.store, spool, Followers(heard), progress=cut_off)
    assert len(desk.stored()) == 1
    loading.load_files(desk.store, [file], heard)
    loading.deliver_pending(desk.store, heard)
    assert sorted(heard.steps) == [(None, "Neude"), (None, "Spui")]


def test_a_person_of_whom_no_message_can_be_made_stays_pending_alone(real_desk):
    desk, heard = real_desk, Listener()
    desk.load(ag01(), ag01(BRAM))
    load_quietly(desk, moves("Neude", "Spui"), moves("Neude", "Dam", A2))

    def refuses_anna(db, stored, previous):
        if stored.id == 1:
            pending.remove(db, 2)  # What it wrote must be undone.
            raise BrpError("no message")
        heard(db, stored, previous)

    assert loading.deliver_pending(desk.store, refuses_anna) == 1
    assert loading.deliver_pending(desk.store, heard, with_failed=False) == 0
    assert loading.deliver_pending(desk.store, heard) == 1
    assert heard.steps == [("Neude", "Dam"), ("Neude", "Spui")]


def test_a_running_server_delivers_what_becomes_pending(real_desk, monkeypatch):
    desk, stop, autorisatie = real_desk, threading.Event(), parse_autorisatie(toml("http://127.0.0.1:9/"))
    monkeypatch.setattr(delivering, "_POLL_SECONDS", 0.01)
    desk.load(ag01())
    job = threading.Thread(target=loading.keep_delivering, args=(Store.open(desk.store.url), lambda: autorisatie, stop))
    job.start()
    try:
        load_quietly(desk, moves("Neude", "Spui"))
        deadline = time.monotonic() + 60
        while count_pending(desk.store) and time.monotonic() < deadline:
            time.sleep(0.01)
    finally:
        stop.set()
        job.join()
    with desk.store.read() as db:
        assert [entry.soort for entry in outbox.entries(db)] == ["Volledigbericht"]


def test_the_command_says_what_is_pending_and_the_next_one_delivers_it(tmp_path):
    def load(*flags, message):
        return cli("load", write(tmp_path / "a.json", message), *flags, cwd=tmp_path)

    def at(straat):
        message = ag01()
        message["plData"]["c08"][0]["e1115"] = straat
        return message

    with partner() as server:
        (tmp_path / "a.toml").write_text(toml(server.url))
        assert "pending" not in load(message=at("Neude")).stderr
        assert "1 person are pending" in load(message=at("Spui")).stderr
        assert "pending changes of 1 person" in load("--autorisatie", "a.toml", message=at("Spui")).stdout
        load(message=at("Dam"))
        cli("outbox", "send", "--autorisatie", "a.toml", cwd=tmp_path)
        assert [straat for _, _, straat in server.arrived] == ["Spui", "Dam"]
        assert "pending" not in load("--no-deliveries", message=at("Kade")).stderr
