import logging
import ssl
import threading
from contextlib import closing

import pytest
import trustme

from berichten import BrpError
from gateway import settings
from gateway.mailbox.fetcher import Fetcher
from gateway.store import Store, held, mailbox
from gateway.tryout.sandbox.mailbox import CLIENT, REGISTER, Answer, ServedMailbox
from tests.gateway.mailbox.messages import FREE_TEXT, huisnummers, move, whole
from tests.gateway.server.pki import Authority


class Impatient(threading.Event):
    """Notes each wait instead of waiting."""

    def __init__(self):
        super().__init__()
        self.waits = []

    def wait(self, timeout=None):
        self.waits.append(timeout)


@pytest.fixture
def empty(db_url):
    with closing(Store.open(db_url)) as store:
        yield store


@pytest.fixture
def fetch(empty, stand_in, tmp_path):
    def run(server=stand_in, **given):
        stop = Impatient()
        Fetcher(empty, settings.load(**server.settings(tmp_path) | given)).once(stop)
        return stop.waits

    return run


def put(stand_in, *messages):
    return [stand_in.put(each) for each in messages]


def state(store):
    with store.read() as db:
        return mailbox.state(db)


def test_other_types_and_senders_stay_and_do_not_block_the_pages(stand_in, fetch, empty):
    stand_in.page_size, stand_in.most_ids = 3, 2
    staying = put(stand_in, *[FREE_TEXT] * 7)
    put(stand_in, whole(0), move(0, 1, 2), move(0, 2, 1), move(0, 1, 2))
    staying += [stand_in.put(FREE_TEXT), stand_in.put(move(0, 2, 9), afzender=123)]
    stand_in.put(move(0, 2, 3))
    assert fetch(mailbox_afzender=REGISTER) == []
    assert huisnummers(empty, 0) == [1, 2, 1, 2, 3]
    assert list(stand_in.messages) == staying
    assert {each.status for each in stand_in.messages.values()} == {"gezien-in-lijst"}
    assert state(empty)[1:] == (9, 0)


def test_a_message_that_expires_between_two_pages_upsets_no_order(stand_in, fetch, empty):
    stand_in.page_size = 2
    expiring, *_ = put(stand_in, FREE_TEXT, FREE_TEXT, whole(0), move(0, 1, 2), move(0, 2, 3))
    taken = []

    def observe(request, answer):
        stand_in.messages.pop(expiring, None)
        taken.extend(
            each["berichtKenmerken"]["berichtVolgnummer"] for each in answer.body.get("opgehaaldeBerichten", ())
        )

    stand_in.observe = observe
    fetch()
    assert taken == [3, 4, 5]
    assert huisnummers(empty, 0) == [1, 2, 3]


def test_no_message_passes_one_that_did_not_come(stand_in, fetch, empty):
    ids = put(stand_in, whole(0), move(0, 1, 2), move(0, 2, 1), move(0, 1, 3))

    def observe(request, answer):
        given = answer.body.get("opgehaaldeBerichten", [])
        given[:] = [each for each in given if each["berichtKenmerken"]["berichtTransportId"] != ids[1]]

    stand_in.observe = observe
    with pytest.raises(BrpError, match="did not give a message that it lists"):
        fetch()
    assert (huisnummers(empty, 0), list(stand_in.messages), state(empty)) == ([1], ids[1:], None)


def test_what_the_mailbox_fails_to_delete_is_not_applied_again(stand_in, fetch, empty):
    put(stand_in, whole(0), move(0, 1, 2), move(0, 2, 1))
    everything = dict(stand_in.messages)

    def observe(request, answer):
        stand_in.messages |= everything
        return Answer(200, {}) if request.method == "DELETE" else None

    stand_in.observe = observe
    fetch()
    stand_in.observe = lambda request, answer: None
    fetch()
    assert (huisnummers(empty, 0), stand_in.messages) == ([1, 2, 1], {})


@pytest.mark.parametrize("kind", ["change", "whole list"])
def test_later_changes_wait_behind_a_message_that_cannot_be_used(kind, stand_in, fetch, empty, caplog):
    bad = move(0, 1, 2) if kind == "change" else whole(0)
    bad["plData"]["c08"][0] |= {"e9999": "Geheim"} if kind == "change" else {"e1030": "Geheim"}
    _, _, refused, _, _ = put(stand_in, whole(0), whole(1), bad, move(0, 1, 3), move(1, 1, 4))
    fetch()
    fetch()
    assert (huisnummers(empty, 0), huisnummers(empty, 1), list(stand_in.messages)) == ([1], [1, 4], [refused])
    assert (caplog.text.count(refused), "Geheim" in caplog.text, state(empty).refused) == (1, False, 1)
    with empty.read() as db:
        first, second = held.entries(db, held.Kind.CHANGE)
    assert "cannot be used" in first.detail
    assert second.why is held.Why.WAITS
    renewed = whole(0) | {"berichtType": "Ag31"}
    renewed["plData"]["c08"][0]["e1120"] = "3"
    put(stand_in, renewed, move(0, 3, 5))
    fetch()
    assert huisnummers(empty, 0)[-2:] == [3, 5]


