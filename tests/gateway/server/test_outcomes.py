"""The archive tells how each request ended."""

import re

from gateway.store import Store, archief, protocol
from tests.gateway.console.client import Visitor, make_app, table
from tests.gateway.server import running
from tests.support import bundel_toml, cli, details_request


def archived(tmp_path, autorisatie, *requests):
    (file := tmp_path / "a.toml").write_text(autorisatie)
    with running.serving(tmp_path, autorisatie=file) as server:
        for each in requests:
            server.post(each)
    with Store.open(str(tmp_path / "store.sqlite")).read() as db:
        recorded = protocol.received_by(db, "999901", None, 9)
        return archief.latest(db, None, None, 9)[::-1], archief.refusals(db, 1, 9), recorded


def test_an_answer_and_three_kinds_of_refusal(tmp_path):
    named = bundel_toml("Geef details persoon").replace(
        "[[leveringsautorisatie]]", '[[leveringsautorisatie]]\nnaam = "Zaken"\ndoel = "Vergunningen"'
    )
    requests = details_request(), details_request("999990998"), details_request(dienst=77), details_request("geheim")
    (answered, nobody, no_dienst, invalid), refusals, [recorded] = archived(tmp_path, named, *requests)

    assert answered[-4:] == ("beantwoord", None, 1, "Zaken")
    assert (recorded.leveringsautorisatie_naam, recorded.doel) == ("Zaken", "Vergunningen")
    assert {each.uitkomst for each in (nobody, no_dienst, invalid)} == {"geweigerd"}
    assert nobody.oorzaak.startswith("R1")
    assert sorted(refusals) == sorted([nobody, no_dienst])
    assert (no_dienst.toegang, no_dienst.oorzaak.code) == (1, "grant.none")
    assert invalid.oorzaak.code == "request.invalid"
    assert "geheim" not in invalid.oorzaak + invalid.oorzaak.dutch


def test_a_blocked_toegang_is_told_with_the_cause_that_the_partner_does_not_hear(tmp_path):
    header = "[[leveringsautorisatie.toegang]]"
    blocked = bundel_toml("Geef details persoon").replace(header, f"{header}\ngeblokkeerd = true")
    _, [refusal], _ = archived(tmp_path, blocked, details_request())
    assert refusal.oorzaak.dutch == "De toegang is geblokkeerd (R2052)."
    assert b"R2052" not in archief.unpack(refusal.antwoord)


def test_the_commands_and_the_console_show_the_outcome_and_the_application(tmp_path):
    granted = bundel_toml(autorisatie='naam = "Zaken"', toegang="geblokkeerd = true")
    [refusal], _, _ = archived(tmp_path, granted, details_request())
    db = tmp_path / "store.sqlite"
    listed = cli("archief", "list", "--db", db)
    assert listed.stderr.startswith("tijdstip (Dutch time)")
    assert re.search(
        "999901 +Zaken +lvg_bvgGeefDetailsPersoon +geweigerd: R2052: the toegang is blocked\n1 shown", listed.stdout
    )
    assert "\nZaken: geweigerd: R2052" in cli("archief", "show", refusal.referentienummer, "--db", db).stdout
    page = Visitor(make_app(Store.open(str(db)), tmp_path, granted)).logged_in().get("/archief")
    assert table(page, "Berichten")[0][1:4:2] == [
        "Gemeente Voorbeeldstad 999901 Zaken",
        "geweigerd De toegang is geblokkeerd (R2052).",
    ]
