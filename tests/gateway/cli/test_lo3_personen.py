import re
from contextlib import closing

from gateway.cli.stores import open_store
from gateway.resources import SAMPLES
from gateway.store import personen
from tests.berichten.lo3.lijsten import lijst, relative
from tests.gateway.loading.lo3 import gv01, write
from tests.gateway.tryout.test_sandbox import sandbox
from tests.support import bundel_toml, cli, details_request, texts

LO3 = SAMPLES / "lo3"


def test_deliver_shows_the_newest_change_by_default():
    files = "--personen", LO3 / "personen", "--personen", LO3 / "mutaties"
    said = cli("deliver", *files, "--autorisatie", SAMPLES / "autorisatie.toml", "--dienst", 13).stdout
    assert texts(said, "//brp:adres[@brp:verwerkingssoort='Toevoeging']/brp:naamOpenbareRuimte") == ["Sprookjeskade"]


def test_eval_takes_teletex():
    said = cli("eval", "--personen", LO3 / "personen" / "ag01.gba", input="Persoon.Adres.Huisnummer").stdout
    assert said == "{14}\n"


def test_a_reply_that_is_recorded_from_lo3_files_is_the_same_at_the_next_start(tmp_path):
    children = [relative(name, f"201{n}0101", f"201{n}0101") for n, name in enumerate(["Kim", "Lot", "Max", "Noa"])]
    whole = {"berichtType": "La01", "plData": lijst(c09=children)}
    renamed = gv01("c09", {"e0210": "Noa", "e0310": "20130101"}, {"e0210": "Oda", "e0310": "20130101"})
    (requests := tmp_path / "verzoeken").mkdir()
    (requests / "1.xml").write_bytes(details_request())
    (autorisatie := tmp_path / "a.toml").write_text(bundel_toml())
    flags = "replay", requests, "--personen", write(tmp_path / "p.jsonl", whole, renamed), "--autorisatie", autorisatie
    cli(*flags, "--record")
    assert "Oda" in (requests / "1.antwoord.xml").read_text()
    cli(*flags)


def test_keys_repeat_only_where_that_is_asked(tmp_path):
    file = write(tmp_path / "p.jsonl", {"berichtType": "La01", "plData": lijst()})

    def key(**options):
        with closing(open_store(None, [file], **options)) as store, store.read() as db:
            return personen.find(db, "id", 1)[0].persoonslijst.current("adres")["voorkomenSleutel"]

    assert key() != key()
    assert key(is_repeatable=True) == key(is_repeatable=True)


def test_a_value_that_a_spreadsheet_has_rounded_is_reported_as_that(tmp_path):
    (file := tmp_path / "p.csv").write_text(
        ";01.01.10;01.01.20;01.02.40;08.11.10;08.11.80\nLg01_1;1010101025;999990007;Proef;Neude;3,4401E+14\n"
    )
    said = cli("load", file, "--db", tmp_path / "store.sqlite", "--no-deliveries").stderr
    assert "values of 08.11.80 that a spreadsheet may have changed" in said
    assert "no use" not in said


def test_a_reply_that_is_recorded_against_the_sandbox_is_the_same_at_its_next_start(tmp_path):
    children = [relative(name, f"201{n}0101", f"201{n}0101") for n, name in enumerate(["Kim", "Lot", "Max", "Noa"])]
    file = write(tmp_path / "p.jsonl", {"berichtType": "La01", "plData": lijst(c09=children)})
    (requests := tmp_path / "verzoeken").mkdir()
    (requests / "1.xml").write_bytes(details_request())
    for flags in (["--record"], []):
        with sandbox(file) as said:
            cli("replay", requests, "--url", re.search(r"Serving partners at (\S+)", said)[1], *flags)
    assert "Noa" in (requests / "1.antwoord.xml").read_text()
