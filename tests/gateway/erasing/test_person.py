from datetime import date

import pytest

from berichten.base import BrpError
from gateway import erasing
from gateway.erasing import finishing
from gateway.erasing.person import ACCOUNTS, person_columns
from gateway.store import archief, erasures, held, personen, protocol, schema, taken
from tests.gateway.console.client import Visitor, field_error, make_app, table, texts
from tests.gateway.erasing.dump import bytes_on_disk, tables_with
from tests.gateway.loading.lo3 import A1, A2, A3, ANNA, B1, B2, BRAM, ag01, moves, wa11
from tests.support import NOW, cli

ZELDA = ANNA | {"e0210": "Zelda", "e0240": "Zeldzaamnaam"}
HERS = ("Zelda", "Zeldzaamnaam", "Schuiladres", A1)

CLEARED_BY_NAME = {"persoon", "zoekterm", "archief", "selectielijst", "wisopdracht"}
WITHOUT_PERSONS = {
    "journaal_bestand",
    "adhoc_wachtwoord",
    "beheerder",
    "handtekening",
    "inlogpoging",
    "instelling",
    "laatste_levering",
    "vulling",
    "opgehaald",
    "selectietaak",
    "selectietaak_status",
    "sessie",
    "stuf_verzonden",
    "tabelregel",
}


def test_no_table_escapes():
    """Give a new table a column `persoon_id`, `bsn` or `anummer`. Only if it holds no person, name it above."""
    cleared = {column.table.name for column in person_columns()}
    accounts = {table.name for table in ACCOUNTS}
    assert schema.all_tables().tables.keys() - cleared - accounts - CLEARED_BY_NAME == WITHOUT_PERSONS


def erase(store, id_=1):
    with store.write() as db:
        erasing.erase_person(db, id_)
    return erasing.finish(store)


def archive(store, **messages):
    rows = [
        archief.Bericht("2017", nummer, "", "999901", None, None, "", archief.pack(text.encode()), archief.pack(b""))
        for nummer, text in messages.items()
    ]
    with store.write() as db:
        archief.record(db, rows)


def archived(store):
    with store.read() as db:
        return {each.referentienummer for each in archief.latest(db, None, None, 100)}


def plan_selection(store, *numbers):
    taak = taken.Taak(id=1, dienst=1, toegang=1, partij="999901", datum_planning=date(2017, 1, 1), lijst="lijst.csv")
    with store.write() as db:
        return taken.add(db, taak, frozenset(numbers), "proef", NOW)


def test_a_person_leaves_every_table_and_the_file(scene, load):
    store = scene.store
    load(ag01(ZELDA), ag01(BRAM))
    scene.follow()
    scene.send(archive=True)
    load(moves("Neude", "Schuiladres"))
    load(moves("Schuiladres", "Domplein"), moves("Elders", "Schuiladres"), deliver=False)
    plan_selection(store, B1, B2)
    assert tables_with(store, *HERS) >= {"persoon", "lo3_lijst", "zoekterm", "outbox", "aangehouden", "archief"}
    assert {"achterstand", "journaal"} <= tables_with(store, *HERS)

    assert erase(store).archived == 1
    assert tables_with(store, *HERS) == set()
    assert tables_with(store, B1) == {"zoekterm"}
    assert tables_with(store, "Toets") == {"persoon", "lo3_lijst", "zoekterm"}
    assert scene.send() == []
    assert scene.undelivered() == [(protocol.NIET_VERZONDEN, "persoonslijst gewist of afgevoerd")]
    if store.file:
        assert not [text for text in HERS if text.lower().encode() in bytes_on_disk(store).lower()]
    assert erase(store) == erasing.Finished()


def test_the_protocollering_stays_hers_and_she_can_be_loaded_again(scene, load):
    load(ag01(ZELDA))
    scene.follow()
    erase(scene.store)
    load(ag01(BRAM), ag01(ZELDA))
    with scene.store.read() as db:
        assert [each.id for each in personen.find(db, "bsn", B1)] == [3]
        assert protocol.holders_of(db, B1) == {1, 3}
        assert [len(protocol.about(db, [id_])) for id_ in (1, 2, 3)] == [1, 0, 0]


def test_a_selectielijst_with_only_her_does_not_become_one_without_limit(scene, load):
    load(ag01(ZELDA))
    taak = plan_selection(scene.store, B1)
    erase(scene.store)
    with scene.store.read() as db:
        assert taken.nummers(db, taak) == {"000000000"}


def test_the_archive_loses_what_names_her_and_keeps_the_rest(scene, load, monkeypatch):
    monkeypatch.setattr(finishing, "_BATCH", 2)
    load(ag01(ZELDA))
    name = "<v>Zelda</v><g>ZELDZAAMNAAM</g>"
    archive(
        scene.store,
        by_bsn=f"<bsn>{B1}</bsn>",
        in_a_fault=f"<fault>{A1} is unknown</fault>",
        by_name=name,
        namesake=f"<bsn>{B2}</bsn>{name}",
        relative="<v>Bram</v><g>Zeldzaamnaam</g>",
        longer_number=f"<id>1{B1}22</id>",
    )
    assert erase(scene.store).archived == 3
    assert archived(scene.store) == {"namesake", "relative", "longer_number"}


