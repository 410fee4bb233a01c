"""Who may ask: the certificate, the password and the toegang (LO A.6.2)."""

from datetime import timedelta

import pytest
from werkzeug import security

from berichten.adhoc import NAMESPACE, wachtwoord
from berichten.autorisatie import Identity
from berichten.base import xml
from gateway.diensten.request import Login
from gateway.store import Store, wachtwoorden
from tests.gateway.adhoc.vragen import BSN, GEBRUIKER, WACHTWOORD, answer, autorisatie, found, person, store_of, vraag
from tests.support import ANNA, NOW

QUESTION, RIGHT, NEW = vraag({BSN: ANNA}), Login(GEBRUIKER, WACHTWOORD), "Nieuw&<geheim>9"
OIN = "00000099000000999901"


@pytest.fixture
def store(db_url):
    store = store_of(person(0), store=Store.open(db_url))
    wachtwoorden.save(store, GEBRUIKER, WACHTWOORD, NOW)
    yield store
    store.close()


def change(store, password, granted=None, login=RIGHT, **options):
    message = f'<changePassword xmlns="{NAMESPACE}"><in0>{xml.escape(password)}</in0></changePassword>'
    return int(xml.parse(answer(store, message.encode(), granted, login=login, **options).xml).findtext(".//{*}code"))


def test_the_certificate_and_the_password_must_both_be_right(store):
    granted, own, other = autorisatie(partij=f'oin = "{OIN}"'), Identity(None, OIN), Identity(None, "0" * 20)
    assert found(store, QUESTION, granted, login=RIGHT, identity=own) == ["Test"]
    for login, identity in [
        (RIGHT, other),
        (Login(GEBRUIKER, is_vouched_for=True), other),
        (Login(GEBRUIKER, "fout"), own),
        (Login(GEBRUIKER), own),
        (Login("ander", WACHTWOORD), own),
        (Login(), own),
    ]:
        assert found(store, QUESTION, granted, login=login, identity=identity) == "X10"
        assert change(store, NEW, granted, login, identity=identity) == 110
    with store.write() as db:
        assert wachtwoorden.remove(db, GEBRUIKER)
    assert found(store, QUESTION, login=RIGHT) == "X10"


def test_a_toegang_that_is_not_in_force_is_told_only_to_who_has_the_password_and_the_certificate(store):
    for keys, result in (("geblokkeerd = true", "X11"), ("datum_einde = 2000-01-01", "X13")):
        assert found(store, QUESTION, autorisatie(toegang=keys), login=RIGHT) == result
        assert change(store, NEW, autorisatie(toegang=keys)) == 111
        granted = autorisatie(toegang=keys, partij=f'oin = "{OIN}"')
        assert found(store, QUESTION, granted, login=RIGHT, identity=Identity(None, "0" * 20)) == "X10"
    assert found(store, QUESTION, autorisatie(toegang=keys), login=Login(GEBRUIKER, "fout")) == "X10"


def test_only_the_first_request_pays_for_the_hash(store, monkeypatch):
    checks, check = [], security.check_password_hash
    monkeypatch.setattr(security, "check_password_hash", lambda *given: checks.append(1) or check(*given))
    assert [found(store, QUESTION, login=RIGHT) for _ in range(3)] == [["Test"]] * 3
    assert len(checks) == 1


def test_a_password_expires_and_can_be_changed_for_a_while_after(store):
    expired, too_late = NOW + timedelta(days=93), NOW + timedelta(days=185)
    assert found(store, QUESTION, login=RIGHT, now=expired - timedelta(days=1)) == ["Test"]
    assert found(store, QUESTION, login=RIGHT, now=expired) == "X12"
    assert change(store, NEW, now=too_late) == 112
    assert [change(store, each, now=expired) for each in ("kort", WACHTWOORD)] == [113, 114]
    assert change(store, NEW, now=expired, commit=False) == change(store, NEW, now=expired) == 0
    assert found(store, QUESTION, login=RIGHT, now=expired) == "X10"
    assert found(store, QUESTION, login=Login(GEBRUIKER, NEW), now=too_late) == ["Test"]
    assert change(store, WACHTWOORD, login=Login(GEBRUIKER, NEW), now=expired) == 114


@pytest.mark.parametrize(
    ("password", "is_well_made"),
    [
        ("Tien-teken", True),
        ("kleine-en-13", True),
        ("Negen-tek", False),
        ("Aa1" * 21 + "aa", False),
        ("alleen-kleine", False),
        ("Met spatie 135", False),
        ("Café-crème-135", False),
        ("Reeks-abcd-1", False),
        ("Reeks-8765-x", False),
    ],
)
def test_how_a_password_is_made(password, is_well_made):
    assert wachtwoord.is_well_made(password) is is_well_made
