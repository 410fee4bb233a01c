import pytest

from berichten.base import InputError
from gateway.landelijk import read_tabel
from gateway.store import tabellen
from tests.gateway.selectie.test_lijst import xlsx
from tests.support import cli

HEADER = '"92.10 Gemeentecode","92.11 Omschrijving","92.12 Nieuwe code"\r\n'
GEMEENTEN = HEADER + '"0001","Proefdorp, Oost","0344"\r\n"0344","Súdvoorbeeld",""\r\n'


def saved(folder, data, name="tabel.csv"):
    (folder / name).write_bytes(data if isinstance(data, bytes) else data.encode("utf-16"))
    return folder / name


@pytest.mark.parametrize(
    "data",
    [
        GEMEENTEN,
        "Tabel 33\n\n92.10 GEMEENTECODE;92.11 OMSCHRIJVING\n1;Proefdorp, Oost\n;\n344; Súdvoorbeeld ".encode("cp1252"),
        xlsx([["92.11 Omschrijving", "92.10 Gemeentecode"], ["Proefdorp, Oost", 1], ["Su\u0301dvoorbeeld", 344]]),
    ],
    ids=["as published", "saved again", "workbook"],
)
def test_a_table_as_people_have_it(tmp_path, data):
    soort, omschrijvingen = read_tabel(saved(tmp_path, data))
    assert (soort.naam, omschrijvingen) == ("gemeente", {"0001": "Proefdorp, Oost", "0344": "Súdvoorbeeld"})


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("code,naam\n1,a", "no national table"),
        (HEADER, "no rows"),
        (GEMEENTEN[:-12], "line 3: a quote that opens here is never closed"),
        (GEMEENTEN + '2,"Open\n3,"Swallowed"', "line 4: a quote that opens here is never closed"),
        (GEMEENTEN + "x,y", "line 4: a code of table 33 has 4 digits"),
        (GEMEENTEN + "2,a\0b", "line 4: an omschrijving has"),
        (GEMEENTEN + "1,Elders", "line 4: code 1 stands earlier"),
    ],
    ids=lambda value: value[-12:],
)
def test_an_unclear_table_is_an_error(tmp_path, data, cause):
    with pytest.raises(InputError, match=cause):
        read_tabel(saved(tmp_path, data))


def test_the_published_tables_load_and_a_later_one_replaces_its_own_alone(store, shared, tmp_path, monkeypatch):
    def loaded():
        with store.read() as db:
            return tabellen.namen(db)

    monkeypatch.setattr(tabellen, "_FRESH_SECONDS", -1)
    done = cli("tabel", "load", shared / "lo3/tabellen/landelijk", "--db", store.url)
    assert (len(done.stdout.splitlines()), done.stderr.count("skipped")) == (5, 3)
    good, bad = saved(tmp_path, GEMEENTEN), saved(tmp_path, "niets", "ander.csv")
    cli("tabel", "load", good, bad, "--db", store.url, status=1)
    assert (loaded()["gemeente"]["0344"], loaded()["land"]["6030"]) == ("Utrecht", "Nederland")
    cli("tabel", "load", good, "--db", store.url)
    assert (len(loaded()["gemeente"]), loaded()["land"]["6030"]) == (2, "Nederland")


def test_the_tables_can_be_loaded_before_any_person(tmp_path):
    cli("tabel", "load", saved(tmp_path, GEMEENTEN), "--db", tmp_path / "new")
    assert "gemeente" in cli("tabel", "list", "--db", tmp_path / "new").stdout


def test_the_codes_of_reisdocumenten_are_no_numbers(tmp_path):
    data = '"35.11 Nederlands reisdocument","35.12 Omschrijving"\n"..","Onbekend"\n"R1","Proefpas"'
    assert read_tabel(saved(tmp_path, data)).omschrijvingen == {"..": "Onbekend", "R1": "Proefpas"}
