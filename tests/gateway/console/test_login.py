from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest

from gateway.console.pages import login
from gateway.store import Store, beheerders
from tests.gateway.console.client import NAAM, PASSWORD, Visitor, field_error, routes, texts
from tests.gateway.console.test_taken import plan_and_run
from tests.support import cli

WRONG = "niet het wachtwoord"
MINUTE = timedelta(minutes=1)


@pytest.fixture
def wait(monkeypatch):
    """Moves the console's clock on."""
    clock = [datetime.now(UTC)]
    monkeypatch.setattr(login, "now", lambda: clock[-1])
    return lambda time: clock.append(clock[-1] + time)


def test_every_route_refuses_a_visitor_without_a_login(common):
    stranger, before = Visitor(common.app), common.log()
    found = list(routes(common.app))
    assert {("GET", "/personen/1"), ("POST", "/taken/1/vrijgeven")} < set(found)
    for method, path in [*found, ("GET", "/nergens")]:
        response = stranger.client.open(path, method=method, data={"csrf": stranger.csrf()})
        assert (response.status_code, response.location) == (303, "/inloggen"), (method, path)
    assert common.log() == before


@pytest.mark.parametrize("token", [None, "", "één ander", "of another visitor"])
def test_every_post_needs_the_token_of_its_own_session(common, token):
    form = {"naam": NAAM, "wachtwoord": PASSWORD}
    if token is not None:
        form["csrf"] = Visitor(common.app).csrf() if "visitor" in token else token
    before = common.log()
    for path in ["/inloggen", *(path for method, path in routes(common.app) if method == "POST")]:
        assert common.client.post(path, data=form).status_code == 400, path
    assert Visitor(common.app).client.post("/inloggen", data=form).status_code == 400
    assert common.log() == before
    assert common.is_in


def test_a_login_gives_a_new_token_and_a_guarded_cookie(app):
    visitor = Visitor(app)
    before = visitor.csrf()
    visitor.log_in(naam=f" {NAAM.upper()} ")
    cookie = visitor.client.get_cookie("beheer")
    assert (cookie.http_only, cookie.same_site, cookie.secure, cookie.expires) == (True, "Lax", False, None)
    assert visitor.csrf() != before
    assert visitor.log() == [(NAAM, "Ingelogd", "127.0.0.1", None)]


def test_throttling_tells_nothing_of_which_names_exist_and_passes(app, wait):
    visitor, seen = Visitor(app), {}
    for naam in (NAAM, "niemand\0"):
        pages = [visitor.log_in(403, naam, WRONG) for _ in range(beheerders.TRIES_PER_NAME)]
        seen[naam] = [page.text for page in (*pages, visitor.log_in(429, naam))]
    assert seen[NAAM] == seen["niemand\0"]
    assert {line[0] for line in visitor.log(10)} == {NAAM, "(onbekend)"}
    Visitor(app, "127.0.0.2").log_in(429)
    wait(beheerders.WINDOW)
    assert visitor.logged_in().is_in


def test_an_address_is_throttled_whatever_the_names(app, monkeypatch):
    monkeypatch.setattr(beheerders, "TRIES_PER_ADDRESS", 2)
    for naam, status in (("een", 403), ("twee", 403), (NAAM, 429)):
        Visitor(app).log_in(status, naam)
    assert Visitor(app, "127.0.0.2").logged_in().is_in


def test_attempts_at_once_on_other_connections_get_no_more_tries(app, db_url):
    def attempt(_):
        store = Store.open(db_url)
        try:
            return beheerders.log_in(store, NAAM, WRONG, "127.0.0.1", datetime.now(UTC))
        except beheerders.Throttled:
            return "throttled"
        finally:
            store.close()

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(attempt, range(8))).count(None) == beheerders.TRIES_PER_NAME


@pytest.mark.parametrize(
    "end",
    [
        lambda operator: operator.post("/uitloggen"),
        lambda operator: beheerders.set_password(operator.store, NAAM, WRONG, datetime.now(UTC)),
        lambda operator: beheerders.one_time_password(operator.store, NAAM, datetime.now(UTC)),
        lambda operator: beheerders.remove(operator.store, NAAM, datetime.now(UTC)),
    ],
    ids=["logout", "passwd", "reset", "remove"],
)
def test_a_kept_cookie_dies_with_its_session(operator, end):
    other = Visitor(operator.app)
    other.client.set_cookie("beheer", operator.client.get_cookie("beheer").value)
    assert other.is_in
    end(operator)
    assert not other.is_in


