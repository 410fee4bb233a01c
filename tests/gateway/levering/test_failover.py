import threading
from contextlib import closing

import sqlalchemy as sa

from berichten.autorisatie import parse_autorisatie
from gateway.levering.worker import Worker
from gateway.store import personen
from tests.gateway.levering.test_worker import partner, queue, streets, toml, waiting
from tests.gateway.server.running import eventually
from tests.gateway.store.test_database import database, needs_postgres

END_LOCK_SESSIONS = sa.text(
    "SELECT pg_terminate_backend(pid, 10000) FROM pg_locks WHERE locktype = 'advisory' "
    "AND database = (SELECT oid FROM pg_database WHERE datname = current_database())"
)


@needs_postgres
def test_sending_goes_on_in_order_when_the_session_of_the_lock_is_ended(caplog):
    stop, ended = threading.Event(), []

    def behave(_, arrival):
        if arrival[2] == "1" and not ended:
            with store.read() as db:
                ended.extend(db.scalars(END_LOCK_SESSIONS))
        return 202

    with database() as url, partner(behave) as server, closing(queue(url, toml(server.url), 1, moves=4)) as store:
        autorisatie = parse_autorisatie(toml(server.url))
        sender = threading.Thread(target=Worker(store, lambda: autorisatie, first_delay=0.1).run, args=[stop])
        sender.start()
        try:
            eventually(lambda: not waiting(store))
        finally:
            stop.set()
            sender.join()
    assert "the lock on the outbox was lost" in caplog.text
    assert list(dict.fromkeys(streets(server))) == [0, 1, 2, 3]


@needs_postgres
def test_a_message_waits_while_its_person_is_being_changed_and_delays_no_other():
    stop = threading.Event()
    with database() as url, partner() as server, closing(queue(url, toml(server.url))) as store:
        autorisatie = parse_autorisatie(toml(server.url))
        sender = threading.Thread(target=Worker(store, lambda: autorisatie, first_delay=0.1).run, args=[stop])
        try:
            with store.write() as db:
                personen.lock(db, [1])
                sender.start()
                eventually(lambda: {entry.persoon_id for entry in waiting(store)} == {1})
                assert (streets(server, 1), streets(server, 2)) == ([], [0, 1, 2])
            eventually(lambda: not waiting(store))
        finally:
            stop.set()
            sender.join()
        assert streets(server, 1) == [0, 1, 2]
