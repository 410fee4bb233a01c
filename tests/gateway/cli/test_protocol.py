"""`protocol --bsn`: who got my data."""

import csv
import io
from datetime import timedelta

import pytest

from berichten.autorisatie import Identity, parse_autorisatie
from berichten.base import xml
from gateway import brp0200
from gateway.loading import load_personen
from gateway.resources import SAMPLES
from gateway.store import protocol
from tests.gateway.loading import lo3
from tests.support import ANNA, NOW, bundel_toml, cli, details_request, read_files


def deliver(store, bsn=ANNA, now=NOW, naam="Gemeente Voorbeeldstad"):
    autorisatie = parse_autorisatie(bundel_toml().replace("Gemeente Voorbeeldstad", naam))
    reply = brp0200.answer(xml.parse(details_request(bsn)), store, autorisatie, now, Identity())
    with store.write() as db:
        protocol.record(db, reply.aantekeningen)
    return reply.referentienummer


def csv_rows(store, bsn=ANNA):
    return list(csv.DictReader(io.StringIO(cli("protocol", "--bsn", bsn, "--db", store.url, "--csv").stdout)))


def test_the_table_has_this_person_alone_oldest_first(store):
    later, earlier, _ = deliver(store, now=NOW + timedelta(1)), deliver(store), deliver(store, "999990019")
    _, first, second, total = cli("protocol", "--bsn", "9999.90.007", "--db", store.url).stdout.splitlines()
    assert first.startswith("2017-07-21 12:00:00")
    assert first.endswith(f"999901  Gemeente Voorbeeldstad  Geef details persoon  {earlier}")
    assert (second.endswith(later), total) == (True, "2 recorded")


def test_a_name_stays_text_in_a_spreadsheet(store):
    names = {"=1+1": "'=1+1", " @x": "' @x", "a;-1": "a;'-1", "Noord-Oost, Zoë": "Noord-Oost, Zoë"}
    for days, naam in enumerate(names):
        deliver(store, now=NOW + timedelta(days), naam=naam)
    assert [row["partij_naam"] for row in csv_rows(store)] == list(names.values())


def test_a_former_bsn_finds_the_same_records(store, tmp_path):
    before, new_bsn = deliver(store), "999990093"
    moved = (SAMPLES / "mutaties/verhuizing.xml").read_text()
    start, end = moved.index("<brp:identificatienummers"), moved.index("</brp:identificatienummers>")
    row = moved[start:end] + "</brp:identificatienummers>"
    lapsed = row.replace(
        "</brp:actieInhoud>", "</brp:actieInhoud><brp:tijdstipVerval>2016-06-01T07:30:00.000Z</brp:tijdstipVerval>"
    )
    current = row.replace(ANNA, new_bsn).replace('voorkomenSleutel="', 'voorkomenSleutel="9')
    (file := tmp_path / "anna.xml").write_text(moved.replace(row, current + lapsed))
    load_personen(store, read_files([file]))
    after = deliver(store, new_bsn, NOW + timedelta(1))
    for bsn in (ANNA, new_bsn):
        assert [row["referentienummer"] for row in csv_rows(store, bsn)] == [before, after]


@pytest.mark.parametrize(("bsn", "cause"), [("x", "nine digits"), ("12345672", "nobody in the store")])
def test_a_wrong_bsn_is_not_an_empty_list(store, bsn, cause):
    assert cause in cli("protocol", "--bsn", bsn, "--db", store.url, status=1).stderr


def test_a_period_of_dutch_days_as_csv_for_a_dutch_excel(store):
    numbers = [deliver(store, now=NOW + timedelta(day, hours=13), naam="=Zoë; 1") for day in range(3)]
    period = ["--van", "2017-07-23", "--tot", "2017-07-23"]
    text = cli("protocol", "--bsn", ANNA, "--db", store.url, "--excel", *period, encoding="utf-8").stdout
    assert text.startswith("\ufeffTijdstip;Persoon;Ontvanger;")
    _, row = csv.reader(io.StringIO(text), delimiter=";")
    assert row[:4] == ["23-07-2017 01:00:00", "persoon 1", "'=Zoë; 1 (partij 999901)", "Geef details persoon"]
    assert ("naam, geboorte, geslacht, adres" in row[4], row[5:]) == (
        True,
        ["verstrekt", numbers[1], "", "niet vastgelegd"],
    )


def test_the_file_for_a_citizen_is_about_one_person(store, tmp_path):
    def excel(*options, status=0):
        return cli("protocol", "--bsn", ANNA, "--db", store.url, "--excel", *options, status=status, encoding="utf-8")

    nummer = deliver(store)
    lo3.Desk(store, tmp_path).load(lo3.lg01(lo3.BRAM | {"e0120": ANNA}))
    with store.read() as db:
        anna, other = map(str, sorted(protocol.holders_of(db, ANNA)))
    assert f"give --persoon {anna} or --persoon {other}" in excel(status=1).stderr
    assert [nummer in excel("--persoon", id_).stdout for id_ in (anna, other)] == [True, False]
    assert "never had this BSN" in excel("--persoon", "2", status=1).stderr