def test_a_session_ends_when_idle_and_a_page_that_refreshes_itself_is_idle(wait, operator):
    for _ in range(2):
        wait(beheerders.IDLE - MINUTE)
        assert operator.is_in
    wait(beheerders.IDLE - MINUTE)
    operator.get("/", ververst=1)
    wait(MINUTE)
    assert not operator.is_in


def test_a_busy_session_ends_too(wait, operator):
    for _ in range(beheerders.LONGEST // (20 * MINUTE)):
        assert operator.is_in
        wait(20 * MINUTE)
    assert not operator.is_in


def test_a_one_time_password_works_once_and_the_next_replaces_it(app, store):
    old, new = (beheerders.one_time_password(store, "demo", datetime.now(UTC)) for _ in range(2))
    first = Visitor(app)
    first.log_in(403, "demo", old)
    first.log_in(200, "demo", new)
    assert texts(Visitor(app).log_in(403, "demo", new), '//*[@role="alert"]')
    assert first.is_in


def test_accounts_on_the_command_line(app, store, db_url):
    def account(*arguments, **options):
        return cli("account", *arguments, "--db", db_url, **options)

    account("add", "Tweede", input="één wachtwoord met spaties\r\n")
    Visitor(app).log_in(200, "tweede", "e\u0301e\u0301n wachtwoord met spaties")
    assert "12 to 256" in account("passwd", "tweede", input="kort\n", status=1).stderr
    account("passwd", "tweede", input=WRONG)
    Visitor(app).log_in(200, "tweede", WRONG)
    with store.read() as db:
        assert all(row.wachtwoord.startswith("scrypt:") for row in db.execute(beheerders.beheerder.select()))
    account("remove", "tweede")
    assert account("list").stdout.split() == [NAAM, "never", "logged", "in"]


@pytest.mark.parametrize(
    ("change", "naam", "error"),
    [
        (beheerders.add, NAAM, "already"),
        (beheerders.add, "Systeem", "is not Systeem"),
        (beheerders.add, "<b>", "letters, digits"),
        (beheerders.set_password, "niemand", "no account"),
    ],
)
def test_a_wrong_name_is_refused(common, change, naam, error):
    with pytest.raises(beheerders.BrpError, match=error):
        change(common.store, naam, PASSWORD, datetime.now(UTC))


def test_an_account_that_only_reads_changes_and_downloads_nothing(operator, db_url):
    plan_and_run(operator)
    cli("account", "add", "lezer", "--read-only", "--db", db_url, input=PASSWORD)
    reader = Visitor(operator.app)
    reader.log_in(naam="lezer")
    harmless = {"/personen", "/archief", "/wachtwoord", "/uitloggen"}
    for path in {path for method, path in routes(operator.app) if method == "POST"} - harmless:
        reader.post(path, 403)
    reader.get("/taken/1/bestanden/beheer/protocol.csv", 403)
    assert texts(reader.post("/personen", zoek="Voorbeeld"), "//h1") == ["Anna Voorbeeld"]
    for path in ("/taken", "/taken/1"):
        for link in texts(reader.get(path), "//main//a/@href"):
            reader.get(link)
    cli("account", "role", "lezer", "full", "--db", db_url)
    reader.post("/taken/1/goedkeuren")


def test_changing_ones_own_password_needs_the_old_one_and_ends_other_sessions(operator):
    elsewhere, form = Visitor(operator.app).logged_in(), {"huidig": PASSWORD, "nieuw": WRONG, "herhaling": WRONG}
    for field, wrong in (
        ("huidig", {"huidig": WRONG}),
        ("herhaling", {"herhaling": "iets anders dan dat"}),
        ("nieuw", {"nieuw": "kort", "herhaling": "kort"}),
    ):
        page = operator.post("/wachtwoord", 422, **form | wrong)
        assert (field_error(page)[0], WRONG in page.text, elsewhere.is_in) == (field, False, True)
    operator.post("/wachtwoord", **form)
    assert (operator.is_in, elsewhere.is_in, operator.log()[0][:2]) == (True, False, (NAAM, "Wachtwoord gewijzigd"))
    elsewhere.log_in(403)
    elsewhere.log_in(200, password=WRONG)


def test_the_old_password_cannot_be_guessed_from_a_session(operator, monkeypatch):
    monkeypatch.setattr(beheerders, "TRIES_PER_NAME", 1)
    for old, told in ((WRONG, "klopt niet"), (PASSWORD, "Te veel pogingen")):
        assert told in field_error(operator.post("/wachtwoord", 422, huidig=old, nieuw=WRONG, herhaling=WRONG))[1]
