import random
import re
import subprocess
import time
from contextlib import closing

import pytest

from gateway import loading, settings
from gateway.resources import SAMPLES
from gateway.store import Store, held, mailbox
from tests.berichten.lo3.forms import GV01, LG01
from tests.forking import forked_command
from tests.gateway.mailbox.messages import FREE_TEXT, huisnummers, move, whole
from tests.gateway.mailbox.published import OpenApi
from tests.gateway.server.running import session
from tests.support import COMMAND, cli

PERSONS, CHANGES, KILLS = 100, 1000, 5


def flags(stand_in, tmp_path):
    return [f"{settings.flag(name)}={value}" for name, value in stand_in.settings(tmp_path).items()]


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        if time.monotonic() > deadline:
            pytest.fail("it did not happen in time")
        time.sleep(0.03)


def test_each_change_is_applied_once_and_in_order_whatever_fails(shared, stand_in, db_url, tmp_path):
    """People move among three houses, so a change that is applied twice often fits again, and would show."""
    chance, expected = random.Random(1), {person: [1] for person in range(PERSONS)}
    for person in expected:
        stand_in.put(whole(person))
    for number in range(CHANGES):
        houses = expected[person := chance.randrange(PERSONS)]
        houses.append(chance.choice([each for each in (1, 2, 3) if each != houses[-1]]))
        stand_in.put(move(person, *houses[-2:]))
        if number % 10 == 0:
            stand_in.put(FREE_TEXT)
    api = OpenApi(shared)
    command = [*COMMAND, "mailbox", "--follow", f"--db={db_url}", *flags(stand_in, tmp_path)]
    with closing(Store.open(db_url)) as store:

        def stored():
            with store.read() as db:
                return db.exec_driver_sql("SELECT count(*) FROM opgehaald").scalar()

        def observe(request, answer):
            api(request, answer)
            deleted = answer.body.get("succesvolVerwijderdeBerichten", [])
            with store.read() as db:
                too_early.extend(set(deleted) - mailbox.known(db, deleted).keys())

        too_early, stand_in.observe = [], observe
        stand_in.page_size, stand_in.token_uses, stand_in.failure_rate = 80, 5, 0.08
        for moment in [*sorted(chance.sample(range(PERSONS + CHANGES), KILLS)), None]:
            with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
                try:
                    until(lambda at=moment: stored() >= at if at else len(stand_in.messages) == CHANGES // 10)
                finally:
                    process.kill()
        assert {person: huisnummers(store, person) for person in expected} == expected
        with store.read() as db:
            assert held.is_empty(db)
    assert (api.faults, too_early) == ([], [])
    assert api.operations == {"listMessages", "getMessages", "deleteMessages"}
    assert min(stand_in.counts["failures"], stand_in.counts["expired"]) >= 2


def test_the_command_fetches_once_and_says_what_stays(stand_in, tmp_path):
    for message in (LG01, FREE_TEXT, GV01):
        stand_in.put(message)
    said = cli("mailbox", *flags(stand_in, tmp_path), cwd=tmp_path).stdout
    assert f"Fetched 2 messages into {tmp_path}/brp-gateway.sqlite: 1 new, 1 changed." in said
    assert "stay 1 of another type or sender" in said
    assert "needs --mailbox-url" in cli("mailbox", cwd=tmp_path, status=1).stderr


def test_a_server_with_two_workers_fetches_and_shows_it_in_its_metrics(stand_in, tmp_path):
    with closing(Store.open(tmp_path / "store.sqlite")) as store:
        loading.load_files(store, [SAMPLES / "lo3" / "personen"])
    for message in (GV01, FREE_TEXT, move(7, 1, 2)):
        stand_in.put(message)
    calls = []
    stand_in.observe = lambda request, answer: calls.append(request.method)
    own = [f"--db={store.url}", f"--autorisatie={SAMPLES}/autorisatie.toml", "--port=0", "--beheer-port=0"]
    command = [*forked_command(), "serve", "--workers=2", "--no-deliveries", "--mailbox-interval=999", *own]
    command += flags(stand_in, tmp_path)
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, session() as http:
        try:
            url = next(line for line in server.stdout if "operator" in line).split()[-1] + "/metrics"
            until(lambda: "brp_mailbox_other" in http.get(url).text)
            metrics = dict(re.findall(r"^(brp_\w+) (.*)", http.get(url).text, re.MULTILINE))
            assert calls == ["GET", "GET", "DELETE", "GET"]  # When the server stops, the other worker may take over.
        finally:
            server.terminate()
    assert (metrics["brp_mailbox_other"], metrics["brp_changes_held"]) == ("1", "1")
    assert 0 <= float(metrics["brp_mailbox_age_seconds"]) < 120