def test_an_erasure_that_was_interrupted_is_finished_later(scene, load):
    load(ag01(ZELDA))
    archive(scene.store, hers=f"<bsn>{B1}</bsn>")
    with scene.store.write() as db:
        erasing.erase_person(db, 1)
    assert archived(scene.store) == {"hers"}
    erasing.finish(scene.store)
    assert tables_with(scene.store, *HERS) == archived(scene.store) == set()


def test_a_reader_or_a_large_file_is_reported(scene, load, monkeypatch):
    store = scene.store
    if not store.file:
        pytest.skip("only SQLite has a file")
    monkeypatch.setattr("gateway.store.sqlite_file._READERS_MILLISECONDS", 1)
    monkeypatch.setattr(finishing, "MAX_REWRITTEN_BYTES", 1)
    load(ag01(ZELDA))
    with store.snapshot():
        assert erase(store) == erasing.Finished(is_too_large=True, is_in_use=True)
    assert erasing.finish(store, rewrite=True) == erasing.Finished()
    with store.read() as db:
        assert not erasures.unfinished(db)
    assert b"zeldzaamnaam" not in bytes_on_disk(store).lower()


def sharing_a_number(load):
    """Zelda has given up the A-nummer that Bram has now."""
    load(ag01(BRAM | {"e0110": A3}), ag01(ZELDA, was=[{"e0110": A2}]))
    load({"berichtType": "Wa11", "aNummer": A2, "plData": {"c01": [{"e0110": A3}]}})


def test_a_held_change_that_may_be_another_persons_must_be_settled_first(scene, load):
    sharing_a_number(load)
    load(moves("Elders", "Domplein", A2))
    with pytest.raises(BrpError, match="settle or drop it first"):
        erase(scene.store, 2)
    assert "persoon" in tables_with(scene.store, "Zelda")


def test_a_held_list_that_bars_somebody_else_must_be_settled_first(scene, load):
    load(ag01(ZELDA), ag01(BRAM))
    load(ag01(BRAM | {"e0120": B1, "e0210": "Zelda"}, e7010="7"))
    with scene.store.read() as db:
        assert personen.find(db, "id", 2)[0].persoonslijst.current("volledigeVerstrekkingsbeperking")
    with pytest.raises(BrpError, match="settle or drop it first"):
        erase(scene.store)


def test_changes_that_wait_under_the_number_of_a_held_wa11_go_too(scene, load):
    load(ag01(ZELDA))
    load(moves("Elders", "Domplein"), wa11(ZELDA, A3), moves("Domplein", "Schuiladres", A3))
    erase(scene.store)
    assert tables_with(scene.store, *HERS, A3) == set()


def test_a_held_wa11_that_gives_her_number_to_another_must_be_settled_first(scene, load):
    load(ag01(ZELDA), ag01(BRAM))
    load(moves("Elders", "Domplein", A2), wa11(BRAM, A1))
    with pytest.raises(BrpError, match="settle or drop it first"):
        erase(scene.store)


def test_the_command_shows_and_asks(scene, load, db_url):
    sharing_a_number(load)
    assert "--persoon 1 or --persoon 2" in cli("erase", "--anummer", A2, "--db", db_url, status=1).stderr
    asked = cli("erase", "--bsn", B1, "--db", db_url, status=1, input="")
    assert "Zelda Zeldzaamnaam" in asked.stdout
    assert "nothing has been erased" in asked.stderr
    done = cli("erase", "--anummer", A2, "--persoon", 2, "--db", db_url, input="yes\n")
    assert "backups" in done.stdout
    assert tables_with(scene.store, "Zelda") == set()
    assert "persoon" in tables_with(scene.store, A2)


def test_the_command_erases_messages_about_somebody_who_never_came(scene, load, db_url):
    load(moves("Neude", "Schuiladres"))
    assert "Held messages: 1" in cli("erase", "--anummer", A1, "--yes", "--db", db_url).stdout
    with scene.store.read() as db:
        assert held.is_empty(db)
    assert tables_with(scene.store, *HERS) == set()


def test_the_console_shows_the_followers_and_erases_after_the_word(scene, load, tmp_path):
    load(ag01(ZELDA))
    scene.follow()
    named = scene.toml.replace("[[leveringsautorisatie]]", '[[leveringsautorisatie]]\nnaam = "Afvalpas"')
    operator = Visitor(make_app(scene.store, tmp_path, named)).logged_in()
    page = operator.get("/personen/1/wissen")
    assert [row[:2] for row in table(page, "Volgers")] == [["Afvalpas", "Gemeente Voorbeeldstad 999901"]]
    assert texts(page, "//*[@id='kopie']")[0].endswith("Afvalpas toegang 1.")
    assert field_error(operator.post("/personen/1/wissen", 422, bevestiging="ja"))[0] == "bevestiging"
    assert "Persoon 1 is gewist" in operator.post("/personen/1/wissen", bevestiging="Wissen").text
    assert tables_with(scene.store, *HERS) == set()
    assert ("proef", "Persoon gewist", "persoon 1", 1) in operator.log(3)
    assert "Voorbeeldstad" in operator.post("/personen", zoek=B1, naar="protocollering").text
    for tab in ("", "/gegevens", "/overzicht"):
        operator.get(f"/personen/1{tab}")