def test_it_backs_off_as_long_as_it_is_asked_and_then_gives_up(stand_in, fetch):
    answers = iter([Answer(503, {}), Answer(429, {}, (("Retry-After", "17"),)), Answer(500, {})])
    stand_in.observe = lambda request, answer: next(answers, None)
    assert fetch() == [1, 17, 4]
    stand_in.observe = lambda request, answer: Answer(200, {"berichten": "Geheim"})
    with pytest.raises(BrpError, match=r"not of the BRP Berichten API$"):
        fetch()


def test_a_redirect_is_not_followed(stand_in, fetch):
    with ServedMailbox() as other:
        other.failure_rate = 1
        stand_in.observe = lambda request, answer: Answer(307, {}, (("Location", other.url),))
        with pytest.raises(BrpError, match="HTTP 307"):
            fetch()
    assert not other.counts


def test_a_wrong_secret_is_told_at_once_and_shown_nowhere(fetch, caplog):
    caplog.set_level(logging.INFO)
    with pytest.raises(BrpError) as wrong:
        fetch(mailbox_scope="other")
    assert str(wrong.value) == "the token server answered HTTP 401 (invalid_client)"
    with pytest.raises(BrpError, match="must name a text file") as misplaced:
        fetch(mailbox_secret_file=CLIENT["client_secret"])
    assert CLIENT["client_secret"] not in caplog.text + str(misplaced.value)


def test_one_process_fetches_at_a_time(empty, fetch):
    with empty.lock("mailbox"), pytest.raises(BrpError, match="already fetching"):
        fetch()


def test_it_shows_our_certificate_and_checks_theirs(fetch, empty, tmp_path):
    authority = Authority(tmp_path)
    tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH, cafile=authority.file)
    tls.verify_mode = ssl.CERT_REQUIRED
    tls.load_cert_chain(authority.issue())
    ours = {"mailbox_ca": str(authority.file), "mailbox_cert": str(authority.issue())}
    with ServedMailbox(tls=tls) as secure:
        secure.put(whole(0))
        with pytest.raises(BrpError, match="CERTIFICATE_VERIFY_FAILED"):
            fetch(secure, mailbox_cert=ours["mailbox_cert"])
        with pytest.raises(BrpError, match="with the token server failed"):
            fetch(secure, mailbox_ca=ours["mailbox_ca"])
        fetch(secure, **ours)
    assert huisnummers(empty, 0) == [1]


def test_the_issuing_ca_is_enough_and_vouches_for_no_other(fetch, empty, tmp_path):
    root = trustme.CA()
    issuing, sibling = root.create_child_ca(), root.create_child_ca()
    issuing.issue_cert("127.0.0.1").configure_cert(tls := ssl.create_default_context(ssl.Purpose.CLIENT_AUTH))
    with ServedMailbox(tls=tls) as secure:
        secure.put(whole(0))
        sibling.cert_pem.write_to_path(ca := str(tmp_path / "ca.pem"))
        with pytest.raises(BrpError, match="CERTIFICATE_VERIFY_FAILED"):
            fetch(secure, mailbox_ca=ca)
        issuing.cert_pem.write_to_path(ca)
        with pytest.raises(BrpError, match="CERTIFICATE_VERIFY_FAILED"):
            fetch(secure, mailbox_ca=ca, mailbox_token_url=secure.url.replace("127.0.0.1", "localhost") + "/token")
        fetch(secure, mailbox_ca=ca)
    assert huisnummers(empty, 0) == [1]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"mailbox_url": None}, "needs --mailbox-url"),
        ({"mailbox_secret_file": None}, "needs --mailbox-secret-file"),
        ({"mailbox_url": "http://mailbox.example/"}, "must be an https address"),
        ({"mailbox_token_url": "https://me:secret@auth.example/"}, "without a password"),
    ],
)
def test_refused_settings(given, cause, stand_in, tmp_path):
    """Only the settings are checked: nothing connects."""
    with pytest.raises(BrpError, match=cause):
        settings.load(autorisatie="a", **stand_in.settings(tmp_path) | given).check()
